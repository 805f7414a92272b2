package org.cellsim.cli.chart;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cellsim.cli.view.Words;
import org.cellsim.result.PointResult;

/** Adds the curves of a point's time series to a chart. */
final class SeriesCurves {
  private static final int MOST_OUTPUTS = 8;
  private final ChartBuilder builder;
  private final Chart.Group group;
  private final List<PointResult.Snapshot> samples;

  private SeriesCurves(ChartBuilder builder, Chart.Group group, PointResult result) {
    this.builder = builder;
    this.group = group;
    samples = result.series();
  }

  /** Takes the name of a metric, or held, window or rate. */
  static void add(ChartBuilder builder, Chart.Group group, String name, PointResult result) {
    SeriesCurves curves = new SeriesCurves(builder, group, result);
    switch (name) {
      case "held" -> curves.addFullestOutputs();
      case "window", "rate" ->
          result
              .flowSeries()
              .forEach(
                  flow ->
                      curves.addPort(
                          "input " + flow.input(),
                          Chart.Style.TRACE,
                          (name.equals("window") ? flow.window() : flow.rate())::get));
      default ->
          curves.samples.forEach(
              sample ->
                  builder.simulated(
                      group,
                      name.equals("occupancy") ? Chart.Style.STEPS : Chart.Style.TRACE,
                      (double) sample.slot(),
                      sample.metrics().get(name)));
    }
  }

  private void addFullestOutputs() {
    double[] peaks = new double[samples.isEmpty() ? 0 : samples.get(0).held().size()];
    samples.forEach(
        sample ->
            Arrays.setAll(peaks, output -> Math.max(peaks[output], sample.held().get(output))));
    IntStream.range(0, peaks.length)
        .boxed()
        .sorted(Comparator.comparingDouble(output -> -peaks[output]))
        .limit(MOST_OUTPUTS)
        .sorted()
        .forEach(
            output ->
                addPort(
                    "output " + output,
                    Chart.Style.STEPS,
                    at -> samples.get(at).held().get(output)));
  }

  private void addPort(String port, Chart.Style style, IntToDoubleFunction values) {
    Chart.Group own = new Chart.Group(Words.joined(group.name(), port), group.panel());
    for (int at = 0; at < samples.size(); at++) {
      builder.simulated(
          own,
          style,
          (double) samples.get(at).slot(),
          values.applyAsDouble(at),
          Double.NaN,
          Double.NaN);
    }
  }
}
