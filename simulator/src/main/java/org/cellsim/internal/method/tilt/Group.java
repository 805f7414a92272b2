package org.cellsim.internal.method.tilt;

import org.apache.commons.math3.util.FastMath;
import org.cellsim.internal.method.task.Tilt;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.TrafficSpec;

/** Sources that are alike, whose arrivals over a whole path can be drawn with a tilt. */
interface Group {
  /** The sources under one tilt. */
  interface Tilted {
    /** Draws their cells, with the tilt's window beginning in slot {@code from}. */
    void draw(Cells cells, int from, Rng random);

    /**
     * For each window, adds the logarithm of how many times likelier it makes the cells that the
     * group drew last, whichever tilt drew them.
     */
    void addLogRatios(Windows windows, double[] sums);
  }

  /** The first slots of the windows that a tilt may choose, at even steps. */
  record Windows(int first, int step, int count) {
    int from(int index) {
      return first + index * step;
    }

    /** Returns how many of them begin before a slot. */
    int before(int slot) {
      return slot <= first ? 0 : Math.min(count, (slot - first - 1) / step + 1);
    }
  }

  static Group of(TrafficSpec sources) {
    return sources.bursty() ? new OnOffGroup(sources) : new MemorylessGroup(sources);
  }

  /**
   * Returns about ln E exp(strength × the cells in a window). It only serves to choose the tilts.
   */
  double cumulant(double strength, int window);

  /** Returns the cells a slot that come in ways which no tilt favours. */
  double strayRate();

  Tilted under(Tilt tilt);

  /** Draws the failures before a success, given the logarithm of the chance of a failure. */
  static long failures(double logOfFailure, Rng random) {
    return (long) Math.min(0x1p60, FastMath.log(1 - random.nextDouble()) / logOfFailure);
  }
}
