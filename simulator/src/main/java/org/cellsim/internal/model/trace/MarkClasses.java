package org.cellsim.internal.model.trace;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.capture.Mark;
import org.cellsim.internal.format.capture.Recording;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.spec.ClassShares;

/** The keys {@code classBy} and {@code classOf}, which turn the marks of packets into classes. */
final class MarkClasses {
  static final Fields KEYS =
      Fields.of(
              Key.optional(
                  "classBy",
                  Shapes.word("dscp", "vlan"),
                  "which mark of a packet gives its class; network control is 0, best effort 6 and background 7"),
              Key.optional(
                  "classOf",
                  Shapes.map(
                      Range.whole(0, ClassShares.MOST - 1), "an object of marks and classes"),
                  "the class of each value of that mark instead, by number or name, and of any \"other\", which is else 7"))
          .where(MarkClasses::check);

  private static final String OTHER = "other";

  private MarkClasses() {}

  private static void check(ObjectNode keys, Place place) {
    if (keys.has("classBy") && (keys.has("class") || keys.has("classes"))) {
      place.report("takes \"classBy\", or else \"class\" or \"classes\"");
    } else if (!keys.has("classBy") && keys.has("classOf")) {
      place.report("needs \"classBy\" beside \"classOf\"");
    } else {
      Mark mark = markOf(new Choice(keys));
      BitSet given = new BitSet();
      Json.forEach(
          keys.path("classOf"),
          (name, trafficClass) -> {
            // A sweep over classBy shares one classOf, so a DSCP is allowed beside either mark.
            int value = mark.parse(name) >= 0 ? mark.parse(name) : Mark.DSCP.parse(name);
            Place here = place.key("classOf").key(name);
            if (value >= 0 && given.get(value)) {
              here.report("is the mark " + value + ", which already has a class");
            } else if (value >= 0) {
              given.set(value);
            } else if (!name.equals(OTHER)) {
              here.report("is not a valid mark: it must be \"other\" or " + mark.spelling());
            }
          });
    }
  }

  static Mark markOf(Choice keys) {
    return !keys.has("classBy")
        ? Mark.CLASS
        : keys.text("classBy").equals("dscp") ? Mark.DSCP : Mark.VLAN;
  }

  /**
   * Returns the class of each value of the mark; none if the file gives no classes. Throws an error
   * if the scenario names a mark that the file lacks.
   */
  static int[] byValue(String name, Recording recording, Choice keys) {
    Mark mark = markOf(keys);
    if (!recording.has(mark)) {
      if (mark == Mark.CLASS) {
        return new int[0];
      }
      throw new InputException(
          "\"classBy\" is \""
              + keys.text("classBy")
              + "\", but no packet of "
              + name
              + (mark == Mark.DSCP
                  ? " has a DSCP. A capture needs IP packets, and a table a column dscp, ip.dsfield.dscp or ipv6.tclass.dscp"
                  : " has a VLAN priority. A capture needs VLAN tags, and a table a column priority or vlan.priority"));
    }
    int[] classes = IntStream.range(0, mark.count()).map(mark::defaultClass).toArray();
    JsonNode given = keys.settings().path("classOf");
    if (keys.has("classOf")) {
      Arrays.fill(classes, given.path(OTHER).asInt(ClassShares.MOST - 1));
    }
    Json.entries(given)
        .filter(entry -> mark.parse(entry.getKey()) >= 0)
        .forEach(entry -> classes[mark.parse(entry.getKey())] = entry.getValue().intValue());
    return classes;
  }
}
