package org.cellsim.internal.method.rare;

import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.method.task.WeightWindows;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * Puts the state of a system into a bin, by what decides how near some of its queues are to a loss.
 * The estimate is unbiased whatever the bins; they decide only how soon it is precise.
 */
interface Bins {
  static Bins of(SlottedSpec spec, int[] ports, WeightWindows.Grid grid) {
    SwitchSpec fabric = spec.fabric();
    return fabric.network() != null || fabric.pauses()
        ? new NetworkBins(spec, ports, grid)
        : fabric.dropsByAverage()
            ? new AverageBins(spec, ports, grid)
            : new Coordinates(spec, ports, grid);
  }

  int bin(Driver driver);

  /** Returns the cells that the queue which is nearest to a loss holds and awaits. */
  int nearness(Driver driver);

  /** Returns about how many queues move the prospects of a path at once. */
  default double queuesInPlay() {
    return 1;
  }
}
