package org.cellsim.internal.model.cell;

/** What one switch knows about the packets of its cells. */
public interface PacketView {
  boolean isFirst(long cell);

  /** Returns a small number that no other packet has while this one has a cell left. */
  int packet(long cell);

  /** Where lines are timed in bytes: returns those of a cell's packet, from this cell on. */
  int bytesLeft(long cell);

  /** Returns the length of a cell's packet. */
  int length(long cell);

  /** Tells whether a cell's packet has lost a cell here. */
  boolean isDamaged(long cell);

  /** Tells whether a buffer keeps space for the rest of a cell's packet. */
  boolean isReserved(long cell);

  void setReserved(long cell);

  /**
   * Returns the space that a cell asks for under whole-packet discard. A first cell asks for its
   * whole packet, and a later one for nothing, since its space is reserved. In every other case the
   * answer is more than any buffer, so that the caller takes its slow path.
   */
  default long claim(long cell) {
    return Integer.MAX_VALUE;
  }
}
