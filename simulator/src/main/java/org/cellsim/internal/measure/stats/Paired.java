package org.cellsim.internal.measure.stats;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.cellsim.result.Estimate;

/** The difference between two ratios whose samples saw the same cells. */
public final class Paired {
  private Paired() {}

  /** Takes numerators and denominators in turn, and pairs as many as both have. */
  public static Optional<Estimate> difference(double[] first, double[] second, double confidence) {
    int samples = Math.min(first.length, second.length) / 2;
    double[] minuend = linearised(first, samples);
    double[] subtrahend = linearised(second, samples);
    double[] differences =
        IntStream.range(0, samples).mapToDouble(at -> minuend[at] - subtrahend[at]).toArray();
    double mean = Arrays.stream(differences).sum() / samples;
    if (samples < 2 || !Double.isFinite(mean)) {
      return Optional.empty();
    }
    return Optional.of(
        new Interval(
            mean,
            Math.sqrt(StatUtils.variance(differences) / samples),
            samples,
            confidence,
            Scale.DIFFERENCE,
            0));
  }

  /** Tells whether at least half of the pairs differ. */
  public static boolean mostlyDiffer(double[] first, double[] second) {
    int samples = Math.min(first.length, second.length) / 2;
    return 2
            * IntStream.range(0, samples)
                .filter(
                    at ->
                        first[2 * at] != second[2 * at] || first[2 * at + 1] != second[2 * at + 1])
                .count()
        >= samples;
  }

  /**
   * Returns values whose mean is the ratio of sums, and whose variance is that of the delta method.
   */
  private static double[] linearised(double[] pairs, int samples) {
    double top = IntStream.range(0, samples).mapToDouble(at -> pairs[2 * at]).sum();
    double bottom = IntStream.range(0, samples).mapToDouble(at -> pairs[2 * at + 1]).sum();
    double ratio = top / bottom;
    return IntStream.range(0, samples)
        .mapToDouble(at -> ratio + (pairs[2 * at] - ratio * pairs[2 * at + 1]) * samples / bottom)
        .toArray();
  }
}
