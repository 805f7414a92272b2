package org.cellsim.internal.model.traffic.laws;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.PortLists;

/** What the keys of several types of source have in common. */
public final class SourceKeys {
  public static final double LONGEST = 1e12;

  /** Where a source's cells go. */
  public static final Fields DESTINATIONS =
      Fields.of(
              Key.withDefault("pattern", Patterns.ALL, "uniform", "how cells choose their output"),
              Key.optional(
                  "outputs",
                  PortLists.OUTPUTS,
                  "the outputs that the pattern chooses among; by default all"))
          .where(Patterns::check);

  private SourceKeys() {}

  /** Demands a load or the key that can stand in its place, unless a matrix gives the loads. */
  public static void checkLoadOr(String other, ObjectNode source, Place place) {
    if (!RateMatrix.isIn(source)) {
      Fields.checkOneOf(source, place, other, "load");
    } else if (source.has(other)) {
      place
          .key(other)
          .report(
              "contradicts the rates of "
                  + place.key("pattern").path()
                  + ", which only \"load\" can scale");
    }
  }
}
