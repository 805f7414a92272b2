package org.cellsim.internal.run;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.run.estimates.PointEstimates;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.result.Distribution;
import org.cellsim.result.Estimate;

/** Judges a point's estimates against its target. */
final class Precision {

  private Precision() {}

  /** Returns the relative half-width of the target; 0 if more replications cannot tell more. */
  static double reached(Point point, PointEstimates estimates) {
    if (estimates.estimate(MetricPath.whole(Metric.THROUGHPUT)).isEmpty()
        || !estimates.doubt().isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    MetricPath target = point.run().target();
    if (target == null) {
      boolean line = point.system() instanceof SlottedSpec spec && spec.line() != null;
      Distribution law =
          estimates.distribution(
              (line ? Measure.Variable.DELAY : Measure.Variable.OCCUPANCY).law());
      return law == null
          ? 0
          : IntStream.range(0, law.size())
              .mapToObj(line ? law::probability : law::above)
              .filter(tail -> tail.mean() >= point.run().floor())
              .mapToDouble(Estimate::relativeHalfWidth)
              .max()
              .orElse(0);
    }

    Optional<Estimate> estimate = estimates.estimate(target);
    if (estimate.isEmpty()) {
      return estimates.counts().delivered() == 0
              && estimates.hasQueueMetrics()
              && target.scope() == Scope.WHOLE
          ? Double.POSITIVE_INFINITY
          : 0;
    }
    Estimate found = estimate.get();
    if (target.isPercentile() && point.system().countsSlots()) {
      // No run can tell two neighbouring values apart if the percentile lies just between them.
      double step = target.metric() == Metric.SLOWDOWN ? Measure.Variable.SLOWDOWN_STEP : 1;
      return Math.max(0, found.high() - found.low() - step) / 2 / Math.max(step, found.mean());
    }
    return found.high() == 0 ? 0 : found.relativeHalfWidth();
  }

  /**
   * Returns the widest relative half-width among the losses of the classes with a splitting run of
   * their own, and of the ports that the second is for; 0 if the target is one port.
   */
  static double ofNeglected(Point point, Plan plan, PointEstimates estimates) {
    // A class counts double, since it is wanted as precisely as the whole.
    double ofClasses =
        plan.windows().stream()
            .filter(
                windows ->
                    windows.grid().trafficClass() >= 0
                        && !windows.belowFloor()
                        && MetricPath.whole(Metric.LOSS).equals(point.run().target()))
            .flatMap(
                windows ->
                    estimates
                        .estimate(
                            new MetricPath(Scope.CLASS, windows.grid().trafficClass(), Metric.LOSS))
                        .stream())
            .mapToDouble(loss -> 2 * loss.relativeHalfWidth())
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    return Math.max(ofClasses, ofPorts(point, plan, estimates));
  }

  private static double ofPorts(Point point, Plan plan, PointEstimates estimates) {
    if (plan.windows().size() < 2
        || plan.windows().get(1).belowFloor()
        || !MetricPath.whole(Metric.LOSS).equals(point.run().target())) {
      return 0;
    }
    Scope side = ((SlottedSpec) point.system()).fabric().lossScope();
    return Arrays.stream(plan.windows().get(1).served())
        .mapToDouble(
            port ->
                estimates
                    .estimate(new MetricPath(side, port, Metric.LOSS))
                    .map(Estimate::relativeHalfWidth)
                    .orElse(0.0))
        .max()
        .orElse(0);
  }
}
