package org.cellsim.internal.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.spec.Expectation;
import org.cellsim.internal.spec.MetricPath;

/**
 * Reads {@code expect}, with its curves, and finds the points that each value is for. No value is
 * dropped: it has a point, or is listed as unplaced, or is reported as a mistake.
 */
final class Expectations {
  static final String ADD_POINT = "addPoint";
  static final String TO_VALIDATE = "validate";
  static final String ALWAYS = "always";

  /** {@code addPoint} is that of the value's entry, or empty. */
  private record Entry(Expected value, String addPoint) {}

  private final Draft draft;
  private final Problems problems;
  private final List<Entry> entries = new ArrayList<>();
  private final List<Entry> unmatched = new ArrayList<>();
  private final List<Expectation> unplaced = new ArrayList<>();
  private final Map<Integer, List<Expectation>> byPoint = new HashMap<>();

  /** Reads checked entries. */
  Expectations(JsonNode expect, Columns columns, Draft draft, Problems problems) {
    this.draft = draft;
    this.problems = problems;
    List<JsonNode> list = expect.isObject() ? List.of(expect) : Json.items(expect).toList();
    for (int at = 0; at < list.size(); at++) {
      ObjectNode entry = (ObjectNode) list.get(at);
      Place place =
          expect.isObject()
              ? problems.root().key("expect")
              : problems.root().key("expect").item(at);
      if (entry.has("file")) {
        readCurve(entry, place, columns);
      } else if (entry.has("metric")) {
        entries.add(
            new Entry(
                new Expected(entry, place, problems.position(place.path())),
                entry.path(ADD_POINT).asText()));
      } else {
        place
            .key("metric")
            .report("is missing: the metric that the value belongs to, such as \"loss\"");
      }
    }
  }

  private void readCurve(ObjectNode entry, Place place, Columns columns) {
    Path file = draft.file(entry.get("file"), place.key("file"));
    try {
      if (file != null) {
        String addPoint = entry.path(ADD_POINT).asText(TO_VALIDATE);
        Curve.read(file, entry, place, columns)
            .forEach(row -> entries.add(new Entry(row, addPoint)));
      }
    } catch (InputException e) {
      problems.addAll(e);
    }
  }

  /** Gives each value to all of the scenario's own points that it fits. */
  void match(List<Point> points) {
    for (Entry entry : entries) {
      List<Integer> fitting =
          IntStream.range(0, points.size())
              .filter(at -> entry.value().fits(points.get(at)))
              .boxed()
              .toList();
      give(entry.value(), fitting, points);
      if (fitting.isEmpty()) {
        unmatched.add(entry);
      }
    }
  }

  /**
   * Settles the values that fit no point. An added point gets only those that asked for it: a value
   * without a {@code where} was meant for the scenario as written.
   */
  void placeUnmatched(AddedPoints added, List<Point> points) {
    // An override may well have taken away the point that an entry was for.
    boolean overridden =
        !draft.overridden().stream().allMatch(path -> JsonPath.within(path, "run"));
    for (int at = 0; at < unmatched.size() && !problems.full(); at++) {
      Expected value = unmatched.get(at).value();
      String addPoint = unmatched.get(at).addPoint();
      if (addPoint.isEmpty() && !overridden) {
        value
            .place()
            .report(
                "has a \"where\" that fits no point of the sweep; correct it, or give it \"addPoint\": \"validate\"");
      } else if (draft.complete() || (addPoint.equals(ALWAYS) && !overruled(value))) {
        value.json().put(ADD_POINT, ALWAYS);
        give(value, added.add(value), points);
      } else {
        value.json().put(ADD_POINT, TO_VALIDATE);
        unplaced.add(
            value
                .expectation(null)
                .withNote(value.source() + ": no point has " + Json.compact(value.where())));
      }
    }
  }

  /** Tells whether an override has chosen the values of a path that this value would move. */
  private boolean overruled(Expected value) {
    return Json.entries(value.where())
        .map(condition -> JsonPath.canonical(condition.getKey()))
        .anyMatch(
            path ->
                draft.overridden().stream()
                    .anyMatch(
                        set ->
                            JsonPath.within(path, set) || JsonPath.within("sweep." + path, set)));
  }

  private void give(Expected value, List<Integer> indices, List<Point> points) {
    for (int at : indices) {
      Expectation expectation = value.expectation(points.get(at).system().units());
      String complaint = MetricPath.complaint(expectation.metric(), points.get(at).system());
      if (complaint != null) {
        value.place().key("metric").reject(value.json().get("metric"), complaint);
      }
      byPoint.computeIfAbsent(at, key -> new ArrayList<>()).add(expectation);
    }
  }

  /** Returns the values for one point. */
  List<Expectation> at(int point) {
    return List.copyOf(byPoint.getOrDefault(point, List.of()));
  }

  /** Returns the values that have no point; each note says where it is written. */
  List<Expectation> unplaced() {
    return List.copyOf(unplaced);
  }

  /** Returns all entries with curves written out, so that a result file needs no other. */
  ArrayNode resolved() {
    return Json.NODES
        .arrayNode()
        .addAll(entries.stream().<JsonNode>map(entry -> entry.value().json()).toList());
  }
}
