package org.cellsim.internal.model.switches.output;

import java.util.stream.IntStream;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.PauseSpec;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * Counts the cells of the classes that a dynamic pause threshold protects, at their inputs. A lane
 * is one such class at one input, or a whole input.
 *
 * <p>A lane takes space from the pool while it holds less than alpha times what is free there, and
 * from the headroom beyond that. A cell that leaves gives headroom back first. This follows the
 * switch model of Li and others (HPCC, 2019), and the buffer profiles of SAI.
 */
final class LosslessClasses {
  private final PauseSpec pause;
  private final int lanesPerInput;

  /** A bit for each class. */
  private final int covered;

  /** The cells that are kept out of the pool for all lanes. */
  final int headroom;

  // By lane.
  private final int[] inPool;
  private final int[] inHeadroom;

  private int headroomUsed;

  LosslessClasses(SwitchSpec spec) {
    pause = spec.pause();
    lanesPerInput = pause.classes().isEmpty() ? 1 : spec.classes();
    covered =
        IntStream.range(0, ClassShares.MOST).filter(pause::covers).map(each -> 1 << each).sum();
    headroom = (int) pause.allHeadroom(spec.inputs());
    inPool = new int[spec.inputs() * lanesPerInput];
    inHeadroom = new int[inPool.length];
  }

  boolean covers(int trafficClass) {
    return (covered >> trafficClass & 1) == 1;
  }

  int freeHeadroom() {
    return headroom - headroomUsed;
  }

  private int lane(int input, int trafficClass) {
    return lanesPerInput == 1 ? input : input * lanesPerInput + trafficClass;
  }

  /**
   * Counts some cells of one input that come together, and tells whether there is room for all.
   *
   * @param free the pool's free space
   * @param passing 1 if one of them leaves at once, and so needs no room; else 0
   */
  boolean take(int input, int trafficClass, int cells, long free, int passing) {
    int lane = lane(input, trafficClass);
    int pooled = pause.headroom() == SwitchSpec.INFINITE ? cells : passing;
    while (pooled < cells
        && inHeadroom[lane] == 0
        && inPool[lane] + pooled < pause.alpha() * (double) (free - pooled)) {
      pooled++;
    }
    int beyond = cells - pooled;
    if (beyond > freeHeadroom() || beyond > pause.headroom() - inHeadroom[lane]) {
      return false;
    }
    inPool[lane] += pooled;
    inHeadroom[lane] += beyond;
    headroomUsed += beyond;
    return true;
  }

  void leave(int input, int trafficClass) {
    int lane = lane(input, trafficClass);
    int fromHeadroom = Bits.isPositive(inHeadroom[lane]);
    inHeadroom[lane] -= fromHeadroom;
    headroomUsed -= fromHeadroom;
    inPool[lane] -= 1 - fromHeadroom;
  }

  /** Tells whether a lane must wait, given whether it does now. An empty one never has to. */
  boolean mustWait(int input, int trafficClass, boolean waits, long free) {
    int lane = lane(input, trafficClass);
    return inHeadroom[lane] > 0
        || (inPool[lane] > 0
            && inPool[lane] + (waits ? pause.offset() : 0) >= pause.alpha() * (double) free);
  }

  void copyFrom(LosslessClasses from) {
    System.arraycopy(from.inPool, 0, inPool, 0, inPool.length);
    System.arraycopy(from.inHeadroom, 0, inHeadroom, 0, inHeadroom.length);
    headroomUsed = from.headroomUsed;
  }
}
