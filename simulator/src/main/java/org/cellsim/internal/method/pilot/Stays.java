package org.cellsim.internal.method.pilot;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Ratio;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;

/** How long cells stay in a switch. */
final class Stays {
  private Stays() {}

  /** Returns the standard deviation of the delays in a stretch of a run; 0 if it has none. */
  static double spread(Sample stretch) {
    Ratio law = stretch.ratios().get(Measure.Variable.DELAY.law());
    double[] counts = law == null ? new double[0] : law.top();
    double cells = Math.max(1, Arrays.stream(counts).sum());
    double mean = sum(counts, delay -> delay) / cells;
    return Math.sqrt(sum(counts, delay -> (delay - mean) * (delay - mean)) / cells);
  }

  private static double sum(double[] counts, DoubleUnaryOperator ofDelay) {
    return IntStream.range(0, counts.length)
        .mapToDouble(at -> counts[at] * ofDelay.applyAsDouble((double) Histogram.lowest(at)))
        .sum();
  }

  /**
   * Returns the longest mean stay at a port or in a class that delivers anything. Once the lengths
   * have settled, Little's law tells it even from a run that is shorter than the stay.
   */
  static double longest(Sample settled) {
    boolean pushed =
        settled.totals().getOrDefault(Sample.DROPS + DropCause.PUSHED_OUT.key(), 0.0) > 0;
    double longest = 0;
    for (Scope scope : List.of(Scope.INPUT, Scope.OUTPUT, Scope.CLASS)) {
      Ratio delay = settled.ratios().get(new Measure.Mean(scope, Metric.DELAY));
      Ratio loss = settled.ratios().get(new Measure.Mean(scope, Metric.LOSS));
      Ratio held = settled.ratios().get(new Measure.Mean(scope, Metric.OCCUPANCY));
      if (delay == null || loss == null || held == null) {
        continue;
      }
      for (int port = 0; port < delay.top().length; port++) {
        double delivered = delay.bottomAt(port);
        // Cells that are pushed out leave too, and sooner.
        double leaving =
            pushed && scope != Scope.OUTPUT ? Math.max(delivered, loss.bottomAt(port)) : delivered;
        if (delivered > 0) {
          longest =
              Math.max(
                  longest, Math.max(delay.top()[port] / delivered, held.top()[port] / leaving));
        }
      }
    }
    return longest;
  }
}
