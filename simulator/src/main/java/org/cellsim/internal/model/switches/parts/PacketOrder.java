package org.cellsim.internal.model.switches.parts;

import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.PacketView;

/**
 * Where lines are timed in bytes, a packet can bring several cells in one slot. The cells of a slot
 * come in random order, so this puts those back in theirs.
 */
final class PacketOrder {
  private final PacketView packets;

  /** By input, one more than the place of its latest cell in this slot; else 0. */
  private final int[] latest;

  /** By place, the same for the cell before it from its input. */
  private int[] earlier = new int[0];

  PacketOrder(PacketView packets, int inputs) {
    this.packets = packets;
    latest = new int[inputs];
  }

  void restore(long[] cells, int from, int to) {
    if (earlier.length < to) {
      earlier = new int[2 * to];
    }
    for (int at = from; at < to; at++) {
      int input = Cell.input(cells[at]);
      earlier[at] = latest[input];
      latest[input] = at + 1;
      for (int place = at, other = earlier[at] - 1; other >= 0; other = earlier[other] - 1) {
        long cell = cells[place];
        if (packets.packet(cell) == packets.packet(cells[other])
            && packets.bytesLeft(cell) > packets.bytesLeft(cells[other])) {
          cells[place] = cells[other];
          cells[other] = cell;
          place = other;
        }
      }
    }
    for (int at = from; at < to; at++) {
      latest[Cell.input(cells[at])] = 0;
    }
  }
}
