package org.cellsim.internal.method.task;

import java.util.List;
import java.util.Map;
import org.cellsim.internal.measure.stats.Sample;

/**
 * What one replication counted.
 *
 * @param batches its parts, or repeats of it with other random numbers, if they were asked for
 * @param overload why it ended early with too many cells held, or empty; that alone proves no
 *     instability
 */
public record Tally(Sample total, List<Sample> batches, String overload, boolean cutShort)
    implements Outcome {
  /**
   * Few enough to be long and so nearly independent, and enough for a t interval that is not much
   * too wide.
   */
  public static final int BATCHES = 20;

  /** Returns this replication with whole repeats, itself among them, to show its spread. */
  public Tally withRepeats(List<Sample> repeats) {
    return new Tally(
        total.plus(Sample.ofTotals(Map.of(Sample.REPEATED, 1.0)), 1), repeats, overload, cutShort);
  }
}
