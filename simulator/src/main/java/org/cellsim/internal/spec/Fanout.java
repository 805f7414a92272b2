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
}
