package org.cellsim.cli.view;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.cellsim.cli.findings.Findings;
import org.cellsim.internal.export.SimulatedResults;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.result.Estimate;
import org.cellsim.result.Status;

/** The few numbers that answer a study. */
public final class Highlights {
  /** A sweep of up to so many points shows them all. */
  private static final int FEW_POINTS = 12;

  private Highlights() {}

  /** Returns the metrics of one point, or the range of each over a long sweep. */
  public static List<Block> of(Findings findings) {
    SimulatedResults results = findings.results();
    if (results == null || results.points().isEmpty() || isShortSweep(findings)) {
      return List.of();
    }
    if (findings.scenario().size() == 1) {
      SimulatedPoint only = results.simulated().get(0);
      return Stream.concat(
              Stream.of(PointTables.metrics(only)),
              PercentileTable.of(List.of(only), List.of()).stream()
                  .filter(table -> only.point().run().asksForPercentiles()))
          .map(Highlights::inWords)
          .toList();
    }
    MetricColumns columns = MetricColumns.of(results.simulated());
    List<String> paths = Words.varied(results.study());
    List<List<String>> rows = new ArrayList<>();
    columns
        .displays()
        .forEach(
            (metric, display) -> {
              List<SimulatedPoint> sorted =
                  results.simulated().stream()
                      .filter(point -> point.metrics().containsKey(metric.key()))
                      .sorted(
                          Comparator.comparingDouble(
                              point ->
                                  point.metric(metric.key()).mean()
                                      * display.factor(point.point().system().units())))
                      .toList();
              if (!sorted.isEmpty()
                  && sorted.get(sorted.size() - 1).metric(metric.key()).high() > 0) {
                rows.add(
                    Summaries.join(
                        List.of(Labels.of(Words.heading(metric, columns.system(), display))),
                        Stream.of(sorted.get(0), sorted.get(sorted.size() - 1))
                            .map(
                                point ->
                                    display.digits(
                                            point.metric(metric.key()),
                                            point.point().system().units())
                                        + " at "
                                        + Words.name(point.point(), paths)
                                        + (point.status() == Status.OK
                                            ? ""
                                            : " (" + point.status().key() + ")"))));
              }
            });
    return List.of(new Block.Table("", List.of("metric", "lowest", "highest"), rows));
  }

  private static boolean isShortSweep(Findings findings) {
    return findings.scenario().size() > 1 && findings.scenario().size() <= FEW_POINTS;
  }

  /** Puts the first column of a table into words. */
  private static Block inWords(Block block) {
    Block.Table table = (Block.Table) block;
    return new Block.Table(
        table.title(),
        table.header(),
        table.rows().stream()
            .map(row -> Summaries.join(List.of(Labels.of(row.get(0))), row.stream().skip(1)))
            .toList());
  }

  /** Returns the points of a short sweep, or the stages and classes of a lone point. */
  public static List<Block> parts(Findings findings) {
    SimulatedResults results = findings.results();
    if (results != null && !results.points().isEmpty() && isShortSweep(findings)) {
      return Summaries.tables(results).subList(0, 1);
    }
    SimulatedPoint only =
        findings.scenario().size() == 1 && !findings.points().isEmpty() ? findings.result(0) : null;
    return only == null ? List.of() : PointTables.parts(only);
  }

  /** Returns the point that has the most to show: that which loses most, or else holds most. */
  public static Optional<SimulatedPoint> focus(Findings findings) {
    SimulatedResults results = findings.results();
    ToDoubleBiFunction<SimulatedPoint, String> mean =
        (point, metric) -> point.estimate(metric).map(Estimate::mean).orElse(Double.MAX_VALUE);
    return results == null
        ? Optional.empty()
        : results.simulated().stream()
            .filter(
                point -> point.point().system() instanceof SlottedSpec spec && spec.line() == null)
            .max(
                Comparator.<SimulatedPoint>comparingDouble(
                        point -> point.estimate("loss").map(Estimate::mean).orElse(0.0))
                    .thenComparingDouble(point -> mean.applyAsDouble(point, "occupancy")));
  }
}
