package org.cellsim.internal.format.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cellsim.internal.format.json.Json;
import org.jspecify.annotations.Nullable;

/** Lists of ports, which can also be written as a text such as "0-47, 52". */
public final class PortLists {
  private static final Pattern PART =
      Pattern.compile("\\h*(\\d{1,9})\\h*(?:(?:-|\u2013|\\.\\.)\\h*(\\d{1,9})\\h*)?");

  /** No switch has as many ports, and a longer range would only waste memory. */
  private static final int MOST = 1 << 16;

  public static final Shape INPUTS = new Ranged(Shapes.list(Shapes.INPUT), "input", Place::inputs);
  public static final Shape OUTPUTS =
      new Ranged(Shapes.list(Shapes.OUTPUT), "output", Place::outputs);

  /** The same, but a lone number stays one. */
  public static final Shape OUTPUT_OR_MORE =
      Shapes.either(
          value -> Json.asNumber(value) != null,
          Shapes.OUTPUT,
          OUTPUTS,
          "an output, or " + OUTPUTS.describe());

  private PortLists() {}

  /**
   * Returns the ports that a text names.
   *
   * @throws IllegalArgumentException with a clause on what is wrong
   */
  public static List<Integer> parse(String text) {
    List<Integer> ports = new ArrayList<>();
    for (String part : text.split(",", -1)) {
      Matcher range = PART.matcher(part);
      if (!range.matches()) {
        throw new IllegalArgumentException(
            "ports are written as numbers and ranges, such as \"0-47, 52\"");
      }
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (last < first) {
        throw new IllegalArgumentException(
            "a range begins with its lowest port, as in \"" + last + "-" + first + "\"");
      }
      if (last - first >= MOST - ports.size()) {
        throw new IllegalArgumentException("no switch has that many ports");
      }
      IntStream.rangeClosed(first, last).forEach(ports::add);
    }
    return ports;
  }

  /** Writes ports that are in rising order as such a text. */
  public static String text(List<Integer> ports) {
    StringJoiner text = new StringJoiner(", ");
    for (int from = 0, to = 1; from < ports.size(); from = to++) {
      while (to < ports.size() && ports.get(to) == ports.get(to - 1) + 1) {
        to++;
      }
      text.add(ports.get(from) + (to - from > 1 ? "-" + ports.get(to - 1) : ""));
    }
    return text.toString();
  }

  /** Turns ranges into the ports that they name, and then checks those as a list. */
  private record Ranged(Shape list, String side, ToIntFunction<Place> count) implements Shape {
    @Override
    public @Nullable JsonNode check(JsonNode value, Place place) {
      ArrayNode ports = Json.NODES.arrayNode();
      for (JsonNode item : value.isArray() ? value : List.of(value)) {
        try {
          if (item.isTextual() && Json.asNumber(item) == null) {
            within(parse(item.textValue()), count.applyAsInt(place)).forEach(ports::add);
          } else {
            ports.add(item);
          }
        } catch (IllegalArgumentException e) {
          place.reject(value, String.valueOf(e.getMessage()));
          return null;
        }
      }
      return list.check(ports, place);
    }

    private List<Integer> within(List<Integer> ports, int all) {
      if (all > 0 && Collections.max(ports) >= all) {
        throw new IllegalArgumentException(
            "an " + side + " of this switch lies between 0 and " + (all - 1));
      }
      return ports;
    }

    @Override
    public ObjectNode schema() {
      ObjectNode text = Json.NODES.objectNode().put("type", "string").put("pattern", "^\\s*[0-9]");
      ObjectNode items = list.schema();
      JsonNode port = items.get("items");
      items.putObject("items").putArray("anyOf").add(port).add(text);
      ObjectNode schema = Json.NODES.objectNode();
      schema.putArray("anyOf").add(items).add(text);
      return schema;
    }

    @Override
    public String describe() {
      return "a list of " + side + "s, or a text such as \"0-47, 52\"";
    }
  }
}
