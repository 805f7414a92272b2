package org.cellsim.internal.format.schema;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Quantity;

/**
 * What a cell and a slot stand for.
 *
 * @param rate of a line, in bits a second; 0 if there is no link
 * @param cellBytes the size of a cell
 * @param overhead the bytes of a cell that carry no packet
 * @param framing the bytes that a packet takes on a line beside its length; -1 if lines are timed
 *     in whole cells
 */
public record Units(double rate, double cellBytes, double overhead, double framing, Clock clock) {
  public Units(double rate, double cellBytes, double overhead, Clock clock) {
    this(rate, cellBytes, overhead, -1, clock);
  }

  /** What a time of 1 is. */
  public enum Clock {
    SLOT,
    /** Time is continuous, and the scenario does not say in which unit. */
    UNNAMED,
    SECOND
  }

  public static final Units NONE = new Units(0, 0, 0, Clock.SLOT);
  public static final Units CONTINUOUS = new Units(0, 0, 0, Clock.UNNAMED);
  public static final Units SECONDS = new Units(0, 0, 0, Clock.SECOND);

  /** Ends a message about something that needs a link. */
  public static final String NEEDS_LINK =
      "needs a link, such as \"link\": {\"rate\": \"100 Gb/s\", \"cell\": \"208 B\"}";

  /** What a message calls the rate that a load is a share of. */
  public static final String RATE_OF_LINK = "the link's rate";

  private static final BigDecimal BITS = BigDecimal.valueOf(8);

  public boolean linked() {
    return rate > 0;
  }

  public boolean continuous() {
    return clock != Clock.SLOT;
  }

  public boolean inSeconds() {
    return clock == Clock.SECOND;
  }

  /** Tells whether the numbers of a dimension can be shown in bytes, seconds or bits a second. */
  public boolean measures(Dimension dimension) {
    return switch (dimension) {
      case PLAIN, SHARE -> false;
      case CELLS, PAYLOAD, LOAD, BYTES, BITS -> linked();
      case THROUGHPUT -> linked() && !framed();
      case TIME, BIT_RATE, FREQUENCY -> linked() || inSeconds();
    };
  }

  /** Returns these units for a line of another rate. */
  public Units atRate(double other) {
    return new Units(other, cellBytes, overhead, framing, clock);
  }

  /** Tells whether lines are timed in bytes. */
  public boolean framed() {
    return framing >= 0;
  }

  /** Returns units in which a size comes out as its bytes. */
  public Units inBytes() {
    return new Units(rate, 1, 0, clock);
  }

  /** Returns the bytes that some cells carry, the last of which may be only partly filled. */
  public double bytesOf(double cells) {
    return Math.max(1, Math.rint(cells * payloadBytes()));
  }

  /** Returns the turns for which a packet of so many bytes holds a line that is timed in bytes. */
  public double lineTime(double bytes) {
    return (bytes + framing) / cellBytes;
  }

  public double slotSeconds() {
    return 8 * cellBytes / rate;
  }

  public double payloadBytes() {
    return cellBytes - overhead;
  }

  /** Returns the bytes, seconds or bits a second that 1 of a dimension stands for on this link. */
  public double worth(Dimension dimension) {
    return switch (dimension) {
      case CELLS -> cellBytes;
      case PAYLOAD -> payloadBytes();
      case TIME -> continuous() ? 1 : slotSeconds();
      case LOAD, THROUGHPUT -> rate;
      case BITS -> 0.125;
      case PLAIN, SHARE, BYTES, BIT_RATE, FREQUENCY -> 1;
    };
  }

  /**
   * Converts a text that {@link Quantity#looksLike} a quantity. The arithmetic is decimal, so that
   * a size of exactly so many cells is not rounded to one less.
   *
   * @throws IllegalArgumentException with a clause that says why it cannot be converted
   */
  public BigDecimal convert(String text, Dimension dimension, boolean whole) {
    if (dimension == Dimension.THROUGHPUT) {
      if (framed()) {
        throw new IllegalArgumentException(
            "with link.framing that metric counts cells a slot; dataRate counts bits");
      }
      return convert(text, Dimension.LOAD, whole);
    }
    boolean counted =
        dimension == Dimension.TIME
            ? !continuous() && text.matches(".*[\\d\\h]slots?\\h*")
            : (dimension == Dimension.CELLS || dimension == Dimension.PAYLOAD)
                && text.matches(".*[\\d\\h]cells?\\h*");
    BigDecimal count =
        counted ? Numerals.parse(text.replaceAll("\\h*(slots?|cells?)\\h*$", "")) : null;
    if (count != null) {
      return count;
    }
    // The throughput of a queue or a route counts customers or messages, not bits.
    if (dimension == Dimension.LOAD && continuous() && !text.contains("%")) {
      return convert(text, Dimension.FREQUENCY, whole);
    }
    Quantity.Kind wanted = dimension.kind();
    if (wanted == null) {
      throw new IllegalArgumentException("it must be a plain number");
    }
    Quantity given = Quantity.parse(text, wanted == Quantity.Kind.RATE);
    if (given.kind() == Quantity.Kind.SHARE && dimension == Dimension.LOAD) {
      return given.value();
    }
    if (given.kind() != wanted) {
      throw new IllegalArgumentException(
          "that is " + given.kind().noun() + ", and it must be a number or " + wanted.described());
    }
    if (dimension == Dimension.TIME && continuous()) {
      return given.value();
    }
    if (dimension.needsLink() && !linked()) {
      throw new IllegalArgumentException(given.kind().noun() + " " + NEEDS_LINK);
    }
    BigDecimal exact =
        dimension == Dimension.TIME
            ? given
                .value()
                .multiply(BigDecimal.valueOf(rate))
                .divide(BigDecimal.valueOf(cellBytes).multiply(BITS), MathContext.DECIMAL128)
            : given.value().divide(BigDecimal.valueOf(worth(dimension)), MathContext.DECIMAL128);
    return !whole || !dimension.needsLink()
        ? exact
        : exact.setScale(
            0,
            dimension == Dimension.CELLS
                ? RoundingMode.FLOOR
                : dimension == Dimension.PAYLOAD ? RoundingMode.CEILING : RoundingMode.HALF_UP);
  }
}
