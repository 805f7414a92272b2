package org.cellsim.internal.model.hosts;

import org.apache.commons.rng.core.source64.SplitMix64;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.spec.Fanout;

/** Draws the outputs of a multicast cell from a seed, so that all cells of a burst get the same. */
final class FanoutDraws {
  private final Fanout fanout;

  /** The outputs to draw from. Each draw puts them back in this order. */
  private final int[] pool;

  private final int[] swaps;

  FanoutDraws(Fanout fanout) {
    this.fanout = fanout;
    pool = fanout.outputs().stream().mapToInt(Integer::intValue).toArray();
    swaps = new int[pool.length];
  }

  /**
   * Writes distinct outputs in random order, and returns how many; 0 for a cell that is unicast.
   */
  int draw(long seed, int[] outputs) {
    SplitMix64 random = new SplitMix64(seed);
    if (fanout.share() < 1 && uniform(random) >= fanout.share()) {
      return 0;
    }
    int count = fanout.count() > 0 ? fanout.count() : drawCount(random);
    for (int at = 0; at < count; at++) {
      swaps[at] = at + Bits.below((int) random.next(), pool.length - at);
      swap(at);
      outputs[at] = pool[at];
    }
    for (int at = count - 1; at >= 0; at--) {
      swap(at);
    }
    return count;
  }

  private void swap(int at) {
    int output = pool[at];
    pool[at] = pool[swaps[at]];
    pool[swaps[at]] = output;
  }

  /** Finds the first output that is chosen, given that one is, and then tries each later one. */
  private int drawCount(SplitMix64 random) {
    double logOfMiss = StrictMath.log1p(-fanout.probability());
    int first =
        (int)
            (StrictMath.log1p(uniform(random) * StrictMath.expm1(pool.length * logOfMiss))
                / logOfMiss);
    int count = 1;
    for (int at = first + 1; at < pool.length; at++) {
      count += uniform(random) < fanout.probability() ? 1 : 0;
    }
    return count;
  }

  private static double uniform(SplitMix64 random) {
    return (random.next() >>> 11) * 0x1p-53;
  }
}
