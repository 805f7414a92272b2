package org.cellsim.internal.run.estimates;

import org.cellsim.result.Estimate;

/**
 * A percentile, with Woodruff's interval: all the delays whose chance of being exceeded may be
 * {@code late}. So it has every allowance that the intervals of the tail have.
 *
 * @param bin that of the estimate
 */
record Percentile(DelayStatistics delays, double late, int bin, double confidence)
    implements Estimate {
  @Override
  public double mean() {
    return delays.value(bin);
  }

  @Override
  public double low() {
    int least = bin;
    while (least > 0 && above(least - 1).low() <= late) {
      least--;
    }
    return Math.max(0, Math.min(mean(), delays.least(least)));
  }

  @Override
  public double high() {
    if (Double.isInfinite(delays.tail().scale().bias())) {
      return Double.POSITIVE_INFINITY;
    }
    int most = bin;
    while (most < delays.tail().size() && above(most).high() > late) {
      most++;
    }
    return Math.max(mean(), most < delays.tail().size() ? delays.most(most) : delays.bound());
  }

  private Estimate above(int index) {
    return delays.tail().get(index).at(confidence);
  }

  /** It is that of a normal law whose 95% interval is as wide. */
  @Override
  public double standardError() {
    return (at(0.95).high() - at(0.95).low()) / 2 / 1.96;
  }

  @Override
  public long samples() {
    return delays.tail().samples();
  }

  @Override
  public Estimate at(double other) {
    // The tail refuses a confidence that is out of range.
    Estimate unused = above(0).at(other);
    return new Percentile(delays, late, bin, other);
  }
}
