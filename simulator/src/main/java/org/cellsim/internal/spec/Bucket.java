package org.cellsim.internal.spec;

/**
 * A token bucket in front of an input. It starts full.
 *
 * @param rate the tokens that it gains at the start of each slot
 * @param burst the most that it holds
 * @param tagClass the class that {@link Action#TAG} gives
 */
public record Bucket(double rate, double burst, Action action, int tagClass) {
  /** What becomes of a cell or packet that finds too few tokens. */
  public enum Action {
    DROP,
    TAG,
    SHAPE
  }
}
