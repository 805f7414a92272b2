package org.cellsim.cli.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellsim.cli.findings.Findings;
import org.cellsim.cli.view.Words;
import org.cellsim.internal.Internals;
import org.cellsim.internal.export.SimulatedResults;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.result.Distribution;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.cellsim.validation.internal.catalog.ModelValues;
import org.cellsim.validation.result.ModelResult;
import org.cellsim.validation.result.PointAnalysis;
import org.jspecify.annotations.Nullable;

/** Makes charts out of findings. */
public final class Charts {
  private static final int MOST_SERIES = 12;
  private static final int LONG_LAW = 1000;
  private static final int MOST_VALUES = 60;

  /** Without a limit of its own, a formula's law is drawn down to here. */
  private static final double FAINTEST = 1e-12;

  private Charts() {}

  /** Returns the charts of a plot. {@code formulas} may know more points than were simulated. */
  public static Chart of(Plot plot, Findings simulated, Findings formulas) {
    ChartBuilder builder = new ChartBuilder(plot);
    List<Point> points = simulated.points();
    for (int at = 0; at < points.size(); at++) {
      SimulatedPoint result = simulated.result(at);
      if (result != null) {
        addResult(builder, plot, result);
      }
    }
    List<Point> known = formulas.points();
    for (int at = 0; at < known.size(); at++) {
      for (ModelResult model : formulas.models(at)) {
        addModel(builder, plot, known.get(at), model, plot.isCurve() ? simulated.result(at) : null);
      }
    }
    return builder.build();
  }

  /**
   * Returns charts that suit any findings: each metric along the sweep, the distributions and the
   * time series.
   */
  public static List<Chart> suggested(Findings findings) {
    Study study = Internals.study(findings.scenario());
    Point first = study.points().get(0);
    List<Plot> plots = new ArrayList<>();
    if (study.points().size() > 1) {
      Metric.of(first.system())
          .forEach(metric -> plots.add(Plot.of(study, metric.key(), Words.title(metric))));
    }
    if (study.points().stream().allMatch(point -> point.run().sample() > 0)) {
      plots.add(
          Plot.of(
              study,
              study.points().size() == 1 ? "held.series" : "occupancy.series",
              "Occupancy over time"));
      if (first.system().allTraffic().anyMatch(TrafficSpec::hasFlows)) {
        plots.add(Plot.of(study, "window.series", "Windows of flows over time"));
        plots.add(Plot.of(study, "rate.series", "Rates of flows over time"));
      }
      plots.add(Plot.of(study, "throughput.series", "Throughput over time"));
      plots.add(Plot.of(study, "loss.series", "Loss over time"));
    }
    List<Chart> charts = new ArrayList<>();
    Findings formulas =
        plots.isEmpty() || findings.analysis().isEmpty()
            ? findings
            : Formulas.along(plots.get(0), findings);
    plots.forEach(plot -> charts.add(of(plot, findings, plot.isCurve() ? findings : formulas)));
    Findings few = spread(findings);
    if (Metric.of(first.system()).contains(Metric.SLOWDOWN)) {
      charts.add(0, of(Plot.of(study, "slowdown.bySize", "Slowdown by flow size"), few, few));
    }
    for (String law : List.of("Delay", "Occupancy")) {
      String part =
          few.points().size() < findings.points().size()
              ? ", " + few.points().size() + " of the points"
              : "";
      String name = law.toLowerCase(Locale.ROOT);
      String form = isLong(name, few) ? "tail" : "distribution";
      charts.add(of(Plot.of(study, name + "." + form, law + " " + form + part), few, few));
    }
    return charts.stream()
        .filter(
            chart ->
                !chart.isEmpty()
                    && chart.series().stream().map(Chart.Series::group).distinct().count()
                        <= MOST_SERIES)
        .filter(
            chart ->
                chart.series().stream()
                    .anyMatch(
                        series ->
                            series.rows().stream().anyMatch(row -> row.height(chart.log()) > 0)))
        .toList();
  }

  /**
   * Among thousands of values, the probability of a single one is tiny and noisy, and the tail says
   * more.
   */
  private static boolean isLong(String name, Findings findings) {
    SimulatedResults results = findings.results();
    return results != null
        && results.simulated().stream()
            .map(result -> result.distributions().get(name))
            .anyMatch(law -> law != null && law.size() > LONG_LAW);
  }

  /** Returns at most six points, spread over the sweep. */
  private static Findings spread(Findings findings) {
    SimulatedResults results = findings.results();
    int size = findings.points().size();
    if (size <= 6) {
      return findings;
    }
    List<Integer> kept = IntStream.range(0, 6).mapToObj(step -> step * (size - 1) / 5).toList();
    List<PointAnalysis> analysis =
        IntStream.range(0, findings.analysis().size())
            .filter(at -> results == null || kept.contains(at))
            .mapToObj(
                at ->
                    kept.contains(at)
                        ? findings.analysis().get(at)
                        : new PointAnalysis(List.of(), Map.of()))
            .toList();
    return new Findings(
        findings.scenario(),
        results == null
            ? null
            : new SimulatedResults(
                results.study(),
                kept.stream().map(results.simulated()::get).toList(),
                true,
                0,
                List.of()),
        analysis,
        List.of());
  }

  private static void addResult(ChartBuilder builder, Plot plot, SimulatedPoint result) {
    for (int index = 0; index < plot.ys().size(); index++) {
      String y = plot.ys().get(index);
      Chart.Group group = builder.group(result.point(), index);
      if (plot.isSeries()) {
        SeriesCurves.add(builder, group, Plot.source(y), result);
      } else if (plot.isBySize()) {
        for (PointResult.SizeRange range : result.bySize()) {
          builder.simulated(
              group,
              Chart.Style.SIMULATED,
              Math.sqrt((double) range.from() * (double) range.to()),
              range.metrics().get(Plot.source(y)));
        }
      } else if (plot.isCurve()) {
        Distribution law = result.distributions().get(Plot.source(y));
        if (law == null) {
          continue;
        }
        for (int value :
            y.endsWith("tail") && !law.tail().isEmpty()
                ? spanned(law, plot.xMax())
                : drawnValues(law, (int) Math.min(law.size(), plot.xMax() + 1))) {
          builder.simulated(
              group,
              Chart.Style.SIMULATED,
              value,
              y.endsWith("tail") ? law.above(value) : law.probability(value));
        }
      } else {
        builder.simulated(
            group,
            Chart.Style.SIMULATED,
            builder.x(result.point()),
            result.estimate(y).orElse(null));
        if (result.status() == Status.UNSTABLE) {
          builder.unstable(group, builder.x(result.point()));
        }
      }
    }
  }

  /**
   * Long links leave wide gaps between the delays that occur, so a long law is thinned among those.
   */
  private static int[] drawnValues(Distribution law, int size) {
    int[] values =
        IntStream.range(0, size)
            .filter(value -> size <= MOST_VALUES || law.probability(value).mean() > 0)
            .toArray();
    int step = 1 + (values.length - 1) / MOST_VALUES;
    return IntStream.iterate(0, at -> at < values.length, at -> at + step)
        .map(at -> values[at])
        .toArray();
  }

  /**
   * Returns evenly spaced values that reach into a law's bins. There its tail is known only at the
   * end of a bin.
   */
  private static int[] spanned(Distribution law, double most) {
    double last =
        Math.min(
            Math.min(most, Integer.MAX_VALUE),
            (double) law.tail().get(law.tail().size() - 1).from());
    return IntStream.range(0, MOST_VALUES)
        .mapToLong(step -> (long) (last * step / MOST_VALUES))
        .map(
            value ->
                law.tail().stream()
                    .filter(bin -> bin.from() <= value && value <= bin.to())
                    .mapToLong(Distribution.Bin::to)
                    .findFirst()
                    .orElse(value))
        .mapToInt(value -> (int) Math.min(value, Integer.MAX_VALUE))
        .distinct()
        .toArray();
  }

  /** A law is drawn as far as {@code beside} was simulated, if that is given. */
  private static void addModel(
      ChartBuilder builder,
      Plot plot,
      Point point,
      ModelResult model,
      @Nullable SimulatedPoint beside) {
    for (int index = 0; index < plot.ys().size() && !plot.isSeries() && !plot.isBySize(); index++) {
      String y = plot.ys().get(index);
      Chart.Group group = builder.group(point, index);
      if (!plot.isCurve()) {
        builder.formula(
            group, model.name(), model.kind(), builder.x(point), ModelValues.of(model, y));
        continue;
      }
      String name = Plot.source(y);
      List<Double> law = model.distributions().getOrDefault(name, List.of());
      Distribution simulated = beside == null ? null : beside.distributions().get(name);
      double above = 0;
      for (int value = law.size() - 1; value >= 0; value--) {
        double probability = y.endsWith("tail") ? above : law.get(value);
        if (plot.json().has("xMax")
            || (simulated == null ? probability >= FAINTEST : value < simulated.size())) {
          builder.formula(group, model.name(), model.kind(), value, probability);
        }
        above += law.get(value);
      }
    }
  }
}
