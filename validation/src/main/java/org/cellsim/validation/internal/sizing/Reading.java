package org.cellsim.validation.internal.sizing;

import org.cellsim.validation.result.Sizing;

/**
 * The metric at one candidate.
 *
 * @param method how it was found, as in {@code Sizing}
 * @param simulated whether it has noise
 */
record Reading(Sizing.Side side, String method, boolean simulated) {
  double value() {
    return side.value();
  }

  /**
   * Returns by how much the mean and the ends of its interval miss the target; below 0 they meet
   * it.
   */
  Sizing.Side miss(Target target) {
    double limit = target.limit();
    return target.atLeast()
        ? new Sizing.Side(value(), limit - side.mean(), limit - side.high(), limit - side.low())
        : new Sizing.Side(value(), side.mean() - limit, side.low() - limit, side.high() - limit);
  }

  boolean meets(Target target) {
    return miss(target).mean() <= 0;
  }

  /** Returns this reading in a unit that is so many times larger. */
  Reading inUnitsOf(double factor) {
    return new Reading(
        new Sizing.Side(value(), side.mean() / factor, side.low() / factor, side.high() / factor),
        method,
        simulated);
  }

  boolean noisy() {
    return side.low() < side.high();
  }

  /** Tells whether the run gave no upper end, so that it cannot show a limit to be met. */
  boolean unknown() {
    return Double.isFinite(side.low()) && Double.isInfinite(side.high());
  }

  /** Tells whether the whole interval lies on one side of the limit. */
  boolean clear(Target target) {
    return miss(target).high() <= 0
        || (target.isLossless() && side.mean() == 0)
        || miss(target).low() > 0;
  }
}
