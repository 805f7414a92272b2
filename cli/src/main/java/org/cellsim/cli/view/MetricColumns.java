package org.cellsim.cli.view;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.result.Estimate;
import org.cellsim.result.Measures;

/** The columns of some metrics, each in the unit that suits some results. */
record MetricColumns(SystemSpec system, Map<Metric, Display> displays) {
  static MetricColumns of(List<SimulatedPoint> results) {
    Map<Metric, Display> displays = new EnumMap<>(Metric.class);
    results.stream()
        .flatMap(result -> Metric.of(result.point().system()).stream())
        .distinct()
        .forEach(metric -> displays.put(metric, Display.of(metric, metric.key(), results)));
    return new MetricColumns(results.get(0).point().system(), displays);
  }

  MetricColumns only(List<Metric> metrics) {
    Map<Metric, Display> kept = new EnumMap<>(displays);
    kept.keySet().retainAll(metrics);
    return new MetricColumns(system, kept);
  }

  Stream<String> headings() {
    return displays.entrySet().stream()
        .map(column -> Words.heading(column.getKey(), system, column.getValue()));
  }

  Stream<String> cells(Measures measures, Point point) {
    Map<String, Estimate> known = measures.metrics();
    return displays.entrySet().stream()
        .map(
            column ->
                column.getValue().digits(known.get(column.getKey().key()), point.system().units()));
  }

  Display display(Metric metric) {
    return displays.getOrDefault(metric, Display.PLAIN);
  }
}
