package org.cellsim.validation.internal.sizing;

import java.util.Optional;
import java.util.function.Predicate;
import org.cellsim.Scenario;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.catalog.ModelCatalog;
import org.cellsim.validation.internal.catalog.ModelValues;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.result.ModelResult;
import org.cellsim.validation.result.Sizing;

/** Reads a candidate's metric from the first of the wanted models that gives it. */
record ModelGauge(Axis axis, Target target, Predicate<Model.About> wanted) {
  /** A loss that has fallen so far would reach 0 only by rounding. */
  private static final double NEVER_ZERO = 1e-30;

  Optional<Reading> read(Scenario candidate, double value) {
    SystemSpec system = Candidates.point(candidate).system();
    for (ModelResult model : ModelCatalog.analyze(system, wanted).models()) {
      double metric = metric(model);
      if (target.isLossless()
          && (axis.type() == Axis.Type.BUFFER || !axis.whole())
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
        && !target.atLeast()
        && !target.metric().contains("[")
        && model.note().contains(Answer.OVERLOADED)) {
      return Double.POSITIVE_INFINITY;
    }
    double value = ModelValues.of(model, target.metric());
    // A percentile beyond the end of a list that was cut short is still known to miss a lower
    // limit.
    boolean beyond =
        Double.isNaN(value)
            && target.isPercentile()
            && target.limit() < ModelValues.law(model, target.path().orElseThrow()).size() - 1;
    return beyond ? Double.POSITIVE_INFINITY : value;
  }
}
