package org.cellsim.internal.measure.stats;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import org.cellsim.internal.spec.Count;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;

/**
 * Counts for one scope, from which every metric follows. Each is one value, or one for each port,
 * flow or sample.
 */
public final class Counted {
  private final Map<Count, double[]> counts = new EnumMap<>(Count.class);

  public Counted with(Count count, double... values) {
    counts.put(count, values);
    return this;
  }

  public double[] all(Count count) {
    return requireNonNull(counts.get(count));
  }

  double first(Count count) {
    return all(count)[0];
  }

  /** Adds the metrics whose two counts are known. */
  public void addTo(Map<Measure, Ratio> ratios, Scope scope) {
    for (Metric metric : Metric.values()) {
      double[] top = counts.get(metric.top());
      double[] bottom = counts.get(metric.bottom());
      if (top != null && bottom != null) {
        ratios.put(new Measure.Mean(scope, metric), new Ratio(top.clone(), bottom.clone()));
      }
    }
  }
}
