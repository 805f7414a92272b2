package org.cellsim.internal.model.traffic.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.switches.parts.Fifos;
import org.cellsim.internal.model.trace.Rows;
import org.cellsim.internal.model.trace.TraceFile;
import org.cellsim.internal.model.traffic.laws.ClassMix;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.model.traffic.parts.PacketsUnderWay;
import org.cellsim.internal.model.traffic.parts.Wires;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.Turns;
import org.jspecify.annotations.Nullable;

/**
 * Replays a trace on lines that do not all send a cell in every slot. A packet waits until its line
 * is free. The slots of a table count its input's turns, while the times of a capture and the slots
 * of a cell log are those of the link.
 */
final class WiredTrace implements Generator {
  private final PortRates rates;
  private final Rng random;
  private final List<Reader> readers = new ArrayList<>();

  /** Null if the rows give the classes. */
  private final @Nullable ClassMix classes;

  private final boolean classed;

  /** Null if the rows are single cells. */
  private final @Nullable Wires wires;

  /** By input, the entries of the packets that have yet to begin. */
  private final Fifos waiting;

  /**
   * Reads the rows whose slots count some turns. Rows of other rates come in another order, so each
   * rate has a reader.
   */
  private static final class Reader {
    final Rows rows;
    final Turns turns;
    int row;

    Reader(Rows rows, Turns turns, long firstSlot) {
      this.rows = rows;
      this.turns = turns;
      row = rows.seek(turns.before(firstSlot));
    }

    long nextSlot() {
      return turns.slotOf(rows.slots[row]);
    }
  }

  WiredTrace(GeneratorSetup group, TraceFile file) {
    rates = group.fabric().rates();
    random = group.random();
    classes = file.classes().isPresent() ? null : group.classes();
    classed = group.tags().classed();
    for (Turns turns :
        file.countsTurns() ? rates.byRate(group.spec().inputs()).keySet() : Set.of(Turns.FULL)) {
      readers.add(new Reader(file.rows(), turns, group.firstSlot()));
    }
    wires = readers.get(0).rows.arePackets() ? new Wires(group.fabric(), group.tags()) : null;
    waiting = new Fifos(group.fabric().inputs());
  }

  @Override
  public void emit(long slot, Arrivals out) {
    for (Reader reader : readers) {
      for (; reader.nextSlot() <= slot; reader.row = reader.rows.after(reader.row)) {
        long entry = reader.rows.entries[reader.row];
        if (readers.size() > 1 && !rates.input(Cell.input(entry)).equals(reader.turns)) {
          continue;
        }
        if (wires != null) {
          waiting.push(Cell.input(entry), entry);
        } else {
          long cell = Cell.of(slot, Cell.input(entry), Cell.output(entry));
          out.add(classed ? Cell.classed(cell, classOf(entry)) : cell);
        }
      }
    }
    if (wires != null) {
      send(wires, slot);
      wires.finish(slot, out);
    }
  }

  private void send(Wires lines, long slot) {
    for (int at = 0; at < waiting.busyCount; at++) {
      int input = waiting.busy[at];
      while (waiting.held[input] > 0 && lines.isFree(input, slot)) {
        long entry = waiting.removeHead(input, 0);
        lines.send(slot, input, Cell.output(entry), Rows.cells(entry), classOf(entry));
      }
    }
    waiting.tidy();
  }

  private int classOf(long entry) {
    return classes == null ? Rows.trafficClass(entry) : classes.draw(random);
  }

  @Override
  public long silentUntil(long slot) {
    long first = waiting.total > 0 || (wires != null && wires.count() > 0) ? slot : Long.MAX_VALUE;
    for (Reader reader : readers) {
      first = Math.min(first, reader.nextSlot());
    }
    return first;
  }

  @Override
  public @Nullable PacketsUnderWay senders() {
    return wires;
  }

  @Override
  public boolean marksClasses() {
    return true;
  }

  @Override
  public boolean fairlyOrdered() {
    return readers.get(0).rows.isCellLog();
  }

  @Override
  public void copyFrom(Generator twin) {
    throw new UnsupportedOperationException("a trace has only one future");
  }

  @Override
  public void close() {
    readers.forEach(reader -> reader.rows.close());
  }
}
