package org.cellsim.validation.internal.sizing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.cellsim.Scenario;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.text.Numerals;
import org.jspecify.annotations.Nullable;

/** The readings of one search, each made once, and the range of values that the scenario takes. */
final class Readings {
  static final double EXACT_STEP = 1e-7;

  private final Axis axis;
  private final Target target;
  private final Search.Gauge gauge;
  private final Consumer<Reading> listener;

  /** Nothing stands for a value that the scenario cannot take. */
  private final Map<Double, Optional<Reading>> known = new TreeMap<>();

  private @Nullable InputException refusal;
  private String lastRefusal = "";

  Readings(Axis axis, Target target, Search.Gauge gauge, Consumer<Reading> listener) {
    this.listener = listener;
    this.axis = axis;
    this.target = target;
    this.gauge = gauge;
  }

  Optional<Reading> at(double value) {
    Optional<Reading> reading = known.get(value);
    if (reading == null) {
      reading = candidate(value).map(scenario -> gauge.read(scenario, value));
      known.put(value, reading);
      reading.ifPresent(listener);
    }
    return reading;
  }

  /**
   * Returns the reading nearest to the answer that clearly meets the target, or clearly misses it.
   */
  Optional<Reading> nearestClear(boolean meeting) {
    Stream<Reading> clear =
        made().filter(reading -> reading.clear(target) && reading.meets(target) == meeting);
    return axis.type() == Axis.Type.UNKNOWN
        ? clear.min(Comparator.comparingDouble(reading -> Math.abs(reading.miss(target).mean())))
        : clear.min(
            Comparator.comparingDouble(
                reading -> (meeting ? 1 : -1) * axis.easier() * reading.value()));
  }

  /**
   * Returns why the scenario has refused the last value that it could not take, without the file
   * and line.
   */
  String lastRefusal() {
    return lastRefusal;
  }

  /** Returns the readings made so far. */
  Stream<Reading> made() {
    return known.values().stream().flatMap(Optional::stream);
  }

  /** Returns why the scenario has refused a value. */
  InputException refusal() {
    return requireNonNull(refusal);
  }

  private Optional<Scenario> candidate(double value) {
    try {
      return Optional.of(axis.at(value));
    } catch (InputException invalid) {
      // A value from the middle of the range says best why the path cannot be varied at all.
      refusal = refusal == null || value == 8 ? invalid : refusal;
      lastRefusal = invalid.problems().get(0).replaceFirst("^.*?, (line \\d+|as overridden): ", "");
      return Optional.empty();
    }
  }

  /** Returns the reading at the least whole value from {@code from} on that the scenario takes. */
  Reading firstValid(double from) {
    for (double value = from; value <= axis.type().most; value = Math.max(1, 2 * value)) {
      if (candidate(value).isPresent()) {
        return at(lastValid(value, value > 1 ? Math.max(from, value / 2) : value)).orElseThrow();
      }
    }
    throw refusal();
  }

  /**
   * Returns the reading at the scenario's own value, or at the first multiple of it that is valid.
   */
  Reading start() {
    for (double value = axis.current(); value < 1e7 * axis.current(); value *= 2) {
      Optional<Reading> reading = at(value);
      if (reading.isPresent()) {
        return reading.get();
      }
    }
    throw refusal();
  }

  /** Returns {@code wanted}, or else the value nearest to it that the path can take. */
  double lastValid(double valid, double wanted) {
    if (candidate(wanted).isPresent()) {
      return wanted;
    }
    double inside = valid;
    double outside = wanted;
    while (Math.abs(outside - inside) > (axis.whole() ? 1 : valid * EXACT_STEP)) {
      double middle = axis.whole() ? Math.floor((inside + outside) / 2) : (inside + outside) / 2;
      if (candidate(middle).isPresent()) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    // Bisection only comes near the end of a range, which is mostly a round number.
    double round = Numerals.rounded(inside, 6);
    return !axis.whole()
            && Math.signum(round - inside) == Math.signum(wanted - valid)
            && candidate(round).isPresent()
        ? round
        : inside;
  }

  /**
   * Multiplies a value so many times at most, up to the end of its range or to the reading at which
   * {@code ends} holds of it and the one before.
   */
  List<Reading> walk(Reading start, double factor, int most, BiPredicate<Reading, Reading> ends) {
    List<Reading> walk = new ArrayList<>(List.of(start));
    for (Reading last = start; walk.size() <= most; ) {
      double next =
          lastValid(
              last.value(),
              axis.whole()
                  ? Math.floor(Math.max(last.value() * factor, factor > 1 ? 1 : 0))
                  : last.value() * factor);
      if (next == last.value()) {
        break;
      }
      Reading reading = at(next).orElseThrow();
      walk.add(reading);
      if (ends.test(reading, last)) {
        break;
      }
      last = reading;
    }
    return walk;
  }

  /**
   * Returns where a loss that falls exponentially reaches the limit, judging by a reading and the
   * nearest with more loss; NaN if they tell nothing.
   */
  double crossing(Reading first) {
    return made()
        .filter(
            other ->
                target.isLoss()
                    && !target.isLossless()
                    && first.side().low() > 0
                    && other.side().mean() > first.side().mean())
        .min(Comparator.comparingDouble(other -> Math.abs(other.value() - first.value())))
        .map(
            second ->
                first.value()
                    + (second.value() - first.value())
                        * Math.log(target.limit() / first.side().mean())
                        / Math.log(second.side().mean() / first.side().mean()))
        .orElse(Double.NaN);
  }

  /**
   * Returns how far along the axis a reading's interval reaches, judging by the nearest clear
   * reading; 0 if that tells nothing.
   */
  double blur(Reading near) {
    DoubleUnaryOperator scale = metric -> target.isLoss() ? Math.log(metric) : metric;
    double width = scale.applyAsDouble(near.side().high()) - scale.applyAsDouble(near.side().low());
    return made()
        .filter(
            other ->
                other.clear(target)
                    && !near.clear(target)
                    && (other.side().low() > near.side().mean()
                        || other.side().high() < near.side().mean()))
        .sorted(Comparator.comparingDouble(other -> Math.abs(other.value() - near.value())))
        .mapToDouble(
            other ->
                Math.abs(
                    width
                        / 2
                        * (other.value() - near.value())
                        / (scale.applyAsDouble(other.side().mean())
                            - scale.applyAsDouble(near.side().mean()))))
        .filter(distance -> distance > 0 && Double.isFinite(distance))
        .findFirst()
        .orElse(0);
  }

  static boolean isBetween(double value, double one, double other) {
    return (value - one) * (other - value) > 0;
  }
}
