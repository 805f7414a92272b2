package org.cellsim.internal.model.switches.parts;

import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.PacketView;
import org.jspecify.annotations.Nullable;

/**
 * Where lines are timed in bytes, an input can bring several cells in one slot. The cells of a slot
 * come in random order, so this puts those back in theirs.
 */
final class PacketOrder {
  /** Tells whether a cell must come before another of its input. */
  private interface Precedence {
    boolean holds(long cell, long other);
  }

  private final Precedence withinPacket;

  /**
   * Null unless packets are stored. One that began in an earlier slot must then be complete before
   * the next.
   */
  private final @Nullable Precedence betweenPackets;

  /** By input, one more than the place of its latest cell in this slot; else 0. */
  private final int[] latest;

  /** By place, the same for the cell before it from its input. */
  private int[] earlier = new int[0];

  PacketOrder(PacketView packets, int inputs, @Nullable Reassembly stored) {
    latest = new int[inputs];
    withinPacket =
        (cell, other) ->
            packets.packet(cell) == packets.packet(other)
                && packets.bytesLeft(cell) > packets.bytesLeft(other);
    betweenPackets =
        stored == null ? null : (cell, other) -> stored.hasBegun(cell) && !stored.hasBegun(other);
  }

  void restore(long[] cells, int from, int to) {
    if (earlier.length < to) {
      earlier = new int[2 * to];
    }
    boolean several = false;
    for (int at = from; at < to; at++) {
      int input = Cell.input(cells[at]);
      earlier[at] = latest[input];
      latest[input] = at + 1;
      several |= earlier[at] > 0;
    }
    for (int at = from; at < to; at++) {
      latest[Cell.input(cells[at])] = 0;
    }
    if (several) {
      if (betweenPackets != null) {
        sort(cells, from, to, betweenPackets);
      }
      sort(cells, from, to, withinPacket);
    }
  }

  private void sort(long[] cells, int from, int to, Precedence rule) {
    for (int at = from; at < to; at++) {
      for (int place = at, other = earlier[at] - 1; other >= 0; other = earlier[other] - 1) {
        long cell = cells[place];
        if (rule.holds(cell, cells[other])) {
          cells[place] = cells[other];
          cells[other] = cell;
          place = other;
        }
      }
    }
  }
}
