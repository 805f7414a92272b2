package org.cellsim.internal.switches;

/**
 * Ranks the cells of different inputs that want one output. Equal priorities are decided at random.
 */
public interface Selection {
  int HIGHEST = (1 << 26) - 1;

  /** Returns a priority from 0 to {@link #HIGHEST}; the higher one wins. */
  int priority(long cell, int queueLength, long slot);

  /** Learns that a cell has won. */
  default void won(long cell) {}
}
