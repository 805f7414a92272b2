package org.cellsim.spi;

/** The pairs that cross the fabric together. */
public interface Match {
  /** Adds a pair. The run fails, with the reason, unless both ports are free and a cell waits. */
  void add(int input, int output);

  /** Tells whether {@code input} is in no pair yet. */
  boolean inputFree(int input);

  /** Tells whether {@code output} is in no pair yet. */
  boolean outputFree(int output);
}
