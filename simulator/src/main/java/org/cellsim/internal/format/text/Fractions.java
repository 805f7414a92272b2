package org.cellsim.internal.format.text;

import java.math.BigInteger;
import org.apache.commons.math3.fraction.BigFraction;
import org.apache.commons.math3.util.ArithmeticUtils;

/** Finds the fraction that a decimal such as 0.1, or a quotient such as 1 / 0.37, stands for. */
public final class Fractions {
  /** Three roundings: two decimals and their quotient. */
  private static final double ROUNDING = 3.5 * 0x1p-53;

  /** A fraction in lowest terms, of whole numbers. */
  public record Fraction(double top, double bottom) {}

  private Fractions() {}

  /**
   * Returns the first convergent of a positive value's continued fraction that equals it but for
   * rounding, or whose denominator is at least {@code enough}.
   */
  public static Fraction near(double value, double enough) {
    return convergent(value, enough, true);
  }

  /** Returns the last convergent whose denominator is below a limit. */
  public static Fraction within(double value, double limit) {
    return convergent(value, limit, false);
  }

  private static Fraction convergent(double value, double enough, boolean beyond) {
    BigFraction rest = new BigFraction(value);
    Fraction before = new Fraction(0, 1);
    Fraction now = new Fraction(1, 0);
    while (true) {
      BigInteger whole = rest.getNumerator().divide(rest.getDenominator());
      Fraction next =
          new Fraction(
              whole.doubleValue() * now.top() + before.top(),
              whole.doubleValue() * now.bottom() + before.bottom());
      if (next.bottom() >= enough
          || Math.abs(next.top() / next.bottom() - value) <= ROUNDING * value) {
        return beyond || next.bottom() < enough ? next : now;
      }
      before = now;
      now = next;
      rest = rest.subtract(whole).reciprocal();
    }
  }

  public static Fraction of(double value) {
    return near(value, Double.POSITIVE_INFINITY);
  }

  /** Returns the least common multiple of whole numbers; infinite if a double cannot hold it. */
  public static double commonMultiple(double first, double second) {
    if (Math.max(first, second) > 0x1p53) {
      return Double.POSITIVE_INFINITY;
    }
    return first / (double) ArithmeticUtils.gcd((long) first, (long) second) * second;
  }

  /** Returns the least multiple of {@code step} that is not below {@code value}, rounding aside. */
  public static double roundUp(double value, double step) {
    return Math.ceil(value / step * (1 - 1e-14)) * step;
  }

  /** Tells whether {@code value} is a multiple of {@code step}, rounding aside. */
  public static boolean isMultiple(double value, double step) {
    return Math.abs(roundUp(value, step) - value) <= 1e-14 * value;
  }
}
