package org.cellsim.internal.method.task;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellsim.internal.measure.stats.Measure;

/**
 * What a point's pilot run has found, and all its replications use.
 *
 * @param overload why the system is unstable, which may be the key of a deadlock; or empty
 * @param windows one set for each splitting run, if that is the method
 * @param deviations of one replication's metrics, if there are too few to show that themselves
 */
public record Plan(
    double warmup,
    double length,
    String overload,
    Caveats caveats,
    List<WeightWindows> windows,
    Map<Measure, double[]> deviations,
    boolean cutShort)
    implements Outcome {
  public static Plan of(double warmup, double length, String overload, Caveats caveats) {
    return new Plan(warmup, length, overload, caveats, List.of(), Map.of(), false);
  }

  /** Returns it for a pilot run that the time limit has ended, which leaves no intervals. */
  public Plan outOfTime(String reason) {
    return new Plan(warmup, length, overload, caveats.doubted(reason), windows, deviations, true);
  }

  public Plan with(Caveats other) {
    return new Plan(warmup, length, overload, other, windows, deviations, cutShort);
  }

  public Plan despite(String unstable) {
    return new Plan(warmup, length, unstable, caveats, windows, deviations, cutShort);
  }

  public Plan with(Map<Measure, double[]> measured) {
    return new Plan(warmup, length, overload, caveats, windows, measured, cutShort);
  }

  /** Returns all of this plan that decides what a replication counts. */
  public String recipe() {
    Stream<String> levels = windows.stream().map(WeightWindows::recipe);
    return Stream.concat(
            Stream.of(
                Double.toHexString(warmup),
                Double.toHexString(length),
                overload.isEmpty() ? "stable" : "unstable",
                caveats.course() == Caveats.Course.STAGGERED ? "staggered" : ""),
            levels)
        .collect(Collectors.joining(" "));
  }
}
