package org.cellsim.internal.run.estimates;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.measure.stats.Difference;
import org.cellsim.internal.measure.stats.Interval;
import org.cellsim.internal.measure.stats.Paired;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.result.Comparison;
import org.cellsim.result.Estimate;

/** Differences between the points of a study that saw the same cells. */
public final class Comparisons {
  private Comparisons() {}

  /**
   * Points are compared if they differ in the kind of switch; a sweep over a number of it is a
   * curve.
   */
  public static List<Comparison> of(Study study, List<SimulatedPoint> simulated) {
    Map<List<Object>, Integer> baselines = new HashMap<>();
    List<Comparison> comparisons = new ArrayList<>();
    for (int index = 0; index < simulated.size(); index++) {
      SimulatedPoint result = simulated.get(index);
      Integer first =
          result.point().system() instanceof SlottedSpec spec && !result.point().run().rareEvent()
              ? baselines.putIfAbsent(group(study, result.point(), spec), index)
              : null;
      if (first != null) {
        SimulatedPoint baseline = simulated.get(first);
        Map<String, Estimate> differences = new LinkedHashMap<>();
        for (Metric metric : Metric.of(result.point().system())) {
          difference(result, baseline, metric)
              .ifPresent(difference -> differences.put(metric.key(), difference));
        }
        comparisons.add(new Comparison(index, first, differences));
      }
    }
    return comparisons;
  }

  /** The paired samples alone give the interval where neither estimate has an allowance. */
  private static Optional<Estimate> difference(
      SimulatedPoint result, SimulatedPoint baseline, Metric metric) {
    Interval own = (Interval) result.estimate(MetricPath.whole(metric)).orElse(null);
    Interval other = (Interval) baseline.estimate(MetricPath.whole(metric)).orElse(null);
    if (own == null || other == null || own.open() || other.open()) {
      return Optional.empty();
    }
    Optional<Estimate> paired =
        Paired.difference(
            requireNonNull(result.pairs.get(metric)),
            requireNonNull(baseline.pairs.get(metric)),
            own.confidence());
    double stretch = Math.max(result.verdict.stretch(), baseline.verdict.stretch());
    // Switches that seldom act differently may not have done so in any of the pairs.
    paired =
        paired.filter(
            found ->
                Paired.mostlyDiffer(
                    requireNonNull(result.pairs.get(metric)),
                    requireNonNull(baseline.pairs.get(metric))));
    double error =
        own.samples() == other.samples()
            ? paired.map(found -> stretch * found.standardError()).orElse(Double.POSITIVE_INFINITY)
            : Double.POSITIVE_INFINITY;
    return paired
        .filter(
            found ->
                own.plain()
                    && other.plain()
                    && stretch == 1
                    && found.standardError() > 0
                    && found.standardError()
                        < Math.hypot(own.standardError(), other.standardError()))
        .or(() -> Optional.of(new Difference(own, other, error)));
  }

  private static List<Object> group(Study study, Point point, SlottedSpec spec) {
    List<JsonNode> numbers =
        Json.entries(study.resolved().path("sweep"))
            .map(axis -> point.parameters().getOrDefault(axis.getKey(), NullNode.instance))
            .filter(value -> value.isNumber() || value.asText().equals("infinite"))
            .toList();
    return List.of(
        Json.NODES.objectNode().<ObjectNode>setAll(point.resolved()).<ObjectNode>without("switch"),
        spec.fabric().inputs(),
        spec.fabric().outputs(),
        spec.fabric().rates().inputs(),
        numbers);
  }
}
