package org.cellsim.internal.cell;

import org.jspecify.annotations.Nullable;

/** Counts what a switch does. A warm-up is the same code with another meter. */
public final class Meter {
  public final Histogram delays = new Histogram();

  /** The end-of-slot lengths of buffers. Empty ones may be left out, since they are the rest. */
  public final Histogram lengths = new Histogram();

  public final PortCounters byInput;
  public final PortCounters byOutput;

  private final long[] drops = new long[DropCause.values().length];
  private final @Nullable CellListener listener;
  private long slots;
  private long offered;
  private long heldBehindFabric;
  private long unflushed;

  public Meter(int inputs, int outputs, @Nullable CellListener listener) {
    byInput = new PortCounters(inputs);
    byOutput = new PortCounters(outputs);
    this.listener = listener;
  }

  /** Counts a block of slots that the switch is about to run. */
  public void offer(Arrivals block) {
    slots += block.slots();
    offered += block.count;
    // No port delivers more than every output can.
    unflushed += (long) block.slots() * byOutput.delivered.length;
    if (unflushed >= PortCounters.FLUSH_WITHIN / 2) {
      flush();
    }
    if (listener != null) {
      for (int index = 0, at = 0; index < block.slots(); index++) {
        for (; at < block.end(index); at++) {
          listener.offered(block.cells[at], block.firstSlot() + index);
        }
      }
    }
  }

  /** Counts the refill of a saturated queue. */
  public void offerRefill(long cell, long slot) {
    offered++;
    if (listener != null) {
      listener.offered(cell, slot);
    }
  }

  public void deliver(long cell, long slot) {
    int delay = Cell.age(cell, slot);
    delays.add(delay);
    if (delay < Histogram.EXACT) {
      byInput.deliverSoon(Cell.input(cell), delay);
      byOutput.deliverSoon(Cell.output(cell), delay);
    } else {
      byInput.deliver(Cell.input(cell), delay);
      byOutput.deliver(Cell.output(cell), delay);
    }
    if (listener != null) {
      listener.delivered(cell, slot);
    }
  }

  public void drop(long cell, long slot, DropCause cause) {
    drops[cause.ordinal()]++;
    byInput.drop(Cell.input(cell), Cell.age(cell, slot));
    byOutput.drop(Cell.output(cell), Cell.age(cell, slot));
    if (listener != null) {
      listener.dropped(cell, slot, cause);
    }
  }

  /** Counts cells that end a slot in the output queues of a crossbar. */
  public void holdBehindFabric(int cells) {
    heldBehindFabric += cells;
  }

  /** Counts a cell held just before {@code slot}, where a window opens (-1) or closes (+1). */
  public void atEdge(long cell, long slot, int sign) {
    byInput.hold(Cell.input(cell), Cell.age(cell, slot), sign);
    byOutput.hold(Cell.output(cell), Cell.age(cell, slot), sign);
  }

  /** Brings the port counters up to date. */
  public void flush() {
    byInput.flush();
    byOutput.flush();
    unflushed = 0;
  }

  public long slots() {
    return slots;
  }

  public long offered() {
    return offered;
  }

  public long drops(DropCause cause) {
    return drops[cause.ordinal()];
  }

  /** Returns the cells held at the ends of all slots, added up. */
  public double heldSum() {
    return lengths.sum() + (double) heldBehindFabric;
  }
}
