package org.cellsim.validation.internal.model;

import java.util.Set;
import org.cellsim.validation.result.Kind;

/** An analytic model. A new one is one class and one line in the catalog. */
public interface Model {
  /**
   * What a model is.
   *
   * @param families the kinds of system that it is about
   */
  record About(String name, Kind kind, String summary, String source, Set<Family> families) {
    public About(String name, Kind kind, String summary, String source, Family... families) {
      this(name, kind, summary, source, Set.of(families));
    }
  }

  About about();

  /**
   * Solves a system of one of the model's families.
   *
   * @throws Unmet if an assumption fails, or the system is too large
   */
  Answer solve(Subject subject);

  /** Tells a bound that no run may exceed, whatever its sources do. Other bounds are from below. */
  default boolean isWorstCase() {
    return false;
  }
}
