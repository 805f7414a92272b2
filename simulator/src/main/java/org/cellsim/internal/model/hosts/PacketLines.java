package org.cellsim.internal.model.hosts;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.traffic.parts.PacketSenders;
import org.cellsim.internal.model.traffic.parts.Wires;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Turns;
import org.jspecify.annotations.Nullable;

/** The lines on which hosts send what has waited, a packet at a time. */
final class PacketLines {
  private final Tags tags;
  private final PortRates rates;

  // Packets are sent by the first of these where every line takes a cell a slot, and else by the
  // second.
  private final @Nullable PacketSenders plain;
  private final @Nullable Wires wires;

  private final long[] freeFrom;

  PacketLines(SwitchSpec fabric, Tags tags) {
    this.tags = tags;
    rates = fabric.rates();
    wires = tags.packets() != null && fabric.pacesInputs() ? new Wires(fabric, tags) : null;
    plain = tags.packets() == null || wires != null ? null : new PacketSenders(tags, Turns.FULL);
    freeFrom = new long[fabric.inputs()];
  }

  boolean isFree(int input, long slot) {
    return freeFrom[input] <= slot
        && (wires == null ? rates.input(input).has(slot) : wires.isFree(input, slot));
  }

  /** Returns the cells of a packet. Its size is in bytes where lines are timed in bytes. */
  int cells(int size) {
    return wires == null ? size : wires.cells(size);
  }

  /** Begins the packet that has the ports and the class of a classed cell. */
  void send(long cell, int size, long note, long slot, Arrivals out) {
    int input = Cell.input(cell);
    if (plain != null) {
      long first =
          plain.start(slot, input, input, Cell.output(cell), size, Cell.trafficClass(cell));
      if (note != 0) {
        requireNonNull(tags.packets()).setNote(first, note);
      }
    } else if (wires != null) {
      wires.send(slot, input, Cell.output(cell), size, Cell.trafficClass(cell));
      wires.noteLast(note);
    } else {
      out.add(tags.cell(slot, input, Cell.output(cell), Cell.trafficClass(cell)));
    }
    freeFrom[input] = wires == null ? slot + size : slot;
  }

  /** Adds a slot's cells of the packets that are under way. */
  void finish(long slot, Arrivals out) {
    if (plain != null) {
      plain.emit(slot, out);
    } else if (wires != null) {
      wires.finish(slot, out);
    }
  }

  boolean isSending() {
    return (plain != null && plain.count() > 0) || (wires != null && wires.count() > 0);
  }

  void holdUntil(long slot) {
    Arrays.fill(freeFrom, slot);
  }

  void copyFrom(PacketLines twin) {
    System.arraycopy(twin.freeFrom, 0, freeFrom, 0, freeFrom.length);
    if (plain != null) {
      plain.copyFrom(requireNonNull(twin.plain));
    } else if (wires != null) {
      wires.copyFrom(requireNonNull(twin.wires));
    }
  }
}
