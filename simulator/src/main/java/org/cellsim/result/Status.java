package org.cellsim.result;

import java.util.Locale;

/** How far a point's numbers can be used. */
public enum Status {
  /** The run ended as asked. */
  OK,
  /** The time limit came before the precision. */
  IMPRECISE,
  /** Some backlog grows without bound, so delay and occupancy have no value. */
  UNSTABLE;

  /** Returns the name used in result files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
