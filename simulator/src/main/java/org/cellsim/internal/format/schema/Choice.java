package org.cellsim.internal.format.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;

/**
 * One type out of a family (a policy, a pattern, a law), with its checked settings.
 *
 * @param settings the scenario's object, with defaults filled in and shorthands expanded
 */
public record Choice(JsonNode settings) {
  public static Choice of(Map<String, ?> settings) {
    return new Choice(Json.of(settings));
  }

  public String type() {
    return text("type");
  }

  public boolean is(String type) {
    return type().equals(type);
  }

  public boolean has(String key) {
    return settings.has(key);
  }

  public double number(String key) {
    return settings.required(key).doubleValue();
  }

  public int whole(String key) {
    return settings.required(key).intValue();
  }

  public String text(String key) {
    return settings.required(key).asText();
  }

  public Choice choice(String key) {
    return new Choice(settings.required(key));
  }

  /** Returns the value of a key that only some types have. */
  public double numberOr(String key, double absent) {
    return has(key) ? number(key) : absent;
  }

  public boolean flagOr(String key, boolean absent) {
    return settings.path(key).asBoolean(absent);
  }

  /** Returns the numbers of a key that takes one, a list, or a word in place of any. */
  public double[] numbers(String key) {
    JsonNode value = settings.required(key);
    return (value.isNumber() ? Stream.of(value) : Json.items(value))
        .mapToDouble(JsonNode::doubleValue)
        .toArray();
  }

  /** Returns these settings with one key set to a plain value, or to another choice. */
  public Choice with(String key, Object value) {
    ObjectNode changed = settings.deepCopy();
    changed.set(key, value instanceof Choice choice ? choice.settings : Json.of(value));
    return new Choice(changed);
  }
}
