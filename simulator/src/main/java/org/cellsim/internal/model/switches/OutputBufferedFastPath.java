package org.cellsim.internal.model.switches;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.jspecify.annotations.Nullable;

/**
 * Runs a whole block of an output-buffered switch in one pass over its cells, with the same counts
 * as slot by slot. In a FIFO that never stops, a cell's departure is known when it is admitted, so
 * only the cells that outlast the block are ever queued.
 */
final class OutputBufferedFastPath {
  private static final int LEAST_SLOTS = 16;

  /** The cells that are booked with care after one that is dropped or outlasts the block. */
  private static final int WARY_CELLS = 64;

  private final @Nullable Discard discard;
  private final int capacity;
  private final int lag;
  private final int mostAhead;

  /** For each output, the first slot of the block that no cell has booked, less the lag. */
  private final int[] free;

  /** The cells that outlast the block. */
  private long[] leftOver = new long[0];

  private int leftCount;

  /** Not for arrivals-first, where a leaving cell takes space. */
  OutputBufferedFastPath(SwitchSpec spec, @Nullable Discard discard) {
    // An infinite buffer loses nothing, so no rule has anything to do.
    this.discard = spec.buffer() == SwitchSpec.INFINITE ? null : discard;
    capacity = spec.buffer();
    lag = spec.timing() == Timing.SAME_SLOT ? 0 : 1;
    mostAhead = spec.buffer() - lag;
    free = new int[spec.outputs()];
  }

  /**
   * The work at a block's two ends must be small beside its cells, and no queue may outgrow a
   * histogram.
   */
  static boolean suits(Arrivals block, Fifos queues, Departures departures) {
    return block.slots() >= LEAST_SLOTS
        && queues.total + queues.length.length < block.count
        && 2 * block.count < Histogram.EXACT
        && !departures.needsOrder();
  }

  /**
   * A queue that a cell lifts past a length comes back to it at the end of exactly one slot, before
   * the block ends or after. So its end-of-slot lengths are the delays booked, plus those below its
   * first length, less those below its last.
   */
  void run(Arrivals block, Fifos queues, Departures departures) {
    long[] lengths = departures.lengths.counts(queues.total + block.count + 2);
    countBelow(queues, lengths, 1);
    sendHeld(block, queues, departures);
    book(block, lengths, departures);
    queues.pushAll(leftOver, 0, leftCount, false);
    countBelow(queues, lengths, -1);
  }

  private static void countBelow(Fifos queues, long[] lengths, int sign) {
    for (int at = 0; at < queues.busyCount; at++) {
      for (int length = queues.length[queues.busy[at]] - 1; length >= 0; length--) {
        lengths[length] += sign;
      }
    }
  }

  private void sendHeld(Arrivals block, Fifos queues, Departures departures) {
    for (int output = 0; output < free.length; output++) {
      free[output] = queues.length[output] - lag;
    }
    for (int index = 0; index < block.slots() && queues.total > 0; index++) {
      queues.deliverHeads(block.firstSlot() + index, departures);
    }
  }

  /** Delivers or drops the block's cells, but for those that are left over. */
  private void book(Arrivals block, long[] lengths, Departures departures) {
    if (leftOver.length < block.count) {
      leftOver = new long[2 * block.count];
    }
    leftCount = 0;
    long[] out = departures.reserve(block.count);
    int sent = departures.reserved();
    for (int at = 0; at < block.count; ) {
      int quick = bookWhileSent(block, at, out, sent);
      int to = Math.min(block.count, at + quick + WARY_CELLS);
      sent = bookEach(block, at + quick, to, out, sent + quick, lengths, departures);
      at = to;
    }
    for (int at = departures.reserved(); at < sent; at++) {
      lengths[Cell.delayInBlock(out[at])]++;
    }
    departures.commit(sent - departures.reserved(), block.firstSlot());
  }

  /** Books some cells of any fate, and returns the index in {@code out} after the delivered. */
  private int bookEach(
      Arrivals block,
      int from,
      int to,
      long[] out,
      int next,
      long[] lengths,
      Departures departures) {
    long[] cells = block.cells;
    int[] booked = free;
    long first = block.firstSlot();
    int lastStart = block.slots() - 1 - lag;
    int sent = next;
    for (int at = from; at < to; at++) {
      long cell = cells[at];
      int output = Cell.output(cell);
      int arrival = Cell.placeInBlock(cell, first);
      int ahead = Bits.atLeastZero(booked[output] - arrival);
      if (discard != null && !passes(discard, cell, ahead)) {
        departures.drop(cell, first + arrival, DropCause.DISCARDED);
      } else if (ahead > mostAhead) {
        departures.drop(cell, first + arrival, DropCause.OVERFLOW);
      } else {
        booked[output] = arrival + ahead + 1;
        if (arrival + ahead <= lastStart) {
          out[sent++] = Cell.departureIn(cell, first + arrival + ahead + lag);
        } else {
          leftOver[leftCount++] = cell;
          lengths[ahead + lag]++;
        }
      }
    }
    return sent;
  }

  /** Without a lag, the cell that leaves in this slot takes no space, be it this one or another. */
  private boolean passes(Discard rule, long cell, int ahead) {
    int held = Bits.atLeastZero(ahead + lag - 1);
    return rule.admits(cell, Cell.output(cell), held, (long) capacity + Bits.isZero(ahead + lag));
  }

  /**
   * Books cells up to the first that may be dropped or outlasts the block, and returns how many.
   * That is nearly all of them, in a loop whose variables fit in registers.
   */
  private int bookWhileSent(Arrivals block, int from, long[] out, int sent) {
    long[] cells = block.cells;
    int[] booked = free;
    long first = block.firstSlot();
    long lagged = first + lag;
    Discard rule = discard;
    int limit = rule == null ? mostAhead : Math.min(mostAhead, rule.threshold() - 1 - lag);
    boolean reserving = rule != null && rule.reserves();
    int lastStart = block.slots() - 1 - lag;
    int shift = sent - from;
    int at = from;
    for (int count = block.count; at < count; at++) {
      long cell = cells[at];
      int output = Cell.output(cell);
      int arrival = Cell.placeInBlock(cell, first);
      int start = Math.max(booked[output], arrival);
      if (start - arrival > limit
          || start > lastStart
          || (rule != null
              && (reserving
                  ? !rule.takesSpace(cell, output, limit - (start - arrival))
                  : rule.isDamaged(cell)))) {
        break;
      }
      booked[output] = start + 1;
      out[shift + at] = Cell.departureIn(cell, lagged + start);
    }
    return at - from;
  }
}
