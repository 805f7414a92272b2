package org.cellsim.audit;

import java.util.Locale;

/** One figure of cellsim beside its truth. The truth's own error adds in quadrature. */
record Check(String figure, Truth.Value truth, double mean, double low, double high) {
  private static final double ROUNDING = 1e-9;

  boolean ofPort() {
    return figure.contains("[");
  }

  boolean ofPercentile() {
    return figure.matches(".*\\.p[\\d.]+");
  }

  double halfWidth() {
    return Double.isNaN(high) ? Double.POSITIVE_INFINITY : (high - low) / 2;
  }

  boolean hasWidth() {
    return halfWidth() > ROUNDING * Math.abs(mean);
  }

  boolean holds() {
    double reach = truth.mean() < mean ? mean - low : high - mean;
    return Double.isNaN(reach)
        ? !Double.isNaN(mean)
        : distance() <= Math.hypot(reach, truth.error());
  }

  /**
   * Returns the distance from the mean to the truth, in half-widths. A percentile has one of at
   * least half a slot.
   */
  double halfWidthsOff() {
    return holds()
        ? 0
        : distance() / Math.hypot(Math.max(halfWidth(), ofPercentile() ? 0.5 : 0), truth.error());
  }

  /** Tells whether the truth's error widens the interval by more than a tenth. */
  boolean isBlurred() {
    return Math.hypot(halfWidth(), truth.error()) > 1.1 * halfWidth();
  }

  String text() {
    String error = truth.error() == 0 ? "" : String.format(Locale.ROOT, " +- %.2g", truth.error());
    return String.format(
        Locale.ROOT,
        "%s is %.10g%s, not %.10g [%.10g, %.10g]",
        figure,
        truth.mean(),
        error,
        mean,
        low,
        high);
  }

  private double distance() {
    double distance = Math.abs(truth.mean() - mean);
    return Math.max(0, distance - ROUNDING * Math.min(Math.abs(truth.mean()), Math.abs(mean)));
  }
}
