package org.cellsim.validation.internal.sizing;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.cellsim.Scenario;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.catalog.ModelCatalog;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.result.ModelResult;
import org.cellsim.validation.result.Sizing;

/** Reads a candidate's metric from the first of the wanted models that gives it. */
public record ModelGauge(Target target, Predicate<Model.About> wanted) {
  /** A loss that has fallen so far would reach 0 only by rounding. */
  private static final double NEVER_ZERO = 1e-30;

  public Optional<Reading> read(Scenario candidate, double value) {
    SystemSpec system = Candidates.point(candidate).system();
    for (ModelResult model : ModelCatalog.analyze(system, wanted).models()) {
      double metric = metric(model);
      if (target.isLossless()
          && metric > 0
          && metric < NEVER_ZERO
          && !(system instanceof SlottedSpec spec && spec.any(TrafficSpec::periodic))) {
        throw new Unreachable(
            model.kind().key() + ": " + model.name(),
            "random arrivals overflow any buffer at some time; ask for a loss above 0");
      }
      if (!Double.isNaN(metric)) {
        return Optional.of(
            new Reading(
                new Sizing.Side(value, metric, metric, metric),
                model.kind().key() + ": " + model.name(),
                false));
      }
    }
    return Optional.empty();
  }

  private double metric(ModelResult model) {
    if (!target.isLoss()
        && !target.metric().contains("[")
        && model.note().contains(Answer.OVERLOADED)) {
      return Double.POSITIVE_INFINITY;
    }
    if (!target.isPercentile()) {
      return model.metrics().getOrDefault(target.metric(), Double.NaN);
    }
    double[] atLeast =
        Laws.atLeast(
            model.distributions().getOrDefault(target.law(), List.of()).stream()
                .mapToDouble(p -> p)
                .toArray());
    double unlisted = atLeast[0] < 1 - 1e-9 ? 1 - atLeast[0] : 0;
    double percentile = target.percentile(delay -> Laws.at(atLeast, delay + 1L) + unlisted);
    // A percentile beyond the end of a list that was cut short is still known to miss a lower
    // limit.
    return Double.isFinite(percentile) || target.limit() < atLeast.length - 2
        ? percentile
        : Double.NaN;
  }
}
