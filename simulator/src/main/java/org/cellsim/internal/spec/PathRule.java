package org.cellsim.internal.spec;

/** What decides which of the shortest paths a cell takes. */
public enum PathRule {
  PER_CELL,
  PER_PACKET,
  /** Each element hashes the flow. */
  ECMP,
  /** Each element gives a packet its shortest queue. */
  ADAPTIVE,
  BY_DESTINATION,
  BY_SOURCE;

  /** Tells whether the number of a host decides, and chance has no part. */
  public boolean isFixed() {
    return this == BY_DESTINATION || this == BY_SOURCE;
  }

  /** Tells whether the cells of one flow spread over the paths. */
  public boolean spreads() {
    return !isFixed() && this != ECMP;
  }
}
