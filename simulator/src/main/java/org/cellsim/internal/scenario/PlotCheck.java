package org.cellsim.internal.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.TrafficSpec;

/** Checks a plot against the points of its study. */
final class PlotCheck {
  private PlotCheck() {}

  static void check(JsonNode plot, List<Point> points, Set<String> varied, Place place) {
    if (plot.isMissingNode()) {
      return;
    }
    List<JsonNode> ys =
        plot.get("y").isArray() ? Json.items(plot.get("y")).toList() : List.of(plot.get("y"));
    boolean alike = ys.stream().map(y -> curveOf(y.asText())).distinct().count() == 1;
    for (JsonNode y : ys) {
      String curve = curveOf(y.asText());
      if (!Grammar.CURVES.contains(curve)) {
        checkMetric(y, y.asText(), points, place.key("y"));
      } else if (!alike) {
        place.key("y").report("can list several metrics, but " + y.asText() + " must stand alone");
      } else if (!curve.equals(y.asText())) {
        checkMetric(
            y, y.asText().substring(0, y.asText().lastIndexOf('.')), points, place.key("y"));
        if (curve.startsWith("occupancy")
            && !points.stream().allMatch(point -> point.run().occupancyByClass())) {
          place.key("y").reject(y, "it needs run.occupancyByClass");
        }
      } else if (curve.endsWith(".bySize")) {
        checkMetric(y, Metric.SLOWDOWN.key(), points, place.key("y"));
      } else if (curve.matches("(window|rate).series")
          && !points.stream()
              .allMatch(point -> point.system().allTraffic().anyMatch(TrafficSpec::hasFlows))) {
        place.key("y").reject(y, "only flows have that curve");
      } else if (curve.equals("dimension") && !plot.has("dimension")) {
        place.key("dimension").report("is missing: it says what to find at each point");
      } else if (curve.endsWith(".series")
          && points.stream().anyMatch(point -> point.run().sample() == 0)) {
        place.key("y").reject(y, "a time series needs run.sample");
      }
    }
    JsonNode limited = plot.at("/dimension/metric");
    if (limited.isTextual()) {
      checkMetric(limited, limited.asText(), points, place.key("dimension").key("metric"));
    }
    if (plot.has("names") && plot.get("names").size() != ys.size()) {
      place
          .key("names")
          .report("has " + plot.get("names").size() + " entries, but y has " + ys.size());
    }
    checkAxes(plot, points, varied, place);
  }

  private static String curveOf(String y) {
    return Grammar.CLASS_CURVE.matcher(y).replaceAll("$2");
  }

  private static void checkMetric(JsonNode typed, String path, List<Point> points, Place place) {
    points.stream()
        .map(point -> MetricPath.complaint(path, point.system()))
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(
            complaint ->
                place.reject(
                    typed,
                    path.matches("\\w+\\.\\D+")
                        ? "there is no such curve; " + Names.hint(path, Grammar.CURVES)
                        : complaint));
  }

  private static void checkAxes(
      JsonNode plot, List<Point> points, Set<String> varied, Place place) {
    if (plot.has("x")
        && points.stream()
            .anyMatch(
                point -> JsonPath.get(point.resolved(), plot.get("x").asText()).isMissingNode())) {
      place
          .key("x")
          .reject(
              plot.get("x"),
              "not every point has such a path; " + Names.hint(plot.get("x").asText(), varied));
    }
    if (plot.has("panels")
        && !varied.contains(plot.get("panels").asText())
        && !plot.get("panels").asText().equals("label")) {
      place
          .key("panels")
          .reject(
              plot.get("panels"),
              "no such path is swept; " + Names.hint(plot.get("panels").asText(), varied));
    }
    if (plot.has("min")
        && plot.has("max")
        && plot.get("min").doubleValue() >= plot.get("max").doubleValue()) {
      place.key("max").reject(plot.get("max"), "it must exceed min");
    }
  }
}
