package org.cellsim.internal.measure.stats;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Running sums of a {@link Ratio} over independent samples, in memory that does not grow with them.
 */
public final class Moments {
  /**
   * Below this many events the sample variance is itself too noisy to be believed when it is small.
   */
  private static final double FEW_EVENTS = 100;

  private static final double FEW_SAMPLES = 4;

  private long samples;
  private double[] topSum = new double[0];
  private double[] topSquares = new double[0];
  private double[] products = new double[0];
  private double[] bottomSum = new double[0];
  private double[] bottomSquares = new double[0];

  /** Adds a sample by Welford's update, which subtracts no near-equal sums. */
  public void add(Ratio ratio) {
    if (ratio.top().length > topSum.length) {
      topSum = Arrays.copyOf(topSum, ratio.top().length);
      topSquares = Arrays.copyOf(topSquares, topSum.length);
      products = Arrays.copyOf(products, topSum.length);
    }
    if (samples == 0) {
      bottomSum = new double[ratio.bottom().length];
      bottomSquares = new double[bottomSum.length];
    }
    double before = (double) Math.max(1, samples);
    double share = (double) samples / (double) (samples + 1);
    for (int at = 0; at < topSum.length; at++) {
      double top = at < ratio.top().length ? ratio.top()[at] : 0;
      double step = top - topSum[at] / before;
      topSquares[at] += share * step * step;
      products[at] += share * step * (ratio.bottomAt(at) - bottomSum[bottomIndex(at)] / before);
      topSum[at] += top;
    }
    for (int at = 0; at < bottomSum.length; at++) {
      double step = ratio.bottom()[at] - bottomSum[at] / before;
      bottomSquares[at] += share * step * step;
      bottomSum[at] += ratio.bottom()[at];
    }
    samples++;
  }

  /**
   * Returns each ratio of sums, with its standard error by the delta method.
   *
   * @param counted whether numerators count events one by one, and are not weighted
   */
  public Estimates estimates(Scale scale, double confidence, boolean counted) {
    double[] means = new double[topSum.length];
    double[] errors = new double[topSum.length];
    for (int at = 0; at < means.length; at++) {
      double bottom = bottomSum[bottomIndex(at)];
      double mean = topSum[at] / bottom;
      double gross = topSquares[at] + mean * mean * bottomSquares[bottomIndex(at)];
      double net = gross - 2 * mean * products[at];
      double error =
          samples < 2 || scale.exact() || !(bottom > 0) || net <= 1e-13 * gross
              ? 0
              : Math.sqrt(net * (double) samples / (double) (samples - 1)) / bottom;
      if (counted && scale.cellsPerTrial() > 0 && error > 0 && topSum[at] < FEW_EVENTS) {
        error = Math.max(error, Math.sqrt(topSum[at] * Math.max(0, 1 - mean)) / bottom);
      }
      // Cells from the warm-up can be pushed out in a short window that was offered fewer.
      means[at] = bottom > 0 ? Math.min(scale.max(), mean) : Double.NaN;
      errors[at] = error;
    }
    return new Estimates(
        means,
        errors,
        bottomSum.clone(),
        samples,
        confidence,
        scale,
        index -> false,
        new BitSet(0));
  }

  /**
   * Returns the ratios whose denominators lie in so few of the samples that these show no spread,
   * by Kish's effective number.
   */
  public BitSet restingOnFew() {
    BitSet few = new BitSet();
    double needed = Math.min(FEW_SAMPLES, ((double) samples + 1) / 2);
    for (int at = 0; at < topSum.length; at++) {
      double square = bottomSum[bottomIndex(at)] * bottomSum[bottomIndex(at)];
      few.set(at, square < needed * (bottomSquares[bottomIndex(at)] + square / (double) samples));
    }
    return few;
  }

  /** Returns the sum of the first denominators. */
  public double observations() {
    return bottomSum[0];
  }

  private int bottomIndex(int at) {
    return bottomSum.length == 1 ? 0 : at;
  }
}
