package org.cellsim.internal.model.cell;

import java.util.Arrays;
import org.cellsim.internal.format.schema.Units;

/**
 * What a system whose packets do not come a cell a slot must know about each, beside its tickets.
 */
public final class PacketTiming {
  private final Packets packets;

  /** By packet: the slots from its first cell to its last, beyond one for each further cell. */
  long[] extraSlots = new long[0];

  /**
   * By ticket, where lines are timed in bytes and each cell has a ticket of its own: the bytes of
   * its packet from it on.
   */
  private int[] bytesLeft = new int[0];

  private final int payload;
  private final boolean framed;

  PacketTiming(Packets packets, Units units, int tickets) {
    this.packets = packets;
    payload = (int) units.payloadBytes();
    framed = units.framed();
    grow(tickets);
  }

  public int bytesLeft(long cell) {
    return bytesLeft[packets.ticket(cell)];
  }

  public void setBytesLeft(long cell, int bytes) {
    bytesLeft[packets.ticket(cell)] = bytes;
  }

  /** Notes the slots from the first cell of a cell's packet to the last. */
  public void spread(long cell, long slots) {
    extraSlots[packets.packet(cell)] = slots - (packets.length(cell) - 1);
  }

  void grow(int tickets) {
    if (extraSlots.length < tickets) {
      extraSlots = Arrays.copyOf(extraSlots, tickets);
      bytesLeft = Arrays.copyOf(bytesLeft, framed ? tickets : 0);
    }
  }

  /** Until it is told more, a packet is one full cell. */
  void reset(int packet) {
    extraSlots[packet] = 0;
    if (framed) {
      bytesLeft[packet] = payload;
    }
  }

  void copyFrom(PacketTiming from, int tickets) {
    System.arraycopy(from.extraSlots, 0, extraSlots, 0, tickets);
    System.arraycopy(from.bytesLeft, 0, bytesLeft, 0, framed ? tickets : 0);
  }
}
