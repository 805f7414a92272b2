package org.cellsim.internal.measure.stats;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.TDistribution;
import org.cellsim.result.Estimate;

/**
 * A mean with Student's interval, in the score form where it is skewed.
 *
 * @param observations what the mean is a share of, which bounds a probability that was never seen
 */
public record Interval(
    double mean,
    double standardError,
    long samples,
    double confidence,
    Scale scale,
    double observations)
    implements Estimate {
  private record Level(long samples, double confidence) {}

  /** A quantile takes a root search, and a result file asks for the same one thousands of times. */
  private static final Map<Level, Double> QUANTILES = new ConcurrentHashMap<>();

  /** A bias below this many standard errors costs under half a percent of coverage. */
  private static final double HARMLESS_BIAS = 0.2;

  /** Tells whether the run gives no interval at all. */
  public boolean open() {
    return Double.isInfinite(scale.bias()) || (samples < 2 && !scale.exact());
  }

  /** Tells whether it is the interval of its standard error alone, with no allowance. */
  public boolean plain() {
    return !open()
        && standardError > 0
        && bias() == 0
        && mean + missed() <= end(1)
        && mean - diluted() >= end(-1);
  }

  @Override
  public double low() {
    if (open()) {
      return scale.min();
    }
    // Near the top of its range, what is rare is a lower value. A rate can also fall, if cells are
    // blocked.
    boolean lowerIsRare = standardError == 0 || !scale.skewed() || mean > scale.max() / 2;
    double low = Math.min(end(-1), lowerIsRare ? mean - missed() : mean);
    low = Math.min(low, mean - diluted());
    if (mean == 1 && scale.cellsPerTrial() > 0) {
      low = Math.min(low, 1 - unseen());
    }
    return Math.max(scale.min(), low - bias());
  }

  @Override
  public double high() {
    if (open()) {
      return Double.POSITIVE_INFINITY;
    }
    if (mean == 0 && scale.cellsPerTrial() > 0) {
      return Math.max(unseen(), Math.min(1, end(1)));
    }
    return Math.min(scale.max(), Math.max(mean + missed(), end(1)) + bias());
  }

  /** Returns how likely an event can be that never happened. */
  private double unseen() {
    return -StrictMath.expm1(
        StrictMath.log((1 - confidence) / 2) * scale.cellsPerTrial() / observations);
  }

  /**
   * Returns how far the clusters that a run can miss would move the mean. Samples that are all the
   * same may also each have cut one off at the edge of the window.
   */
  double missed() {
    double clusters = missedClusters();
    boolean alike = standardError == 0 && mean > 0 && scale.cellsPerTrial() == 0;
    return scale.cluster() == 0
        ? 0
        : scale.cluster()
            * (alike ? Math.max(clusters, (double) samples) : clusters)
            / observations;
  }

  /** Returns how far the mean would fall if the missed clusters were bursts that do not wait. */
  private double diluted() {
    double added = missedClusters() * scale.quick();
    return added == 0 ? 0 : mean * added / (observations + added);
  }

  private double missedClusters() {
    return -StrictMath.log((1 - confidence) / 2);
  }

  double bias() {
    double bias = scale.bias() * Math.max(scale.base(), Math.abs(mean));
    return bias > HARMLESS_BIAS * standardError ? bias : 0;
  }

  @Override
  public Estimate at(double other) {
    if (!(other > 0 && other < 1)) {
      throw new IllegalArgumentException("a confidence lies between 0 and 1, but this is " + other);
    }
    return new Interval(mean, standardError, samples, other, scale, observations);
  }

  /**
   * A run that sees too few rare events also sees too small a variance. So the ends are the values
   * m from which the mean is t standard errors away, if the variance grows in proportion to m.
   */
  private double end(int side) {
    if (standardError == 0) {
      return mean;
    }
    double half = standardError * quantile(samples, confidence);
    if (!scale.skewed() || mean == 0) {
      return mean + side * half;
    }
    double shift = half * half / mean / 2;
    double upper = mean + shift + Math.sqrt(half * half + shift * shift);
    return side > 0 ? upper : Math.min(mean, mean * (mean / upper));
  }

  /** Returns Student's factor from a standard error to half an interval. */
  static double quantile(long samples, double confidence) {
    return QUANTILES.computeIfAbsent(
        new Level(samples, confidence),
        level ->
            new TDistribution(null, samples - 1.0)
                .inverseCumulativeProbability((1 + confidence) / 2));
  }
}
