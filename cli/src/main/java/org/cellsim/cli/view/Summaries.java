package org.cellsim.cli.view;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.cli.findings.Findings;
import org.cellsim.internal.Internals;
import org.cellsim.internal.export.SimulatedResults;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.result.Status;

/** Findings as tables for people. */
public final class Summaries {
  private static final int MOST_NOTES = 12;

  private Summaries() {}

  /** Returns the tables of whatever was found. */
  public static List<Block> of(Findings findings) {
    List<Block> blocks = new ArrayList<>(List.of(new Block.Heading(findings.scenario().name())));
    SimulatedResults results = findings.results();
    if (results == null) {
      blocks.addAll(Verdicts.formulas(findings));
      return blocks;
    }
    if (results.partial()) {
      blocks.add(
          new Block.Paragraph(
              "PARTIAL: the run was stopped, with results for "
                  + results.points().size()
                  + " of "
                  + findings.scenario().size()
                  + " points."));
    }
    if (results.points().isEmpty()) {
      return blocks;
    }
    blocks.add(new Block.Paragraph(method(results)));
    blocks.addAll(tables(results));
    List<String> notes = notes(findings);
    if (!notes.isEmpty()) {
      blocks.add(new Block.Paragraph(String.join("\n", notes)));
    }
    if (!findings.checks().isEmpty()) {
      blocks.addAll(Verdicts.checks(findings));
    }
    return blocks;
  }

  /** Returns the tables of a run that has any point. */
  public static List<Block> tables(SimulatedResults results) {
    return results.study().points().size() == 1
        ? PointTables.of(results.simulated().get(0))
        : sweep(results);
  }

  /** Returns the points' messages, each once. */
  public static List<String> notes(Findings findings) {
    Map<String, List<String>> byMessage = new LinkedHashMap<>();
    List<String> paths = Words.varied(Internals.study(findings.scenario()));
    SimulatedResults results = findings.results();
    for (SimulatedPoint point : results == null ? List.<SimulatedPoint>of() : results.simulated()) {
      for (String message : point.messages()) {
        String prefix =
            point.status() != Status.OK && message.equals(point.messages().get(0))
                ? point.status().key() + ": "
                : "";
        byMessage
            .computeIfAbsent(prefix + message, key -> new ArrayList<>())
            .add(Words.name(point.point(), paths));
      }
    }
    if (results != null && Padding.matters(results.simulated())) {
      byMessage.put(Padding.NOTE, List.of(""));
    }
    Stream<String> notes =
        byMessage.entrySet().stream()
            .limit(MOST_NOTES)
            .map(
                entry -> {
                  List<String> where = entry.getValue();
                  return (where.get(0).isEmpty()
                          ? ""
                          : "["
                              + where.get(0)
                              + (where.size() > 1 ? "; and " + (where.size() - 1) + " more" : "")
                              + "] ")
                      + entry.getKey();
                });
    return Stream.concat(
            notes,
            byMessage.size() > MOST_NOTES
                ? Stream.of("The other messages are in the JSON and CSV results.")
                : Stream.empty())
        .toList();
  }

  /** Says how a run that has any point was made. */
  public static String method(SimulatedResults results) {
    List<SimulatedPoint> points = results.simulated();
    RunSpec run = points.get(0).point().run();
    Units units = points.get(0).point().system().units();
    String time = units.inSeconds() ? " s" : units.continuous() ? " time units" : " slots";
    return (run.rareEvent() ? "Rare-event method: " : "")
        + range(points, point -> (double) point.replications())
        + (points.stream().allMatch(point -> point.replications() == 1)
            ? " replication of "
            : " replications of ")
        + range(points, SimulatedPoint::length)
        + time
        + duration(points)
        + " after a warm-up of "
        + range(points, SimulatedPoint::warmup)
        + (units.inSeconds() ? time : "")
        + "; seed "
        + (points.stream().allMatch(point -> point.point().run().seed() == run.seed())
            ? run.seed()
            : "swept")
        + "; "
        + Numerals.brief(100 * run.confidence())
        + "% intervals.";
  }

  /** Returns the measured time on a link, if all points have the same. */
  private static String duration(List<SimulatedPoint> points) {
    List<String> times =
        points.stream()
            .map(
                point ->
                    point.point().system().units().linked()
                        ? " ("
                            + Quantity.brief(
                                Quantity.Kind.TIME,
                                point.length() * point.point().system().units().slotSeconds(),
                                3)
                            + ")"
                        : "")
            .distinct()
            .toList();
    return times.size() == 1 ? times.get(0) : "";
  }

  private static String range(List<SimulatedPoint> points, ToDoubleFunction<SimulatedPoint> value) {
    java.util.DoubleSummaryStatistics all = points.stream().mapToDouble(value).summaryStatistics();
    return Stream.of(all.getMin(), all.getMax())
        .distinct()
        .map(end -> end >= 100 ? Digits.count(Math.round(end)) : Numerals.brief(end))
        .collect(Collectors.joining(" to "));
  }

  private static List<Block> sweep(SimulatedResults results) {
    Study study = results.study();

    List<String> paths = Words.varied(study);
    MetricColumns columns = MetricColumns.of(results.simulated());
    boolean labelled = study.points().stream().anyMatch(point -> !point.label().isEmpty());
    boolean flagged = results.points().stream().anyMatch(point -> point.status() != Status.OK);
    Optional<Display> padded =
        Optional.of(columns.display(Metric.GOODPUT))
            .filter(display -> Padding.matters(results.simulated()));
    Map<String, String> byPort = hotAndOther(study.points().get(0));
    List<String> header =
        join(
            labelled ? List.of("case") : List.of(),
            Stream.of(
                    paths.stream(),
                    columns.headings(),
                    padded.stream().map(display -> Padding.HEADING + " (" + display.symbol() + ")"),
                    byPort.keySet().stream(),
                    Stream.of("status").filter(column -> flagged))
                .flatMap(part -> part));
    List<List<String>> rows =
        results.simulated().stream()
            .map(
                point ->
                    join(
                        labelled ? List.of(point.label()) : List.of(),
                        Stream.of(
                                paths.stream().map(path -> Words.value(point.point(), path)),
                                columns.cells(point, point.point()),
                                padded.stream().map(display -> Padding.goodput(point, display)),
                                byPort.values().stream()
                                    .map(
                                        path ->
                                            columns
                                                .display(
                                                    MetricPath.parse(path).orElseThrow().metric())
                                                .digits(
                                                    point.estimate(path).orElse(null),
                                                    point.point().system().units())),
                                Stream.of(point.status().key()).filter(column -> flagged))
                            .flatMap(part -> part)))
            .toList();
    List<Block> blocks = new ArrayList<>(List.of(new Block.Table("", header, rows)));
    List<List<String>> byClass =
        results.simulated().stream()
            .filter(point -> point.classes().size() > 1)
            .flatMap(
                point ->
                    IntStream.range(0, point.classes().size())
                        .mapToObj(
                            each ->
                                join(
                                    List.of(Words.name(point.point(), paths), String.valueOf(each)),
                                    columns.cells(point.classes().get(each), point.point()))))
            .toList();
    if (!byClass.isEmpty()) {
      blocks.add(
          new Block.Table(
              "By class", join(List.of("point", "class"), columns.headings()), byClass));
    }
    if (study.points().stream().anyMatch(point -> point.run().asksForPercentiles())) {
      blocks.addAll(PercentileTable.of(results.simulated(), paths));
    }
    for (SimulatedPoint point :
        results.simulated().stream()
            .filter(each -> each.point().run().flows())
            .limit(MOST_NOTES)
            .toList()) {
      Block.Table flows = (Block.Table) PointTables.flows(point, columns.only(Metric.COMMON));
      blocks.add(
          new Block.Table(
              Words.name(point.point(), paths)
                  + (flows.title().isEmpty() ? "" : ". " + flows.title()),
              flows.header(),
              flows.rows()));
    }
    List<List<String>> pairs =
        results.comparisons().stream()
            .map(
                pair ->
                    join(
                        Stream.of(pair.point(), pair.baseline())
                            .map(at -> Words.name(results.simulated().get(at).point(), paths))
                            .toList(),
                        columns.cells(pair, results.simulated().get(pair.point()).point())))
            .toList();
    if (!pairs.isEmpty()) {
      blocks.add(
          new Block.Table(
              "Paired differences: each point minus its baseline, with the same arriving cells",
              join(List.of("point", "baseline"), columns.headings()),
              pairs));
    }
    return blocks;
  }

  /** Under a hot spot, returns the columns that set the hot output beside another. */
  private static Map<String, String> hotAndOther(Point point) {
    Map<String, String> columns = new LinkedHashMap<>();
    if (point.system() instanceof SlottedSpec spec && spec.fabric().outputs() > 1) {
      String metric = spec.fabric().infinite() ? "delay" : "loss";
      spec.traffic().stream()
          .flatMap(group -> group.hotOutput().stream().boxed())
          .findFirst()
          .ifPresent(
              hot ->
                  Stream.of(hot, hot == 0 ? 1 : 0)
                      .forEach(
                          port ->
                              columns.put(
                                  metric + ", output " + port + (port.equals(hot) ? " (hot)" : ""),
                                  "outputs[" + port + "]." + metric)));
    }
    return columns;
  }

  static List<String> join(List<String> first, Stream<String> rest) {
    return Stream.concat(first.stream(), rest).toList();
  }
}
