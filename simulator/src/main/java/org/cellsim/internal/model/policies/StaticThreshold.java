package org.cellsim.internal.model.policies;

import org.cellsim.spi.BufferState;

/** Sharing with a maximum queue and a minimum allocation (Kamoun and Kleinrock, 1980). */
record StaticThreshold(int min, int max) implements Threshold {
  @Override
  public int decide(int output, BufferState buffer) {
    int length = buffer.length(output);
    if (length >= max) {
      return DROP;
    }
    if (length < min || buffer.free() > (long) min * buffer.outputs()) {
      return ADMIT;
    }
    int reserved = 0;
    for (int other = 0; other < buffer.outputs(); other++) {
      reserved += Math.max(0, min - buffer.length(other));
    }
    return buffer.free() > reserved ? ADMIT : DROP;
  }

  @Override
  public int alwaysAdmitted(int capacity, int outputs) {
    return Math.min(max, capacity - min * outputs);
  }

  @Override
  public long reserved(int outputs) {
    return (long) min * outputs;
  }
}
