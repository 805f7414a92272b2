package org.cellsim.internal.model.switches.parts;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.PauseSpec;
import org.cellsim.internal.spec.SwitchSpec;

/** The keys of {@code switch.pause}. */
public final class PauseKeys {
  private static final Range CELLS = Range.whole(1, SwitchSpec.MAX_BUFFER).of(Dimension.CELLS);
  private static final Range ANY_CELLS = Range.whole(0, SwitchSpec.MAX_BUFFER).of(Dimension.CELLS);

  public static final Fields KEYS =
      Fields.of(
              Key.optional(
                  "above",
                  CELLS,
                  "the cells of an input in the switch at which its sender is told to wait"),
              Key.optional(
                  "below", CELLS, "it is told to go on at fewer than these; by default the same"),
              Key.optional(
                  "alpha",
                  Range.above(0, 1e6),
                  "in place of above: an input of a shared buffer is paused while it holds this times the pool's free space"),
              Key.optional(
                  "offset",
                  ANY_CELLS,
                  "with alpha: a paused sender goes on when its input is so many cells below the threshold; by default 0"),
              Key.withDefault(
                  "delay",
                  Range.whole(0, 1e9).of(Dimension.TIME),
                  0,
                  "the slots until a sender obeys a pause or its end. For one switch, give the cable's round trip and the response times; a network adds its links' latency"),
              Key.optional(
                  "headroom",
                  ANY_CELLS,
                  "the most cells that an input may hold beyond its threshold; by default whatever the buffer takes"),
              Key.optional(
                  "sharedHeadroom",
                  ANY_CELLS,
                  "with alpha, in place of headroom: the same for all inputs together"),
              Key.optional(
                  "classes",
                  Shapes.list(Range.whole(0, ClassShares.MOST - 1).called("a class")),
                  "those that are counted and paused, each by itself; by default the whole input"))
          .oneOf("above", "alpha")
          .where(PauseKeys::checkKeys);

  public static final Key KEY =
      Key.optional(
          "pause", KEYS, "makes senders wait while their input has many cells in the switch");

  private PauseKeys() {}

  private static void checkKeys(ObjectNode keys, Place place) {
    if (keys.has("alpha") == keys.has("above")) {
      return;
    }
    for (String key : keys.has("alpha") ? List.of("below") : List.of("offset", "sharedHeadroom")) {
      if (keys.has(key)) {
        place
            .key(key)
            .report(
                keys.has("alpha")
                    ? "goes with \"above\"; with \"alpha\", give \"offset\""
                    : "goes with \"alpha\", not with \"above\"");
      }
    }
    if (keys.has("headroom") && keys.has("sharedHeadroom")) {
      Fields.checkOneOf(keys, place, "headroom", "sharedHeadroom");
    }
    if (keys.has("above")) {
      keys.putIfAbsent("below", keys.get("above"));
      if (keys.get("below").intValue() > keys.get("above").intValue()) {
        place
            .key("below")
            .reject(
                keys.get("below"),
                "it cannot exceed above, which is " + keys.get("above").intValue());
      }
    }
  }

  /** Checks a dynamic threshold against the buffer of its switch. */
  public static void checkPool(ObjectNode fabric, Place place) {
    if (!fabric.path("pause").has("alpha")) {
      return;
    }
    PauseSpec pause = PauseSpec.of(new Choice(fabric.get("pause")));
    JsonNode buffer = fabric.get("buffer");
    long headroom = pause.allHeadroom(place.switchInputs());
    if (!fabric.has("policy") || !buffer.isNumber()) {
      place
          .key("pause")
          .key("alpha")
          .report(
              "is a share of the free space in a shared buffer, so it needs a shared-buffer switch with a finite buffer");
    } else if (headroom >= buffer.longValue()) {
      place
          .key("pause")
          .key(pause.sharesHeadroom() ? "sharedHeadroom" : "headroom")
          .report(
              "is part of the buffer. For all inputs and paused classes together it takes "
                  + headroom
                  + " cells, which leaves no shared space in the buffer of "
                  + buffer.longValue()
                  + " cells; give less headroom or a larger buffer");
    }
  }
}
