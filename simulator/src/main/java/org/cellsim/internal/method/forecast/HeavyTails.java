package org.cellsim.internal.method.forecast;

import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * What Pareto lengths do to an interval. A sum of terms with a tail index below 2 mostly reads low
 * and shows too little spread, however many there are.
 *
 * @param stretch the factor by which intervals must be wider
 * @param doubt why no factor is enough, or empty
 * @param ratesHold whether throughput has an interval all the same, since only the waiting is in
 *     doubt
 */
public record HeavyTails(double stretch, String doubt, boolean ratesHold) {
  private static final double LEAST_INDEX = 1.35;

  /** Sums become normal slowly, so an index just above 2 still needs some allowance. */
  private static final double HARMLESS_INDEX = 2.5;

  /** A buffer bounds the waiting if the run has so many bursts that can fill it. */
  private static final double FILLING_BURSTS = 100;

  /** Takes the slots of all replications, and the most cells that a queue holds. */
  public static HeavyTails of(SystemSpec system, double slots, boolean anyWait, double room) {
    double least = HARMLESS_INDEX;
    double leastShape = HARMLESS_INDEX;
    String doubt = "";
    for (TrafficSpec group : system.allTraffic().filter(TrafficSpec::heavyTailed).toList()) {
      double shape = group.bursts().tailIndex();
      double bursts = slots * group.inputs().size() / (group.meanOn() + group.meanOff());
      double fills =
          bursts
              * StrictMath.pow(
                  Math.min(1, group.burst() * (shape - 1) / shape / Math.max(1, room)), shape);
      // The waiting that a burst causes grows with the square of its length.
      boolean squared = anyWait && fills < FILLING_BURSTS && !system.scripted();
      least = Math.min(least, squared ? shape / 2 : shape);
      leastShape = Math.min(leastShape, shape);
      if (least < LEAST_INDEX && doubt.isEmpty()) {
        doubt =
            "The Pareto lengths of input "
                + group.inputs().get(0)
                + " have a shape of "
                + Numerals.brief(shape)
                + ". With so heavy a tail, one burst longer than any in this run could change the averages, so they have no confidence intervals. Raise the shape to at least "
                + Numerals.brief((squared ? 2 : 1) * LEAST_INDEX)
                + (squared && shape >= LEAST_INDEX
                    ? ", or give the switch a finite buffer small enough that bursts often fill it."
                    : ".");
      }
    }
    double index = Math.max(LEAST_INDEX, doubt.isEmpty() ? least : leastShape);
    return new HeavyTails(
        1 + 0.6 * (HARMLESS_INDEX - index) / (index - 1),
        doubt,
        !doubt.isEmpty() && leastShape >= LEAST_INDEX);
  }
}
