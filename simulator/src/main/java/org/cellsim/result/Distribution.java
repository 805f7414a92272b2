package org.cellsim.result;

import java.util.List;

/** A simulated law on 0, 1, 2, and so on. Any value may be asked for, also one never seen. */
public interface Distribution {
  /** Returns one more than the largest value that is listed on its own. */
  int size();

  /** Returns the probability of exactly {@code value}. */
  Estimate probability(int value);

  /** Returns the probability of more than {@code value}. */
  Estimate above(int value);

  /**
   * Returns the binned probabilities of the values from {@link #size} on; mostly there are none.
   */
  List<Bin> tail();

  /** The probability of the values from {@code from} to {@code to}, both included. */
  record Bin(long from, long to, double probability) {}
}
