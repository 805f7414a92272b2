package org.cellsim.internal.spec;

import java.util.List;

/**
 * Where the multicast cells of a group of sources go.
 *
 * @param count the outputs of each cell; 0 if each output is drawn with the probability
 * @param share of the cells, packets or bursts that are multicast
 * @param outputs those that are drawn from
 */
public record Fanout(int count, double probability, double share, List<Integer> outputs) {
  /** Returns the mean number of outputs of a multicast cell. */
  public double mean() {
    return count > 0
        ? count
        : probability
            * outputs.size()
            / -StrictMath.expm1(outputs.size() * StrictMath.log1p(-probability));
  }

  /** Returns the chance that a multicast cell has at least one of so many outputs. */
  public double chanceOfAny(int some) {
    if (count == 0) {
      return some == 0
          ? 0
          : StrictMath.expm1(some * StrictMath.log1p(-probability))
              / StrictMath.expm1(outputs.size() * StrictMath.log1p(-probability));
    }
    double none = 1;
    for (int drawn = 0; drawn < Math.min(some, count); drawn++) {
      none *= Math.max(0, 1 - (double) Math.max(some, count) / (outputs.size() - drawn));
    }
    return 1 - none;
  }
}
