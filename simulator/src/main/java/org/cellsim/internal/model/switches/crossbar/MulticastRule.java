package org.cellsim.internal.model.switches.crossbar;

import org.cellsim.internal.model.cell.ComponentSetup;

/** Shares the outputs of a crossbar out among multicast cells. */
interface MulticastRule {
  /** Gives free outputs to rivals that have a copy for them. */
  void decide(Contest contest);

  /** Learns that the first {@code count} of these copies have crossed. */
  default void crossed(long[] copies, int count) {}

  /** Learns that the head cell of an input is dropped. */
  default void dropped(int input) {}

  /** Takes on whatever a rule of the same kind has learnt. */
  default void copyFrom(MulticastRule twin) {}

  /** Tells whether a cell may send some of its copies, and the others later. */
  static boolean splits(ComponentSetup setup) {
    return setup.fabric().settings().flagOr("splitting", true);
  }
}
