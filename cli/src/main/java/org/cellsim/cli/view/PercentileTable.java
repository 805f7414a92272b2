package org.cellsim.cli.view;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.result.Estimate;

/** The percentiles of some points, with a row for each delay and class. */
final class PercentileTable {
  private PercentileTable() {}

  /** Takes the paths that tell the points apart. Returns no table if no delay has a value. */
  static List<Block> of(List<SimulatedPoint> results, List<String> paths) {
    MetricColumns columns = MetricColumns.of(results);
    List<MetricPath> levels =
        results.stream()
            .map(SimulatedPoint::point)
            .flatMap(point -> point.run().percentiles(point.system(), -1).stream())
            .filter(path -> path.metric() == Metric.DELAY)
            .distinct()
            .sorted(Comparator.comparingDouble(MetricPath::percentile))
            .toList();
    List<List<String>> rows = new ArrayList<>();
    for (SimulatedPoint result : results) {
      SystemSpec system = result.point().system();
      for (int each = -1;
          each < (result.classes().size() > 1 ? result.classes().size() : 0);
          each++) {
        for (MetricPath mean :
            result.percentiles(each).keySet().stream()
                .map(path -> path.at(0))
                .distinct()
                .toList()) {
          Display display = columns.display(mean.metric());
          rows.add(
              Summaries.join(
                  List.of(
                      Words.joined(
                          results.size() > 1 ? Words.name(result.point(), paths) : "",
                          each < 0 ? "" : "class " + each,
                          Words.heading(mean.metric(), system, display))),
                  levels.stream()
                      .map(
                          level ->
                              result
                                  .estimate(mean.at(level.percentile()))
                                  .map(found -> text(found, display.factor(system.units())))
                                  .orElse(Digits.NONE))));
        }
      }
    }
    return rows.isEmpty()
        ? List.of()
        : List.of(
            new Block.Table(
                "",
                Summaries.join(
                    List.of("percentile"), levels.stream().map(level -> "p" + level.level())),
                rows));
  }

  /** A percentile moves in steps of a slot, so its interval is shown by its ends. */
  private static String text(Estimate estimate, double factor) {
    DoubleFunction<String> digits =
        value ->
            Numerals.brief(
                factor == 1 && value == Math.rint(value)
                    ? value
                    : Numerals.rounded(factor * value, 3));
    if (Double.isInfinite(estimate.high())) {
      return estimate.low() > 0
          ? "at least " + digits.apply(estimate.low())
          : digits.apply(estimate.mean()) + " (no interval)";
    }
    return digits.apply(estimate.mean())
        + (estimate.low() == estimate.high()
            ? ""
            : " [" + digits.apply(estimate.low()) + ", " + digits.apply(estimate.high()) + "]");
  }
}
