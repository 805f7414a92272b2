package org.cellsim.internal.model.policies;

import java.util.Arrays;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.spi.BufferState;

/**
 * Choudhury and Hahne, 1998: the limit on a queue shrinks as the buffer fills, so some space stays
 * free. A queue is one class at one output. Its reserved cells stand apart from the pool.
 */
final class DynamicThreshold implements Threshold {
  private final double[] alpha;
  private final int[] reserved;
  private final long allReserved;

  DynamicThreshold(ComponentSetup setup) {
    alpha = setup.byClass("alpha");
    reserved =
        setup.choice().has("reserved")
            ? Arrays.stream(setup.byClass("reserved")).mapToInt(cells -> (int) cells).toArray()
            : new int[alpha.length];
    allReserved = (long) setup.outputs() * Arrays.stream(reserved).sum();
  }

  @Override
  public int decide(int output, BufferState buffer) {
    int trafficClass = buffer.arrivingClass();
    int share = buffer.length(output, trafficClass) - reserved[trafficClass];
    // The pool has at least the free space less all that is reserved, which mostly settles it.
    return share < 0
            || share < alpha[trafficClass] * (double) (buffer.free() - allReserved)
            || (allReserved > 0 && share < alpha[trafficClass] * freeInPool(buffer))
        ? ADMIT
        : DROP;
  }

  private int freeInPool(BufferState buffer) {
    int free = buffer.free();
    for (int output = 0; output < buffer.outputs(); output++) {
      for (int each = 0; each < reserved.length; each++) {
        free -= Math.max(0, reserved[each] - buffer.length(output, each));
      }
    }
    return free;
  }

  @Override
  public int alwaysAdmitted(int capacity, int outputs) {
    double least = Arrays.stream(alpha).min().orElseThrow();
    return (int) ((double) (capacity - allReserved) * least / (1 + least));
  }

  @Override
  public long reserved(int outputs) {
    return allReserved;
  }
}
