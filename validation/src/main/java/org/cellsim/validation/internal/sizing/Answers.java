package org.cellsim.validation.internal.sizing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.validation.result.Sizing;

/** Puts the outcomes of a search into words. */
record Answers(Axis axis, Target target) {
  /** An answer with no value beyond it that misses the target. */
  Sizing alone(Reading good, String message) {
    return new Sizing(
        axis.path(),
        good.value(),
        good.method(),
        good.side(),
        null,
        false,
        good.value(),
        good.value(),
        message);
  }

  Sizing atEnd(Reading good) {
    return alone(
        good,
        "no limit was found: even "
            + axis.path()
            + " = "
            + axis.describe(good.value())
            + ", the furthest that was tried, gives "
            + goal());
  }

  Sizing none(Unreachable none) {
    return new Sizing(
        axis.path(),
        null,
        none.method,
        null,
        none.closest,
        false,
        Double.NaN,
        Double.NaN,
        "no " + axis.path() + " gives " + goal() + ": " + none.getMessage());
  }

  Unreachable unreachable(Reading closest, String why) {
    return new Unreachable(
        closest.method(),
        (target.isStability()
                ? "it is not stable"
                : target.metric() + " is " + format(closest.side().mean()))
            + " at "
            + format(closest.value())
            + ", "
            + why,
        closest.side(),
        false);
  }

  String goal() {
    return target.isStability()
        ? "a stable system"
        : target.metric()
            + (target.atLeast() ? " of at least " : " of at most ")
            + format(target.limit())
            + unit()
            + inUnits();
  }

  private String unit() {
    if (target.dimension() != Dimension.TIME) {
      return "";
    }
    SystemSpec system = Candidates.point(axis.scenario()).system();
    return system.countsSlots() ? " slots" : system.units().inSeconds() ? " s" : "";
  }

  /** Returns what the limit stands for, where that is known. */
  private String inUnits() {
    Units units = Candidates.point(axis.scenario()).system().units();
    Quantity.Kind kind = target.dimension().kind();
    return kind != null && units.linked() && units.measures(target.dimension())
        ? " (" + Quantity.brief(kind, target.limit() * units.worth(target.dimension()), 4) + ")"
        : "";
  }

  /** Says what a reading has shown. */
  String step(Reading reading) {
    Sizing.Side side = reading.side();
    String verdict =
        !reading.clear(target)
            ? (reading.unknown() ? "is not known" : "may meet the target or miss it")
            : reading.meets(target) ? "meets the target" : "misses the target";
    return axis.path()
        + " = "
        + format(reading.value())
        + (target.isStability()
            ? ""
            : ": "
                + target.metric()
                + (target.isLossless() && side.mean() == 0
                    ? " was not seen, which"
                    : reading.unknown() && side.low() == 0 ? "" : " " + interval(side) + unit()))
        + " "
        + verdict;
  }

  static String interval(Sizing.Side side) {
    DoubleFunction<String> brief =
        value ->
            format(
                value == Double.MIN_NORMAL
                    ? 0
                    : Double.isFinite(value)
                        ? Numerals.rounded(
                            value, side.high() - side.low() < 0.05 * side.mean() ? 4 : 2)
                        : value);
    return side.low() == side.high()
        ? brief.apply(side.mean())
        : Double.isInfinite(side.high())
            ? "at least " + brief.apply(side.low())
            : "from " + brief.apply(side.low()) + " to " + brief.apply(side.high());
  }

  /** Says where the answer lies, by the nearest readings that clearly meet and miss the target. */
  String bracket(Optional<Reading> good, Optional<Reading> bad) {
    if (good.isPresent() && bad.isPresent()) {
      return "the answer lies between "
          + format(Math.min(good.get().value(), bad.get().value()))
          + " and "
          + format(Math.max(good.get().value(), bad.get().value()));
    }
    if (axis.type() == Axis.Type.UNKNOWN || (good.isEmpty() && bad.isEmpty())) {
      return "no bound on the answer is known yet";
    }
    return good.map(
            reading ->
                "the answer is at "
                    + (axis.easier() > 0 ? "most " : "least ")
                    + format(reading.value()))
        .orElseGet(
            () ->
                "the answer lies "
                    + (axis.easier() > 0 ? "above " : "below ")
                    + format(bad.orElseThrow().value()));
  }

  /** Returns what a search knows that has ended early. */
  Sizing unfinished(Optional<Reading> good, Optional<Reading> bad, String why) {
    DoubleSummaryStatistics ends =
        Stream.concat(good.stream(), bad.stream()).mapToDouble(Reading::value).summaryStatistics();
    boolean closed = ends.getCount() == 2;
    return new Sizing(
        axis.path(),
        good.map(Reading::value).orElse(null),
        good.or(() -> bad).map(Reading::method).orElse("simulation"),
        good.map(Reading::side).orElse(null),
        bad.map(Reading::side).orElse(null),
        false,
        closed ? ends.getMin() : Double.NaN,
        closed ? ends.getMax() : Double.NaN,
        why + "; " + bracket(good, bad));
  }

  /** Returns an answer with more words at its end. */
  static Sizing adding(Sizing answer, String words) {
    return new Sizing(
        answer.vary(),
        answer.value(),
        answer.method(),
        answer.meets(),
        answer.fails(),
        answer.separated(),
        answer.low(),
        answer.high(),
        answer.message() + words);
  }

  /** Returns the caveat on a reading that has lost nothing, but might have in a longer run. */
  String unproven(Reading good) {
    return target.isLossless() && good.side().high() > 0
        ? "; no cell was lost there, but that is no proof, since a longer run may meet a worse burst"
            + (good.side().high() < 1
                ? ". This run shows only that the loss is below "
                    + format(Numerals.rounded(good.side().high(), 2))
                : "")
        : "";
  }

  /** Returns the remark on an answer that has no value beyond it. */
  String endOfRange(Reading good) {
    return axis.path().toLowerCase(Locale.ROOT).endsWith("headroom") && good.value() == 0
        ? ", so the traffic may never have caused a pause. To test the headroom, add an overload or an event that stops an output"
        : ", which is the end of its range";
  }

  static String open(double low, double high) {
    return "; given the noise of the simulation, it could be anything from "
        + format(low)
        + " to "
        + format(high);
  }

  static String format(double value) {
    if (!Double.isFinite(value)) {
      return "unbounded";
    }
    BigDecimal rounded =
        new BigDecimal(value, new MathContext(value == Math.rint(value) ? 15 : 7))
            .stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }
}
