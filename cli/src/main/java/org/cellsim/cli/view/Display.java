package org.cellsim.cli.view;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.NumberKey;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Metric;
import org.cellsim.result.Estimate;
import org.jspecify.annotations.Nullable;

/**
 * The unit in which a column or an axis shows cells, slots or loads: bytes, time or bits a second
 * on a link, and time in a queue or a route whose times are seconds.
 *
 * @param kind null if numbers are shown as they are
 * @param power of ten of the unit's prefix
 */
public record Display(Dimension dimension, Quantity.@Nullable Kind kind, int power) {
  public static final Display PLAIN = new Display(Dimension.PLAIN, null, 0);

  /**
   * Chooses the unit that suits the largest value of some points. A point without one gives NaN.
   */
  public static <T> Display of(
      Dimension dimension, List<T> points, Function<T, Units> units, ToDoubleFunction<T> value) {
    Quantity.Kind kind = dimension.kind();
    if (kind == null || !points.stream().map(units).allMatch(each -> each.measures(dimension))) {
      return PLAIN;
    }
    double largest =
        points.stream()
            .mapToDouble(
                point -> {
                  double size = Math.abs(value.applyAsDouble(point));
                  return (size > 0 && Double.isFinite(size) ? size : 1)
                      * units.apply(point).worth(dimension);
                })
            .max()
            .orElse(1);
    return new Display(dimension, kind, Quantity.power(kind, largest));
  }

  /** Chooses the unit for one value. */
  public static Display of(Dimension dimension, Units units, double value) {
    return of(dimension, List.of(units), same -> same, any -> value);
  }

  /** Chooses the unit for a metric, or a path to one, of some results. */
  public static Display of(Metric metric, String path, List<SimulatedPoint> results) {
    return of(
        metric.unit().dimension(),
        results,
        result -> result.point().system().units(),
        result -> result.estimate(path).map(Estimate::mean).orElse(0.0));
  }

  /** Chooses the unit for the values that some points have at a path. */
  public static Display ofPath(String path, List<Point> points) {
    return points.stream().allMatch(point -> point.unitsAt(path).measures(Dimension.TIME))
        ? of(
            NumberKey.at(path).map(NumberKey::dimension).orElse(Dimension.PLAIN),
            points,
            point -> point.unitsAt(path),
            point -> JsonPath.get(point.resolved(), path).doubleValue())
        : PLAIN;
  }

  /** Returns the unit, or an empty string. */
  public String symbol() {
    return kind == null ? "" : Quantity.symbol(kind, power);
  }

  /** Returns what a number of a point is multiplied by. */
  public double factor(Units units) {
    return kind == null ? 1 : units.worth(dimension) / Math.pow(10, power);
  }

  /** Writes a value with its unit. */
  public String text(double value, Units units) {
    return kind == null
        ? Numerals.brief(value)
        : Numerals.brief(Numerals.rounded(value * factor(units), 4)) + " " + symbol();
  }

  /** Writes an estimate, without the unit. */
  public String digits(@Nullable Estimate estimate, Units units) {
    return Digits.of(estimate, factor(units));
  }
}
