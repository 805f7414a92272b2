package org.cellsim.internal.switches;

import java.util.function.LongConsumer;
import org.cellsim.internal.cell.Bits;
import org.cellsim.internal.cell.Cell;
import org.cellsim.internal.cell.Histogram;
import org.cellsim.internal.cell.Meter;
import org.cellsim.internal.cell.Rng;
import org.cellsim.internal.cell.Surroundings;

/**
 * A crossbar with one FIFO at each input. With a window of w, an input whose head cell loses tries
 * its second cell on the outputs still free, and so on for w rounds (Hluchyj and Karol, 1988).
 */
final class InputBuffered extends InputQueued {
  /** A bid is a priority, then random bits for ties, then the input, so that no two are equal. */
  private static final int TIE_BITS = 22;

  private static final int INPUT_BITS = 14;
  private static final long TAKEN = Long.MAX_VALUE;

  private final Fifos fifos;
  private final Selection selection;
  private final Saturation saturation;
  private final Rng random;
  private final int window;
  private final transient long[] best;
  private final transient long[] bids;
  private final transient int[] wanted;
  private final transient int[] losers;
  private final transient int[] winners;
  private final transient int[] taken;
  private transient boolean untidy;

  InputBuffered(Surroundings setup, Selection selection, Saturation saturation) {
    super(setup.fabric());
    fifos = new Fifos(setup.inputs());
    this.selection = selection;
    this.saturation = saturation;
    random = setup.random();
    window = (int) setup.choice().numberOr("window", 1);
    best = new long[setup.outputs()];
    bids = new long[setup.inputs()];
    wanted = new int[setup.inputs()];
    losers = new int[setup.inputs()];
    winners = new int[setup.inputs() + 1];
    taken = new int[setup.inputs()];
  }

  @Override
  void transfer(long slot, Meter meter) {
    int[] rivals = fifos.busy;
    int count = fifos.busyCount;
    int matched = 0;
    for (int place = 0; count > 0; place++) {
      int won = contest(rivals, count, place, slot);
      for (int at = 0; at < won; at++) {
        long cell = fifos.remove(winners[at], place);
        selection.won(cell);
        best[Cell.output(cell)] = TAKEN;
        taken[matched++] = (int) cell;
        cross(cell, slot, meter);
      }
      count = place + 1 < window ? losersWithMore(rivals, count, won, place + 1) : 0;
      rivals = losers;
    }
    fifos.tidy();
    for (int at = 0; at < matched; at++) {
      best[Cell.output(taken[at])] = 0;
      int input = Cell.input(taken[at]);
      if (saturation.feeds(input)) {
        fifos.push(input, saturation.refill(input, slot, meter));
      }
    }
  }

  /**
   * Lets the cells at {@code place} bid for their outputs, lists the winners, and returns how many.
   */
  private int contest(int[] rivals, int count, int place, long slot) {
    for (int at = 0; at < count; at++) {
      int input = rivals[at];
      long cell = fifos.peek(input, place);
      long priority = selection.priority(cell, fifos.length[input], slot);
      long bid =
          ((priority << TIE_BITS | random.nextLong() >>> (64 - TIE_BITS)) << INPUT_BITS) | input;
      int output = Cell.output(cell);
      bids[at] = bid;
      wanted[at] = output;
      best[output] = Bits.max(best[output], bid);
    }
    int won = 0;
    for (int at = 0; at < count; at++) {
      winners[won] = rivals[at];
      won += 1 - Bits.isLess(bids[at], best[wanted[at]]);
    }
    return won;
  }

  private int losersWithMore(int[] rivals, int count, int won, int place) {
    int kept = 0;
    for (int at = 0, winner = 0; at < count; at++) {
      int input = rivals[at];
      if (winner < won && winners[winner] == input) {
        winner++;
      } else if (fifos.length[input] > place) {
        losers[kept++] = input;
      }
    }
    return kept;
  }

  @Override
  void enqueue(long[] cells, int from, int to) {
    for (int at = from; at < to; at++) {
      fifos.push(Cell.input(cells[at]), cells[at]);
    }
  }

  @Override
  boolean withdraw(long cell) {
    int input = Cell.input(cell);
    if (fifos.peek(input, fifos.length[input] - 1) != cell) {
      return false;
    }
    fifos.removeLast(input);
    untidy = true;
    return true;
  }

  @Override
  void saturate(long slot, Meter meter) {
    for (int input = 0; input < fifos.length.length; input++) {
      while (saturation.feeds(input) && fifos.length[input] < window) {
        fifos.push(input, saturation.refill(input, slot, meter));
      }
    }
  }

  @Override
  void endSlot(Histogram lengths) {
    if (untidy) {
      fifos.tidy();
      untidy = false;
    }
    fifos.recordLengths(lengths);
  }

  @Override
  int queued() {
    return fifos.total;
  }

  @Override
  void forEachQueued(LongConsumer action) {
    fifos.forEach(action);
  }

  @Override
  void block(int output, boolean blocked) {
    best[output] = blocked ? TAKEN : 0;
  }

  @Override
  public int[] queueLengths() {
    return fifos.length;
  }
}
