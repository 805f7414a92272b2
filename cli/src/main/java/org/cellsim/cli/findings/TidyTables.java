package org.cellsim.cli.findings;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.export.ResultCsv;
import org.cellsim.internal.export.SimulatedResults;
import org.cellsim.internal.format.text.CsvOut;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.result.Comparison;
import org.cellsim.result.Estimate;
import org.cellsim.result.Measures;
import org.cellsim.result.PointResult;
import org.cellsim.validation.result.Check;
import org.jspecify.annotations.Nullable;

/**
 * Findings as tables with one observation a row, after the columns that say which point it is of.
 */
public final class TidyTables {
  /** Each table's first column, by which an older one is known. */
  public static final String FIRST_COLUMN = "point";

  public static final List<String> FILES =
      List.of(
          "ports.csv",
          "distributions.csv",
          "links.csv",
          "flows.csv",
          "series.csv",
          "flow-series.csv",
          "sizes.csv",
          "differences.csv",
          "checks.csv");

  /** Writes one table. */
  public interface Table {
    void writeTo(Writer out) throws IOException;
  }

  private final Findings findings;
  private final List<SimulatedPoint> points;

  /** By the index of the point that is set against its baseline. */
  private final Map<Integer, Comparison> comparisons = new HashMap<>();

  private TidyTables(Findings findings, SimulatedResults results) {
    this.findings = findings;
    points = results.simulated();
    results.comparisons().forEach(pair -> comparisons.put(pair.point(), pair));
  }

  /** Returns those that apply, by the names of their files. */
  public static Map<String, Table> of(Findings findings) {
    SimulatedResults results = findings.results();
    return results == null ? Map.of() : new TidyTables(findings, results).tables();
  }

  private Map<String, Table> tables() {
    Map<String, Table> tables = new LinkedHashMap<>();
    tables.put("ports.csv", table("side port metric mean low high", at -> ports(points.get(at))));
    tables.put(
        "distributions.csv",
        table(
            "distribution value to probability low high above above_low above_high",
            at -> laws(points.get(at))));
    if (points.stream().anyMatch(point -> !point.stages().isEmpty())) {
      tables.put(
          "links.csv",
          table("link from to metric mean low high", at -> links(points.get(at).links())));
    }
    if (points.stream().anyMatch(point -> point.point().run().flows())) {
      tables.put(
          "flows.csv",
          table(
              "input output metric mean low high",
              at ->
                  points.get(at).flows().stream()
                      .flatMap(flow -> metrics(flow, flow.input(), flow.output()))));
    }
    if (points.stream().anyMatch(point -> point.point().run().sample() > 0)) {
      tables.put(
          "series.csv",
          table(
              "slot output metric mean low high",
              at -> points.get(at).series().stream().flatMap(TidyTables::sample)));
    }
    if (points.stream().anyMatch(point -> !point.flowSeries().isEmpty())) {
      tables.put(
          "flow-series.csv", table("slot input window rate", at -> flowSeries(points.get(at))));
    }
    if (points.stream().anyMatch(point -> !point.bySize().isEmpty())) {
      tables.put(
          "sizes.csv",
          table(
              "from to metric mean low high",
              at ->
                  points.get(at).bySize().stream()
                      .flatMap(range -> metrics(range, range.from(), range.to()))));
    }
    if (!comparisons.isEmpty()) {
      tables.put(
          "differences.csv",
          table(
              "baseline metric mean low high",
              at -> Stream.ofNullable(comparisons.get(at)).flatMap(TidyTables::differences)));
    }
    if (!findings.checks().isEmpty()) {
      tables.put(
          "checks.csv",
          table(
              "model kind metric analytic simulated low high relativeError verdict note",
              at -> findings.checks(at).stream().map(TidyTables::check)));
    }
    return tables;
  }

  private Table table(String columns, IntFunction<Stream<List<@Nullable Object>>> rows) {
    return out -> {
      List<String> identity =
          points.stream()
              .flatMap(point -> ResultCsv.identity(point.point()).keySet().stream())
              .distinct()
              .toList();
      try (CsvOut csv = new CsvOut(out)) {
        csv.row(
            Stream.of(
                    List.of(FIRST_COLUMN),
                    identity,
                    List.of("status"),
                    List.of(columns.split(" ", -1)))
                .flatMap(List::stream)
                .toList());
        for (int at = 0; at < points.size(); at++) {
          Map<String, @Nullable Object> values = ResultCsv.identity(points.get(at).point());
          List<@Nullable Object> start = row(at);
          identity.forEach(column -> start.add(values.get(column)));
          start.add(points.get(at).status().key());
          for (List<@Nullable Object> rest : rows.apply(at).toList()) {
            rest.addAll(0, start);
            csv.row(rest);
          }
        }
      }
    };
  }

  /** An estimate takes three fields. */
  private static List<@Nullable Object> row(@Nullable Object... fields) {
    List<@Nullable Object> row = new ArrayList<>();
    for (Object field : fields) {
      if (field instanceof Estimate estimate) {
        row.addAll(List.of(estimate.mean(), estimate.low(), estimate.high()));
      } else {
        row.add(field);
      }
    }
    return row;
  }

  private static Stream<List<@Nullable Object>> metrics(
      Measures measures, Object first, Object second) {
    return measures.metrics().entrySet().stream()
        .map(metric -> row(first, second, metric.getKey(), metric.getValue()));
  }

  private static Stream<List<@Nullable Object>> differences(Comparison pair) {
    return pair.metrics().entrySet().stream()
        .map(metric -> row(pair.baseline(), metric.getKey(), metric.getValue()));
  }

  private static Stream<List<@Nullable Object>> ports(SimulatedPoint point) {
    return Stream.of(
            Map.entry("input", point.inputs()),
            Map.entry("output", point.outputs()),
            Map.entry("class", point.classes()),
            Map.entry("stage", point.stages()),
            Map.entry("element", point.elements()))
        .flatMap(
            side ->
                IntStream.range(0, side.getValue().size())
                    .boxed()
                    .flatMap(
                        port ->
                            Stream.concat(
                                metrics(side.getValue().get(port), side.getKey(), port),
                                side.getKey().equals("class")
                                    ? point.percentiles(port).entrySet().stream()
                                        .map(
                                            each ->
                                                row(
                                                    "class",
                                                    port,
                                                    each.getKey().metric().key()
                                                        + ".p"
                                                        + each.getKey().level(),
                                                    each.getValue()))
                                    : Stream.empty())));
  }

  private static Stream<List<@Nullable Object>> links(List<PointResult.Link> links) {
    return IntStream.range(0, links.size())
        .boxed()
        .flatMap(
            at ->
                links.get(at).metrics().entrySet().stream()
                    .map(
                        metric ->
                            row(
                                at,
                                links.get(at).from(),
                                links.get(at).to(),
                                metric.getKey(),
                                metric.getValue())));
  }

  private static Stream<List<@Nullable Object>> laws(SimulatedPoint point) {
    return point.distributions().entrySet().stream()
        .flatMap(
            law ->
                Stream.concat(
                    IntStream.range(0, law.getValue().size())
                        .mapToObj(
                            value ->
                                row(
                                    law.getKey(),
                                    value,
                                    value,
                                    law.getValue().probability(value),
                                    law.getValue().above(value))),
                    law.getValue().tail().stream()
                        .map(
                            bin ->
                                row(
                                    law.getKey(),
                                    bin.from(),
                                    bin.to(),
                                    bin.probability(),
                                    "",
                                    "",
                                    "",
                                    "",
                                    ""))));
  }

  private static Stream<List<@Nullable Object>> sample(PointResult.Snapshot sample) {
    return Stream.concat(
        metrics(sample, sample.slot(), ""),
        IntStream.range(0, sample.held().size())
            .mapToObj(
                output -> row(sample.slot(), output, "held", sample.held().get(output), "", "")));
  }

  private static Stream<List<@Nullable Object>> flowSeries(SimulatedPoint point) {
    List<PointResult.Snapshot> samples = point.series();
    return point.flowSeries().stream()
        .flatMap(
            flow ->
                IntStream.range(0, samples.size())
                    .mapToObj(
                        at ->
                            row(
                                samples.get(at).slot(),
                                flow.input(),
                                flow.window().get(at),
                                flow.rate().get(at))));
  }

  private static List<@Nullable Object> check(Check check) {
    List<@Nullable Object> row =
        row(check.model(), check.kind().key(), check.metric(), check.analytic());
    row.addAll(check.simulated() == null ? row("", "", "") : row(check.simulated()));
    row.addAll(row(check.relativeError(), check.verdict().key(), check.note()));
    return row;
  }
}
