package org.cellsim.spi;

import java.util.random.RandomGenerator;

/** The virtual output queues, as a scheduler sees them. Those of a stopped output look empty. */
public interface Requests {
  /** Returns the number of inputs. */
  int inputs();

  /** Returns the number of outputs. */
  int outputs();

  /** Returns the cells that wait at {@code input} for {@code output}. */
  int length(int input, int output);

  /**
   * Returns the slots that the head cell has waited: 0 if it came in this slot, -1 if there is
   * none.
   */
  int age(int input, int output);

  /** Returns the stream for breaking ties. */
  RandomGenerator random();
}
