package org.cellsim.internal.model.switches.output;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.switches.parts.Fifos;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;

/**
 * Runs a whole block of output buffers at once, with the same counts as slot by slot. It needs
 * outputs that are all open, and a timing in which a leaving cell takes no space.
 */
abstract class FastPath {
  private static final int LEAST_SLOTS = 16;

  final Fifos queues;

  /** The least delay: 0 under same-slot timing, else 1. */
  final int lag;

  /** The most cells that an admitted one can find at its output. */
  final int mostAhead;

  /** For each output, the first slot of the block that no cell has booked. */
  final int[] free;

  /** The length of each queue when the block began. */
  private final int[] before;

  FastPath(SwitchSpec spec, Fifos queues) {
    this.queues = queues;
    lag = spec.timing() == Timing.SAME_SLOT ? 0 : 1;
    mostAhead = spec.buffer() - lag;
    free = new int[spec.outputs()];
    before = new int[free.length];
  }

  /**
   * The work for each output must be small beside the block's cells, and no queue may outgrow a
   * histogram.
   */
  final boolean suits(Arrivals block, Departures departures) {
    return block.slots() >= LEAST_SLOTS
        && free.length < block.count
        && longest() + block.count + 2 < Histogram.EXACT
        && !departures.needsOrder();
  }

  private int longest() {
    int longest = 0;
    for (int at = 0; at < queues.busyCount; at++) {
      longest = Math.max(longest, queues.held[queues.busy[at]]);
    }
    return longest;
  }

  /**
   * The lengths at the ends of slots are counted without visiting the slots. Each rise of a queue
   * past a length is matched by one slot that ends at that length. So their histogram is that of
   * the FIFO delays, corrected for the queues at both ends of the block.
   */
  final void run(Arrivals block, Departures departures) {
    long[] lengths = departures.lengths.counts(longest() + block.count + 2);
    for (int output = 0; output < free.length; output++) {
      before[output] = queues.held[output];
      free[output] = before[output] - lag;
    }
    serve(block, lengths, departures);
    for (int output = 0; output < free.length; output++) {
      int after = queues.held[output];
      int sign = Integer.signum(before[output] - after);
      for (int length = Math.min(before[output], after);
          length < Math.max(before[output], after);
          length++) {
        lengths[length] += sign;
      }
    }
  }

  /** Delivers, drops or queues every cell, and counts in {@code lengths} the delays of a FIFO. */
  abstract void serve(Arrivals block, long[] lengths, Departures departures);
}
