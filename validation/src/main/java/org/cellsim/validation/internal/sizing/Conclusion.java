package org.cellsim.validation.internal.sizing;

import java.util.Comparator;
import java.util.Optional;
import org.cellsim.validation.result.Sizing;

/** Ends a search that has narrowed its range down, by finding how much of it noise leaves open. */
record Conclusion(Axis axis, Target target, Readings readings, Answers answers) {
  static final double SIMULATED_STEP = 0.005;
  private static final double LARGE_BUFFER_STEP = 0.02;

  /** The most steps outwards from a noisy answer. They reach over 300 times a load. */
  private static final int WIDENINGS = 10;

  /** Returns the least difference between two values that is worth telling. */
  double step(Reading near) {
    if (axis.whole()) {
      return near.noisy() && !target.isLossless() && axis.isLargeBuffer(near.value())
          ? Math.floor(near.value() * LARGE_BUFFER_STEP)
          : 1;
    }
    return near.value() * (near.simulated() ? SIMULATED_STEP : Readings.EXACT_STEP);
  }

  /** Takes the last reading that meets the target, and the value beyond it. */
  Sizing answer(Reading good, double bad) {
    Optional<Reading> beyond = readings.at(bad);
    double toBad = Math.copySign(step(good), bad - good.value());
    double stride =
        Math.max(
            step(good),
            Math.min(
                good.value() / 2,
                2 * Math.max(readings.blur(good), beyond.map(readings::blur).orElse(0.0))));
    double away = Math.copySign(axis.whole() ? Math.floor(stride) : stride, toBad);
    double surelyGood = firstClear(good.value(), -away, true);
    double surelyBad = firstClear(bad, away, false);
    boolean separated =
        (!axis.whole() || Math.abs(bad - good.value()) <= 1)
            && good.clear(target)
            && beyond.map(reading -> reading.clear(target)).orElse(true);
    double boldest =
        separated
            ? good.value()
            : readings.lastValid(
                good.value(), axis.whole() ? surelyBad - Math.signum(toBad) : surelyBad);
    double low = Math.min(surelyGood, boldest);
    double high = Math.max(surelyGood, boldest);
    String message =
        "the "
            + (axis.type() != Axis.Type.UNKNOWN
                ? axis.type().best
                : toBad < 0 ? "least" : "largest")
            + " "
            + axis.path()
            + " with "
            + answers.goal()
            + " is "
            + axis.describe(good.value())
            + (beyond.isEmpty() ? answers.endOfRange(good) : "")
            + (axis.capacityFollows() ? ", with queue.capacity set to the same number" : "")
            + (separated ? "" : Answers.open(low, high))
            + answers.unproven(good);
    String method =
        beyond.filter(reading -> reading.simulated() && !good.simulated()).orElse(good).method();
    return new Sizing(
        axis.path(),
        good.value(),
        method,
        good.side(),
        beyond.map(Reading::side).orElse(null),
        separated && answers.unproven(good).isEmpty(),
        low,
        high,
        message);
  }

  /** Walks away from the answer until a value clearly meets, or clearly misses, the target. */
  private double firstClear(double from, double step, boolean meeting) {
    double value = from;
    for (int k = 0; k < WIDENINGS; k++) {
      Optional<Reading> reading = readings.at(value);
      if (reading.isEmpty()
          || (reading.get().clear(target) && reading.get().meets(target) == meeting)) {
        break;
      }
      // The first steps double, and the later ones grow fourfold. A fraction is divided, to stay
      // positive.
      double way = Math.scalb(step, k + (axis.whole() ? 0 : Math.max(0, k - 2)));
      double next =
          way < 0 && (k > 2 || -way > from / 4) && from > 0 && !axis.whole()
              ? from / (1 - way / from)
              : from + way;
      // A clear reading on the way saves a run, and leaves less open.
      double last = value;
      Optional<Reading> passed =
          readings
              .made()
              .filter(other -> other.clear(target) && other.meets(target) == meeting)
              .filter(other -> Readings.isBetween(other.value(), last, next))
              .min(Comparator.comparingDouble(other -> Math.abs(other.value() - last)));
      if (passed.isPresent()) {
        return passed.get().value();
      }
      if (meeting && readings.at(next).isEmpty()) {
        break;
      }
      value = next;
    }
    return value;
  }
}
