package org.cellsim.internal.model.cell;

import java.util.Arrays;
import java.util.function.LongToIntFunction;

/**
 * Tells which cells are copies of one multicast cell. A family has a small number, which is free
 * again once all its copies have left. A unicast cell is a family of one.
 */
public final class Families {
  /** Gives each cell a small number that no other has at the time. */
  private final LongToIntFunction numbers;

  private int[] familyOf = new int[0];

  // By family: the copies that have not left, and the longest delay of any that was delivered, or
  // -1.
  private int[] left = new int[0];
  private long[] longest = new long[0];

  private int[] free = new int[0];
  private int freeCount;
  private int used;

  public Families(LongToIntFunction numbers) {
    this.numbers = numbers;
  }

  /** Makes some cells a family. */
  public void create(long[] cells, int from, int to) {
    if (freeCount == 0) {
      grow(used + 1);
      free[freeCount++] = used++;
    }
    int family = free[--freeCount];
    left[family] = to - from;
    longest[family] = -1;
    for (int at = from; at < to; at++) {
      int number = numbers.applyAsInt(cells[at]);
      if (number >= familyOf.length) {
        familyOf = Arrays.copyOf(familyOf, 2 * number + 2);
      }
      familyOf[number] = family;
    }
  }

  private void grow(int least) {
    if (least > free.length) {
      free = Arrays.copyOf(free, 2 * least);
      left = Arrays.copyOf(left, free.length);
      longest = Arrays.copyOf(longest, free.length);
    }
  }

  /**
   * Returns a cell's family. That stays right until the end of the block in which the cell leaves.
   */
  public int of(long cell) {
    return familyOf[numbers.applyAsInt(cell)];
  }

  /**
   * Learns that a copy has left, with a delay or with -1 if it is lost. If it is the last, this
   * returns the longest delay of its family, and else -1.
   */
  public long leave(int family, long delay) {
    longest[family] = Math.max(longest[family], delay);
    if (--left[family] > 0) {
      return -1;
    }
    free[freeCount++] = family;
    return longest[family];
  }

  public void copyFrom(Families from) {
    grow(from.used);
    used = from.used;
    freeCount = from.freeCount;
    System.arraycopy(from.left, 0, left, 0, used);
    System.arraycopy(from.longest, 0, longest, 0, used);
    System.arraycopy(from.free, 0, free, 0, freeCount);
    if (familyOf.length < from.familyOf.length) {
      familyOf = new int[from.familyOf.length];
    }
    System.arraycopy(from.familyOf, 0, familyOf, 0, from.familyOf.length);
  }
}
