package org.cellsim.validation.result;

import java.util.Locale;

/** How far a model's numbers can be trusted. */
public enum Kind {
  /** True under the model's assumptions, so simulation must agree. */
  EXACT,
  /** Near the truth at best; never fails a validation. */
  APPROXIMATION,
  /** A lower bound, so simulation must not fall below it. */
  BOUND;

  /** Returns the name used in result files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
