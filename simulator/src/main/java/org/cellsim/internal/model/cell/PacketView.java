package org.cellsim.internal.model.cell;

/** What one switch knows about the packets of its cells. */
public interface PacketView {
  boolean isFirst(long cell);

  /** Returns the length of a cell's packet. */
  int length(long cell);

  /** Tells whether a cell's packet has lost a cell here. */
  boolean isDamaged(long cell);

  /** Tells whether a buffer keeps space for the rest of a cell's packet. */
  boolean isReserved(long cell);

  void setReserved(long cell);

  /**
   * Returns the length of a first cell's packet, or 0 for a later cell of a whole packet that has
   * its space. Where that is not so, or not quick to tell, it is more than any buffer.
   */
  default long claim(long cell) {
    return Integer.MAX_VALUE;
  }
}
