package org.cellsim.validation.internal.sizing;

import org.cellsim.validation.result.Sizing;
import org.jspecify.annotations.Nullable;

/** Ends a search that has no answer. */
final class Unreachable extends RuntimeException {
  private static final long serialVersionUID = 1;

  final String method;

  final transient Sizing.@Nullable Side closest;

  Unreachable(String method, String reason) {
    this(method, reason, null);
  }

  Unreachable(String method, String reason, Sizing.@Nullable Side closest) {
    super(reason, null, false, false);
    this.method = method;
    this.closest = closest;
  }
}
