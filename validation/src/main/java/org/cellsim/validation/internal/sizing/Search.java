package org.cellsim.validation.internal.sizing;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.cellsim.Scenario;
import org.cellsim.internal.spec.Advice;
import org.cellsim.validation.result.Sizing;

/** Brackets the answer by doubling, and narrows it down. */
final class Search {

  private static final double LEAST_LOAD_SHARE = 1e-6;
  private static final int DOUBLINGS = 24;
  private static final int MOST_UNKNOWN = 4;

  /**
   * A buffer of so many cells that still delivers nothing is not held back by the size of a packet.
   */
  private static final double LARGEST_PACKET = 4096;

  /** Measures the scenario that has this value. */
  @FunctionalInterface
  interface Gauge {
    Reading read(Scenario candidate, double value);
  }

  private final Axis axis;
  private final Target target;
  private final Readings readings;
  private final Answers answers;
  private final Conclusion conclusion;
  private final Consumer<String> steps;

  /** The latest readings that had no interval, in a row. */
  private int unknown;

  private final DoubleSupplier guess;

  Search(Axis axis, Target target, Gauge gauge) {
    this(axis, target, gauge, () -> Double.NaN, step -> {});
  }

  /**
   * Takes a {@code guess} at a buffer that just meets the target, which is NaN without one, and who
   * hears of each simulated step.
   */
  Search(Axis axis, Target target, Gauge gauge, DoubleSupplier guess, Consumer<String> steps) {
    this.guess = guess;
    this.axis = axis;
    this.target = target;
    this.steps = steps;
    readings = new Readings(axis, target, gauge, this::heard);
    answers = new Answers(axis, target);
    conclusion = new Conclusion(axis, target, readings, answers);
  }

  private void heard(Reading reading) {
    if (reading.simulated()) {
      steps.accept(
          answers.step(reading)
              + "; "
              + answers.bracket(readings.nearestClear(true), readings.nearestClear(false)));
    }
    unknown = reading.unknown() && !reading.clear(target) ? unknown + 1 : 0;
    if (unknown == MOST_UNKNOWN && !target.isStability()) {
      throw new Halted(
          false,
          "the search cannot go on, since the "
              + target.metric()
              + " at "
              + axis.path()
              + " = "
              + Answers.format(reading.value())
              + " is not known. Allow each run more time with "
              + Advice.set(
                  "run.maxSeconds", 5 * Candidates.point(axis.scenario()).run().timeLimit()));
    }
  }

  /** Returns what is known once the search has been halted. */
  Sizing soFar(Halted halted) {
    return answers.unfinished(
        readings.nearestClear(true),
        readings.nearestClear(false),
        String.valueOf(halted.getMessage()));
  }

  /**
   * Searches outwards from a value that should be near the answer, in steps that double.
   *
   * @param elasticity the share by which the metric is thought to move, over that by which the
   *     value does
   */
  Sizing runFrom(double start, double elasticity) {
    try {
      Reading last = readings.at(start).orElseThrow();
      double off = Math.abs(Math.log(last.side().mean() / target.limit())) / elasticity;
      double stride =
          Double.isFinite(off)
              ? Math.max(Conclusion.SIMULATED_STEP, Math.min(Math.log(2), off))
              : 0.2;
      int direction = meets(last) ? -axis.easier() : axis.easier();
      for (int left = DOUBLINGS; left > 0; left--, stride = Math.min(Math.log(4), 2 * stride)) {
        double way =
            Math.max(
                conclusion.step(last), Math.abs(last.value() * Math.expm1(direction * stride)));
        double next =
            readings.lastValid(
                last.value(), last.value() + direction * (axis.whole() ? Math.rint(way) : way));
        if (next == last.value() || next > axis.type().most) {
          break;
        }
        Reading reading = readings.at(next).orElseThrow();
        if (meets(reading) != meets(last)) {
          return meets(last) ? bisect(last, next) : bisect(reading, last.value());
        }
        last = reading;
      }
      return atEnd(last, direction);
    } catch (Unreachable none) {
      return answers.none(none);
    }
  }

  /** Ends a search that has reached the end of the range without crossing the limit. */
  private Sizing atEnd(Reading last, int direction) {
    if (meets(last)) {
      return conclusion.answer(last, last.value() + direction * conclusion.step(last));
    }
    throw answers.unreachable(
        last,
        "the furthest that was tried"
            + (readings.lastRefusal().isEmpty() ? "" : ". Beyond it, " + readings.lastRefusal()));
  }

  Sizing run() {
    try {
      return switch (axis.type()) {
        case BUFFER -> smallest();
        case SOURCES -> fromCurrent(0.5);
        case LOAD -> largest(lowEnoughLoad());
        case RESOURCE, THRESHOLD -> fromCurrent(2);
        case DEMAND -> fromCurrent(0.5);
        case UNKNOWN -> new BestValue(axis, target, readings, answers).find(this::bisect);
      };
    } catch (Unreachable none) {
      return answers.none(none);
    }
  }

  private Sizing smallest() {
    if (!target.helpedByBuffer()) {
      Reading least = leastThatDelivers();
      if (!meets(least)) {
        throw answers.unreachable(least, "and a larger one only adds delay");
      }
      return conclusion.answer(least, least.value() - 1);
    }
    Reading reading = axis.current() > 1 ? readings.start() : readings.firstValid(0);
    if (axis.current() > 1 && meets(reading)) {
      return fromCurrent(2);
    }
    double bad = -1;
    while (!meets(reading)) {
      bad = reading.value();
      Optional<Reading> next =
          bad < axis.type().most ? towards(larger(reading), bad) : Optional.empty();
      if (next.isEmpty() || levelled(reading, next.get())) {
        throw answers.unreachable(
            reading,
            "and a larger one does not help"
                + (target.isLoss() ? ", as happens if the load on a port is too high" : ""));
      }
      reading = next.get();
    }
    return bisect(reading, bad);
  }

  /**
   * A buffer may be too small to pass any cell, as one of 0 is under arrivals-first. It then has no
   * delay.
   */
  private Reading leastThatDelivers() {
    Reading reading = readings.firstValid(0);
    double useless = reading.value() - 1;
    while (Double.isInfinite(reading.side().mean()) && reading.value() < LARGEST_PACKET) {
      useless = reading.value();
      reading = readings.firstValid(Math.max(1, 2 * useless));
    }
    while (Double.isFinite(reading.side().mean()) && reading.value() - useless > 1) {
      double middle = Math.floor((reading.value() + useless) / 2);
      Optional<Reading> delivering =
          readings.at(middle).filter(found -> Double.isFinite(found.side().mean()));
      reading = delivering.orElse(reading);
      useless = delivering.isPresent() ? useless : middle;
    }
    return reading;
  }

  /**
   * Returns the reading of a larger buffer. If a model cannot solve that one, a nearer one must do.
   */
  private Optional<Reading> towards(double buffer, double last) {
    try {
      return readings.at(buffer);
    } catch (Unreachable tooLarge) {
      if (buffer - last <= 1 || !tooLarge.beyondModel) {
        throw tooLarge;
      }
      return towards(Math.floor((buffer + last) / 2), last);
    }
  }

  /** Doubles a buffer, unless a simulated loss shows that less may do. */
  private double larger(Reading last) {
    double aim = readings.crossing(last) / last.value();
    double factor =
        !last.noisy() || !target.isLoss() || target.isLossless()
            ? 2
            : aim > 1
                ? Math.min(2, 1.1 * aim)
                : last.side().mean() < 1000 * target.limit() ? 1.25 : 2;
    double larger = Math.max(1, Math.ceil(factor * last.value()));
    return Readings.isBetween(guess.getAsDouble(), last.value(), larger)
        ? guess.getAsDouble()
        : larger;
  }

  /** Tells whether a metric has reached the floor that overload or a concentrator sets. */
  private boolean levelled(Reading small, Reading large) {
    double gain = small.miss(target).mean() - large.miss(target).mean();
    return large.simulated()
        ? !target.isLoss()
            && small.value() >= 4096
            && large.clear(target)
            && gain < large.miss(target).low() / 100
        : small.value() >= 64
            && gain < small.side().mean() * 1e-9
            && (!target.isLoss() || large.side().mean() > small.side().mean() * (1 - 1e-9));
  }

  private Sizing largest(Reading start) {
    if (!meets(start)) {
      throw answers.unreachable(start, "the least that was tried");
    }
    Reading good = start;
    while (good.value() < axis.type().most) {
      // A load of 1 is tried on its way, since it is the end of most ranges.
      double next = good.value() < 1 ? Math.min(1, 2 * good.value()) : 2 * good.value();
      Optional<Reading> reading = readings.at(next).filter(this::meets);
      if (reading.isEmpty()) {
        return bisect(good, next);
      }
      good = reading.get();
    }
    return answers.atEnd(good);
  }

  private Reading lowEnoughLoad() {
    Optional<Reading> last = Optional.empty();
    double start = axis.current();
    for (double load = start;
        load > start * LEAST_LOAD_SHARE && last.filter(this::meets).isEmpty();
        load /= 2) {
      Optional<Reading> reading = readings.at(load);
      last = reading.isPresent() ? reading : last;
    }
    return last.orElseThrow(readings::refusal);
  }

  /** Searches from the scenario's own value. Multiplying by {@code easier} helps. */
  private Sizing fromCurrent(double easier) {
    Reading start = readings.start();
    double factor = meets(start) ? 1 / easier : easier;
    List<Reading> walk =
        readings.walk(start, factor, DOUBLINGS, (now, before) -> meets(now) != meets(before));
    Reading last = walk.get(walk.size() - 1);
    if (meets(last) != meets(start)) {
      Reading previous = walk.get(walk.size() - 2);
      return meets(last) ? bisect(last, previous.value()) : bisect(previous, last.value());
    }
    return meets(last) && walk.size() > DOUBLINGS
        ? answers.atEnd(last)
        : atEnd(last, factor > 1 ? 1 : -1);
  }

  private Sizing bisect(Reading meeting, double missing) {
    Reading good = meeting;
    double bad = missing;
    for (int tries = 1; Math.abs(bad - good.value()) > resolution(good, bad); tries++) {
      double middle = middle(good, bad, tries % 3 != 0);
      Optional<Reading> reading = readings.at(middle);
      if (reading.filter(this::meets).isPresent()) {
        good = reading.orElseThrow();
      } else {
        bad = middle;
      }
    }
    return conclusion.answer(good, bad);
  }

  /** There is no use in telling values apart that lie within the noise of a reading. */
  private double resolution(Reading good, double bad) {
    if (!axis.whole() && !good.clear(target) && !good.unknown()) {
      return Double.POSITIVE_INFINITY;
    }
    return readings
        .made()
        .filter(end -> end.value() == bad || end.value() == good.value())
        .mapToDouble(readings::blur)
        .reduce(conclusion.step(good), Math::max);
  }

  /**
   * Returns the next value to try. A noisy reading is dear, so it may aim at where the limit seems
   * to lie.
   */
  private double middle(Reading good, double bad, boolean aim) {
    if (good.side().mean() == 0 && Readings.isBetween(guess.getAsDouble(), bad, good.value())) {
      return guess.getAsDouble();
    }
    double share =
        ((aim && good.noisy() ? readings.crossing(good) : Double.NaN) - bad) / (good.value() - bad);
    double middle =
        bad
            + (share > 0 && share < 1 ? Math.max(0.1, Math.min(0.9, share)) : 0.5)
                * (good.value() - bad);
    return axis.whole() ? Math.max(Math.min(good.value(), bad) + 1, Math.floor(middle)) : middle;
  }

  private boolean meets(Reading reading) {
    return reading.meets(target);
  }
}
