package org.cellsim.internal.measure.stats;

/**
 * The values that an estimate can take, and what its samples cannot show. They decide the form of
 * its interval.
 *
 * @param skewed whether it cannot be negative and its variance grows with its mean
 * @param cellsPerTrial for a probability, how many correlated observations make one independent
 *     trial; 0 for anything else
 * @param cluster what one cluster of events, which the run may have missed, adds to the numerator
 * @param quick the observations of one missed burst that would add nothing to the numerator, and so
 *     lower the mean
 * @param bias the share by which all samples may be off alike; infinite if there is no telling
 * @param base the least value that the bias is a share of
 * @param exact whether the samples have no error besides that
 */
public record Scale(
    double min,
    double max,
    boolean skewed,
    double cellsPerTrial,
    double cluster,
    double quick,
    double bias,
    double base,
    boolean exact) {
  public static final Scale DIFFERENCE =
      new Scale(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false, 0, 0, 0, 0, 0, false);

  public static Scale probability(double cellsPerTrial) {
    return new Scale(0, 1, true, cellsPerTrial, 0, 0, 0, 0, false);
  }

  public static Scale amount(double max) {
    return new Scale(0, max, true, 0, 0, 0, 0, 0, false);
  }

  public static Scale rate(double max) {
    return new Scale(0, max, false, 0, 0, 0, 0, 0, false);
  }

  public Scale allowing(double missed, double share) {
    return new Scale(min, max, skewed, cellsPerTrial, missed, quick, share, base, exact);
  }

  public Scale allowingQuick(double observations) {
    return new Scale(min, max, skewed, cellsPerTrial, cluster, observations, bias, base, exact);
  }

  public Scale asExact() {
    return new Scale(min, max, skewed, 0, 0, 0, bias, base, true);
  }

  /** Lets the bias move a probability by its whole size, however small that probability is. */
  public Scale biasedAbsolutely() {
    return new Scale(min, max, skewed, cellsPerTrial, cluster, quick, bias, 1, exact);
  }
}
