package org.cellsim.validation.result;

import java.util.Locale;

/** How far a model's numbers can be trusted. */
public enum Kind {
  /** True under the model's assumptions, so simulation must agree. */
  EXACT,
  /** Near the truth at best; never fails a validation. */
  APPROXIMATION,
  /**
   * A bound, which simulation must not cross. It is from below, unless the model says that it is a
   * worst case.
   */
  BOUND;

  /** Returns the name used in result files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
