package org.cellsim.validation.internal.catalog;

import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.result.ModelResult;

/** Reads a metric from a model's result. A percentile comes from its distribution. */
public final class ModelValues {
  private ModelValues() {}

  /** Returns NaN if the model does not give it. */
  public static double of(ModelResult model, String metric) {
    MetricPath path = MetricPath.parse(metric).filter(MetricPath::isPercentile).orElse(null);
    if (path == null) {
      return model.metrics().getOrDefault(metric, Double.NaN);
    }
    double[] atLeast =
        Laws.atLeast(law(model, path).stream().mapToDouble(chance -> chance).toArray());
    double unlisted = atLeast[0] < 1 - 1e-9 ? 1 - atLeast[0] : 0;
    return IntStream.range(0, atLeast.length - 1)
        .filter(delay -> atLeast[delay + 1] + unlisted <= path.late() * (1 + 1e-9))
        .asDoubleStream()
        .findFirst()
        .orElse(Double.NaN);
  }

  /** Returns the distribution that a percentile is of, which may be cut short or empty. */
  public static List<Double> law(ModelResult model, MetricPath percentile) {
    return model.distributions().getOrDefault(percentile.at(0).toString(), List.of());
  }
}
