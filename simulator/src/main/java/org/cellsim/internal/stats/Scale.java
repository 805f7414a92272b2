package org.cellsim.internal.stats;

/**
 * The values that an estimate can take, which decide the form of its interval.
 *
 * @param skewed whether it cannot be negative and its variance grows with its mean
 * @param cellsPerTrial for a probability, how many correlated observations make one independent
 *     trial; 0 for anything else
 */
public record Scale(double min, double max, boolean skewed, double cellsPerTrial) {
  public static final Scale DIFFERENCE =
      new Scale(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false, 0);

  public static Scale probability(double cellsPerTrial) {
    return new Scale(0, 1, true, cellsPerTrial);
  }

  public static Scale amount(double max) {
    return new Scale(0, max, true, 0);
  }

  public static Scale rate(double max) {
    return new Scale(0, max, false, 0);
  }
}
