package org.cellsim.cli.view;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.PortLists;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.result.Counts;
import org.cellsim.result.Estimate;
import org.cellsim.result.Measures;
import org.cellsim.result.PointResult;

/** The tables of a single point. */
final class PointTables {
  private static final int MOST_PORTS = 16;
  private static final int WORST_LINKS = 8;

  private PointTables() {}

  static Block metrics(SimulatedPoint result) {
    SystemSpec system = result.point().system();
    List<List<String>> rows = new ArrayList<>();
    MetricColumns.of(List.of(result))
        .displays()
        .forEach(
            (metric, display) -> {
              rows.add(
                  List.of(
                      metric.key(),
                      display.digits(result.metrics().get(metric.key()), system.units()),
                      Words.unit(metric, system, display)));
              if (metric == Metric.GOODPUT && Padding.matters(List.of(result))) {
                rows.add(
                    List.of(
                        Padding.HEADING,
                        Padding.goodput(result, display),
                        Words.unit(Metric.DATA_RATE, system, display)));
              }
            });
    return new Block.Table("", List.of(), rows);
  }

  static List<Block> of(SimulatedPoint result) {
    SystemSpec system = result.point().system();
    MetricColumns columns = MetricColumns.of(List.of(result));
    Units units = system.units();
    Display time = columns.display(Metric.DELAY);
    List<List<String>> details = new ArrayList<>(List.of(List.of("status", result.status().key())));
    if (!result.delayStatistics().isEmpty()) {
      details.add(
          List.of(
              "delay (" + Words.unit(Metric.DELAY, system, time) + ")",
              result.delayStatistics().entrySet().stream()
                  .filter(entry -> !entry.getKey().startsWith("p"))
                  .map(
                      entry ->
                          entry.getKey()
                              + " "
                              + Numerals.brief(
                                  system instanceof SlottedSpec
                                          && !units.linked()
                                          && !entry.getKey().equals("jitter")
                                      ? Math.rint(entry.getValue())
                                      : Numerals.rounded(time.factor(units) * entry.getValue(), 3)))
                  .collect(Collectors.joining(", "))));
    }
    Counts counts = result.counts();
    if (!result.point().run().rareEvent()) {
      details.add(
          List.of(
              "counts",
              Digits.count(counts.offered())
                  + " offered, "
                  + Digits.count(counts.delivered())
                  + " delivered, "
                  + Digits.count(counts.dropped())
                  + " dropped"
                  + (system instanceof SlottedSpec spec && spec.fabric().pauses()
                      ? ", " + Digits.count(result.pauses()) + " pauses"
                      : "")
                  + (counts.delivered() + counts.dropped() > counts.offered()
                          && !(system instanceof SlottedSpec slotted && slotted.multicasts())
                      ? " (some of those delivered came in the warm-up)"
                      : "")));
      addCounts(details, "packets", result.packets());
      addCounts(details, "flows", result.flowCounts());
      if (counts.dropped() > 0) {
        details.add(
            List.of(
                "drops",
                result.drops().entrySet().stream()
                    .filter(cause -> cause.getValue() > 0)
                    .map(cause -> Digits.count(cause.getValue()) + " " + cause.getKey())
                    .collect(Collectors.joining(", "))));
      }
    }
    if (result.inputs().size() > 1) {
      result
          .fairness()
          .ifPresent(
              index ->
                  details.add(
                      List.of(
                          "fairness", String.format(Locale.ROOT, "%.4f (Jain's index)", index))));
    }
    List<Block> blocks =
        new ArrayList<>(List.of(metrics(result), new Block.Table("", List.of(), details)));
    blocks.addAll(PercentileTable.of(List.of(result), List.of()));
    blocks.addAll(parts(result));

    if (result.outputs().size() > 1) {
      blocks.add(side(Scope.OUTPUT, result.outputs(), columns, result.point()));
    }
    if (result.inputs().size() > 1) {
      blocks.add(side(Scope.INPUT, result.inputs(), columns, result.point()));
    }
    if (!result.flows().isEmpty()) {
      blocks.add(flows(result, columns.only(Metric.COMMON)));
    }
    return blocks;
  }

  private static void addCounts(List<List<String>> rows, String name, Map<String, Long> counts) {
    if (!counts.isEmpty()) {
      rows.add(
          List.of(
              name,
              counts.entrySet().stream()
                  .map(count -> Digits.count(count.getValue()) + " " + count.getKey())
                  .collect(Collectors.joining(", "))));
    }
  }

  /** Of many flows, shows those that lose the most, or else wait the longest. */
  static Block flows(SimulatedPoint result, MetricColumns columns) {
    List<PointResult.Flow> flows = result.flows();
    ToDoubleBiFunction<Measures, String> mean =
        (flow, metric) ->
            Optional.ofNullable(flow.metrics().get(metric)).map(Estimate::mean).orElse(0.0);
    Comparator<PointResult.Flow> worst =
        Comparator.<PointResult.Flow>comparingDouble(flow -> -mean.applyAsDouble(flow, "loss"))
            .thenComparingDouble(flow -> -mean.applyAsDouble(flow, "delay"));
    boolean many = flows.size() > MOST_PORTS;
    return new Block.Table(
        many ? "The " + MOST_PORTS + " of " + flows.size() + " flows that fare worst" : "",
        Summaries.join(List.of("flow"), columns.headings()),
        (many ? flows.stream().sorted(worst).limit(MOST_PORTS) : flows.stream())
            .map(
                flow ->
                    Summaries.join(
                        List.of(flow.input() + " to " + flow.output()),
                        columns.cells(flow, result.point())))
            .toList());
  }

  /** Returns the tables of its stages, links, sizes of flows and classes, where it has any. */
  static List<Block> parts(SimulatedPoint result) {
    MetricColumns columns = MetricColumns.of(List.of(result));
    List<Block> blocks = new ArrayList<>();
    if (!result.stages().isEmpty()) {
      blocks.add(ports("stage", result.stages(), columns.only(Metric.COMMON), result.point()));
    }
    if (!result.stages().isEmpty()) {
      blocks.add(links(result));
    }
    if (result.bySize().size() > 1) {
      MetricColumns ofFlows = columns.only(Metric.OF_SIZES);
      blocks.add(
          new Block.Table(
              "",
              Summaries.join(List.of("cells of a flow"), ofFlows.headings()),
              result.bySize().stream()
                  .map(
                      range ->
                          Summaries.join(
                              List.of(
                                  Digits.count(range.from())
                                      + (range.to() > range.from()
                                          ? " to " + Digits.count(range.to())
                                          : "")),
                              ofFlows.cells(range, result.point())))
                  .toList()));
    }
    if (result.classes().size() > 1) {
      blocks.add(ports("class", result.classes(), columns, result.point()));
    }
    return blocks;
  }

  /**
   * Of many links, shows those that lose the most, and then those that are paused or used the most.
   */
  private static Block links(SimulatedPoint result) {
    List<PointResult.Link> links = result.links();
    List<Metric> metrics =
        Metric.OF_LINKS.stream()
            .filter(
                metric ->
                    metric != Metric.PAUSED
                        || ((SlottedSpec) result.point().system()).fabric().pauses())
            .toList();
    Function<Metric, Comparator<Integer>> most =
        metric ->
            Comparator.comparingDouble(
                link ->
                    -Optional.ofNullable(links.get(link).metrics().get(metric.key()))
                        .map(Estimate::mean)
                        .orElse(0.0));
    Stream<Integer> all = IntStream.range(0, links.size()).boxed();
    boolean many = links.size() > MOST_PORTS;
    return new Block.Table(
        many ? "The " + WORST_LINKS + " of " + links.size() + " links that fare worst" : "",
        Summaries.join(List.of("link", "from", "to"), metrics.stream().map(Metric::key)),
        (many
                ? all.sorted(
                        most.apply(Metric.LOSS)
                            .thenComparing(most.apply(Metric.PAUSED))
                            .thenComparing(most.apply(Metric.UTILIZATION)))
                    .limit(WORST_LINKS)
                : all)
            .map(
                link ->
                    Summaries.join(
                        List.of(
                            link.toString(),
                            Names.shorten(links.get(link).from()),
                            Names.shorten(links.get(link).to())),
                        metrics.stream()
                            .map(
                                metric ->
                                    Display.PLAIN.digits(
                                        links.get(link).metrics().get(metric.key()),
                                        result.point().system().units()))))
            .toList());
  }

  /** Where there are many ports, or they have rates, those that are alike share a row. */
  private static Block side(Scope scope, List<Measures> ports, MetricColumns columns, Point point) {
    SlottedSpec spec = (SlottedSpec) point.system();
    PortRates rates = spec.fabric().rates();
    String side = scope == Scope.INPUT ? "input" : "output";
    List<List<Integer>> sets =
        ports.size() > MOST_PORTS
            ? AlikePorts.of(spec, scope)
            : IntStream.range(0, ports.size()).mapToObj(List::of).toList();
    if (sets.size() > MOST_PORTS
        || (!rates.any() && (sets.size() == 1 || sets.size() == ports.size()))) {
      return ports(side, ports, columns, point);
    }
    return new Block.Table(
        sets.size() < ports.size()
            ? "The " + side + "s that are alike share a row, which shows the first of them"
            : "",
        Summaries.join(rates.any() ? List.of(side, "rate") : List.of(side), columns.headings()),
        sets.stream()
            .map(
                set -> {
                  String name = Names.shorten(PortLists.text(set));
                  String rate =
                      Words.rate(
                          scope == Scope.INPUT ? rates.input(set.get(0)) : rates.output(set.get(0)),
                          spec.units());
                  return Summaries.join(
                      rates.any() ? List.of(name, rate) : List.of(name),
                      columns.cells(ports.get(set.get(0)), point));
                })
            .toList());
  }

  /** Of many ports, shows those that hold the most and the fewest cells. */
  private static Block ports(
      String side, List<Measures> ports, MetricColumns columns, Point point) {
    double[] ranks =
        ports.stream()
            .map(Measures::metrics)
            .mapToDouble(
                metrics ->
                    Optional.ofNullable(
                            metrics.getOrDefault("occupancy", metrics.get("throughput")))
                        .map(Estimate::mean)
                        .orElse(0.0))
            .toArray();
    List<Integer> ranked =
        IntStream.range(0, ports.size())
            .boxed()
            .sorted(Comparator.comparingDouble(port -> ranks[port]))
            .toList();
    boolean many = ports.size() > MOST_PORTS;
    Stream<Integer> shown =
        many
            ? Stream.concat(ranked.stream().limit(3), ranked.stream().skip(ports.size() - 3L))
            : ranked.stream();
    return new Block.Table(
        many ? "The fullest and emptiest of " + ports.size() + " " + side + "s" : "",
        Summaries.join(List.of(side), columns.headings()),
        shown
            .sorted()
            .map(
                port ->
                    Summaries.join(List.of(port.toString()), columns.cells(ports.get(port), point)))
            .toList());
  }
}
