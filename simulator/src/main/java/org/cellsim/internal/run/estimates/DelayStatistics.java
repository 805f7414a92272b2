package org.cellsim.internal.run.estimates;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cellsim.internal.measure.stats.Estimates;
import org.cellsim.internal.model.cell.Histogram;

/**
 * The percentiles, maximum and jitter of a histogram of delays.
 *
 * @param law the probability of each bin
 * @param tail the probability above each bin
 * @param unit the time that the histogram counts in
 * @param longest the longest delay seen, beyond which no bin's value lies
 */
record DelayStatistics(Estimates law, Estimates tail, double unit, double longest) {
  private static final Map<String, Double> PERCENTILES =
      new TreeMap<>(Map.of("p50", 0.5, "p90", 0.9, "p99", 0.99, "p99.9", 0.999));

  Map<String, Double> byName(double max) {
    Map<String, Double> statistics = new LinkedHashMap<>();
    PERCENTILES.forEach((name, share) -> statistics.put(name, percentile(share)));
    statistics.put("max", max);
    double mean = expected(delay -> delay);
    statistics.put("jitter", Math.sqrt(expected(delay -> Math.pow(delay - mean, 2))));
    return statistics;
  }

  double lastBin() {
    return value(law.size() - 1);
  }

  private double percentile(double share) {
    return value(
        IntStream.range(0, tail.size())
            .filter(bin -> tail.means()[bin] <= 1 - share + 1e-12)
            .findFirst()
            .orElseThrow());
  }

  private double expected(DoubleUnaryOperator ofDelay) {
    return IntStream.range(0, law.size())
        .mapToDouble(bin -> law.means()[bin] * ofDelay.applyAsDouble(value(bin)))
        .sum();
  }

  private double value(int bin) {
    return Math.min(
        longest, unit * (double) (Histogram.lowest(bin) + Histogram.lowest(bin + 1) - 1) / 2);
  }
}
