package org.cellsim.internal.stats;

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

  @Override
  public double low() {
    if (mean == 1 && scale.cellsPerTrial() > 0) {
      return 1 - unseen();
    }
    return samples < 2 ? scale.min() : Math.max(scale.min(), Math.min(mean, end(-1)));
  }

  /** Returns how likely an event can be that never happened. */
  private double unseen() {
    return -StrictMath.expm1(
        StrictMath.log((1 - confidence) / 2) * scale.cellsPerTrial() / observations);
  }

  @Override
  public double high() {
    if (mean == 0 && scale.cellsPerTrial() > 0) {
      return unseen();
    }
    return samples < 2 ? scale.max() : Math.min(scale.max(), Math.max(mean, end(1)));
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
    double half =
        standardError
            * QUANTILES.computeIfAbsent(
                new Level(samples, confidence),
                level ->
                    new TDistribution(null, samples - 1.0)
                        .inverseCumulativeProbability((1 + confidence) / 2));
    if (!scale.skewed()) {
      return mean + side * half;
    }
    double shift = half * half / mean / 2;
    double upper = mean + shift + Math.sqrt(half * half + shift * shift);
    return side > 0 ? upper : mean * (mean / upper);
  }
}
