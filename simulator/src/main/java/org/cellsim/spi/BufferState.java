package org.cellsim.spi;

import java.util.random.RandomGenerator;

/** A shared buffer, as a policy sees it when a cell arrives. */
public interface BufferState {
  /** Returns the number of outputs. */
  int outputs();

  /** Returns the size of the buffer, in cells. */
  int capacity();

  /** Returns the space that no cell takes. */
  int free();

  /** Returns the space that the cells for {@code output} take. */
  int length(int output);

  /**
   * Returns how many of them can be pushed out: under arrivals-first, not the one that is leaving.
   */
  int waiting(int output);

  /** Returns the stream for breaking ties. */
  RandomGenerator random();
}
