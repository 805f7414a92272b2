package org.cellsim.internal.stats;

import org.cellsim.result.Estimate;

/**
 * A row of estimates, held as arrays, since a large sweep keeps millions of them.
 *
 * @param means NaN where there was nothing to average; 0 past the end
 */
public record Estimates(
    double[] means,
    double[] errors,
    double[] observations,
    long samples,
    double confidence,
    Scale scale) {
  public int size() {
    return means.length;
  }

  public boolean has(int index) {
    return !Double.isNaN(means[index]);
  }

  public Estimate get(int index) {
    boolean listed = index < means.length;
    return new Interval(
        listed ? means[index] : 0,
        listed ? errors[index] : 0,
        samples,
        confidence,
        scale,
        observations[observations.length == 1 ? 0 : index]);
  }
}
