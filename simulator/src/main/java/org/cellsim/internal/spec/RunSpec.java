package org.cellsim.internal.spec;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How long and by which method a point is simulated.
 *
 * @param length measured slots or time per replication; {@link #AUTO} lets the pilot run choose
 * @param drain whether a run goes on after {@code length}, until the cells of its traces have left
 * @param warmup slots or time, or {@link #AUTO}
 * @param replications how many; with a precision, the fewest
 * @param precision relative half-width to reach, or 0 for none
 * @param target what the precision applies to; null for the tail of a distribution, or if there is
 *     none
 * @param floor the smallest probability that the rare-event method looks for
 * @param sample slots between the samples of a time series, or 0 for none
 * @param lengthen whether a run that would be imprecise is made longer
 * @param percentiles those that the scenario asks for; if none, the usual ones are given
 */
public record RunSpec(
    double length,
    boolean drain,
    double warmup,
    int replications,
    long seed,
    double confidence,
    double precision,
    @Nullable MetricPath target,
    double maxSeconds,
    boolean rareEvent,
    double floor,
    long sample,
    boolean flows,
    boolean occupancyByClass,
    boolean lengthen,
    List<Double> percentiles) {
  public static final List<Double> USUAL_PERCENTILES = List.of(50.0, 90.0, 99.0, 99.9);
  public static final double DEFAULT_SECONDS = 60;
  public static final double AUTO = -1;

  public static final long DEFAULT_SLOTS = 1_000_000;
  public static final int DEFAULT_REPLICATIONS = 10;
  public static final int MAX_SERIES_VALUES = 2_000_000;

  /** Returns the seconds that a point may take on the way to a precision or a longer run. */
  public double timeLimit() {
    return Double.isFinite(maxSeconds) ? maxSeconds : DEFAULT_SECONDS;
  }

  /** Tells whether the rare-event method is after every level of a distribution. */
  public boolean forTail() {
    return rareEvent && (target == null || target.isPercentile());
  }

  /**
   * Returns the percentiles to report, the target among them, for one class or with -1 for the
   * whole.
   */
  public List<MetricPath> percentiles(SystemSpec system, int trafficClass) {
    List<Double> levels =
        Stream.concat(
                (percentiles.isEmpty() ? USUAL_PERCENTILES : percentiles).stream(),
                Stream.ofNullable(target)
                    .filter(MetricPath::isPercentile)
                    .map(MetricPath::percentile))
            .distinct()
            .sorted()
            .toList();
    return Metric.of(system).stream()
        .filter(Metric.WITH_PERCENTILES::contains)
        .flatMap(
            metric ->
                levels.stream()
                    .map(
                        level ->
                            new MetricPath(
                                trafficClass < 0 ? Scope.WHOLE : Scope.CLASS,
                                Math.max(0, trafficClass),
                                metric,
                                level)))
        .toList();
  }

  /** Tells whether the scenario names any percentile. */
  public boolean asksForPercentiles() {
    return !percentiles.isEmpty() || (target != null && target.isPercentile());
  }

  /** Tells whether the target is a loss, of the whole or of a port. */
  public boolean forLoss() {
    return target != null && target.metric().isLoss();
  }

  public String targetName() {
    return target == null ? "tail" : target.toString();
  }
}
