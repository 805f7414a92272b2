package org.cellsim.internal.model.traffic.parts;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/**
 * Input lines that turn packets into cells, each at the pace of its own port. A cell arrives in the
 * slot in which its last part has come. Sizes are bytes where lines are timed in bytes, and a
 * packet's framing then comes before it. Otherwise they are cells, which keep to their port's
 * turns.
 *
 * <p>A moment is a slot and the time since that slot began. Time is counted so finely that a slot
 * and a unit of a packet's size both take a whole number of steps.
 */
public final class Wires implements PacketsUnderWay {
  private final Packets packets;
  private final PortRates rates;
  private final boolean framed;

  // In units of size: what a line carries in a turn, what a cell holds, and what comes before a
  // packet.
  private final long perTurn;
  private final int payload;
  private final int framing;

  // By input: the steps in a slot and in a unit of size, and the moment from which its line is
  // free.
  private final long[] perSlot;
  private final long[] perUnit;
  private final long[] freeSlot;
  private final long[] freeStep;

  /** The first {@link #count} are under way, and the others are spare. */
  private final List<Packet> going = new ArrayList<>();

  private int count;

  /** A packet, and the moment at which its next cell has come. */
  private static final class Packet {
    /** Its ports and its class, and once it has begun its first cell. */
    long cell;

    int trafficClass;

    /** -1 until it has begun. */
    long firstSlot;

    int rest;
    long note;
    long dueSlot;
    long dueStep;

    void copyFrom(Packet from) {
      cell = from.cell;
      trafficClass = from.trafficClass;
      firstSlot = from.firstSlot;
      rest = from.rest;
      note = from.note;
      dueSlot = from.dueSlot;
      dueStep = from.dueStep;
    }
  }

  public Wires(SwitchSpec fabric, Tags tags) {
    packets = requireNonNull(tags.packets());
    rates = fabric.rates();
    Units units = fabric.units();
    framed = units.framed();
    perTurn = framed ? (long) units.cellBytes() : 1;
    payload = framed ? (int) units.payloadBytes() : 1;
    framing = framed ? (int) units.framing() : 0;
    perSlot =
        IntStream.range(0, fabric.inputs())
            .mapToLong(input -> rates.input(input).top() * perTurn)
            .toArray();
    perUnit =
        IntStream.range(0, fabric.inputs())
            .mapToLong(input -> rates.input(input).bottom())
            .toArray();
    freeSlot = new long[perSlot.length];
    freeStep = new long[perSlot.length];
  }

  /** Tells whether the next packet of an input can begin in a slot. */
  public boolean isFree(int input, long slot) {
    return freeSlot[input] <= slot && (framed || rates.input(input).has(slot));
  }

  /** Sends a packet on a line that {@link #isFree}, as soon as it can. */
  public void send(long slot, int input, int output, int size, int trafficClass) {
    long step =
        !framed
            ? -rates.input(input).progress(slot)
            : freeSlot[input] == slot ? freeStep[input] : 0;
    begin(slot, step, input, output, size, trafficClass);
    // A turn uses up its slot.
    free(
        input,
        slot,
        step + ((long) size + framing) * perUnit[input] + (framed ? 0 : perSlot[input] - 1));
  }

  /** Gives a note to the packet that was sent last. */
  public void noteLast(long note) {
    going.get(count - 1).note = note;
  }

  /**
   * Sends a packet so many bytes of its line's time after a slot begins, whatever else the line
   * carries.
   */
  public void sendAfter(
      long slot, double bytes, int input, int output, int size, int trafficClass) {
    begin(slot, Math.round(bytes * (double) perUnit[input]), input, output, size, trafficClass);
  }

  /**
   * Keeps a line that is timed in bytes silent for so many turns, from the moment at which it is
   * free.
   */
  public void rest(int input, long turns) {
    long top = rates.input(input).top();
    long slots = turns / top * perUnit[input] + turns % top * perUnit[input] / top;
    long steps = turns % top * perUnit[input] % top * perTurn;
    free(input, freeSlot[input] + slots, freeStep[input] + steps);
  }

  private void free(int input, long slot, long steps) {
    freeSlot[input] = slot + steps / perSlot[input];
    freeStep[input] = framed ? steps % perSlot[input] : 0;
  }

  /** Returns the first slot in which an input's line is free. */
  public long freeFrom(int input) {
    return freeSlot[input];
  }

  private void begin(long slot, long step, int input, int output, int size, int trafficClass) {
    Packet packet = next();
    packet.cell = Cell.of(0, input, output);
    packet.trafficClass = trafficClass;
    packet.firstSlot = -1;
    packet.rest = size;
    packet.note = 0;
    packet.dueSlot = slot;
    packet.dueStep = step;
    await(packet, (long) framing + Math.min(payload, size));
  }

  private Packet next() {
    if (count == going.size()) {
      going.add(new Packet());
    }
    return going.get(count++);
  }

  /** Puts a packet's next cell off by so many units of size. */
  private void await(Packet packet, long units) {
    int input = Cell.input(packet.cell);
    long step = packet.dueStep + units * perUnit[input];
    long slots = Math.max(0, step - 1) / perSlot[input];
    packet.dueSlot += slots;
    packet.dueStep = step - slots * perSlot[input];
  }

  /** Emits the cells that have come in a slot. */
  @Override
  public void finish(long slot, Arrivals out) {
    for (int at = count - 1; at >= 0; at--) {
      Packet packet = going.get(at);
      while (packet.dueSlot <= slot && packet.rest > 0) {
        emit(packet, slot, out);
      }
      if (packet.rest <= 0) {
        Collections.swap(going, at, --count);
      }
    }
  }

  private void emit(Packet packet, long slot, Arrivals out) {
    long cell;
    if (packet.firstSlot < 0) {
      cell =
          packets.begin(
              slot,
              Cell.input(packet.cell),
              Cell.output(packet.cell),
              cells(packet.rest),
              packet.trafficClass,
              1);
      packet.cell = cell;
      packet.firstSlot = slot;
      if (packet.note != 0) {
        packets.setNote(cell, packet.note);
      }
    } else {
      cell = packets.goOn(packet.cell, slot, 1);
    }
    out.add(cell);
    if (framed) {
      packets.timing().setBytesLeft(cell, packet.rest);
    }
    packet.rest -= payload;
    if (packet.rest > 0) {
      await(packet, Math.min(payload, packet.rest));
    } else {
      packets.timing().spread(cell, slot - packet.firstSlot);
    }
  }

  /** Returns the cells of a packet of some size. */
  public int cells(int size) {
    return (size - 1) / payload + 1;
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public void markBusy(long[] until) {
    for (Packet packet : going.subList(0, count)) {
      int input = Cell.input(packet.cell);
      until[input] =
          Math.max(
              until[input],
              rates.input(input).before(freeSlot[input] + Long.signum(freeStep[input])));
    }
  }

  @Override
  public void countAhead(int[] counts, boolean byInput, int most, @Nullable SizeLaw hidden) {
    for (int at = 0; at < count; at++) {
      counts[Cell.port(going.get(at).cell, Cell.side(byInput))] +=
          Math.min(most, cells(going.get(at).rest));
    }
  }

  @Override
  public void clear() {
    count = 0;
  }

  public void copyFrom(Wires from) {
    count = 0;
    while (count < from.count) {
      Packet original = from.going.get(count);
      next().copyFrom(original);
    }
    System.arraycopy(from.freeSlot, 0, freeSlot, 0, freeSlot.length);
    System.arraycopy(from.freeStep, 0, freeStep, 0, freeStep.length);
  }
}
