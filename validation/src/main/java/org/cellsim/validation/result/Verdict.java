package org.cellsim.validation.result;

import java.util.Locale;

/** The outcome of one check. */
public enum Verdict {
  /** The run was long enough to tell, and found no difference. */
  AGREES,
  /** An exact or expected value is off, or a bound is crossed, by more than noise explains. */
  DISAGREES,
  /** The run was too short to tell, or an approximation lies outside the interval. */
  INCONCLUSIVE;

  /** Returns the name used in result files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
