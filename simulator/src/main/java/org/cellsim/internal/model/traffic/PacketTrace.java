package org.cellsim.internal.model.traffic;

import static java.util.Objects.requireNonNull;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.trace.Rows;
import org.jspecify.annotations.Nullable;

/** Replays a trace of packets. Each starts in its slot, or when its input's line is next free. */
final class PacketTrace extends TrainGenerator {
  private final Rows rows;
  private final Rng random;

  /** Null if the rows give the classes. */
  private final @Nullable ClassMix classes;

  // By input. A line is null until it has had a packet.
  private final @Nullable WaitingPackets[] lines;
  private final long[] freeFrom;

  /** The set of the inputs that have cells to send. */
  private final long[] busy;

  private int busyCount;

  /** The cells of the packets that have been read, less those that have been sent. */
  private long unsent;

  /** The slot of the next row, as the trace has it. */
  private long due;

  private long skipped;

  /** While a block is made: the slot of the trace from which on no row may be read for it. */
  private long horizon;

  /** Takes rows that stand at their first packet, if there is {@code any}. */
  PacketTrace(GeneratorSetup group, Rows rows, boolean any, boolean classed) {
    super(group, group.fabric().inputs());
    this.rows = rows;
    random = group.random();
    classes = classed ? null : group.classes();
    lines = new WaitingPackets[group.fabric().inputs()];
    freeFrom = new long[lines.length];
    busy = new long[Bits.words(lines.length)];
    due = any ? rows.slot() : Long.MAX_VALUE;
  }

  @Override
  public void emit(long slot, Arrivals out) {
    if (silentUntil(slot) == slot) {
      super.emit(slot, out);
    }
  }

  /** Ends early where a long silence follows a packet. */
  @Override
  public int emitSlots(long slot, int most, int enough, Arrivals out) {
    horizon = slot + most;
    long end = slot + mostSlots(enough);
    long idleFrom = unsent > 0 ? slot + unsent : Math.min(due, horizon);
    idleFrom = read(slot, end, enough, idleFrom, 0, 0);
    boolean silence = due - idleFrom > Traffic.LONG_SILENCE;
    return send(slot, Math.min(Math.min(end, horizon), silence ? idleFrom : end), out);
  }

  /**
   * As {@link DenseReplay#fill}.
   *
   * @param lag 1 if a cell stays beyond the slot of its arrival, else 0
   */
  int emitDensely(long slot, int most, int enough, int held, int lag, Arrivals out) {
    long first = slot - skipped;
    out.clear(first);
    horizon = slot + most;
    long end = first + mostSlots(enough);
    long emptyFrom = first + (unsent > 0 ? Math.max(held, lag) + unsent : held);
    emptyFrom = read(first, end, enough, emptyFrom, lag, -1);
    if (emptyFrom < Math.min(end, horizon - skipped)) {
      skipped = horizon - emptyFrom;
    }
    end = Math.min(end, horizon - skipped);
    send(first, end, out);
    return (int) (end + skipped - slot);
  }

  private int mostSlots(int enough) {
    return Math.max(1, Math.min(Cell.SPAN, enough / Math.max(1, busyCount)));
  }

  /**
   * Hands the packets of a block to their lines. One server that took every cell in turn would be
   * idle from {@code idleFrom} on, and so would all lines and the switch; this returns that slot as
   * it is with the new packets.
   *
   * @param skip all ones to leave out the slots after it, or 0 to stop before many of them
   */
  private long read(long first, long end, int enough, long idleFrom, int lag, long skip) {
    long idle = idleFrom;
    long longestSilence = skip == 0 ? Traffic.LONG_SILENCE : Long.MAX_VALUE;
    for (int room = enough; due < horizon; due = rows.next() ? rows.slot() : Long.MAX_VALUE) {
      long silence = Bits.max(0, due - skipped - idle);
      long slot = due - skipped - (silence & skip);
      if (slot >= end || silence > longestSilence) {
        break;
      }
      skipped += silence & skip;
      int cells = rows.cells();
      idle = Bits.max(idle, slot + lag) + cells;
      queue(first, slot, cells);
      room -= Math.min(cells, Cell.SPAN);
      if (room <= 0) {
        horizon = due + 1;
      }
    }
    return idle;
  }

  private void queue(long first, long slot, int cells) {
    int input = rows.input();
    WaitingPackets line = lines[input];
    if (line == null) {
      line = new WaitingPackets();
      lines[input] = line;
    }
    long free = Bits.max(freeFrom[input], first);
    long silence = Bits.max(0, slot - free);
    int trafficClass = classes == null ? rows.trafficClass() : classes.draw(random);
    line.add((int) silence, rows.output(), cells, trafficClass);
    freeFrom[input] = free + silence + cells;
    busy[input >>> 6] |= 1L << input;
    unsent += cells;
  }

  private int send(long first, long end, Arrivals out) {
    int slots = (int) (end - first);
    int before = out.count;
    trains.open(first, slots);
    busyCount = 0;
    for (int word = 0; word < busy.length; word++) {
      for (long left = busy[word]; left != 0; left &= left - 1) {
        int input = word * Long.SIZE + Long.numberOfTrailingZeros(left);
        requireNonNull(lines[input]).send(trains, input, slots);
        int goesOn = Bits.isLess(end, freeFrom[input]);
        Bits.set(busy, 0, input, goesOn);
        busyCount += goesOn;
      }
    }
    trains.close(out);
    unsent -= out.count - before;
    return slots;
  }

  /** Returns the slots that {@link #emitDensely} has left out. */
  long skipped() {
    return skipped;
  }

  @Override
  public long silentUntil(long slot) {
    return unsent > 0 ? slot : due;
  }

  @Override
  public void close() {
    rows.close();
  }
}
