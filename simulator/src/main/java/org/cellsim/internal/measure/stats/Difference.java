package org.cellsim.internal.measure.stats;

import org.cellsim.result.Estimate;

/**
 * One estimate less another that saw the same cells. Its interval is that of the paired samples,
 * with what either run may have missed. It is never wider than that of two independent runs.
 *
 * @param pairedError the standard error from the paired samples; infinite if they tell nothing
 */
public record Difference(Interval first, Interval second, double pairedError) implements Estimate {
  @Override
  public double mean() {
    return first.mean() - second.mean();
  }

  @Override
  public double low() {
    return mean() - reach(second, first);
  }

  @Override
  public double high() {
    return mean() + reach(first, second);
  }

  /** Returns how far the one may be above its mean, and the other below its own, together. */
  private double reach(Interval rising, Interval falling) {
    double apart =
        Math.hypot(
            rising.high() - rising.mean() - rising.bias(),
            falling.mean() - falling.low() - falling.bias());
    double paired =
        samples() < 2
            ? apart
            : pairedError * Interval.quantile(samples(), first.confidence()) + rising.missed();
    return Math.min(apart, paired) + rising.bias() + falling.bias();
  }

  @Override
  public double standardError() {
    return Math.min(pairedError, Math.hypot(first.standardError(), second.standardError()));
  }

  @Override
  public long samples() {
    return Math.min(first.samples(), second.samples());
  }

  @Override
  public Estimate at(double confidence) {
    return new Difference(
        (Interval) first.at(confidence), (Interval) second.at(confidence), pairedError);
  }
}
