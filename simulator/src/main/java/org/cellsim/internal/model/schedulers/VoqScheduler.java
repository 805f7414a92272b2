package org.cellsim.internal.model.schedulers;

/**
 * A scheduler with direct access to the request sets. It reads the queues, and never changes them.
 */
public interface VoqScheduler {
  /** Adds pairs whose queues are not empty to {@code match}, which starts empty. */
  void match(VirtualQueues queues, long slot, Matching match);

  /**
   * Tells whether a match with no requests leaves it as it is, so that such slots can be skipped.
   */
  default boolean restsWhenEmpty() {
    return false;
  }

  /** Tells whether it asks which cells have just come. */
  default boolean readsArrivals() {
    return false;
  }

  /** Takes on whatever a scheduler of the same kind remembers from one match to the next. */
  void copyFrom(VoqScheduler twin);

  /**
   * Does what {@link #match} would if a cell for this pair were the only one, and tells whether
   * that matches it. If not, or if there is no quick way to tell, it does nothing.
   */
  default boolean matchesAlone(VirtualQueues queues, int input, int output) {
    return false;
  }
}
