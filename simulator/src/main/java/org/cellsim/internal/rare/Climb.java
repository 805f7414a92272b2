package org.cellsim.internal.rare;

import java.util.Arrays;
import java.util.stream.IntStream;

/** What a pilot run saw of the importance, and the levels that follow from it. */
final class Climb implements Splitting.Observer {
  /** The share of the time spent above the first level. */
  private static final double FIRST_TAIL = 0.25;

  // A level is placed only where the tail rests on this much evidence.
  private static final int LEAST_CROSSINGS = 25;
  private static final int LEAST_SLOTS = 60;

  private double[] weightAt = new double[64];
  private long[] slotsAt = new long[64];

  /** Upward crossings of each value, as the difference from those of the value below. */
  private long[] crossingSteps = new long[64];

  private double weight;
  private double lossWeight;
  private long lossSlots;

  @Override
  public void slot(int before, int importance, int level, boolean lost) {
    if (importance + 2 > weightAt.length) {
      weightAt = Arrays.copyOf(weightAt, 2 * importance + 2);
      slotsAt = Arrays.copyOf(slotsAt, weightAt.length);
      crossingSteps = Arrays.copyOf(crossingSteps, weightAt.length);
    }
    double share = Math.scalb(1.0, -level);
    weight += share;
    weightAt[importance] += share;
    slotsAt[importance]++;
    if (importance > before) {
      crossingSteps[before + 1]++;
      crossingSteps[importance + 1]--;
    }
    if (lost) {
      lossWeight += share;
      lossSlots++;
    }
  }

  /** Returns how many slots with a loss were simulated. */
  long lossSlots() {
    return lossSlots;
  }

  /** Returns the probability that a slot has a loss. */
  double lossChance() {
    return lossWeight / weight;
  }

  /** Returns the probability of being above the level with this index. */
  static double tailAt(int level) {
    return Math.scalb(FIRST_TAIL, -level);
  }

  /**
   * Returns a level wherever the tail halves, as far as it is known and at least {@code leastTail}.
   */
  int[] levels(double leastTail) {
    double[] tail = new double[weightAt.length + 1];
    long[] slots = new long[weightAt.length + 1];
    for (int value = weightAt.length - 1; value >= 0; value--) {
      tail[value] = tail[value + 1] + weightAt[value] / weight;
      slots[value] = slots[value + 1] + slotsAt[value];
    }
    IntStream.Builder levels = IntStream.builder();
    long crossings = 0;
    for (int value = 1, count = 0;
        value < weightAt.length && slots[value] >= LEAST_SLOTS;
        value++) {
      crossings += crossingSteps[value];
      for (;
          crossings >= LEAST_CROSSINGS
              && tail[value] <= tailAt(count)
              && tailAt(count) >= leastTail;
          count++) {
        levels.add(value);
      }
    }
    return levels.build().toArray();
  }
}
