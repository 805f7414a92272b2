package org.cellsim.internal.model.policies;

import org.cellsim.spi.BufferPolicy;

/**
 * A built-in policy that follows the buffer from slot to slot. Slots in which it is empty may be
 * left out.
 */
public interface ActivePolicy extends BufferPolicy {
  /** Learns that a queue has sent a cell. */
  default void sent(int output, int trafficClass, ClassBuffer buffer) {}

  /** Acts after a slot's arrivals and departures, in which so many cells were sent. */
  default void endSlot(int sent, ClassBuffer buffer) {}

  void copyFrom(ActivePolicy twin);

  /**
   * Returns how near the slow average of an output is to the first drop, which comes at 1; 0 if
   * there is no such average.
   */
  default double pressure(int output) {
    return 0;
  }
}
