package org.cellsim.internal.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.EnumSet;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.model.switches.parts.RateKeys;
import org.jspecify.annotations.Nullable;

/** The {@code link} of a scenario, which gives cells and slots their units. */
public final class Link {
  public static final Fields KEYS =
      Fields.of(
              Key.optional(
                  "rate",
                  Range.number(1e-3, Range.HUGE).of(Dimension.BIT_RATE),
                  "of the fastest line, in bits a second; by default the highest of the switch's or the network's rates"),
              Key.withDefault(
                  "cell", Range.whole(1, 1e9).of(Dimension.BYTES), 53, "bytes in a cell"),
              Key.withDefault(
                  "overhead",
                  Range.whole(0, 1e9).of(Dimension.BYTES),
                  0,
                  "bytes of a cell that carry no packet"),
              Key.optional(
                  "framing",
                  Range.whole(0, 1e6).of(Dimension.BYTES),
                  "bytes that a packet takes on a line beside its length, such as 20 for Ethernet; with this key, lines are timed in bytes"))
          .where(
              (link, place) -> {
                if (!link.has("rate")) {
                  place.key("rate").report("is missing: the rate of a line, such as \"100 Gb/s\"");
                }
                if (link.get("overhead").longValue() >= link.get("cell").longValue()) {
                  place
                      .key("overhead")
                      .reject(
                          link.get("overhead"),
                          "it must be less than the cell of "
                              + link.get("cell").longValue()
                              + " bytes");
                }
              });

  private Link() {}

  /**
   * Looks ahead at the link, which other keys are read by. It fills in a rate that follows from the
   * switch. Returns null after reporting its mistakes.
   *
   * @param seconds whether the scenario says that continuous times are seconds
   * @param ofNetwork the highest rate of any network, in bits a second
   */
  static @Nullable Units unitsOf(ObjectNode point, boolean seconds, double ofNetwork, Place root) {
    if (!point.has("switch")) {
      return seconds || namesTime(point) ? Units.SECONDS : Units.CONTINUOUS;
    }
    if (!point.has("link")) {
      return Units.NONE;
    }
    double highest = Math.max(ofNetwork, RateKeys.highest(point.get("switch")));
    if (point.get("link") instanceof ObjectNode given && highest > 0) {
      given.putIfAbsent("rate", Json.of(highest));
    }
    JsonNode link = KEYS.check(point.get("link"), root.key("link"));
    return link == null
        ? null
        : new Units(
            link.get("rate").doubleValue(),
            link.get("cell").doubleValue(),
            link.get("overhead").doubleValue(),
            link.path("framing").asDouble(-1),
            Units.Clock.SLOT);
  }

  /** Tells whether any value has a unit with a time in it, such as "1 ms", "800/s" or "10G". */
  private static boolean namesTime(JsonNode value) {
    if (value.isContainerNode()) {
      return Json.items(value).anyMatch(Link::namesTime);
    }
    try {
      return Quantity.looksLike(value.asText())
          && EnumSet.of(Quantity.Kind.TIME, Quantity.Kind.RATE, Quantity.Kind.FREQUENCY)
              .contains(Quantity.parse(value.asText(), true).kind());
    } catch (IllegalArgumentException reportedAtItsKey) {
      return false;
    }
  }
}
