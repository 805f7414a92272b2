package org.cellsim.internal.spec;

import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Fractions;

/**
 * The slots in which a port may move a cell. A port with the share r = top / bottom of the link's
 * rate has a turn in slot t if floor((t + 1) r) exceeds floor(t r). Turns are numbered from 0.
 */
public record Turns(long top, long bottom) {
  public static final Turns FULL = new Turns(1, 1);
  public static final double LEAST_SHARE = 1e-6;

  /** With no larger terms, a line's time fits a long even when it is counted in parts of a byte. */
  private static final double LARGEST_TERM = 1 << 26;

  /** Returns the simplest fraction that is as good as a share. */
  public static Turns of(double share) {
    Fractions.Fraction fraction = Fractions.within(share, LARGEST_TERM);
    return new Turns((long) fraction.top(), (long) fraction.bottom());
  }

  public double share() {
    return (double) top / (double) bottom;
  }

  public boolean isFull() {
    return top == bottom;
  }

  /**
   * Returns how many turns come before a slot. That is the number of its own turn, or else of the
   * next.
   */
  public long before(long slot) {
    return isFull()
        ? slot
        : Math.floorDiv(slot, bottom) * top + Math.floorMod(slot, bottom) * top / bottom;
  }

  /**
   * Returns how far the port has come towards its next turn when a slot begins, out of {@code
   * bottom}.
   */
  public long progress(long slot) {
    return Math.floorMod(slot, bottom) * top % bottom;
  }

  public boolean has(long slot) {
    return isFull() || progress(slot) + top >= bottom;
  }

  /** Returns the slot of a turn. The largest long stands for never, and stays that. */
  public long slotOf(long turn) {
    if (isFull()) {
      return turn;
    }
    long rounds = Math.floorDiv(turn, top);
    return rounds >= Long.MAX_VALUE / 2 / bottom
        ? Long.MAX_VALUE
        : rounds * bottom + ((Math.floorMod(turn, top) + 1) * bottom - 1) / top;
  }

  /**
   * Returns the units of a port with these turns, for which a turn is what a slot is for the link.
   */
  public Units of(Units link) {
    return link.atRate(link.rate() * (double) top / (double) bottom);
  }
}
