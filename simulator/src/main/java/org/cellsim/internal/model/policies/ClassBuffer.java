package org.cellsim.internal.model.policies;

import org.cellsim.spi.BufferState;

/** A shared buffer as the built-in policies see it, which may do more than a user's. */
public interface ClassBuffer extends BufferState {
  /** Returns the slot that is being run. */
  long slot();

  boolean isEmpty(int output, int trafficClass);

  /** Returns the output that has the newest waiting cell of a class, or -1. */
  int newest(int trafficClass);

  /** Between two slots: drops the head of a queue that is not empty. */
  void dropHead(int output, int trafficClass);

  /** Tells whether the cell that seeks space is the first of its packet. */
  boolean beginsPacket();

  /** Marks the packet of that cell. */
  void mark();
}
