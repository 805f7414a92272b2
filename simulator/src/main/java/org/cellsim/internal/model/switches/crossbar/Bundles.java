package org.cellsim.internal.model.switches.crossbar;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Families;

/**
 * Keeps the copies of each multicast cell together at an input. The first copy stands for all while
 * space is sought, and then one entry in a queue does.
 */
final class Bundles {
  private final Families families;
  private final Arrivals firsts = new Arrivals();

  // By family: the copies that have not crossed, how many those are, and how many have come.
  private long[][] copies = new long[0][];
  private int[] left = new int[0];
  private int[] fanout = new int[0];

  Bundles(Families families) {
    this.families = families;
  }

  /** Returns a block with only the first copy of each cell. */
  Arrivals fold(Arrivals block) {
    firsts.clear(block.firstSlot());
    for (int index = 0, at = 0; index < block.slots(); index++) {
      while (at < block.end(index)) {
        int from = at++;
        int family = families.of(block.cells[from]);
        while (at < block.end(index) && families.of(block.cells[at]) == family) {
          at++;
        }
        keep(family, block.cells, from, at - from);
        fanout[family] = at - from;
        firsts.add(block.cells[from]);
      }
      firsts.endSlot();
    }
    return firsts;
  }

  private void keep(int family, long[] cells, int from, int count) {
    if (family >= left.length) {
      int known = left.length;
      left = Arrays.copyOf(left, 2 * family + 2);
      fanout = Arrays.copyOf(fanout, left.length);
      copies = Arrays.copyOf(copies, left.length);
      Arrays.fill(copies, known, copies.length, new long[0]);
    }
    copies[family] = copies[family].length < count ? new long[count] : copies[family];
    System.arraycopy(cells, from, copies[family], 0, count);
    left[family] = count;
  }

  /** Tells whether a first copy of this block came with others. */
  boolean isMulticast(long first) {
    return fanout[families.of(first)] > 1;
  }

  /**
   * Returns the entry for a first copy of this block. It is a plain cell with the family in place
   * of a slot.
   */
  long entry(long first) {
    return Cell.of(families.of(first), Cell.input(first), 0);
  }

  private static int family(long entry) {
    return (int) Cell.delay(entry);
  }

  /** Returns the live array of the copies that have not crossed. */
  long[] copies(long entry) {
    return copies[family(entry)];
  }

  int left(long entry) {
    return left[family(entry)];
  }

  void setLeft(long entry, int count) {
    left[family(entry)] = count;
  }

  void forEach(long entry, LongConsumer action) {
    for (int at = 0; at < left(entry); at++) {
      action.accept(copies(entry)[at]);
    }
  }

  void copy(long entry, Bundles twin) {
    keep(family(entry), twin.copies(entry), 0, twin.left(entry));
  }
}
