package org.cellsim.internal.policies;

import org.cellsim.spi.BufferPolicy;
import org.cellsim.spi.BufferState;

/**
 * Choudhury and Hahne, 1998: the limit on a queue shrinks as the buffer fills, so some space stays
 * free.
 */
record DynamicThreshold(double alpha) implements BufferPolicy {
  @Override
  public int decide(int output, BufferState buffer) {
    return buffer.length(output) < alpha * buffer.free() ? ADMIT : DROP;
  }
}
