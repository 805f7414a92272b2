package org.cellsim.internal.model.trace;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.cellsim.internal.format.schema.Units;

/**
 * Turns the time since a recording's first packet into a slot, without rounding: a packet at
 * exactly 3 slots is in slot 3.
 */
final class SlotClock {
  private static final BigInteger FEMTOS_PER_NANO = BigInteger.valueOf(1_000_000);

  // Slots per nanosecond, in lowest terms.
  private final BigInteger top;
  private final BigInteger bottom;
  private final double perNano;
  private final long quickTop;
  private final Divisor quickBottom;

  /** The nanoseconds up to which the product can be divided; 0 if the terms are too large. */
  private final long mostQuick;

  SlotClock(Units units, double speed) {
    BigDecimal bits = BigDecimal.valueOf(units.rate());
    BigDecimal scaled =
        BigDecimal.valueOf(speed)
            .multiply(BigDecimal.valueOf(8 * units.cellBytes()))
            .movePointRight(9);
    int digits = Math.max(bits.scale(), scaled.scale());
    BigInteger above = bits.movePointRight(digits).toBigIntegerExact();
    BigInteger below = scaled.movePointRight(digits).toBigIntegerExact();
    top = above.divide(above.gcd(below));
    bottom = below.divide(above.gcd(below));
    perNano = top.doubleValue() / bottom.doubleValue();
    quickTop = top.longValue();
    quickBottom = new Divisor(Math.max(1, bottom.longValue()));
    mostQuick =
        Math.max(top.bitLength(), bottom.bitLength()) < Long.SIZE
            ? Divisor.LIMIT / top.longValue()
            : 0;
  }

  /** Tells whether {@link #quickSlot} serves for a time. */
  boolean isQuick(long nanos, int femtos) {
    return femtos == 0 && nanos < mostQuick;
  }

  long quickSlot(long nanos) {
    return quickBottom.quotient(nanos * quickTop);
  }

  /** Returns the slot of any time, or the largest long if it is beyond that. */
  long slowSlot(long nanos, int femtos) {
    double near = ((double) nanos + femtos / 1e6) * perNano;
    if (Math.abs(near - Math.rint(near)) > 1e-14 * near || near > 0x1p62) {
      return (long) near;
    }
    return BigInteger.valueOf(nanos)
        .multiply(FEMTOS_PER_NANO)
        .add(BigInteger.valueOf(femtos))
        .multiply(top)
        .divide(bottom.multiply(FEMTOS_PER_NANO))
        .longValue();
  }
}
