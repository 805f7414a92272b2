package org.cellsim.internal.model.trace;

import org.cellsim.internal.model.cell.Cell;

/**
 * The entries of a trace, in order of their slots, a batch at a time. An entry is one long: cells
 * 32 | class plus one 4 | ports, as in a {@link Cell}.
 */
public abstract class Rows implements AutoCloseable {
  /** The slot that follows those of a batch. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final int CLASS_SHIFT = 2 * Cell.PORT_BITS;

  // The current batch.
  public final long[] slots;
  public final long[] entries;

  Rows(int batch) {
    slots = new long[batch + 1];
    entries = new long[batch + 1];
  }

  /** Moves to the next batch, and returns its size; 0 at the end. */
  public final int next() {
    int count = read();
    slots[count] = NEVER;
    return count;
  }

  abstract int read();

  static long entry(int input, int output, int cells, int trafficClass) {
    return (long) cells << Integer.SIZE
        | (long) (trafficClass + 1) << CLASS_SHIFT
        | Cell.of(0, input, output);
  }

  /**
   * Returns the cells of an entry's packet, or 1. Where lines are timed in bytes, it returns the
   * bytes.
   */
  public static int cells(long entry) {
    return (int) (entry >>> Integer.SIZE);
  }

  /** Returns the class that the file gives an entry, or -1. */
  public static int trafficClass(long entry) {
    return ((int) entry >>> CLASS_SHIFT) - 1;
  }

  /** Moves on to the batch with the first entry from {@code slot} on, and returns its index. */
  public final int seek(long slot) {
    for (int count = next(); count > 0; count = next()) {
      for (int at = 0; at < count; at++) {
        if (slots[at] >= slot) {
          return at;
        }
      }
    }
    return 0;
  }

  /** Returns the index of the entry that follows one, which may lie in the next batch. */
  public final int after(int index) {
    if (slots[index + 1] != NEVER) {
      return index + 1;
    }
    next();
    return 0;
  }

  /** Tells whether the entries are packets, which wait for their input's line. */
  public abstract boolean arePackets();

  /** Tells whether its slots count the turns of their inputs, and not the slots of the link. */
  boolean countsTurns() {
    return false;
  }

  /** Tells whether this is a cell log, whose rows stand in their order of admission. */
  public boolean isCellLog() {
    return false;
  }

  @Override
  public void close() {}
}
