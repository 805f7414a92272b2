package org.cellsim.internal.model.switches;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;

/**
 * Runs a whole block of output buffers under strict priority, with the same counts as slot by slot.
 * They hold and drop what FIFOs would. Each class in turn then books the slots that those above it
 * have left free.
 */
final class PriorityFastPath {
  private static final int LEAST_SLOTS = 16;

  /**
   * The words of an output's booked slots. No slot of the last is ever booked, so every search
   * ends.
   */
  private static final int WORDS = Cell.SPAN / Long.SIZE + 1;

  private final ClassQueues queues;
  private final int lag;
  private final int mostAhead;
  private final long[] booked;

  /** For each output, the first slot of the block that is left to the cells at hand. */
  private final int[] free;

  private final int classes;

  /** The admitted cells of the class at hand, and of those below it, in order of arrival. */
  private long[] cells = new long[0];

  private long[] lower = new long[0];
  private long[] lost = new long[0];
  private int count;
  private int lowerCount;

  /** Not for arrivals-first, where a leaving cell takes space. */
  PriorityFastPath(SwitchSpec spec, ClassQueues queues) {
    this.queues = queues;
    lag = spec.timing() == Timing.SAME_SLOT ? 0 : 1;
    mostAhead = spec.buffer() - lag;
    booked = new long[WORDS * spec.outputs()];
    free = new int[spec.outputs()];
    classes = spec.classes();
  }

  static boolean suits(Arrivals block, ClassQueues queues, Departures departures) {
    return block.slots() >= LEAST_SLOTS
        && queues.total + queues.held.length < block.count
        && 2 * block.count < Histogram.EXACT
        && !departures.needsOrder();
  }

  /** The lengths are counted as in {@link OutputBufferedFastPath}. */
  void run(Arrivals block, Departures departures) {
    long[] lengths = departures.lengths.counts(queues.total + block.count + 2);
    countBelow(lengths, 1);
    admit(block, lengths, departures);
    Arrays.fill(booked, 0);
    for (int each = 0; each < classes; each++) {
      sendHeld(each, block, departures);
      if (each > 0) {
        takeNext(each);
      }
      long[] out = departures.reserve(count);
      int kept =
          each == 0
              ? sendHighest(block, out, departures.reserved())
              : sendLower(each == classes - 1, block, out, departures.reserved());
      departures.commit(count - kept, block.firstSlot());
      for (int at = 0; at < kept; at++) {
        queues.push(cells[at]);
      }
    }
    queues.tidy();
    countBelow(lengths, -1);
  }

  private void countBelow(long[] lengths, int sign) {
    for (int held : queues.held) {
      for (int length = held - 1; length >= 0; length--) {
        lengths[length] += sign;
      }
    }
  }

  /**
   * Drops the cells that find no space, and sets those of the highest class apart from the others.
   */
  private void admit(Arrivals block, long[] lengths, Departures departures) {
    if (cells.length <= block.count) {
      cells = new long[2 * block.count];
      lower = new long[cells.length];
      lost = new long[cells.length];
    }
    for (int output = 0; output < free.length; output++) {
      free[output] = queues.held[output] - lag;
    }
    long[] arrivals = block.cells;
    long[] high = cells;
    long[] rest = lower;
    int low = 0;
    int[] booked = free;
    long first = block.firstSlot();
    int limit = mostAhead;
    int least = lag;
    int dropped = 0;
    for (int at = 0, all = block.count; at < all; at++) {
      long cell = arrivals[at];
      int arrival = Cell.placeInBlock(cell, first);
      int start = Math.max(booked[Cell.output(cell)], arrival);
      if (start - arrival > limit) {
        lost[dropped++] = cell;
      } else {
        booked[Cell.output(cell)] = start + 1;
        lengths[start - arrival + least]++;
        high[at - dropped - low] = cell;
        rest[low] = cell;
        low += Bits.isPositive(Cell.trafficClass(cell));
      }
    }
    for (int at = 0; at < dropped; at++) {
      departures.drop(lost[at], first + Cell.placeInBlock(lost[at], first), DropCause.OVERFLOW);
    }
    lowerCount = low;
    count = block.count - dropped - low;
  }

  /** Moves a class, the highest that is left, from {@link #lower} to {@link #cells}. */
  private void takeNext(int trafficClass) {
    long[] rest = lower;
    long[] taken = cells;
    if (trafficClass == classes - 1) {
      cells = rest;
      lower = taken;
      count = lowerCount;
      return;
    }
    int left = 0;
    for (int at = 0, all = lowerCount; at < all; at++) {
      long cell = rest[at];
      taken[at - left] = cell;
      rest[left] = cell;
      left += Bits.isLess(trafficClass, Cell.trafficClass(cell));
    }
    count = lowerCount - left;
    lowerCount = left;
  }

  private void sendHeld(int trafficClass, Arrivals block, Departures departures) {
    for (int output = 0; output < free.length; output++) {
      int slot = firstFree(output, 0);
      for (;
          slot < block.slots() && queues.length(output, trafficClass) > 0;
          slot = firstFree(output, slot + 1)) {
        booked[WORDS * output + (slot >> 6)] |= 1L << slot;
        departures.deliver(queues.removeHead(output, trafficClass), block.firstSlot() + slot);
      }
      free[output] = slot;
    }
  }

  /**
   * Writes departures from {@code sent} on, moves the cells that outlast the block to the front,
   * and returns how many those are. Nothing is in the way of the highest class, so it need not
   * search.
   */
  private int sendHighest(Arrivals block, long[] out, int sent) {
    long[] waiting = cells;
    long[] taken = booked;
    int[] next = free;
    long first = block.firstSlot();
    int least = lag;
    int kept = 0;
    for (int at = 0, all = count, slots = block.slots(); at < all; at++) {
      long cell = waiting[at];
      int output = Cell.output(cell);
      int slot = Math.max(next[output], Cell.placeInBlock(cell, first) + least);
      if (slot < slots) {
        taken[WORDS * output + (slot >> 6)] |= 1L << slot;
        next[output] = slot + 1;
        out[sent + at - kept] = Cell.departureIn(cell, first + slot);
      } else {
        waiting[kept++] = cell;
      }
    }
    return kept;
  }

  /** The same for any other class. The last need not mark its slots. */
  private int sendLower(boolean last, Arrivals block, long[] out, int sent) {
    long[] waiting = cells;
    int[] next = free;
    long first = block.firstSlot();
    int least = lag;
    int kept = 0;
    for (int at = 0, all = count, slots = block.slots(); at < all; at++) {
      long cell = waiting[at];
      int output = Cell.output(cell);
      int slot = firstFree(output, Math.max(next[output], Cell.placeInBlock(cell, first) + least));
      if (slot < slots) {
        if (!last) {
          booked[WORDS * output + (slot >> 6)] |= 1L << slot;
        }
        next[output] = slot + 1;
        out[sent + at - kept] = Cell.departureIn(cell, first + slot);
      } else {
        waiting[kept++] = cell;
      }
    }
    return kept;
  }

  private int firstFree(int output, int from) {
    int word = from >> 6;
    long open = ~booked[WORDS * output + word] & (-1L << from);
    while (open == 0) {
      open = ~booked[WORDS * output + ++word];
    }
    return word * Long.SIZE + Long.numberOfTrailingZeros(open);
  }
}
