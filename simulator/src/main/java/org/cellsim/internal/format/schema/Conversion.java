package org.cellsim.internal.format.schema;

import java.util.function.DoubleFunction;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Quantity;

/**
 * How a message speaks of a value that was given with a unit and then refused.
 *
 * @param clause says what the value came to, and ends in "and"; empty if that is plain to see
 * @param writer writes a limit with its unit
 */
record Conversion(String clause, DoubleFunction<String> writer) {
  static final Conversion NONE = new Conversion("", Numerals::brief);

  static Conversion of(String written, double number, Dimension dimension, Units units) {
    if (written.contains("%")) {
      return new Conversion("", limit -> Numerals.brief(100 * limit) + "%");
    }
    if (written.contains("cell") || written.contains("slot")) {
      return NONE;
    }
    return switch (dimension) {
      case PLAIN, SHARE -> NONE;
      case LOAD, THROUGHPUT ->
          new Conversion(
              Units.RATE_OF_LINK + " is " + rate(units.rate()) + ", and ",
              limit -> rate(limit * units.rate()));
      case BIT_RATE -> new Conversion("", Conversion::rate);
      case FREQUENCY -> new Conversion("", limit -> Numerals.brief(limit) + "/s");
      case CELLS, PAYLOAD ->
          counted(number, "cell", " of " + Numerals.brief(units.worth(dimension)) + " B");
      case TIME ->
          units.continuous()
              ? new Conversion("", limit -> Numerals.brief(limit) + " s")
              : counted(
                  number,
                  "slot",
                  " of " + Quantity.brief(Quantity.Kind.TIME, units.slotSeconds(), 4));
      case BYTES -> counted(number, "byte", "");
      case BITS -> counted(number, "bit", "");
    };
  }

  private static Conversion counted(double number, String thing, String size) {
    DoubleFunction<String> writer =
        count -> Numerals.brief(count) + " " + thing + (count == 1 ? "" : "s");
    return new Conversion("that is " + writer.apply(number) + size + ", and ", writer);
  }

  private static String rate(double bitsPerSecond) {
    return Quantity.brief(Quantity.Kind.RATE, bitsPerSecond, 6);
  }
}
