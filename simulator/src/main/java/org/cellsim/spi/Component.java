package org.cellsim.spi;

import java.util.Locale;
import java.util.Map;

/**
 * What schedulers, buffer policies, sources and congestion controls have in common.
 *
 * <p>Each replication gets instances of its own, so they need no locking. Keep state in instance
 * fields and draw from the generator that you are given: then results repeat, and the rare-event
 * method can copy an instance in mid-run. It copies primitives, arrays, lists, deques, sets, maps,
 * bit sets and objects of your own classes, and skips {@code transient} fields. A copy that does
 * not behave like its original is refused.
 */
public interface Component {
  /** Returns the type name in scenarios; by default {@code MyScheduler} is {@code my-scheduler}. */
  default String name() {
    return getClass()
        .getSimpleName()
        .replaceAll("(?<=[a-z0-9])(?=[A-Z])", "-")
        .toLowerCase(Locale.ROOT);
  }

  /** Returns the numeric keys that a scenario may set and sweep, each with its default. */
  default Map<String, Double> parameters() {
    return Map.of();
  }

  /** Called once before the first slot. */
  default void start(Setup setup) {}
}
