package org.cellsim.internal.model.network;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;

/**
 * Makes a block of the cells that reach a bank, with each slot's cells in random order.
 *
 * <p>The order in which earlier banks hand their cells over depends on where blocks end. So the
 * cells from links are first sorted by slot and input, and only then shuffled.
 */
final class Inbox {
  /** The most slots times inputs in a block. */
  static final int MOST_PLACES = 1 << 16;

  final Arrivals block = new Arrivals();

  /** The slots from each cell's arrival to the end of the block, added up. */
  long slotsOffLinks;

  private final boolean shuffles;

  // By slot and input: a cell, and a bit that tells whether there is one.
  private long[] grid = new long[0];
  private long[] taken = new long[0];

  // By slot: the index of its first cell in the block, and of its next one.
  private final int[] starts = new int[Cell.SPAN];
  private final int[] next = new int[Cell.SPAN];
  private long[] draws = new long[0];

  /** For each lane from hosts, the index after the cells of this block. */
  private int[] ends = new int[0];

  private int fromLinks;

  /**
   * Whether a link can bring several cells in a slot. Every block is then one slot, and needs no
   * sorting.
   */
  private final boolean crowded;

  private final Arrivals unsorted = new Arrivals();

  /**
   * For {@link #restoreOrder}: by input its next cell in {@link #unsorted}, and by cell the one
   * after it.
   */
  private int[] nextOfInput = new int[0];

  private int[] following = new int[0];

  Inbox(boolean shuffles, boolean crowded) {
    this.crowded = crowded;
    this.shuffles = shuffles;
  }

  /** Fills {@link #block}. See {@link Channel#gather} for {@code mostSkew}. */
  void collect(Bank bank, long first, int slots, int mostSkew) {
    int words = Bits.words(slots << bank.inputBits);
    if (taken.length < words) {
      taken = new long[2 * words];
      grid = new long[Long.SIZE * taken.length];
    }
    Arrays.fill(next, 0, slots, 0);
    fromLinks = 0;
    slotsOffLinks = 0;
    for (Channel lane : bank.fromLinks.lanes) {
      sortFromLinks(lane, first, slots, bank.inputBits, mostSkew);
    }
    countFromHosts(bank.fromHosts.lanes, first, slots, mostSkew);
    openSlots(first, slots);
    if (draws.length < block.count) {
      draws = new long[2 * block.count];
    }
    if (shuffles) {
      bank.order.fill(draws, block.count);
    }
    for (int word = 0; word < words && fromLinks > 0; word++) {
      for (long bits = taken[word]; bits != 0; bits &= bits - 1) {
        int place = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
        deal(grid[place], place >>> bank.inputBits);
      }
      taken[word] = 0;
    }
    for (int at = 0; at < unsorted.count; at++) {
      deal(unsorted.cells[at], 0);
    }
    restoreOrder(bank.inputs);
    for (int lane = 0; lane < bank.fromHosts.lanes.length; lane++) {
      Channel hosts = bank.fromHosts.lanes[lane];
      for (int at = hosts.head; at < ends[lane]; at++) {
        deal(hosts.items[at], (int) (hosts.dues[at] - first));
      }
      hosts.removeUpTo(ends[lane]);
    }
  }

  private void countFromHosts(Channel[] lanes, long first, int slots, int mostSkew) {
    if (ends.length < lanes.length) {
      ends = new int[lanes.length];
    }
    for (int lane = 0; lane < lanes.length; lane++) {
      ends[lane] = lanes[lane].gather(first + slots, mostSkew);
      for (int at = lanes[lane].head; at < ends[lane]; at++) {
        int index = (int) (lanes[lane].dues[at] - first);
        next[index]++;
        slotsOffLinks += slots - index;
      }
    }
  }

  private void sortFromLinks(Channel links, long first, int slots, int inputBits, int mostSkew) {
    int to = links.gather(first + slots, mostSkew);
    long[] cells = links.items;
    long[] dues = links.dues;
    long off = 0;
    for (int at = links.head; at < to; at++) {
      int index = (int) (dues[at] - first);
      int place = index << inputBits | Cell.input(cells[at]);
      if (crowded) {
        unsorted.add(cells[at]);
      } else {
        grid[place] = cells[at];
        taken[place >>> 6] |= 1L << place;
      }
      next[index]++;
      off += slots - index;
    }
    fromLinks += to - links.head;
    slotsOffLinks += off;
    links.removeUpTo(to);
  }

  /** Turns the counts of the slots into their places. */
  private void openSlots(long first, int slots) {
    block.clear(first);
    int count = 0;
    for (int index = 0; index < slots; index++) {
      starts[index] = count;
      count += next[index];
      next[index] = starts[index];
      block.endSlotAt(count);
    }
    block.reserve(count);
    block.count = count;
  }

  /** Gives a cell a place among those that its slot has so far. A draw of 0 gives it the last. */
  private void deal(long cell, int index) {
    long[] cells = block.cells;
    int last = next[index]++;
    int other = last - Bits.below((int) draws[last], last + 1 - starts[index]);
    cells[last] = cells[other];
    cells[other] = cell;
  }

  /**
   * After the shuffle, puts each link's cells back in their order of arrival, in the places that
   * they drew.
   */
  private void restoreOrder(int inputs) {
    if (unsorted.count > 1) {
      if (nextOfInput.length < inputs) {
        nextOfInput = new int[inputs];
      }
      if (following.length < unsorted.count) {
        following = new int[2 * unsorted.count];
      }
      for (int at = unsorted.count - 1; at >= 0; at--) {
        int input = Cell.input(unsorted.cells[at]);
        following[at] = nextOfInput[input];
        nextOfInput[input] = at;
      }
      for (int at = 0; at < unsorted.count; at++) {
        int input = Cell.input(block.cells[at]);
        block.cells[at] = unsorted.cells[nextOfInput[input]];
        nextOfInput[input] = following[nextOfInput[input]];
      }
    }
    unsorted.count = 0;
  }
}
