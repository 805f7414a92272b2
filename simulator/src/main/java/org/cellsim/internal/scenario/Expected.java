package org.cellsim.internal.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Map;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.spec.Expectation;
import org.cellsim.internal.spec.MetricPath;
import org.jspecify.annotations.Nullable;

/**
 * One expected value: an entry of {@code expect}, or a row of a curve written out as one.
 *
 * @param place that of the entry
 * @param source the file and line of the entry or row
 */
record Expected(ObjectNode json, Place place, String source) {
  static final String LABEL = "label";

  JsonNode where() {
    return json.path("where");
  }

  /** Returns the paths of {@code where} at which a point has another value. */
  List<String> unmetAt(Point point) {
    return Json.entries(where())
        .filter(condition -> !holds(condition.getKey(), condition.getValue(), point))
        .map(Map.Entry::getKey)
        .toList();
  }

  boolean fits(Point point) {
    return Json.entries(where())
        .allMatch(condition -> holds(condition.getKey(), condition.getValue(), point));
  }

  /**
   * Returns the value in the units of a point, or NaN after a report. Without a point, it keeps its
   * own.
   */
  Expectation expectation(@Nullable Units units) {
    String metric = MetricPath.spelt(json.get("metric").asText());
    return new Expectation(
        metric,
        value(metric, units),
        json.get("tolerance").doubleValue(),
        json.path("note").asText());
  }

  private double value(String metric, @Nullable Units units) {
    JsonNode value = json.get("value");
    if (value.isNumber()) {
      return value.doubleValue();
    }
    try {
      return units == null
          ? Quantity.parse(value.asText(), false).value().doubleValue()
          : units
              .convert(
                  value.asText(),
                  MetricPath.parse(metric)
                      .map(path -> path.metric().unit().dimension())
                      .orElse(Dimension.SHARE),
                  false)
              .doubleValue();
    } catch (IllegalArgumentException e) {
      place.key("value").reject(value, String.valueOf(e.getMessage()));
      return Double.NaN;
    }
  }

  static boolean holds(String path, JsonNode wanted, Point point) {
    return same(
        NumberKey.plain(path, wanted, point.unitsAt(path)),
        path.equals(LABEL)
            ? TextNode.valueOf(point.label())
            : JsonPath.get(point.resolved(), path));
  }

  private static boolean same(JsonNode wanted, JsonNode actual) {
    JsonNode number = Json.asNumber(wanted);
    if (number != null && actual.isNumber()) {
      return Math.abs(number.doubleValue() - actual.doubleValue())
          <= 1e-9 * Math.abs(actual.doubleValue());
    }
    if (wanted.isObject()) {
      return Json.entries(wanted)
          .allMatch(entry -> same(entry.getValue(), actual.path(entry.getKey())));
    }
    if (wanted.isArray()) {
      return wanted.equals(actual);
    }
    return !actual.isMissingNode()
        && Names.match(
                wanted.asText(),
                List.of((actual.isObject() ? actual.path("type") : actual).asText()))
            .isPresent();
  }
}
