package org.cellsim.validation.internal.math;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/** Laws on 0, 1, 2, and so on, as arrays of probabilities. */
public final class Laws {
  /** A batch law ends here: far enough below 1e-40 that no digit of such a loss depends on it. */
  public static final double NEGLIGIBLE = 1e-120;

  /** A reported law without an end is listed down to here, which leaves a rest below 1e-40. */
  public static final double LISTED = 1e-48;

  private Laws() {}

  public static double[] binomial(int n, double p) {
    if (p <= 0 || p >= 1) {
      int certain = p <= 0 ? 0 : n;
      double[] law = new double[certain + 1];
      law[certain] = 1;
      return law;
    }
    return fromRatios((int) Math.min(n, (n + 1.0) * p), n, k -> (n - k) / (k + 1.0) * p / (1 - p));
  }

  public static double[] poisson(double mean) {
    return fromRatios((int) mean, (int) (mean + 25 * Math.sqrt(mean)) + 200, k -> mean / (k + 1));
  }

  /** The failures before success number {@code successes}, when each takes {@code mean} of them. */
  public static double[] negativeBinomial(int successes, double mean) {
    double total = successes * mean;
    int last = (int) (total + 25 * Math.sqrt(total * (1 + mean)) + 300 * (1 + mean));
    return fromRatios(
        (int) ((successes - 1) * mean), last, k -> (k + successes) / (k + 1.0) * mean / (1 + mean));
  }

  /** Works outwards from the mode, so that nothing overflows; ratio(k) is P(k + 1) / P(k). */
  private static double[] fromRatios(int mode, int last, IntToDoubleFunction ratio) {
    double[] law = new double[last + 1];
    law[mode] = 1;
    for (int k = mode; k < last && law[k] > NEGLIGIBLE; k++) {
      law[k + 1] = law[k] * ratio.applyAsDouble(k);
    }
    for (int k = mode; k > 0 && law[k] > NEGLIGIBLE; k--) {
      law[k - 1] = law[k] / ratio.applyAsDouble(k - 1);
    }
    return trim(normalized(law), NEGLIGIBLE);
  }

  /** Returns the law of the sum of two independent values. */
  public static double[] convolve(double[] a, double[] b) {
    double[] sum = new double[a.length + b.length - 1];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; a[i] > 0 && j < b.length; j++) {
        sum[i + j] += a[i] * b[j];
      }
    }
    return trim(sum, NEGLIGIBLE);
  }

  /** Returns {@code sum + weight * law}, as long as the longer of the two. */
  public static double[] add(double[] sum, double weight, double[] law) {
    double[] result = Arrays.copyOf(sum, Math.max(sum.length, law.length));
    for (int k = 0; k < law.length; k++) {
      result[k] += weight * law[k];
    }
    return result;
  }

  /** Returns P(X >= k) for k up to and including the law's length, where it is 0. */
  public static double[] atLeast(double[] law) {
    double[] tail = new double[law.length + 1];
    for (int k = law.length - 1; k >= 0; k--) {
      tail[k] = tail[k + 1] + law[k];
    }
    return tail;
  }

  /** Returns E[max(X - k, 0)] at index k. */
  public static double[] excess(double[] law) {
    double[] tail = atLeast(law);
    return atLeast(Arrays.copyOfRange(tail, 1, tail.length));
  }

  /** Returns the law of min(X, most). */
  public static double[] capped(double[] law, int most) {
    if (most >= law.length - 1) {
      return law;
    }
    double[] capped = Arrays.copyOf(law, most + 1);
    capped[most] = atLeast(law)[most];
    return capped;
  }

  /** Returns the entry, or 0 beyond the end. */
  public static double at(double[] values, long index) {
    return index < values.length ? values[(int) index] : 0;
  }

  public static double mean(double[] law) {
    return IntStream.range(0, law.length).mapToDouble(k -> k * law[k]).sum();
  }

  public static double sum(double[] values) {
    return Arrays.stream(values).sum();
  }

  public static double[] scaled(double[] values, double factor) {
    return Arrays.stream(values).map(value -> value * factor).toArray();
  }

  public static double[] normalized(double[] weights) {
    double total = sum(weights);
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  /** Cuts off the last entries that are at most {@code floor}. */
  public static double[] trim(double[] law, double floor) {
    int length = law.length;
    while (length > 1 && law[length - 1] <= floor) {
      length--;
    }
    return Arrays.copyOf(law, length);
  }

  public static double logChoose(int n, int k) {
    return Gamma.logGamma(n + 1.0) - Gamma.logGamma(k + 1.0) - Gamma.logGamma(n - k + 1.0);
  }
}
