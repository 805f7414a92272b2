package org.cellsim.internal.model.traffic.laws;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.stream.IntStream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.spec.Fanout;
import org.jspecify.annotations.Nullable;

/** The keys of multicast traffic. */
public final class FanoutKeys {
  public static final Fields KEYS =
      Fields.of(
              Key.optional(
                  "fanout",
                  Shapes.either(
                      JsonNode::isObject,
                      Fields.of(
                          Key.required(
                              "probability",
                              Range.above(0, 1).of(Dimension.SHARE),
                              "that of each output, given that there is at least one")),
                      Range.whole(1, Cell.MOST_PORTS).called("a fanout"),
                      "a number of outputs, or {probability}"),
                  "the outputs of a multicast cell, packet or burst, which are drawn evenly"),
              Key.optional(
                  "multicast",
                  Range.number(0, 1).called("a share").of(Dimension.SHARE),
                  "with a fanout: the share of the traffic that is multicast; by default 1"))
          .where(FanoutKeys::check);

  private FanoutKeys() {}

  private static void check(ObjectNode source, Place place) {
    int outputs = source.has("outputs") ? source.get("outputs").size() : place.outputs();
    if (source.has("multicast") && !source.has("fanout")) {
      place
          .key("multicast")
          .report(
              "needs "
                  + place.key("fanout").path()
                  + ", the number of outputs of a multicast cell");
    } else if (outputs > 0 && source.path("fanout").intValue() > outputs) {
      place
          .key("fanout")
          .reject(
              source.get("fanout"),
              "there "
                  + (outputs == 1 ? "is only 1 output" : "are only " + outputs + " outputs")
                  + " to draw from");
    }
  }

  /** Returns what a source's checked keys say, or null if it is unicast. */
  public static @Nullable Fanout read(Choice keys, int outputs) {
    JsonNode fanout = keys.settings().path("fanout");
    return fanout.isMissingNode()
        ? null
        : new Fanout(
            fanout.intValue(),
            fanout.path("probability").doubleValue(),
            keys.numberOr("multicast", 1),
            keys.settings().path("outputs").isArray()
                ? Json.items(keys.settings().get("outputs")).map(JsonNode::intValue).toList()
                : IntStream.range(0, outputs).boxed().toList());
  }
}
