package org.cellsim.internal.method.task;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * How the paths of one splitting run are weighted, as its pilot run has learnt.
 *
 * @param ports the queues whose loss it is after
 * @param served those of them that lose enough for it to give their own loss too
 * @param grid how states are put into bins
 * @param weights for each of the {@code bins}, the weight that a path should have there; 0 for a
 *     bin of the base, where excursions start and end
 * @param slots of the unsplit path, per replication
 * @param belowFloor whether the pilot reached the smallest probability of interest and saw no loss
 * @param tilts by which whole paths are drawn, if there are no bins to split them by
 */
public record WeightWindows(
    int[] ports,
    int[] served,
    Grid grid,
    int[] bins,
    double[] weights,
    long slots,
    boolean belowFloor,
    List<Tilt> tilts)
    implements Serializable {
  /** A probability this far below the one that paths are steered to is out of their reach. */
  public static final double NEGLECTED = 0.1;

  /**
   * The scale of the bins.
   *
   * @param interval the slots between two looks at a path
   * @param width the cells to a level
   * @param knee the length from which a queue counts as long
   * @param usual the mean length of a queue
   * @param checked a level that a plain run reaches often enough to check the weights by
   * @param trafficClass the one whose loss the run is after, or -1 for all
   */
  public record Grid(int interval, int width, int knee, double usual, int checked, int trafficClass)
      implements Serializable {}

  /** Returns the weighting of a multiplexer's tilted paths, which measure so many slots in all. */
  public static WeightWindows tilted(List<Tilt> tilts, long slots, boolean belowFloor) {
    return new WeightWindows(
        new int[1],
        new int[1],
        new Grid(1, 1, 0, 0, 0, -1),
        new int[0],
        new double[0],
        slots,
        belowFloor,
        tilts);
  }

  /** Tells whether the paths are split, and not tilted. */
  public boolean splits() {
    return bins.length > 0;
  }

  /** Returns all that decides what a replication counts. */
  String recipe() {
    return Arrays.deepToString(
            new Object[] {
              ports,
              served,
              new long[] {
                grid.interval,
                grid.width,
                grid.knee,
                Double.doubleToLongBits(grid.usual),
                grid.checked
              },
              bins,
              Arrays.stream(weights).mapToLong(Double::doubleToLongBits).toArray(),
              slots
            })
        + (grid.trafficClass < 0 ? "" : " class " + grid.trafficClass)
        + (splits()
            ? ""
            : tilts.stream()
                .flatMapToDouble(
                    tilt -> DoubleStream.of(tilt.share(), tilt.window(), tilt.strength()))
                .mapToObj(Double::toHexString)
                .toList());
  }
}
