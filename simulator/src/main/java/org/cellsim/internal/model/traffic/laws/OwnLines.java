package org.cellsim.internal.model.traffic.laws;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.PortLists;
import org.cellsim.internal.format.schema.Shape;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.spec.Turns;
import org.jspecify.annotations.Nullable;

/**
 * The entries of {@code traffic} where ports have rates. A source counts only its input's turns as
 * slots, so a time or a rate with a unit is read against that input's line. In an entry whose
 * inputs differ in rate, such a value stays a text, and {@link #onLine} reads it for each of them.
 */
public record OwnLines(Shape source) implements Shape {
  private static final List<String> TIMED =
      List.of("load", "peak", "period", "phase", "meanOn", "meanOff");

  @Override
  public @Nullable JsonNode check(JsonNode value, Place place) {
    if (place.inputShares().isEmpty() || value.isEmpty()) {
      return Shapes.oneOrList(source).check(value, place);
    }
    List<List<Integer>> inputs = inputsOf(value, place);
    if (!value.isArray()) {
      return entry(value, inputs.get(0), place);
    }
    ArrayNode entries = Json.NODES.arrayNode();
    for (int at = 0; at < value.size(); at++) {
      entries.add(entry(value.get(at), inputs.get(at), place.item(at)));
    }
    return Json.items(entries).anyMatch(JsonNode::isNull) ? null : entries;
  }

  /** Returns the inputs of each entry, as far as they are valid. */
  public static List<List<Integer>> inputsOf(JsonNode traffic, Place place) {
    List<List<Integer>> all = new ArrayList<>();
    int counted = 0;
    for (JsonNode entry : traffic.isArray() ? traffic : List.of(traffic)) {
      JsonNode listed =
          entry.has("inputs")
              ? PortLists.INPUTS.check(
                  entry.get("inputs"), place.reportingTo((path, sentence) -> {}))
              : null;
      JsonNode count = Json.asNumber(entry.path("sources"));
      int first = count == null ? 0 : counted;
      counted =
          Math.min(place.inputs(), counted + (count == null ? 0 : Math.max(0, count.intValue())));
      all.add(
          listed != null
              ? Json.items(listed).map(JsonNode::intValue).toList()
              : IntStream.range(first, count == null ? place.inputs() : counted).boxed().toList());
    }
    return all;
  }

  private @Nullable JsonNode entry(JsonNode value, List<Integer> inputs, Place place) {
    Map<Double, Integer> lines = new TreeMap<>();
    inputs.forEach(input -> lines.putIfAbsent(place.inputShares().get(input), input));
    JsonNode checked = lines.isEmpty() ? source.check(value, place) : null;
    for (Map.Entry<Double, Integer> line : lines.entrySet()) {
      checked = onLine(value, line.getValue(), Turns.of(line.getKey()), place);
      if (checked == null) {
        return null;
      }
    }
    for (String key : TIMED) {
      // The load of a matrix is that of its busiest port, which may be an output.
      if (checked instanceof ObjectNode keys
          && hasUnit(value.path(key))
          && (lines.size() > 1 || (key.equals("load") && RateMatrix.isIn(value)))) {
        keys.set(key, value.get(key));
      }
    }
    // Buckets are read for each line, and those of a file for the link.
    if (checked instanceof ObjectNode keys && value.path("police").isContainerNode()) {
      keys.set("police", value.get("police"));
    }
    return checked;
  }

  /** Tells whether a value, or one in a list, is in seconds or bits. */
  public static boolean hasUnit(JsonNode value) {
    return value.isArray()
        ? Json.items(value).anyMatch(OwnLines::hasUnit)
        : value.isTextual()
            && Json.asNumber(value) == null
            && Quantity.looksLike(value.textValue())
            && !value.textValue().matches(".*(%|slots?)\\h*");
  }

  /** Checks an entry for the line of one of its inputs. Returns null after a report. */
  public @Nullable JsonNode onLine(JsonNode value, int input, Turns turns, Place place) {
    if (!(value instanceof ObjectNode entry) || turns.isFull() || !place.units().linked()) {
      return source.check(value, place);
    }
    if (entry.path("type").asText().equalsIgnoreCase("flows")) {
      return flowsOnLine(entry, turns, place);
    }
    ObjectNode own = entry.deepCopy();
    if (FlowKeys.areFlows(entry) && entry.path("type").asText().equalsIgnoreCase("incast")) {
      // Only its period is counted in turns.
      JsonNode inSlots = source.check(entry, place.reportingTo((path, sentence) -> {}));
      Stream.of("rtt", "transport")
          .filter(key -> inSlots != null && inSlots.has(key))
          .forEach(key -> own.set(key, requireNonNull(inSlots).get(key)));
    }
    if (RateMatrix.isIn(entry)) {
      // The rates of a matrix are cells per slot of the link, whichever input they are for.
      JsonNode pattern = Patterns.ALL.check(entry.get("pattern"), place.key("pattern"));
      if (pattern == null) {
        return null;
      }
      own.set("pattern", pattern);
      if (hasUnit(own.path("load"))) {
        own.remove("load");
      }
    }
    return source.check(
        own,
        place
            .in(turns.of(place.units()))
            .reportingTo(
                (path, sentence) ->
                    place
                        .problems()
                        .accept(
                            path,
                            sentence.replace(Units.RATE_OF_LINK, "the rate of input " + input))));
  }

  /** Flows count their times in slots on any line. Only their load is a share of it. */
  private @Nullable JsonNode flowsOnLine(ObjectNode entry, Turns turns, Place place) {
    JsonNode checked = source.check(entry, place);
    if (checked instanceof ObjectNode keys && hasUnit(entry.path("load"))) {
      keys.put("load", keys.get("load").doubleValue() / turns.share());
    }
    return checked;
  }

  @Override
  public ObjectNode schema() {
    return Shapes.oneOrList(source).schema();
  }

  @Override
  public String describe() {
    return Shapes.oneOrList(source).describe();
  }
}
