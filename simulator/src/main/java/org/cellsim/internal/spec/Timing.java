package org.cellsim.internal.spec;

import java.util.Locale;

/** The order of arrivals and departures within a slot. */
public enum Timing {
  SAME_SLOT,
  ARRIVALS_FIRST,
  DEPARTURES_FIRST;

  public static Timing of(String key) {
    return valueOf(key.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** Returns the name used in scenarios. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
