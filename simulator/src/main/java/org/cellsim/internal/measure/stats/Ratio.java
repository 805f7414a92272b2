package org.cellsim.internal.measure.stats;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Numerators and denominators, such as the cells dropped and offered at each port.
 *
 * @param top counts as 0 past its end
 * @param bottom one for each numerator, or one for all
 */
public record Ratio(double[] top, double[] bottom) implements Serializable {
  public static Ratio of(double top, double bottom) {
    return of(new double[] {top}, bottom);
  }

  public static Ratio of(double[] top, double bottom) {
    return new Ratio(top, new double[] {bottom});
  }

  /** Returns the first numerator over its denominator. */
  public double value() {
    return top[0] / bottom[0];
  }

  public double bottomAt(int index) {
    return bottom[bottom.length == 1 ? 0 : index];
  }

  public Ratio plus(Ratio other, double weight) {
    return new Ratio(sum(top, other.top, weight), sum(bottom, other.bottom, weight));
  }

  private static double[] sum(double[] first, double[] second, double weight) {
    double[] sum = Arrays.copyOf(first, Math.max(first.length, second.length));
    for (int at = 0; at < second.length; at++) {
      sum[at] += weight * second[at];
    }
    return sum;
  }
}
