package org.cellsim.internal.model.switches;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;

/**
 * Runs a whole block of an output-buffered switch in one pass over its cells, with the same counts
 * as slot by slot. In a FIFO that never stops, a cell's departure is known when it is admitted, so
 * only the cells that outlast the block are ever queued.
 */
final class OutputBufferedFastPath {
  private static final int LEAST_SLOTS = 16;

  private final int lag;
  private final int mostAhead;

  /** For each output, the first slot of the block that no cell has booked, less the lag. */
  private final int[] free;

  private long[] leftOver = new long[0];

  /** Not for arrivals-first, where a leaving cell takes space. */
  OutputBufferedFastPath(SwitchSpec spec) {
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
    int kept = book(block, lengths, departures);
    queues.pushAll(leftOver, 0, kept, false);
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

  /** Delivers or drops the block's cells, and returns how many are left over. */
  private int book(Arrivals block, long[] lengths, Departures departures) {
    if (leftOver.length < block.count) {
      leftOver = new long[2 * block.count];
    }
    long[] cells = block.cells;
    long[] later = leftOver;
    int[] booked = free;
    int count = block.count;
    long[] out = departures.reserve(count);
    int sent = departures.reserved();
    long first = block.firstSlot();
    int lastStart = block.slots() - 1 - lag;
    int limit = mostAhead;
    int least = lag;
    int kept = 0;
    int lost = 0;
    int from = bookWhileSent(block, out, sent);
    for (int end = sent + from; sent < end; sent++) {
      lengths[Cell.delayInBlock(out[sent])]++;
    }
    for (int at = from; at < count; at++) {
      long cell = cells[at];
      int output = Cell.output(cell);
      int arrival = Cell.placeInBlock(cell, first);
      int ahead = Bits.atLeastZero(booked[output] - arrival);
      if (ahead > limit) {
        later[later.length - ++lost] = cell;
        continue;
      }
      booked[output] = arrival + ahead + 1;
      lengths[ahead + least]++;
      if (arrival + ahead <= lastStart) {
        out[sent++] = Cell.departureIn(cell, first + arrival + ahead + least);
      } else {
        later[kept++] = cell;
      }
    }
    departures.commit(sent - departures.reserved(), first);
    for (int at = later.length - lost; at < later.length; at++) {
      departures.drop(later[at], first + Cell.placeInBlock(later[at], first), DropCause.OVERFLOW);
    }
    return kept;
  }

  /**
   * Books cells up to the first that is dropped or outlasts the block, and returns how many. That
   * is nearly all of them, in a loop whose variables fit in registers.
   */
  private int bookWhileSent(Arrivals block, long[] out, int sent) {
    long[] cells = block.cells;
    int[] booked = free;
    long first = block.firstSlot();
    long lagged = first + lag;
    int limit = mostAhead;
    int lastStart = block.slots() - 1 - lag;
    int at = 0;
    for (int count = block.count; at < count; at++) {
      long cell = cells[at];
      int output = Cell.output(cell);
      int arrival = Cell.placeInBlock(cell, first);
      int start = Math.max(booked[output], arrival);
      if (start - arrival > limit || start > lastStart) {
        break;
      }
      booked[output] = start + 1;
      out[sent + at] = Cell.departureIn(cell, lagged + start);
    }
    return at;
  }
}
