package org.cellsim.validation.internal.check;

import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cellsim.result.Distribution;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;

/**
 * The largest value that a run has seen. It is a fact about the run, so its interval has no width.
 */
record Extreme(double mean, long samples) implements Estimate {
  /**
   * Returns the estimate for delay.max or occupancy.max, if the result has one. A backlog in a bin
   * counts as the least of its bin.
   */
  static Optional<Estimate> of(String path, PointResult result) {
    Optional<Double> largest =
        path.equals("delay.max")
            ? Optional.ofNullable(result.delayStatistics().get("max"))
            : Optional.ofNullable(result.distributions().get("occupancy")).map(Extreme::largest);
    return largest.map(value -> new Extreme(value, result.replications()));
  }

  private static double largest(Distribution law) {
    return DoubleStream.concat(
            IntStream.range(0, law.size())
                .filter(value -> law.probability(value).mean() > 0)
                .asDoubleStream(),
            law.tail().stream()
                .filter(bin -> bin.probability() > 0)
                .mapToDouble(bin -> (double) bin.from()))
        .max()
        .orElse(0);
  }

  @Override
  public double low() {
    return mean;
  }

  @Override
  public double high() {
    return mean;
  }

  @Override
  public double standardError() {
    return 0;
  }

  @Override
  public Estimate at(double confidence) {
    return this;
  }
}
