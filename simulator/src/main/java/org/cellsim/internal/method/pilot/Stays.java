package org.cellsim.internal.method.pilot;

import java.util.List;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Ratio;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;

/**
 * How long cells stay in a switch whose lengths have settled. Little's law tells that even from a
 * run that is shorter than the stay.
 */
final class Stays {
  private Stays() {}

  /** Returns the longest mean stay at a port or in a class that delivers anything. */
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
