package org.cellsim.validation.internal.sizing;

import org.cellsim.validation.result.Sizing;
import org.jspecify.annotations.Nullable;

/** Ends a search that has no answer. */
final class Unreachable extends RuntimeException {
  private static final long serialVersionUID = 1;

  final String method;

  final transient Sizing.@Nullable Side closest;

  /** Whether the search has only passed the values that its model can solve. */
  final boolean beyondModel;

  Unreachable(String method, String reason) {
    this(method, reason, null, false);
  }

  static Unreachable beyond(String model, String reason) {
    return new Unreachable(model, reason, null, true);
  }

  Unreachable(String method, String reason, Sizing.@Nullable Side closest, boolean beyondModel) {
    super(reason, null, false, false);
    this.beyondModel = beyondModel;
    this.method = method;
    this.closest = closest;
  }
}
