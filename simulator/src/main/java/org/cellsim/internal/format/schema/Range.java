package org.cellsim.internal.format.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.DoubleFunction;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * A number within limits.
 *
 * @param subject what a message calls the value, such as "a Bernoulli load"
 * @param open whether {@code min} itself is excluded
 */
public record Range(
    String subject, double min, double max, boolean whole, boolean open, Dimension dimension)
    implements Shape {
  /** The upper limit of values that have no natural one. */
  public static final double HUGE = 1e15;

  /** The word under which a JSON Schema names the dimension. */
  public static final String DIMENSION = "$comment";

  private static final double MOST_BYTES = 1e9;

  public static Range number(double min, double max) {
    return new Range("it", min, max, false, false, Dimension.PLAIN);
  }

  public static Range above(double min, double max) {
    return new Range("it", min, max, false, true, Dimension.PLAIN);
  }

  public static Range whole(double min, double max) {
    return new Range("it", min, max, true, false, Dimension.PLAIN);
  }

  public Range called(String name) {
    return new Range(name, min, max, whole, open, dimension);
  }

  /** Lets the number be given with a unit. */
  public Range of(Dimension counted) {
    return new Range(subject, min, max, whole, open, counted);
  }

  @Override
  public @Nullable JsonNode check(JsonNode value, Place place) {
    // Where lines are timed in bytes, a size keeps its bytes as a fraction of a cell.
    if (dimension == Dimension.PAYLOAD && place.units().framed() && !open) {
      return new Range(
              subject,
              0,
              Math.min(max, MOST_BYTES / place.units().payloadBytes()),
              false,
              true,
              dimension)
          .check(value, place);
    }
    JsonNode number = Json.asNumber(value);
    Conversion conversion = Conversion.NONE;
    if (number == null && dimension != Dimension.PLAIN && Quantity.looksLike(value.asText())) {
      try {
        number = Json.number(place.units().convert(value.asText(), dimension, whole));
        conversion = Conversion.of(value.asText(), number.doubleValue(), dimension, place.units());
      } catch (IllegalArgumentException e) {
        place.reject(value, String.valueOf(e.getMessage()));
        return null;
      }
    }
    if (number == null) {
      boolean comma =
          value.isTextual() && Numerals.parse(value.textValue().replace(',', '.')) != null;
      place.reject(
          value,
          comma
              ? "a comma may be a decimal or a thousands separator; write the number with a point or none"
              : subject + " must be " + describe());
    } else if (number.doubleValue() < min
        || number.doubleValue() > max
        || (open && number.doubleValue() == min)) {
      place.reject(value, conversion.clause() + subject + " lies " + limits(conversion.writer()));
    } else if (whole && !number.isIntegralNumber()) {
      place.reject(value, conversion.clause() + subject + " must be a whole number");
    } else {
      return number;
    }
    return null;
  }

  private String limits(DoubleFunction<String> writer) {
    return open
        ? "above " + writer.apply(min) + ", up to " + writer.apply(max)
        : "between " + writer.apply(min) + " and " + writer.apply(max);
  }

  @Override
  public ObjectNode schema() {
    ObjectNode schema = Json.NODES.objectNode().put("type", whole ? "integer" : "number");
    schema.set(open ? "exclusiveMinimum" : "minimum", Json.of(min));
    schema.set("maximum", Json.of(max));
    if (dimension == Dimension.PLAIN) {
      return schema;
    }
    ObjectNode either = Json.NODES.objectNode();
    either
        .putArray("anyOf")
        .add(schema.put(DIMENSION, dimension.name()))
        .addObject()
        .put("type", "string")
        .put("pattern", "^\\s*[-+.0-9]");
    if (dimension == Dimension.PAYLOAD && whole) {
      // Where lines are timed in bytes, a size is a fraction of cells.
      either
          .withArrayProperty("anyOf")
          .addObject()
          .put("type", "number")
          .put("exclusiveMinimum", 0);
    }
    return either;
  }

  @Override
  public String describe() {
    String kind = whole ? "a whole number" : "a number";
    Quantity.Kind unit = dimension.kind();
    return (max < HUGE
            ? kind + " " + limits(Numerals::brief)
            : min <= -HUGE ? kind : kind + (open ? " above " : " from ") + Numerals.brief(min))
        + (unit == null ? "" : ", or " + unit.noun());
  }
}
