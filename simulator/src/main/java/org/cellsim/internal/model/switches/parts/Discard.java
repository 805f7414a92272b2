package org.cellsim.internal.model.switches.parts;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.PacketView;
import org.cellsim.internal.spec.DiscardRule;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/**
 * Turns away the cells of packets that cannot get through whole (Romanow and Floyd, 1995). It
 * stands in front of the buffers, each of which has a number here.
 */
public final class Discard {
  public static final Key KEY =
      Key.optional(
          "discard",
          Family.<DiscardRule>named("discard rule")
              .with("cell", "drops each cell that finds no space", DiscardRule.CELL)
              .with(
                  "partial-packet",
                  "also the later cells of its packet",
                  DiscardRule.PARTIAL_PACKET)
              .with(
                  "early-packet",
                  "also every packet whose first cell finds the buffer at a threshold",
                  Fields.of(
                      Key.required(
                          "threshold",
                          Range.whole(1, SwitchSpec.MAX_BUFFER).of(Dimension.CELLS),
                          "the cells held from which no packet may begin")),
                  DiscardRule.EARLY_PACKET)
              .with(
                  "whole-packet",
                  "drops a packet whose first cell cannot reserve space for all of it",
                  DiscardRule.WHOLE_PACKET),
          "what is dropped of a packet; by default each cell that finds no space");

  public static final Key FORWARDING =
      Key.optional(
          "forwarding",
          Shapes.word("cells", SwitchSpec.STORE_AND_FORWARD),
          "whether an output sends cells as they come, or whole packets one at a time; by default cells");

  private final DiscardRule rule;
  private final int threshold;
  private final PacketView packets;
  private final int[] reserved;
  private int allReserved;

  private Discard(ComponentSetup setup, int buffers) {
    rule = setup.fabric().discard();
    threshold = setup.choice().settings().at("/discard/threshold").asInt(Integer.MAX_VALUE);
    packets = setup.tags().packetView();
    reserved = new int[buffers];
  }

  /** Returns null where cells are only dropped one by one. */
  public static @Nullable Discard of(ComponentSetup setup, int buffers) {
    return setup.fabric().discard() == DiscardRule.CELL ? null : new Discard(setup, buffers);
  }

  public static void check(ObjectNode fabric, Place place) {
    JsonNode threshold = fabric.at("/discard/threshold");
    if (fabric.path("forwarding").asText().equals(SwitchSpec.STORE_AND_FORWARD)
        && fabric.has("discard")
        && !fabric.at("/discard/type").asText().equals(DiscardRule.WHOLE_PACKET.key())) {
      place
          .key("discard")
          .report(
              "contradicts store-and-forward, which keeps or drops whole packets; leave it out");
    } else if (threshold.isNumber() && !fabric.get("buffer").isNumber()) {
      place
          .key("discard")
          .report("is early-packet, which needs a finite " + place.key("buffer").path());
    }
  }

  /**
   * Tells whether a cell may enter a buffer that holds {@code held} of at most {@code capacity}
   * cells.
   */
  public boolean admits(long cell, int buffer, int held, long capacity) {
    boolean plain =
        reserves()
            ? capacity < SwitchSpec.INFINITE && takesSpace(cell, buffer, capacity - held)
            : held < threshold && !isDamaged(cell);
    return plain || decide(cell, buffer, held, capacity);
  }

  public boolean reserves() {
    return rule == DiscardRule.WHOLE_PACKET;
  }

  /**
   * The quick path of whole-packet discard. It admits a cell if the cell's claim fits into {@code
   * places}, which are the free and the reserved places together. Otherwise it changes nothing, and
   * {@link #admits} must decide.
   */
  public boolean takesSpace(long cell, int buffer, long places) {
    long claim = packets.claim(cell);
    if (claim > places - reserved[buffer]) {
      return false;
    }
    take(cell, buffer, claim);
    return true;
  }

  /** Reserves the space that a cell claims. The cell itself uses up one place of that at once. */
  private void take(long cell, int buffer, long claim) {
    packets.setReserved(cell);
    reserved[buffer] += (int) claim - 1;
    allReserved += (int) claim - 1;
  }

  private boolean decide(long cell, int buffer, int held, long capacity) {
    // A later cell of the same slot may have been lost even before the first gets here.
    if (!packets.isFirst(cell) || packets.isDamaged(cell)) {
      release(cell, buffer);
      return !packets.isDamaged(cell);
    }
    if (!reserves()) {
      return held < threshold;
    }
    boolean fits =
        capacity >= SwitchSpec.INFINITE
            || (long) held + reserved[buffer] + packets.length(cell) <= capacity;
    if (fits && capacity < SwitchSpec.INFINITE) {
      reserve(cell, buffer);
    }
    return fits;
  }

  /** Returns the cells held from which no packet may begin, if there is such a number. */
  public int threshold() {
    return threshold;
  }

  public boolean isDamaged(long cell) {
    return packets.isDamaged(cell);
  }

  /**
   * Admits a slot's cells to a shared buffer at once, if the rule would turn none of them away.
   * Otherwise it changes nothing.
   *
   * @param sure up to how many cells, held or reserved, the memory takes every one
   */
  public boolean admitsAll(long[] cells, int from, int to, int held, int sure) {
    if (!reserves()) {
      return ignores(cells, from, to, held + to - from);
    }
    long claimed = 0;
    for (int at = from; at < to; at++) {
      claimed += packets.claim(cells[at]);
    }
    if (held + allReserved + claimed >= sure) {
      return false;
    }
    for (int at = from; at < to; at++) {
      take(cells[at], Cell.output(cells[at]), packets.claim(cells[at]));
    }
    return true;
  }

  private boolean ignores(long[] cells, int from, int to, int mostHeld) {
    boolean ignored = mostHeld < threshold;
    for (int at = from; ignored && at < to; at++) {
      ignored = !isDamaged(cells[at]);
    }
    return ignored;
  }

  /**
   * Returns the length of the packet that a cell begins, if that must be reserved whole; else 0.
   */
  public int toReserve(long cell) {
    return reserves() && packets.isFirst(cell) && !packets.isDamaged(cell)
        ? packets.length(cell)
        : 0;
  }

  /** Keeps space for the cells that follow a first one. */
  public void reserve(long cell, int buffer) {
    take(cell, buffer, packets.length(cell));
  }

  /** Gives up the space that was kept for a cell, if any was. */
  public void release(long cell, int buffer) {
    if (hasSpace(cell)) {
      reserved[buffer]--;
      allReserved--;
    }
  }

  /** Tells whether a cell belongs to a packet that has been given its space. */
  public boolean hasSpace(long cell) {
    return reserves() && packets.isReserved(cell);
  }

  public int reserved(int buffer) {
    return reserved[buffer];
  }

  public int reserved() {
    return allReserved;
  }

  public void copyFrom(Discard from) {
    System.arraycopy(from.reserved, 0, reserved, 0, reserved.length);
    allReserved = from.allReserved;
  }
}
