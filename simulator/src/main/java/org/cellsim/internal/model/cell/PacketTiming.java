package org.cellsim.internal.model.cell;

import java.util.Arrays;

/**
 * What a system whose packets do not come a cell a slot must know about each, beside its tickets.
 */
public final class PacketTiming {
  private final Packets packets;

  /** By packet: the slots from its first cell to its last, beyond one for each further cell. */
  long[] extraSlots = new long[0];

  PacketTiming(Packets packets) {
    this.packets = packets;
  }

  /** Notes the slots from the first cell of a cell's packet to the last. */
  public void spread(long cell, long slots) {
    extraSlots[packets.packet(cell)] = slots - (packets.length(cell) - 1);
  }

  void grow(int tickets) {
    if (extraSlots.length < tickets) {
      extraSlots = Arrays.copyOf(extraSlots, tickets);
    }
  }

  void reset(int packet) {
    extraSlots[packet] = 0;
  }

  void copyFrom(PacketTiming from, int tickets) {
    System.arraycopy(from.extraSlots, 0, extraSlots, 0, tickets);
  }
}
