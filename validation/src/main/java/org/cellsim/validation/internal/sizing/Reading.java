package org.cellsim.validation.internal.sizing;

import org.cellsim.validation.result.Sizing;

/**
 * The metric at one candidate.
 *
 * @param method how it was found, as in {@code Sizing}
 * @param simulated whether it has noise
 */
public record Reading(Sizing.Side side, String method, boolean simulated) {
  double value() {
    return side.value();
  }

  boolean meets(Target target) {
    return side.mean() <= target.limit();
  }

  /** Tells whether the whole interval lies on one side of the limit. */
  boolean clear(Target target) {
    return side.high() <= target.limit() || side.low() > target.limit();
  }
}
