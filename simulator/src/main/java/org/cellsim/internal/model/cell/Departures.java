package org.cellsim.internal.model.cell;

import org.jspecify.annotations.Nullable;

/**
 * Where a switch hands over the cells that leave it, delivered or dropped. A meter is one receiver;
 * a subclass can as well feed another switch. Deliveries are passed on in batches, since one tight
 * loop over many is much quicker than a call for each.
 */
public abstract class Departures {
  private static final int BATCH = 1024;

  /** The end-of-slot lengths of buffers. Empty ones may be left out, since they are the rest. */
  public Histogram lengths = new Histogram();

  /** What the links of a network do; of size 0 for a switch. */
  public LinkCounters hops = new LinkCounters(0);

  protected @Nullable CellListener listener;
  private long[] pending = new long[16];
  private int count;

  /** Takes a listener if someone needs each cell's fate at once, in the order of the slots. */
  protected Departures(@Nullable CellListener listener) {
    this.listener = listener;
  }

  /**
   * Takes delivered cells as {@link Cell#departure} gives them, in any order, and may overwrite
   * them.
   */
  protected abstract void delivered(long[] cells, int count);

  public abstract void drop(long cell, long slot, DropCause cause);

  /** A saturated queue has refilled itself with this cell. */
  public abstract void offerRefill(long cell, long slot);

  /**
   * Counts so many cells that each end a slot outside the buffers: behind or inside a crossbar, or
   * on a link.
   */
  public abstract void holdBehindFabric(long cells);

  /** A cell is about to be delivered after a later one of its flow and class. */
  public void reordered(long cell) {}

  /** An element of a network marks the packet that this cell begins. */
  public void mark(long cell) {}

  /** The first cell of a marked packet is about to be delivered. */
  public void marked(long cell) {}

  /** So many senders, or classes of them, have been told to wait. */
  public void paused(int count) {}

  public final void deliver(long cell, long slot) {
    reserve(1)[count] = Cell.departure(cell, slot);
    commit(1, slot);
  }

  /**
   * Returns an array with room for {@code more} values of {@link Cell#departure} from {@link
   * #reserved} on.
   */
  public final long[] reserve(int more) {
    if (count + more > pending.length) {
      passOn();
      if (pending.length < BATCH + more) {
        pending = new long[Math.max(more, 2 * pending.length)];
      }
    }
    return pending;
  }

  public final int reserved() {
    return count;
  }

  /**
   * Takes the first {@code taken} departures that were reserved. Only a listener needs their slot.
   */
  public final void commit(int taken, long slot) {
    for (int at = count; listener != null && at < count + taken; at++) {
      listener.delivered(Cell.ofDeparture(pending[at], slot), slot);
    }
    count += taken;
  }

  /** Tells whether departures must come slot by slot. */
  public final boolean needsOrder() {
    return listener != null;
  }

  /** Passes on the deliveries that are still held back. */
  public final void passOn() {
    int all = count;
    count = 0;
    delivered(pending, all);
  }
}
