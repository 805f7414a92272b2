package org.cellsim.audit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.cellsim.internal.format.json.Json;

/**
 * Draws small values that fit a JSON Schema.
 *
 * @param tiny whether whole numbers count elements, so that they must stay near their least
 */
record RandomValues(Dice dice, boolean tiny) {
  /** These change a whole switch, and so are as seldom as the keys that hold an object. */
  private static final Set<String> OF_LINES =
      Set.of("rates", "inputRates", "outputRates", "forwarding", "framing");

  ObjectNode object(JsonNode schema) {
    ObjectNode object = Json.NODES.objectNode();
    double eagerness = dice.pick(0.3, 0.5, 0.9);
    for (Map.Entry<String, JsonNode> key : schema.get("properties").properties()) {
      boolean simple =
          !OF_LINES.contains(key.getKey()) && !key.getValue().toString().contains("\"properties\"");
      // A count of sources contradicts a list of inputs, and a share of multicast needs a fanout,
      // so each comes only as a feature of its own.
      if (key.getKey().equals("type")
          || (!Feature.OF_FILES.contains(key.getKey())
              && !key.getKey().matches("sources|multicast")
              && dice.chance(simple ? eagerness : 0.15))) {
        object.set(key.getKey(), of(key.getKey(), key.getValue()));
      }
    }
    return object;
  }

  JsonNode of(String key, JsonNode schema) {
    // A schema cannot say that rows sum to 1, or rise, or which paths there are.
    if (schema.has("properties") && key.equals("rates")) {
      return object(schema);
    }
    if (key.endsWith("ates") && schema.has("anyOf")) {
      return dice.chance(0.4)
          ? Json.of(share())
          : Json.of(new TreeMap<>(Map.of("0", share(), "1-3", share())));
    }
    return switch (key) {
      case "rows", "rates" ->
          dice.chance(0.5)
              ? new ObjectMapper().valueToTree(dice.pattern(4, 4).rows())
              : Json.of(
                  List.of(
                      List.of(40, 0.5),
                      List.of(dice.between(50, 300), 0.95),
                      List.of(dice.between(400, 3000), 1)));
      case "set" ->
          Json.of(
              tiny
                  ? Map.of("buffer", dice.count(2, 40))
                  : Map.of("traffic.load", dice.uniform(0.05, 0.9)));
      case "list" ->
          Json.of(
              List.of(
                  new TreeMap<>(Map.of("from", 0, "to", 1, "size", dice.count(1, 300))),
                  new TreeMap<>(Map.of("from", 2, "to", 1, "size", dice.count(1, 300)))));
      case "police" ->
          Json.of(
              new TreeMap<>(
                  Map.of(
                      "rate",
                      dice.uniform(0.1, 0.8),
                      "burst",
                      dice.count(1, 30),
                      "action",
                      dice.pick("drop", "tag", "shape"))));
      case "id" -> Json.of("first");
      case "after" -> Json.of(1);
      case "links" -> schema.at("/items/properties").has("from") ? graph() : fitting(schema);
      case "hosts" -> schema.has("items") ? Json.of(List.of("a", "b", "c", "d")) : fitting(schema);
      case "from", "to" ->
          tiny ? Json.of(key.equals("from") ? "leaf 0" : "spine 0") : fitting(schema);
      case "names" -> Json.of(dice.pick("leaf 0", "spine *", "edge 0", "element 0*"));
      case "elements" ->
          Json.of(
              List.of(
                  new TreeMap<>(Map.of("names", of("names", schema), "set", of("set", schema)))));
      case "down", "fail", "repair" ->
          dice.<JsonNode>pick(
              Json.of(List.of(List.of("leaf 0", "spine 0"))),
              Json.of(List.of(List.of("edge 0", "aggregation 0"))),
              Json.of(List.of()));
      case "classes" -> dice.<JsonNode>pick(Json.of(List.of(0.25, 0.75)), Json.of(List.of(0)));
      case "inputs", "outputs" ->
          schema.has("anyOf") ? Json.of(List.of(0, dice.between(1, 3))) : fitting(schema);
      default -> fitting(schema);
    };
  }

  /**
   * Returns the links of four hosts and of a ring, whose elements have the names of a leaf-spine
   * network.
   */
  private JsonNode graph() {
    List<String> ring = List.of("leaf 0", "spine 0", "leaf 1", "spine 1");
    ArrayNode links = Json.NODES.arrayNode();
    for (int at = 0; at < ring.size(); at++) {
      links
          .addObject()
          .put("from", ring.get(at))
          .put("to", ring.get((at + 1) % ring.size()))
          .put("latency", dice.count(1, 20))
          .put("rate", share());
    }
    for (String host : List.of("a", "b", "c", "d", dice.pick("a", "", ""))) {
      if (!host.isEmpty()) {
        links.addObject().put("from", host).put("to", ring.get(dice.between(0, ring.size() - 1)));
      }
    }
    return links;
  }

  private double share() {
    return dice.pick(1.0, 1.0, 0.75, 0.5, 0.4, 0.25, 1.0 / 3);
  }

  private JsonNode fitting(JsonNode schema) {
    if (schema.has("anyOf")) {
      return fitting(
          pick(Json.items(schema.get("anyOf")).filter(option -> !option.has("pattern")).toList()));
    }
    if (schema.has("enum")) {
      return pick(Json.items(schema.get("enum")).toList());
    }
    double least = schema.path("minimum").asDouble();
    double most = schema.path("maximum").asDouble();
    String dimension = schema.path("$comment").asText();
    return switch (schema.path("type").asText()) {
      case "object" -> object(schema);
      case "array" ->
          Json.NODES
              .arrayNode()
              .add(fitting(schema.get("items")))
              .add(fitting(schema.get("items")));
      case "boolean" -> Json.of(dice.chance(0.5));
      case "integer" ->
          Json.of(
              (long)
                  Math.min(
                      most,
                      least
                          + (tiny
                              ? dice.between(0, 2)
                              : dice.count(1, dimension.isEmpty() ? 4 : 40) - 1)));
      case "number" ->
          Json.of(
              most <= 1 || Set.of("LOAD", "SHARE", "FREQUENCY").contains(dimension)
                  ? dice.uniform(0.02, 0.7)
                  : Math.min(
                      most, Math.max(1, least) * dice.scale(1, dimension.isEmpty() ? 3 : 30)));
      default -> throw new IllegalStateException("the audit cannot draw a value of " + schema);
    };
  }

  private JsonNode pick(List<JsonNode> options) {
    return options.get(dice.between(0, options.size() - 1));
  }
}
