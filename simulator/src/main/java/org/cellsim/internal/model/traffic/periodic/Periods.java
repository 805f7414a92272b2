package org.cellsim.internal.model.traffic.periodic;

import java.util.Arrays;
import java.util.List;
import org.cellsim.internal.format.text.Fractions;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * When the CBR sources with given phases repeat.
 *
 * @param common the slots after which they all do, and so do the turns of slow ports; 1 if there
 *     are none, and maybe infinite
 * @param longest the longest period; 0 if there are none
 * @param beat the slots in which any two have met in every way that they ever will
 * @param start the slot from which each sends as if it had always run
 */
public record Periods(double common, double longest, double beat, double start) {
  private static final int MOST_COMPARED = 64;

  public static Periods of(SlottedSpec spec) {
    List<TrafficSpec> groups = spec.traffic().stream().filter(TrafficSpec::fixedPhase).toList();
    double[] periods =
        groups.stream().mapToDouble(TrafficSpec::period).distinct().sorted().toArray();
    double common =
        Arrays.stream(periods)
            .map(period -> Fractions.of(period).top())
            .reduce(spec.fabric().rates().period(), Fractions::commonMultiple);
    double longest = Arrays.stream(periods).max().orElse(0);
    double beat = longest;
    for (int slow = 1; slow < periods.length; slow++) {
      for (int fast = Math.max(0, slow - MOST_COMPARED); fast < slow; fast++) {
        // After this many slow trains, their places in the fast period lie less than a slot apart.
        beat =
            Math.max(
                beat,
                periods[slow]
                    * Fractions.near(periods[slow] / periods[fast], periods[fast]).bottom());
      }
    }
    return new Periods(
        common,
        longest,
        Math.min(common, beat),
        groups.stream().mapToDouble(Periods::startOf).max().orElse(0));
  }

  private static double startOf(TrafficSpec group) {
    return Math.max(
        0,
        Math.floor(group.trains().latestPhase() - group.period())
            + group.train() / group.line().peak());
  }

  public boolean any() {
    return longest > 0;
  }
}
