package org.cellsim.internal.method.rare;

import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.method.task.WeightWindows;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.SlottedSpec;

/**
 * The bins of a policy that drops by a slow average, such as RED: how near the highest average is
 * to the first drop, and the length of its queue, which moves that average.
 */
final class AverageBins implements Bins {
  /** The levels from an empty queue to the first drop. */
  static final int LEVELS_TO_DROP = 48;

  private final int[] ports;
  private final int width;
  private final BurstCounts bursts;

  AverageBins(SlottedSpec spec, int[] ports, WeightWindows.Grid grid) {
    this.ports = ports;
    width = grid.width();
    bursts = new BurstCounts(spec, width, group -> true);
  }

  private int nearest(Switch fabric) {
    int nearest = ports[0];
    for (int port : ports) {
      nearest = fabric.pressure(port) > fabric.pressure(nearest) ? port : nearest;
    }
    return nearest;
  }

  @Override
  public int bin(Driver driver) {
    int port = nearest(driver.fabric);
    bursts.count(driver.traffic);
    return Coordinates.triple(
        Coordinates.level((int) (LEVELS_TO_DROP * driver.fabric.pressure(port)), 1),
        Coordinates.level(driver.fabric.queueLengths()[port] + bursts.asCells(port), width),
        bursts.coordinates(driver.traffic, port));
  }

  @Override
  public int nearness(Driver driver) {
    return driver.fabric.queueLengths()[nearest(driver.fabric)];
  }
}
