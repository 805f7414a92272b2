package org.cellsim.internal.model.switches.crossbar;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Bid;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.switches.parts.Fifos;

/**
 * Runs input FIFOs with random selection and same-slot timing, with the same draws and counts as
 * slot by slot. An input's cells for the whole block are laid out in one row beforehand, so that an
 * arrival only lengthens its queue.
 */
final class InputBufferedFastPath {
  private static final int LEAST_SLOTS = 16;

  private final Fifos fifos;
  private final Rng random;
  private final int capacity;

  /** Each output's highest bid; 0 between slots, unless the output is stopped. */
  private final long[] best;

  private final long[] bids;

  /** The cells that this slot leaves in each queue that has made a bid. */
  private final int[] remaining;

  private final long[] offered;

  /** Where in {@link #rows} each input's head is. */
  private final int[] head;

  private final int[] tail;
  private long[] rows = new long[0];

  InputBufferedFastPath(Fifos fifos, long[] best, int capacity, Rng random) {
    this.fifos = fifos;
    this.best = best;
    this.capacity = capacity;
    this.random = random;
    bids = new long[fifos.held.length];
    head = new int[bids.length];
    offered = new long[bids.length];
    remaining = new int[bids.length];
    tail = new int[bids.length];
  }

  /** The work at a block's two ends must be small beside its cells. */
  boolean suits(Arrivals block, Departures departures) {
    return block.slots() >= LEAST_SLOTS
        && 2 * (fifos.total + head.length) < block.count
        && !departures.needsOrder();
  }

  /**
   * Runs the slots before the first in which an input may overflow, and returns how many those are.
   */
  int run(Arrivals block, Departures departures) {

    long[] out = departures.reserve(fifos.total + block.count + 1);
    int sent = departures.reserved();
    layOut(block);
    int index = 0;
    for (int from = 0;
        index < block.slots() && arrive(block.cells, from, block.end(index));
        from = block.end(index++)) {
      bid();
      int bidders = fifos.busyCount;
      sent = contest(block.firstSlot() + index, out, sent);
      departures.lengths.addAll(remaining, bidders);
    }
    departures.commit(sent - departures.reserved(), block.firstSlot());
    fifos.replace(rows, head);

    return index;
  }

  private void layOut(Arrivals block) {
    if (rows.length <= fifos.total + block.count) {
      rows = new long[2 * (fifos.total + block.count)];
    }
    long[] cells = block.cells;
    long[] all = rows;
    int[] ends = tail;
    Arrays.fill(ends, 0);
    for (int at = 0; at < block.count; at++) {
      ends[Cell.input(cells[at])]++;
    }
    for (int input = 0, start = 0; input < ends.length; input++) {
      head[input] = start;
      for (int place = 0; place < fifos.held[input]; place++) {
        all[start++] = fifos.peek(input, place);
      }
      int coming = ends[input];
      ends[input] = start;
      start += coming;
    }
    for (int at = 0; at < block.count; at++) {
      all[ends[Cell.input(cells[at])]++] = cells[at];
    }
  }

  /** Lets a slot's cells join their queues, unless one would be too long. */
  private boolean arrive(long[] cells, int from, int to) {
    int[] lengths = fifos.held;
    int[] busy = fifos.busy;
    int count = fifos.busyCount;
    int room = capacity - 1;
    int negativeIfFull = 0;
    for (int at = from; at < to; at++) {
      int input = Cell.input(cells[at]);
      int held = lengths[input]++;
      busy[count] = input;
      count += Bits.isZero(held);
      negativeIfFull |= room - held;
    }
    if (negativeIfFull < 0) {
      for (int at = from; at < to; at++) {
        lengths[Cell.input(cells[at])]--;
      }
      return false;
    }
    fifos.busyCount = count;
    return true;
  }

  private void bid() {
    int[] busy = fifos.busy;
    int[] heads = head;
    long[] all = rows;
    long[] highest = best;
    long[] made = bids;
    long[] cells = offered;
    for (int at = 0, count = fifos.busyCount; at < count; at++) {
      int input = busy[at];
      long cell = all[heads[input]];
      long bid = Bid.of(0, input, random);
      cells[at] = cell;
      made[at] = bid;
      highest[Cell.output(cell)] = Bits.max(highest[Cell.output(cell)], bid);
    }
  }

  /** Writes the winners' departures from {@code first} on, and returns the index after them. */
  private int contest(long slot, long[] out, int first) {
    int[] busy = fifos.busy;
    int[] lengths = fifos.held;
    int[] heads = head;
    long[] cells = offered;
    long[] highest = best;
    long[] made = bids;

    int count = fifos.busyCount;
    int sent = first;
    int kept = 0;
    for (int at = 0; at < count; at++) {
      long cell = cells[at];
      int input = Cell.input(cell);
      long top = highest[Cell.output(cell)];
      int won = 1 - (int) Bits.any(made[at] ^ top);
      int left = lengths[input] - won;
      highest[Cell.output(cell)] = top & (won - 1);
      heads[input] += won;
      lengths[input] = left;
      remaining[at] = left;
      out[sent] = Cell.departure(cell, slot);
      sent += won;
      busy[kept] = input;
      kept += Bits.isPositive(left);
    }
    fifos.busyCount = kept;

    return sent;
  }
}
