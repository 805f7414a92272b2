package org.cellsim.internal.model.files;

import java.util.Locale;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Shape;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Fractions;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Quantity;

/**
 * What the sizes in a table count.
 *
 * @param bytes in one of them; 0 if they are cells
 */
public record SizeUnit(double bytes, Units units) {
  /** The shape of a {@code unit} key. */
  public static final Shape SHAPE =
      Shapes.checked(
          Shapes.TEXT,
          "\"cells\", or a size such as \"B\", \"kB\" or \"1460 B\"",
          (text, place) -> parse(text.asText(), place.units()));

  /** Returns the unit that some keys name: by default bytes with a link, and cells without. */
  public static SizeUnit of(Choice keys, Units units) {
    return keys.has("unit")
        ? parse(keys.text("unit"), units)
        : new SizeUnit(units.linked() ? 1 : 0, units);
  }

  public static SizeUnit parse(String text, Units units) {
    if (text.strip().matches("(?i)cells?")) {
      return new SizeUnit(0, units);
    }
    Quantity size = Quantity.ofUnit(text, false);
    if (size.kind() != Quantity.Kind.SIZE || size.value().signum() <= 0) {
      throw new IllegalArgumentException(
          "it must be \"cells\", or " + Quantity.Kind.SIZE.described());
    }
    if (!units.linked()) {
      throw new IllegalArgumentException("a size " + Units.NEEDS_LINK);
    }
    return new SizeUnit(size.value().doubleValue(), units);
  }

  /** Returns it for a switch whose cells carry one byte each. */
  public SizeUnit inBytes() {
    return new SizeUnit(bytes == 0 ? units.payloadBytes() : bytes, units.inBytes());
  }

  /** Returns the cells that carry a size, not yet rounded up. */
  public double cells(double size) {
    double cells = bytes == 0 ? size : size * bytes / units.payloadBytes();
    return Fractions.isMultiple(cells, 1) ? Math.rint(cells) : cells;
  }

  /** Writes a size in bytes or cells. */
  public String describe(double size) {
    double value = size * (bytes == 0 ? 1 : bytes);
    return (value < 1e4 ? Numerals.brief(value) : String.format(Locale.ROOT, "%,.0f", value))
        + (bytes == 0 ? " cells" : " B");
  }
}
