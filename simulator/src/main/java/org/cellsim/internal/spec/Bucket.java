package org.cellsim.internal.spec;

/**
 * A token bucket in front of an input. It starts full.
 *
 * @param rate the tokens that it gains in a slot, on average
 * @param burst the most that it holds
 * @param tagClass the class that {@link Action#TAG} gives
 * @param clock the turns at whose start it gains them
 */
public record Bucket(double rate, double burst, Action action, int tagClass, Turns clock) {
  private static final int MOST_CELLS = 10_000;
  private static final double ROUNDING = 1e-9;

  /** What becomes of a cell or packet that finds too few tokens. */
  public enum Action {
    DROP,
    TAG,
    SHAPE
  }

  /**
   * Returns the most single cells a slot that can conform in the long run. A small bucket overflows
   * while a cell waits for a whole turn, so that can be less than its rate.
   */
  public double sustainedRate() {
    double perTurn = rate / clock.share();
    for (int cells = 1; burst < 1 + perTurn && cells <= MOST_CELLS; cells++) {
      double turns = Math.ceil((cells + 1 - burst) / perTurn - ROUNDING);
      if (turns * perTurn >= cells - ROUNDING) {
        return clock.share() * cells / turns;
      }
    }
    return rate;
  }
}
