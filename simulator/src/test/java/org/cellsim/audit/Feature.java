package org.cellsim.audit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.scenario.Grammar;
import org.cellsim.spi.Extensions;

/**
 * A type or a key that a scenario can have, found in the catalog's schema.
 *
 * @param steps the objects on the way to it from the top of the scenario
 * @param key null if the feature is the type of the last step
 */
record Feature(List<Step> steps, String key) {
  /** An object with a schema that stands at a key, perhaps as the only item of a list. */
  record Step(String key, JsonNode schema, boolean listed) {
    String type() {
      return schema.at("/properties/type/enum/0").asText();
    }
  }

  /** These describe a study, or are drawn by {@link Run}. */
  private static final Set<String> OF_THE_STUDY =
      Set.of(
          "$schema",
          "format",
          "name",
          "description",
          "timeUnit",
          "cases",
          "sweep",
          "expect",
          "plot",
          "run");

  /** These only say how a file is read. {@link WindowCases} has the traces. */
  static final Set<String> OF_FILES = Set.of("trace", "file", "unit", "index");

  static final List<Feature> ALL = all();

  private static List<Feature> all() {
    List<Feature> all = new ArrayList<>();
    Grammar.point(Catalog.of(Extensions.none())).schema().get("properties").properties().stream()
        .filter(top -> !OF_THE_STUDY.contains(top.getKey()))
        .forEach(top -> collect(List.of(), top.getKey(), top.getValue(), all));
    return List.copyOf(all);
  }

  private static void collect(List<Step> above, String key, JsonNode schema, List<Feature> all) {
    List<Step> single = objects(key, schema, false);
    for (Step step : single.isEmpty() ? objects(key, schema.path("items"), true) : single) {
      if (!OF_FILES.contains(step.type())) {
        List<Step> steps = Stream.concat(above.stream(), Stream.of(step)).toList();
        all.add(new Feature(steps, null));
        for (Map.Entry<String, JsonNode> own : step.schema().get("properties").properties()) {
          if (!own.getKey().equals("type") && !OF_FILES.contains(own.getKey())) {
            all.add(new Feature(steps, own.getKey()));
            collect(steps, own.getKey(), own.getValue(), all);
          }
        }
      }
    }
  }

  private static List<Step> objects(String key, JsonNode schema, boolean listed) {
    return schema.has("properties")
        ? List.of(new Step(key, schema, listed))
        : Json.items(schema.path("anyOf"))
            .flatMap(option -> objects(key, option, listed).stream())
            .toList();
  }

  String top() {
    return steps.get(0).key();
  }

  /**
   * Returns the last key and type with the feature's own key, which is the same wherever that type
   * can stand.
   */
  String name() {
    Step last = steps.get(steps.size() - 1);
    return last.key() + ":" + last.type() + (key == null ? "" : "." + key);
  }

  /** Writes it into a scenario, with random values. The result need not be valid. */
  void addTo(ObjectNode scenario, Dice dice) {
    RandomValues values = new RandomValues(dice, top().equals("network") || top().equals("line"));
    ObjectNode at = scenario;
    for (Step step : steps) {
      JsonNode present = step.listed() ? at.path(step.key()).path(0) : at.path(step.key());
      if (present instanceof ObjectNode object
          && object.path("type").asText().equals(step.type())
          && dice.chance(0.8)) {
        at = object;
        continue;
      }
      ObjectNode fresh = values.object(step.schema());
      for (String port :
          step.key().equals("switch") ? List.of("ports", "inputs", "outputs") : List.<String>of()) {
        fresh.remove(port);
        if (present.has(port)) {
          fresh.set(port, present.get(port));
        }
      }
      at.set(step.key(), step.listed() ? Json.NODES.arrayNode().add(fresh) : fresh);
      at = fresh;
    }
    if ("multicast".equals(key)) {
      at.putIfAbsent("fanout", Json.of(2));
    }
    if (key != null) {
      at.set(key, values.of(key, steps.get(steps.size() - 1).schema().get("properties").get(key)));
    }
  }
}
