package org.cellsim.validation.internal.model;

import java.util.stream.IntStream;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.validation.internal.math.Laws;

/** One FIFO that sends a cell a slot: its rule, and its steady state under independent batches. */
public record Fifo(int capacity, Timing timing) {
  /** A load this close to 1 is 1, rounded. */
  public static final double CRITICAL = 1 - 1e-12;

  private static final int MAX_LISTED = 100_000;
  private static final double MAX_WORK = 2e9;
  private static final double RESCALE_ABOVE = 1e100;

  public static Fifo of(SwitchSpec fabric) {
    return new Fifo(fabric.buffer(), fabric.timing());
  }

  /** Returns how many arrivals fit in a slot that starts with {@code held} cells. */
  public long room(int held) {
    return (long) capacity - (timing == Timing.ARRIVALS_FIRST ? held : remaining(held));
  }

  /** Returns the cells held at the end of the slot. */
  public int next(int held, int arrivals) {
    return (int) Math.max(0, remaining(held) + Math.min(arrivals, room(held)));
  }

  /** The old cells that stay; -1 when the slot's departure is still open to a new cell. */
  private int remaining(int held) {
    return timing == Timing.SAME_SLOT ? held - 1 : Math.max(0, held - 1);
  }

  /** Returns the steady state when every slot brings an independent batch with this law. */
  public Port solve(double[] batch) {
    double load = Laws.mean(batch);
    if (capacity == SwitchSpec.INFINITE && batch.length > 2) {
      return load > CRITICAL ? Port.overloaded(load) : unlimited(batch, load);
    }
    // Single arrivals never queue, so an infinite buffer behaves as a small one.
    Fifo finite = capacity == SwitchSpec.INFINITE ? new Fifo(2, timing) : this;
    double[] law = finite.occupancy(batch);
    double[] excess = Laws.excess(batch);
    double lost = 0;
    for (int held = 0; held < law.length; held++) {
      lost += law[held] * Laws.at(excess, finite.room(held));
    }
    return Port.fifo(load, lost, law, timing);
  }

  /** Returns the occupancy law of a finite buffer, by balancing the crossings of each level. */
  public double[] occupancy(double[] batch) {
    Unmet.unless(
        capacity <= 5_000_000 && (double) capacity * batch.length <= MAX_WORK,
        "a buffer of at most 5 million cells, and 2e9 for buffer times largest batch");
    double[] atLeast = Laws.atLeast(batch);
    double[] law = new double[capacity + 1];
    law[0] = 1;
    int first = 0;
    for (int level = 1; level <= capacity; level++) {
      double up = crossings(law, atLeast, level);
      double down = room(level) == 0 ? 1 : batch[0];
      if (up < Double.MIN_NORMAL) {
        break;
      }
      if (up > down * RESCALE_ABOVE) {
        for (int held = first; held < level; held++) {
          law[held] *= down / up;
        }
        while (first < level && law[first] == 0) {
          first++;
        }
        law[level] = 1;
      } else {
        law[level] = up / down;
      }
    }
    return Laws.normalized(law);
  }

  /** Returns the rate of steps from below {@code level} to it or above. */
  private double crossings(double[] law, double[] atLeast, int level) {
    double up = 0;
    for (int held = Math.max(0, level - atLeast.length); held < level; held++) {
      int needed = level - remaining(held);
      if (needed <= room(held)) {
        up += law[held] * Laws.at(atLeast, needed);
      }
    }
    return up;
  }

  /** The means are closed forms, so they hold also where the law is too long to list. */
  private Port unlimited(double[] batch, double load) {
    double[] atLeast = Laws.atLeast(batch);
    double[] law = new double[(int) Math.min(MAX_LISTED, MAX_WORK / 10 / batch.length)];
    boolean sameSlot = timing == Timing.SAME_SLOT;
    law[0] = (1 - load) / (sameSlot ? batch[0] : 1);
    for (int level = 1; level < law.length && law[level - 1] > Laws.LISTED; level++) {
      law[level] = crossings(law, atLeast, level) / batch[0];
    }
    law = Laws.trim(law, 0);
    double pairs =
        IntStream.range(2, batch.length).mapToDouble(k -> k * (k - 1.0) * batch[k]).sum();
    double delay = pairs / (2 * load * (1 - load)) + (sameSlot ? 0 : 1);
    double[] delays = Laws.scaled(law, 1 / load);
    delays[0] = sameSlot ? law[0] * atLeast[1] / load : 0;
    return new Port(load, 0, load, load * delay, delay, law, delays);
  }
}
