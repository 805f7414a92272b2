package org.cellsim.internal.model.trace;

/** Divides by one positive number, exactly, and several times quicker than the processor does. */
final class Divisor {
  /** The dividends lie from 0 to below this. */
  static final long LIMIT = 1L << 62;

  private final long divisor;
  private final long reciprocal;

  Divisor(long divisor) {
    this.divisor = divisor;
    reciprocal = Long.MAX_VALUE / divisor;
  }

  long quotient(long dividend) {
    // The rounded reciprocal loses less than a half, so this is the quotient or one less.
    long near = Math.multiplyHigh(2 * dividend, reciprocal);
    return near + ((divisor - 1 - (dividend - near * divisor)) >>> 63);
  }
}
