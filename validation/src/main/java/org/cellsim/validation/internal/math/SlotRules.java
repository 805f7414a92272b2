package org.cellsim.validation.internal.math;

import java.util.List;

/**
 * One slot of a switch in three stages: it opens, cells arrive one by one, and it closes. States
 * are arrays of small numbers, which no method may change.
 */
public interface SlotRules {
  /** A cell of no class was lost. */
  int NO_LOSS = -1;

  /** One way in which a stage can go; {@code lost} is the class of the cell lost in it. */
  record Outcome(int[] state, double probability, int lost) {}

  /** Returns what a state at the end of one slot becomes before the next one's arrivals. */
  List<Outcome> open(int[] state);

  /** Returns what one more arrival does. */
  List<Outcome> arrive(int[] state);

  /** Returns the state at the end of the slot. */
  int[] close(int[] state);
}
