package org.cellsim.internal.format.schema;

import org.cellsim.internal.format.text.Quantity;
import org.jspecify.annotations.Nullable;

/** What a number of a scenario counts, and so which unit it may be given in. */
public enum Dimension {
  PLAIN(null),
  SHARE(Quantity.Kind.SHARE),
  /** Cells of a buffer. A size that must be whole is rounded down. */
  CELLS(Quantity.Kind.SIZE),
  /**
   * The cells that carry so many bytes, beside their overhead. A size that must be whole is rounded
   * up.
   */
  PAYLOAD(Quantity.Kind.SIZE),
  /** Slots, or in continuous time seconds. A time that must be whole is rounded to the nearest. */
  TIME(Quantity.Kind.TIME),
  /** Cells per slot; a percentage too. */
  LOAD(Quantity.Kind.RATE),
  /**
   * Cells per slot that were delivered. Where lines are timed in bytes, no rate in bits stands for
   * those.
   */
  THROUGHPUT(Quantity.Kind.RATE),
  BYTES(Quantity.Kind.SIZE),
  BITS(Quantity.Kind.SIZE),
  BIT_RATE(Quantity.Kind.RATE),
  /** Events per unit of continuous time. */
  FREQUENCY(Quantity.Kind.FREQUENCY);

  private final Quantity.@Nullable Kind kind;

  Dimension(Quantity.@Nullable Kind kind) {
    this.kind = kind;
  }

  /** Returns the kind of quantity that can stand for such a number, if any. */
  public Quantity.@Nullable Kind kind() {
    return kind;
  }

  boolean needsLink() {
    return this == CELLS || this == PAYLOAD || this == TIME || this == LOAD;
  }
}
