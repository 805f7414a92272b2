package org.cellsim.internal.model.policies;

import org.cellsim.spi.BufferPolicy;

/** A policy that turns cells away before the buffer is full. */
public interface Threshold extends BufferPolicy {
  /** Returns how many cells the buffer takes for sure, whichever outputs they are for. */
  int alwaysAdmitted(int capacity, int outputs);

  /** Returns the cells that it keeps apart for single queues. */
  default long reserved(int outputs) {
    return 0;
  }
}
