package org.cellsim.internal.model.switches.parts;

import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.spec.SwitchSpec;

/** The keys of {@code switch.ecn}. */
public final class EcnKeys {
  private static final Range CELLS = Range.whole(0, SwitchSpec.MAX_BUFFER).of(Dimension.CELLS);

  public static final Fields KEYS =
      Fields.of(
              Key.required(
                  "min", CELLS, "a packet that finds fewer cells in its queue is not marked"),
              Key.optional("max", CELLS, "one that finds so many always is; by default min"),
              Key.withDefault(
                  "probability",
                  Range.number(0, 1),
                  1,
                  "what the chance of a mark rises to between the two"))
          .where(
              (keys, place) -> {
                if (keys.has("max") && keys.get("max").intValue() < keys.get("min").intValue()) {
                  place.key("max").reject(keys.get("max"), "it cannot be less than min");
                }
              });

  public static final Key KEY = Key.optional("ecn", KEYS, "marks packets that find a long queue");

  private EcnKeys() {}
}
