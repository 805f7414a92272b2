package org.cellsim.internal.model.trace;

import org.cellsim.internal.format.capture.Mark;
import org.cellsim.internal.format.capture.Recording;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Units;

/**
 * The packets of a recording, with slots for their times, ports for their addresses and cells for
 * their bytes.
 */
final class RecordedRows extends Rows {
  private final Recording.Cursor packets;
  private final SlotClock clock;
  private final long payload;
  private final Divisor byPayload;
  private final boolean byDscp;

  /** The class of each DSCP or priority; empty if the file gives no classes. */
  private final int[] classes;

  // The ports of each address.
  private final char[] inputs;
  private final char[] outputs;

  RecordedRows(
      Recording.Cursor packets, Choice keys, Units units, AddressPorts ports, int[] classes) {
    super(Recording.Cursor.BATCH);
    this.packets = packets;
    clock = new SlotClock(units, keys.numberOr("speed", 1));
    payload = units.framed() ? 1 : (long) units.payloadBytes();
    byPayload = new Divisor(payload);
    byDscp = MarkClasses.markOf(keys) == Mark.DSCP;
    this.classes = classes;
    inputs = ports.inputs;
    outputs = ports.outputs;
  }

  @Override
  int read() {
    int count = packets.next();
    for (int at = readQuickSlots(0, count); at < count; at = readQuickSlots(at + 1, count)) {
      slots[at] = clock.slowSlot(packets.nanos(at), packets.femtos(at));
    }
    readEntries(count);
    return count;
  }

  /** Returns the index of the first time that is not quick, so that this loop calls nothing. */
  private int readQuickSlots(int from, int to) {
    int at = from;
    for (; at < to && clock.isQuick(packets.nanos(at), packets.femtos(at)); at++) {
      slots[at] = clock.quickSlot(packets.nanos(at));
    }
    return at;
  }

  private void readEntries(int count) {
    for (int at = 0; at < count; at++) {
      entries[at] =
          entry(
              inputs[packets.source(at)],
              outputs[packets.destination(at)],
              Math.max(1, (int) byPayload.quotient(packets.length(at) + payload - 1)),
              classes.length == 0 ? -1 : classes[byDscp ? packets.dscp(at) : packets.priority(at)]);
    }
  }

  @Override
  public boolean arePackets() {
    return true;
  }
}
