package org.cellsim.cli.chart;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cellsim.cli.view.Display;
import org.cellsim.cli.view.Labels;
import org.cellsim.cli.view.Words;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.scenario.Grammar;
import org.cellsim.internal.scenario.NumberKey;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.SlottedSpec;

/** A plot description, with what it leaves open chosen to suit the study. */
public record Plot(JsonNode json, Study study) {
  private static final double LOWEST = 1e-40;

  /** Returns the scenario's own description, if it has one. */
  public static Optional<Plot> of(Study study) {
    return Optional.ofNullable(study.resolved().get("plot")).map(json -> new Plot(json, study));
  }

  /** Returns a plain plot of one metric or curve, by class where there are several. */
  public static Plot of(Study study, String y, String title) {
    ObjectNode json = Json.NODES.objectNode().put("y", y).put("title", title);
    int classes =
        study.points().stream()
            .mapToInt(
                point -> point.system() instanceof SlottedSpec spec ? spec.fabric().classes() : 0)
            .min()
            .orElse(0);
    if (classes > 1 && (Metric.named(y).isPresent() || y.matches("delay\\.(distribution|tail)"))) {
      json.set(
          "y",
          Json.of(
              IntStream.range(0, classes).mapToObj(each -> "classes[" + each + "]." + y).toList()));
      json.set(
          "names", Json.of(IntStream.range(0, classes).mapToObj(each -> "class " + each).toList()));
    }
    return new Plot(json, study);
  }

  public List<String> ys() {
    return texts("y");
  }

  public boolean isDimension() {
    return ys().get(0).equals("dimension");
  }

  /** Tells whether each point gives a whole curve, such as a distribution, and not one value. */
  public boolean isCurve() {
    return (Grammar.CURVES.contains(ys().get(0))
            || Grammar.CLASS_CURVE.matcher(ys().get(0)).matches())
        && !isDimension();
  }

  /** Returns the name of the distribution or metric that a curve shows. */
  static String source(String curve) {
    return curve.substring(0, Math.max(0, curve.lastIndexOf('.')));
  }

  boolean isBySize() {
    return ys().get(0).endsWith(".bySize");
  }

  boolean isSeries() {
    return ys().get(0).endsWith(".series");
  }

  /**
   * Returns the path along the x axis: by default the last that is swept over numbers; empty if
   * there is none.
   */
  public String x() {
    List<String> paths = Words.varied(study);
    String last =
        paths.stream()
            .filter(
                path ->
                    study.points().stream()
                        .allMatch(point -> JsonPath.get(point.resolved(), path).isNumber()))
            .reduce((first, second) -> second)
            .orElse(paths.isEmpty() ? "" : paths.get(paths.size() - 1));
    return isCurve() ? "" : json.path("x").asText(last);
  }

  /** Returns the group that a point and one of the y's belong to. */
  Chart.Group group(Point point, List<String> otherPaths, boolean byLabel, int y) {
    String split = json.path("panels").asText();
    String panel = split.equals("label") ? point.label() : Words.values(point, List.of(split));
    String values =
        Words.values(point, otherPaths.stream().filter(path -> !path.equals(split)).toList());
    String metric =
        json.has("names")
            ? json.get("names").get(y).asText()
            : ys().size() > 1 ? Labels.words(ys().get(y)) : "";
    return new Chart.Group(
        Words.joined(byLabel && !split.equals("label") ? point.label() : "", values, metric),
        panel);
  }

  boolean shows(String model) {
    return !json.has("models") || texts("models").contains(model);
  }

  boolean log() {
    return json.path("log").asBoolean(ys().get(0).matches(".*([lL]oss|distribution|tail)"));
  }

  double xMax() {
    return json.path("xMax").asDouble(Double.POSITIVE_INFINITY);
  }

  double min() {
    return json.path("min").asDouble(Double.NaN);
  }

  /** Tells whether a value has a place on the y axis. */
  boolean fits(double value) {
    return Double.isFinite(value) && (!log() || value >= LOWEST);
  }

  /** Returns what the x axis counts. */
  Dimension xDimension() {
    if (isCurve()) {
      return isSeries()
          ? Dimension.TIME
          : isBySize() ? Dimension.CELLS : metric().unit().dimension();
    }
    return dimensionOf(x());
  }

  Dimension yDimension() {
    if (isDimension()) {
      return json.at("/dimension/per").isMissingNode()
          ? dimensionOf(json.at("/dimension/vary").asText())
          : Dimension.PLAIN;
    }
    boolean mixed =
        ys().stream()
                .map(y -> MetricPath.parse(y).map(path -> path.metric().unit()))
                .distinct()
                .count()
            > 1;
    return mixed || ys().get(0).equals("window.series") || (isCurve() && !isSeries() && !isBySize())
        ? Dimension.PLAIN
        : metric().unit().dimension();
  }

  private Dimension dimensionOf(String path) {
    return study.points().stream().allMatch(point -> point.unitsAt(path).measures(Dimension.TIME))
        ? NumberKey.at(path).map(NumberKey::dimension).orElse(Dimension.PLAIN)
        : Dimension.PLAIN;
  }

  private Metric metric() {
    String y = ys().get(0);
    return isCurve()
        ? MetricPath.parse(source(y))
            .map(MetricPath::metric)
            .orElse(y.equals("rate.series") ? Metric.THROUGHPUT : Metric.OCCUPANCY)
        : MetricPath.parse(y).orElseThrow().metric();
  }

  /**
   * Makes the chart of series whose values are in these units. The limits of the y axis are in the
   * scenario's.
   */
  Chart chart(
      Display across,
      Display up,
      String remarks,
      List<String> categories,
      List<Chart.Series> series) {
    double factor = up.factor(study.points().get(0).system().units());
    return new Chart(
        json.path("title").asText(study.name()),
        (json.path("caption").asText() + " " + remarks).strip(),
        json.path("xLabel").asText(xLabel(across)),
        json.path("yLabel").asText(yLabel(up)),
        json.path("xLog").asBoolean(isBySize()),
        log(),
        factor * min(),
        factor * json.path("max").asDouble(Double.NaN),
        Json.items(json.path("marks"))
            .map(mark -> new Chart.Mark(mark.get("x").doubleValue(), mark.get("label").asText()))
            .toList(),
        categories,
        series);
  }

  private String xLabel(Display display) {
    if (!isCurve()) {
      return Words.axis(x(), display);
    }
    if (isBySize()) {
      return "Flow size, the middle of its range ("
          + (display.symbol().isEmpty() ? "cells" : display.symbol())
          + ")";
    }
    return isSeries()
        ? "Time (" + (display.symbol().isEmpty() ? "slots" : display.symbol()) + ")"
        : quantity(Words.title(metric()), display).replace(" per buffer", "");
  }

  private String yLabel(Display display) {
    String y = ys().get(0);
    if (isDimension()) {
      return Words.axis(json.at("/dimension/vary").asText(), display);
    }
    if (y.equals("held.series")) {
      return display.symbol().isEmpty()
          ? "Cells held for the output"
          : "Held for the output (" + display.symbol() + ")";
    }
    if (y.equals("window.series")) {
      return "Window (packets)";
    }
    if (y.equals("rate.series")) {
      return "Rate (" + (display.symbol().isEmpty() ? "cells per slot" : display.symbol()) + ")";
    }
    String title = Words.title(metric());
    if (isBySize()) {
      return quantity("Mean " + title.toLowerCase(Locale.ROOT), display);
    }
    if (isCurve()) {
      return isSeries()
          ? quantity(title, display)
          : y.endsWith("tail") ? "Probability of more" : "Probability";
    }
    return switch (metric().kind()) {
      case PROBABILITY -> metric().isLoss() ? title + " probability" : quantity(title, display);
      case RATE -> quantity(title, display);
      case AMOUNT -> quantity(amount(title), display);
    };
  }

  /** Says whether the values are means, or which percentile. */
  private String amount(String title) {
    List<MetricPath> paths = ys().stream().flatMap(y -> MetricPath.parse(y).stream()).toList();
    return paths.stream().map(MetricPath::percentile).distinct().count() > 1
        ? title
        : paths.get(0).isPercentile()
            ? title + ", p" + paths.get(0).level()
            : "Mean " + title.toLowerCase(Locale.ROOT);
  }

  private String quantity(String title, Display display) {
    return title + " (" + Words.unit(metric(), study.points().get(0).system(), display) + ")";
  }

  private List<String> texts(String key) {
    return json.get(key).isArray()
        ? Json.items(json.get(key)).map(JsonNode::asText).toList()
        : List.of(json.get(key).asText());
  }
}
