package org.cellsim.internal.model.switches.parts;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.PortLists;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shape;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.Turns;
import org.jspecify.annotations.Nullable;

/** The keys that give the ports of a switch their rates. */
public final class RateKeys {
  public static final List<String> NAMES = List.of("rates", "inputRates", "outputRates");

  private static final Range RATE =
      Range.number(Turns.LEAST_SHARE, 1).called("a port's rate").of(Dimension.LOAD);
  private static final Shape RATES =
      Shapes.either(
          JsonNode::isContainerNode,
          Shapes.map(
              RATE,
              "an object of ports and rates, such as {\"0-47\": \"25 Gb/s\", \"48-55\": \"100 Gb/s\"}"),
          RATE,
          "a rate or a share of the link's rate, or an object that gives one to each range of ports");

  public static final Fields KEYS =
      Fields.of(
              Key.optional("rates", RATES, "those of the ports; by default the link's"),
              Key.optional("inputRates", RATES, "those of the inputs, in place of rates"),
              Key.optional("outputRates", RATES, "those of the outputs, in place of rates"))
          .where(RateKeys::check);

  private RateKeys() {}

  private static void check(ObjectNode fabric, Place place) {
    for (String key : NAMES) {
      int ports =
          Math.max(
              keyOf(fabric, "inputRates").equals(key) ? place.inputs() : 0,
              keyOf(fabric, "outputRates").equals(key) ? place.outputs() : 0);
      if (fabric.has(key) && place.elementPorts() > 0) {
        place
            .key(key)
            .report(
                "applies to a single switch or a line; in a network, give network.rates or the rate of each link");
      } else if (fabric.has(key)
          && fabric.has("inputRates")
          && fabric.has("outputRates")
          && key.equals("rates")) {
        place.key(key).report("is not used, since inputRates and outputRates give both sides");
      } else if (fabric.path(key).isObject() && ports > 0) {
        checkRanges(
            fabric.get(key),
            ports,
            key.equals("rates") ? Math.max(place.inputs(), place.outputs()) : ports,
            place.key(key));
      }
    }
  }

  /**
   * The ranges must give one rate to each port that needs one, and name no port that is not there.
   */
  private static void checkRanges(JsonNode rates, int needed, int all, Place place) {
    String[] owners = new String[all];
    for (Map.Entry<String, JsonNode> range : rates.properties()) {
      try {
        for (int port : PortLists.parse(range.getKey())) {
          if (port >= all || owners[port] != null) {
            place
                .key(range.getKey())
                .report(
                    "names port "
                        + port
                        + (port >= all
                            ? ", but the ports lie between 0 and " + (all - 1)
                            : ", which already has its rate from \"" + owners[port] + "\""));
            return;
          }
          owners[port] = range.getKey();
        }
      } catch (IllegalArgumentException e) {
        place.key(range.getKey()).report("names no ports: " + e.getMessage());
        return;
      }
    }
    List<Integer> missing =
        IntStream.range(0, needed).filter(port -> owners[port] == null).boxed().toList();
    if (!missing.isEmpty()) {
      place.report(
          "gives no rate to "
              + (missing.size() == 1 ? "port " : "ports ")
              + Names.shorten(PortLists.text(missing)));
    }
  }

  private static String keyOf(JsonNode fabric, String side) {
    return fabric.has(side) ? side : "rates";
  }

  /** Returns the rates that the checked keys of a switch give. */
  public static PortRates read(JsonNode fabric, int inputs, int outputs) {
    return new PortRates(
        side(fabric.path(keyOf(fabric, "inputRates")), inputs),
        side(fabric.path(keyOf(fabric, "outputRates")), outputs));
  }

  private static List<Turns> side(JsonNode rates, int ports) {
    if (!rates.isObject()) {
      return rates.isNumber()
          ? Collections.nCopies(ports, Turns.of(rates.doubleValue()))
          : List.of();
    }
    List<Turns> turns = new ArrayList<>(Collections.nCopies(ports, Turns.FULL));
    Json.forEach(
        rates,
        (range, rate) -> {
          Turns own = Turns.of(rate.doubleValue());
          PortLists.parse(range).stream()
              .filter(port -> port < ports)
              .forEach(port -> turns.set(port, own));
        });
    return turns;
  }

  /**
   * Looks ahead at the rates of a switch as it is written. Returns null if they are wrong, which
   * its own check reports.
   */
  public static @Nullable PortRates lookAhead(JsonNode fabric, Place place) {
    if (NAMES.stream().noneMatch(fabric::has)) {
      return PortRates.FULL;
    }
    ObjectNode given = ((ObjectNode) fabric).deepCopy().retain(NAMES);
    JsonNode checked = KEYS.check(given, place.reportingTo((path, sentence) -> {}));
    return checked == null || place.inputs() == 0 || place.outputs() == 0
        ? null
        : read(checked, place.inputs(), place.outputs());
  }

  /**
   * Returns the highest rate that a switch, as it is written, gives in bits a second; 0 if it gives
   * none so.
   */
  public static double highest(JsonNode fabric) {
    return NAMES.stream()
        .map(fabric::path)
        .flatMap(rates -> rates.isObject() ? Json.items(rates) : Stream.of(rates))
        .mapToDouble(RateKeys::bitsPerSecond)
        .max()
        .orElse(0);
  }

  /** Returns a rate as it is written in bits a second; 0 if it is not written so. */
  public static double bitsPerSecond(JsonNode rate) {
    try {
      return Json.asNumber(rate) == null && Quantity.looksLike(rate.asText())
          ? Units.NONE.convert(rate.asText(), Dimension.BIT_RATE, false).doubleValue()
          : 0;
    } catch (IllegalArgumentException reportedAtItsKey) {
      return 0;
    }
  }
}
