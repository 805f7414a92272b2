package org.cellsim.internal.model.switches.output;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.switches.parts.Discard;
import org.cellsim.internal.model.switches.parts.Fifos;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/**
 * The fast path of FIFOs. In a FIFO that never stops, a cell's departure is known when it is
 * admitted, so only the cells that outlast the block are ever queued.
 */
final class FifoFastPath extends FastPath {
  /** The cells that are booked with care after one that is dropped or outlasts the block. */
  private static final int WARY_CELLS = 64;

  private final @Nullable Discard discard;
  private final int capacity;

  /** The cells that outlast the block. */
  private long[] leftOver = new long[0];

  private int leftCount;

  FifoFastPath(SwitchSpec spec, Fifos queues, @Nullable Discard discard) {
    super(spec, queues);

    // An infinite buffer loses nothing, so no rule has anything to do.
    this.discard = spec.infinite() ? null : discard;
    capacity = spec.buffer();
  }

  @Override
  void serve(Arrivals block, long[] lengths, Departures departures) {
    queues.deliverFor(block.firstSlot(), block.slots(), departures);
    book(block, lengths, departures);
    queues.pushAll(leftOver, 0, leftCount, false);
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
          out[sent++] = Cell.departure(cell, first + arrival + ahead + lag);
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
      out[shift + at] = Cell.departure(cell, lagged + start);
    }
    return at - from;
  }
}
