package org.cellsim.internal.export;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.CsvOut;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.Scope;
import org.cellsim.result.Counts;
import org.cellsim.result.Estimate;
import org.cellsim.result.Measures;
import org.jspecify.annotations.Nullable;

/** Writes results.csv: one header, and one row a point. */
public final class ResultCsv {
  /** Above this many ports their columns would outgrow a spreadsheet; results.json has them all. */
  private static final int MOST_PORTS = 64;

  private ResultCsv() {}

  public static void write(SimulatedResults results, Writer out) throws IOException {
    writeRows(results.simulated().size(), index -> row(results.simulated().get(index)), out);
  }

  /**
   * Writes rows that need not all have the same columns. Each is made twice, so that none is kept.
   */
  public static void writeRows(
      int count, IntFunction<Map<String, @Nullable Object>> row, Writer out) throws IOException {
    List<String> columns = new ArrayList<>();
    Set<String> known = new HashSet<>();
    for (int index = 0; index < count; index++) {
      String before = null;
      for (String column : row.apply(index).keySet()) {
        if (known.add(column)) {
          columns.add(before == null ? 0 : columns.lastIndexOf(before) + 1, column);
        }
        before = column;
      }
    }
    try (CsvOut csv = new CsvOut(out)) {
      if (count > 0) {
        csv.row(columns);
      }
      for (int index = 0; index < count; index++) {
        csv.row(columns.stream().map(row.apply(index)::get).toList());
      }
    }
  }

  /** Returns the columns that say which point this is. */
  public static Map<String, @Nullable Object> identity(Point point) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    if (!point.label().isEmpty()) {
      row.put("label", point.label());
    }
    point
        .parameters()
        .forEach(
            (path, value) ->
                row.put(path, value.isContainerNode() ? Json.compact(value) : Json.plain(value)));
    Units units = point.system().units();
    if (units.linked()) {
      row.put("slotSeconds", units.slotSeconds());
      row.put("cellBytes", (long) units.cellBytes());
    }
    return row;
  }

  /** Returns the columns of a simulated point. */
  public static Map<String, @Nullable Object> row(SimulatedPoint result) {
    Map<String, @Nullable Object> row = identity(result.point());
    row.put("status", result.status().key());
    addMetrics(row, "", result, Metric.of(result.point().system()));
    Stream.of("p50", "p90", "p99", "p99.9", "max", "jitter")
        .forEach(name -> row.put("delay_" + name, null));
    result.delayStatistics().forEach((name, value) -> row.put("delay_" + name, value));
    row.put("fairness", result.fairness().orElse(Double.NaN));
    Counts counts = result.counts();
    row.put("offered", counts.offered());
    row.put("delivered", counts.delivered());
    row.put("dropped", counts.dropped());
    row.put("backlogStart", counts.backlogStart());
    row.put("backlogEnd", counts.backlogEnd());
    if (result.point().system().pauses()) {
      row.put("pauses", result.pauses());
    }
    result.drops().forEach((cause, cells) -> row.put("dropped_" + cause.replace('-', '_'), cells));
    result.packets().forEach((name, packets) -> row.put("packets_" + name, packets));
    row.put("replications", result.replications());
    row.put("warmup", Json.plain(Json.of(result.warmup())));
    row.put("seed", result.point().run().seed());

    row.put("message", String.join(" ", result.messages()));
    Map<String, List<Measures>> sides =
        new TreeMap<>(
            Map.of(
                "input", result.inputs(), "output", result.outputs(), "class", result.classes()));
    for (int stage = 0; stage < result.stages().size(); stage++) {
      addMetrics(row, "stage" + stage + "_", result.stages().get(stage), Metric.COMMON);
    }
    sides.forEach(
        (side, ports) -> {
          for (int port = 0; port < ports.size() && ports.size() <= MOST_PORTS; port++) {
            addMetrics(
                row,
                side + port + "_",
                ports.get(port),
                Metric.of(
                    result.point().system(), side.equals("class") ? Scope.CLASS : Scope.INPUT));
          }
        });
    for (int each = -1; each < result.classes().size(); each++) {
      for (MetricPath path : result.point().run().percentiles(result.point().system(), each)) {
        add(
            row,
            (each < 0 ? "" : "class" + each + "_") + path.metric().key() + "_p" + path.level(),
            result.estimate(path).orElse(null));
      }
    }
    return row;
  }

  private static void addMetrics(
      Map<String, @Nullable Object> row, String prefix, Measures measures, List<Metric> metrics) {
    Map<String, Estimate> known = measures.metrics();
    for (Metric metric : metrics) {
      add(row, prefix + metric.key(), known.get(metric.key()));
    }
  }

  private static void add(
      Map<String, @Nullable Object> row, String name, @Nullable Estimate estimate) {
    row.put(name, estimate == null ? null : estimate.mean());
    row.put(name + "_low", estimate == null ? null : estimate.low());
    row.put(name + "_high", estimate == null ? null : estimate.high());
  }
}
