package org.cellsim.internal.run.estimates;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cellsim.internal.measure.stats.Estimates;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.method.continuous.ContinuousModel;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.result.Estimate;

/**
 * The percentiles, maximum and jitter of a histogram of delays.
 *
 * @param law the probability of each bin
 * @param tail the probability above each bin
 * @param longest the longest delay seen, beyond which no bin's value lies
 * @param bound the longest delay that there can be
 * @param ofSlowdown whether its values are slowdowns, which are rounded to their step
 */
record DelayStatistics(
    SystemSpec system,
    Estimates law,
    Estimates tail,
    double longest,
    double bound,
    boolean ofSlowdown) {
  Map<String, Double> byName(double max) {
    Map<String, Double> statistics = new LinkedHashMap<>();
    for (double percentile : RunSpec.USUAL_PERCENTILES) {
      MetricPath path = MetricPath.whole(Metric.DELAY).at(percentile);
      statistics.put("p" + path.level(), percentile(path.late()).mean());
    }
    statistics.put("max", max);
    double mean = expected(delay -> delay);
    statistics.put("jitter", Math.sqrt(expected(delay -> Math.pow(delay - mean, 2))));
    return statistics;
  }

  double lastBin() {
    return value(law.size() - 1);
  }

  /** Returns the least delay that at most the share {@code late} exceeds. */
  Estimate percentile(double late) {
    double most = late * (1 + 1e-9);
    return new Percentile(
        this,
        most,
        IntStream.range(0, tail.size())
            .filter(bin -> tail.means()[bin] <= most)
            .findFirst()
            .orElseThrow(),
        tail.confidence());
  }

  private double expected(DoubleUnaryOperator ofDelay) {
    return IntStream.range(0, law.size())
        .mapToDouble(bin -> law.means()[bin] * ofDelay.applyAsDouble(value(bin)))
        .sum();
  }

  double value(int bin) {
    return Math.min(longest, (least(bin) + most(bin)) / 2);
  }

  /** Returns the least delay that is counted in a bin. In continuous time, delays are rounded. */
  double least(int bin) {
    return (ofSlowdown ? Measure.Variable.SLOWDOWN_STEP : ContinuousModel.delayUnit(system))
        * ((double) Histogram.lowest(bin) - (isWhole() ? 0 : 0.5));
  }

  double most(int bin) {
    return least(bin + 1) - (isWhole() ? 1 : 0);
  }

  private boolean isWhole() {
    return system.countsSlots() && !ofSlowdown;
  }
}
