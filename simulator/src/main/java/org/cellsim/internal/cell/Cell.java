package org.cellsim.internal.cell;

/** A cell as one long: the low 32 bits of its arrival slot, its input and its output. */
public final class Cell {
  private Cell() {}

  public static long of(long slot, int input, int output) {
    return slot << 32 | (long) input << 16 | output;
  }

  public static int input(long cell) {
    return (int) cell >>> 16;
  }

  public static int output(long cell) {
    return (int) cell & 0xFFFF;
  }

  /** Returns the slots since its arrival; right also when the 32 bits have wrapped round. */
  public static int age(long cell, long slot) {
    return (int) slot - (int) (cell >>> 32);
  }

  /**
   * Returns the cell as a meter takes it on delivery: with its delay in place of its arrival slot.
   */
  public static long departure(long cell, int delay) {
    return (long) delay << 32 | (cell & 0xFFFFFFFFL);
  }

  public static long departureIn(long cell, long slot) {
    return departure(cell, age(cell, slot));
  }

  public static int delay(long departure) {
    return (int) (departure >>> 32);
  }
}
