package org.cellsim.cli.view;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.result.Estimate;
import org.jspecify.annotations.Nullable;

/** Prints an estimate with the digits that its interval supports, and no more. */
public final class Digits {
  public static final String NONE = "-";

  /** Sides that differ by more than this factor are printed one by one. */
  private static final double LOPSIDED = 1.5;

  /** More digits than this answer no question, however narrow the interval. */
  private static final int MOST_DIGITS = 5;

  private Digits() {}

  public static String of(@Nullable Estimate estimate) {
    return of(estimate, 1);
  }

  /** Prints an estimate times a factor. */
  static String of(@Nullable Estimate estimate, double factor) {
    if (estimate == null) {
      return NONE;
    }
    if (Double.isInfinite(estimate.high())) {
      return Numerals.brief(Numerals.rounded(factor * estimate.mean(), 3)) + " (no interval)";
    }
    return of(factor * estimate.mean(), factor * estimate.low(), factor * estimate.high());
  }

  public static String of(double mean, double low, double high) {
    if (!Double.isFinite(mean)) {
      return "unbounded";
    }
    if (!Double.isFinite(high - low) || high - low <= 1e-9 * Math.abs(mean)) {
      return Numerals.brief(mean);
    }
    if (mean == 0 && low == 0) {
      return "< "
          + Numerals.brief(
              new BigDecimal(high).round(new MathContext(2, RoundingMode.UP)).doubleValue());
    }
    double wide = Math.max(high - mean, mean - low);
    double narrow = Math.min(high - mean, mean - low);
    if (wide > LOPSIDED * narrow && wide > 0.2 * Math.abs(mean)) {
      return Numerals.brief(Numerals.rounded(mean, 2))
          + " ["
          + Numerals.brief(Numerals.rounded(low, 2))
          + ", "
          + Numerals.brief(Numerals.rounded(high, 2))
          + "]";
    }
    // Two digits of the half-width where it starts with 1 or 2, else one.
    double size = Math.max(Math.abs(mean), wide);
    int supported = -(int) Math.floor(Math.log10(wide / 3));
    int decimals = Math.min(supported, MOST_DIGITS - 1 - (int) Math.floor(Math.log10(size)));
    // Where digits are left out, the interval must still cover what the rounding has moved.
    wide +=
        decimals < supported
            ? Math.abs(mean - Math.rint(mean * Math.pow(10, decimals)) / Math.pow(10, decimals))
            : 0;
    int exponent = size < 1e-3 || size >= 1e7 ? (int) Math.floor(Math.log10(size)) : 0;
    String pair =
        fixed(mean, decimals, exponent, RoundingMode.HALF_EVEN)
            + " ± "
            + fixed(wide, decimals, exponent, RoundingMode.UP);
    return exponent == 0 ? pair : "(" + pair + ")e" + exponent;
  }

  private static String fixed(double value, int decimals, int exponent, RoundingMode rounding) {
    return new BigDecimal(value)
        .round(new MathContext(9))
        .setScale(decimals, rounding)
        .scaleByPowerOfTen(-exponent)
        .toPlainString();
  }

  /** Prints a relative error with its sign. */
  public static String percent(double share) {
    return Double.isFinite(share)
        ? (share > 0 ? "+" : "")
            + Numerals.brief(Numerals.rounded(Math.abs(share) < 1e-9 ? 0 : 100 * share, 2))
            + "%"
        : NONE;
  }

  public static String count(long cells) {
    return String.format(Locale.ROOT, "%,d", cells);
  }
}
