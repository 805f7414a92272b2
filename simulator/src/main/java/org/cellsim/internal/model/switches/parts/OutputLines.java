package org.cellsim.internal.model.switches.parts;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.model.cell.PacketView;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/**
 * The lines behind a switch's outputs, where those know packets. A line gains time in each slot,
 * and a cell leaves in the slot in which its line has had the time for all of it.
 *
 * <p>Timed in bytes, a cell takes the time of its own bytes, and the first of a packet that of the
 * framing too. A line that was idle has already had the time for the framing. Otherwise every cell
 * takes one turn.
 */
final class OutputLines {
  private final PacketView packets;
  private final boolean framed;
  private final int payload;
  private final int framing;
  private final double cellBytes;

  /** Null if every output has a turn in every slot. */
  private final @Nullable OutputTurns turns;

  // By output. Time is counted so finely that a slot and a byte both take a whole number of steps.
  private final long[] perSlot;
  private final long[] perByte;

  /**
   * The slot in which it last had a cell to send, the time that it had left then, and whether a
   * cell still waited for more.
   */
  private final long[] lastSlot;

  private final long[] credit;
  private final boolean[] sending;

  /** The time that the cell which waits needs in all. */
  private final long[] needs;

  OutputLines(SwitchSpec spec, PacketView packets, @Nullable OutputTurns turns) {
    this.packets = packets;
    this.turns = turns;
    Units units = spec.units();
    framed = units.framed();
    payload = (int) units.payloadBytes();
    framing = (int) units.framing();
    cellBytes = units.cellBytes();
    perSlot =
        IntStream.range(0, spec.outputs())
            .mapToLong(output -> spec.rates().output(output).top() * (long) cellBytes)
            .toArray();
    perByte =
        IntStream.range(0, spec.outputs())
            .mapToLong(output -> spec.rates().output(output).bottom())
            .toArray();
    lastSlot = new long[perSlot.length];
    credit = new long[perSlot.length];
    sending = new boolean[perSlot.length];
    needs = new long[perSlot.length];
    Arrays.fill(lastSlot, -1);
  }

  /**
   * Tells whether an output may send anything more in a slot. This is quicker than to ask about a
   * cell.
   */
  boolean isUsable(int output, long slot) {
    return framed || (lastSlot[output] != slot && (turns == null || turns.of(output) == 1));
  }

  /**
   * Goes on with a cell that has begun and will not end in this slot, and tells whether there is
   * one.
   */
  boolean goesOn(int output, long slot) {
    long time = credit[output] + (slot - lastSlot[output]) * perSlot[output];
    if (!sending[output] || slot - lastSlot[output] > 1 || time >= needs[output]) {
      return false;
    }
    lastSlot[output] = slot;
    credit[output] = time;
    return true;
  }

  /** Tells whether a cell would leave in a slot, if it were the next to go. */
  boolean fits(int output, long cell, long slot) {
    return framed
        ? available(output, cell, slot) >= bytes(cell) * perByte[output]
        : isUsable(output, slot);
  }

  /** Works on the cell that is next to go, and tells whether it leaves in this slot. */
  boolean send(int output, long cell, long slot) {
    if (!framed) {
      lastSlot[output] = slot;
      return true;
    }
    long time = available(output, cell, slot);
    long needed = bytes(cell) * perByte[output];
    lastSlot[output] = slot;
    sending[output] = time < needed;
    needs[output] = needed;
    credit[output] = sending[output] ? time : time - needed;
    return !sending[output];
  }

  private long available(int output, long cell, long slot) {
    long idle = slot - lastSlot[output] - 1;
    if (idle < 0) {
      return credit[output];
    }
    if (idle == 0 && sending[output]) {
      return credit[output] + perSlot[output];
    }
    long gap = packets.isFirst(cell) ? framing * perByte[output] : 0;
    long rested =
        (sending[output] ? 0 : credit[output])
            + Math.min(idle, 1 + gap / perSlot[output]) * perSlot[output];
    return Math.min(gap, rested) + perSlot[output];
  }

  private int bytes(long cell) {
    return Math.min(payload, packets.bytesLeft(cell)) + (packets.isFirst(cell) ? framing : 0);
  }

  /** Returns the turns that a cell takes. */
  double timeOfCell(long cell) {
    return framed ? bytes(cell) / cellBytes : 1;
  }

  /** Returns the turns that the packet of a first cell takes. */
  double timeOfPacket(long first) {
    return framed ? (packets.bytesLeft(first) + framing) / cellBytes : packets.length(first);
  }

  void copyFrom(OutputLines from) {
    System.arraycopy(from.lastSlot, 0, lastSlot, 0, lastSlot.length);
    System.arraycopy(from.credit, 0, credit, 0, credit.length);
    System.arraycopy(from.needs, 0, needs, 0, needs.length);
    System.arraycopy(from.sending, 0, sending, 0, sending.length);
  }
}
