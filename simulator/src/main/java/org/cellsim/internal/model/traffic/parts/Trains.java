package org.cellsim.internal.model.traffic.parts;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.spec.Turns;

/**
 * Cuts whole packets into cells and deals those to the slots of a block, each slot in random order.
 * The packets are given source by source. No branch depends on a packet's length or on a slot's
 * cells, which makes it much quicker than {@link PacketSenders}. The cells and their order are the
 * same wherever blocks end, provided that the packets of a slot are given in the same order.
 *
 * <p>An index is masked with its array's length only so that the compiler omits the bounds check.
 */
public final class Trains {
  private static final long NEXT_SLOT = Cell.later(0, 1);

  private final Tags tags;
  private final Packets packets;
  private final Rng random;

  // By source, for a packet that has outlasted a block: its next cell, the cells that it has yet to
  // send, and those of them that its ticket covers.
  private long[] nextCells;
  private int[] unsent;
  private int[] ofTicket;

  // The packets that have been noted for the current source.
  private final long[] heads = new long[Cell.SPAN];
  private final int[] lengths = new int[Cell.SPAN];

  /**
   * The cells in the order given, each as its difference from the one before. Within a packet that
   * is one slot.
   */
  private long[] jumps = new long[0];

  /** Random bits that the last block has left over, or -1. */
  private long spare = -1;

  // By slot modulo the span: the runs of cells that begin in it, and those that end in it.
  private final int[] firsts = new int[Cell.SPAN];
  private final int[] lasts = new int[Cell.SPAN];

  /**
   * By slot modulo the span. The upper half is the number of places that its next cell can take,
   * and the lower the index of the last of them.
   */
  private final long[] places = new long[Cell.SPAN];

  private final int[] ends = new int[Cell.SPAN];

  private long firstSlot;
  private int slots;
  private int count;
  private long lastCell;

  Trains(Tags tags, int sources, Rng random) {
    this.tags = tags;
    this.random = random;
    packets = requireNonNull(tags.packets());
    nextCells = new long[sources];
    unsent = new int[sources];
    ofTicket = new int[sources];
  }

  public void widen(int sources) {
    nextCells = Arrays.copyOf(nextCells, sources);
    unsent = Arrays.copyOf(unsent, sources);
    ofTicket = Arrays.copyOf(ofTicket, sources);
  }

  /** Tells whether a source's last packet outlasts the block. */
  public boolean isBusy(int source) {
    return unsent[source] > 0;
  }

  /** Makes room for so many more cells; {@link #resume} does so for one source. */
  public void reserve(int cells) {
    if (jumps.length < count + cells) {
      jumps = Arrays.copyOf(jumps, 2 * Integer.highestOneBit(count + cells));
      Arrays.fill(jumps, count, jumps.length, NEXT_SLOT);
    }
  }

  /** Begins a block of at most {@link Cell#SPAN} slots. */
  public void open(long slot, int length) {
    firstSlot = slot;
    slots = length;
  }

  /**
   * Goes on with the packet that a source was sending when the last block ended, and returns how
   * many of this block's slots that takes. Call it for every source that sends in the block, before
   * noting its new packets.
   */
  public int resume(int source) {
    reserve(slots);
    int cells = Math.min(unsent[source], slots);
    for (int done = 0; done < cells; ) {
      int now = Math.min(cells - done, ofTicket[source]);
      send(nextCells[source], now);
      unsent[source] -= now;
      moveOn(source, nextCells[source], done, now);
      done += now;
    }
    return cells;
  }

  /**
   * Notes a packet of the current source. Its {@code index} and its {@code start} slot count from 0
   * in each block.
   */
  public void put(int index, int start, int input, int output, int length, int trafficClass) {
    heads[index] = Packets.head(firstSlot, start, input, output, trafficClass);
    lengths[index] = length;
  }

  /** Begins the packets that were noted for the current source. */
  public void begin(int source, int noted) {
    if (noted == 0) {
      return;
    }
    packets.beginAll(firstSlot, heads, lengths, noted);
    sendWhole(noted - 1);
    long cell = heads[noted - 1];
    int start = Cell.placeInBlock(cell, firstSlot);
    int now = Math.min(lengths[noted - 1], slots - start);
    send(cell, now);
    unsent[source] = lengths[noted - 1] - now;
    ofTicket[source] = Cell.SPAN;
    moveOn(source, cell, start, now);
  }

  private void sendWhole(int noted) {
    long[] steps = jumps;
    long last = lastCell;
    int sent = count;
    for (int at = 0; at < noted; at++) {
      long cell = heads[at];
      int length = lengths[at];
      steps[sent & (steps.length - 1)] = cell - last;
      last = Cell.later(cell, length - 1);
      sent += length;
      mark(cell, last);
    }
    lastCell = last;
    count = sent;
  }

  /** Sets a source's next cell, after a run of {@code sent} cells that began with {@code cell}. */
  private void moveOn(int source, long cell, int start, int sent) {
    ofTicket[source] -= sent;
    nextCells[source] = Cell.later(cell, sent);
    if (ofTicket[source] == 0 && unsent[source] > 0) {
      nextCells[source] = packets.goOn(cell, firstSlot + start + sent, unsent[source]);
      ofTicket[source] = Cell.SPAN;
    }
  }

  private void send(long cell, int cells) {
    jumps[count] = cell - lastCell;
    lastCell = Cell.later(cell, cells - 1);
    count += cells;
    mark(cell, lastCell);
  }

  private void mark(long first, long last) {
    firsts[Cell.placeInBlock(first, 0) & (firsts.length - 1)]++;
    lasts[Cell.placeInBlock(last, 0) & (lasts.length - 1)]++;
  }

  /** Appends and closes the block's slots. */
  public void close(Arrivals out) {
    long[] cells = out.reserve(count);
    if (count > 0) {
      int drawn = spare < 0 ? 0 : 1;
      cells[out.count] = spare;
      random.fillHalves(cells, out.count + drawn, out.count + count);
      spare = (count + drawn) % 2 == 0 ? -1 : cells[out.count + count];
    }
    closeSlots(out);
    deal(cells);
    out.count += count;
    Arrays.fill(jumps, 0, count, NEXT_SLOT);
    count = 0;
    lastCell = 0;
  }

  private void closeSlots(Arrivals out) {
    int first = (int) firstSlot & (Cell.SPAN - 1);
    for (int index = 0, all = slots, cells = 0, end = out.count; index < all; index++) {
      int slot = first + index;
      places[slot & (places.length - 1)] = 1L << Integer.SIZE | end;
      cells += firsts[slot & (firsts.length - 1)];
      end += cells;
      cells -= lasts[slot & (lasts.length - 1)];
      firsts[slot & (firsts.length - 1)] = 0;
      lasts[slot & (lasts.length - 1)] = 0;
      ends[index] = end;
    }
    out.endSlotsAt(ends, slots);
  }

  /**
   * Gives each cell a random place among those that its slot has so far. The places that are still
   * empty hold the random bits for that.
   */
  private void deal(long[] cells) {
    long[] steps = jumps;
    long[] open = places;
    long cell = 0;
    for (int at = 0, all = count; at < all; at++) {
      cell += steps[at];
      int slot = Cell.placeInBlock(cell, 0) & (open.length - 1);
      long place = open[slot];
      open[slot] = place + (1L << Integer.SIZE) + 1;
      int last = (int) place;
      int other = last - (int) ((cells[last] * (place >>> Integer.SIZE)) >>> Integer.SIZE);
      cells[last] = cells[other];
      cells[other] = cell;
    }
  }

  /** Returns senders that can finish the packets of these sources that outlast the last block. */
  PacketSenders unfinished(int[] sources) {
    PacketSenders senders = new PacketSenders(tags, Turns.FULL);
    for (int source : sources) {
      if (unsent[source] > 0) {
        senders.takeOver(
            firstSlot + slots, source, nextCells[source], unsent[source], ofTicket[source]);
      }
    }
    return senders;
  }
}
