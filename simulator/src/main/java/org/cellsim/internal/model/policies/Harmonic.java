package org.cellsim.internal.model.policies;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.spi.BufferState;

/**
 * Kesselman and Mansour, 2004: of n queues, the k longest may together hold B (1 + 1/2 + ... + 1/k)
 * / (1 + ln n), for every k. A cell is admitted if that still holds with it.
 */
final class Harmonic implements Threshold {
  /** By k - 1. */
  private final double[] limits;

  private final int[] lengths;

  Harmonic(ComponentSetup setup) {
    lengths = new int[setup.outputs() * Math.max(1, setup.fabric().classes())];
    SwitchSpec fabric = setup.fabric();
    int pool =
        fabric.buffer()
            - (fabric.pausesDynamically() ? (int) fabric.pause().allHeadroom(fabric.inputs()) : 0);
    limits =
        IntStream.rangeClosed(1, lengths.length)
            .mapToDouble(k -> longestQueue(pool, lengths.length) / k)
            .toArray();
    Arrays.parallelPrefix(limits, Double::sum);
  }

  static double longestQueue(int buffer, int queues) {
    return buffer / (1 + StrictMath.log(queues));
  }

  @Override
  public int decide(int output, BufferState buffer) {
    if (buffer.capacity() - buffer.free() + 1 <= limits[0]) {
      return ADMIT;
    }
    int count = 0;
    for (int other = 0; other < buffer.outputs(); other++) {
      for (int each = 0; each < buffer.classes(); each++) {
        lengths[count] =
            buffer.length(other, each)
                + (other == output && each == buffer.arrivingClass() ? 1 : 0);
        count += lengths[count] > 0 ? 1 : 0;
      }
    }
    Arrays.sort(lengths, 0, count);
    // The sums that leave this queue out do not grow with the cell.
    int own = buffer.length(output, buffer.arrivingClass()) + 1;
    int sum = 0;
    for (int k = 0; k < count; k++) {
      sum += lengths[count - 1 - k];
      if (sum > limits[k] && lengths[count - 1 - k] <= own) {
        return DROP;
      }
    }
    return ADMIT;
  }

  @Override
  public int alwaysAdmitted(int capacity, int outputs) {
    return (int) limits[0];
  }
}
