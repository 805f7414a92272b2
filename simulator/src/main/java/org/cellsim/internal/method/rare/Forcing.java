package org.cellsim.internal.method.rare;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.Traffic;
import org.cellsim.internal.model.traffic.parts.BurstGenerator;
import org.cellsim.internal.spec.SlottedSpec;
import org.jspecify.annotations.Nullable;

/**
 * Brings about what splitting cannot wait for: seldom bursts, or many cells in one slot. Beside the
 * path itself, a copy is sometimes given such arrivals. Both then share the weight in proportion to
 * how likely each was to meet its outcome, so that every outcome counts once.
 */
final class Forcing {
  /**
   * The highest probability, at each look, of making a copy with forced bursts or a forced batch.
   */
  private static final double OF_BURST_CHANCE = 0.2;

  private static final double OF_BATCH_CHANCE = 0.4;

  /**
   * The bursts that one group begins in a forced look, at most. Several must be able to begin
   * together.
   */
  private static final double STARTS = 0.6;

  private final int interval;
  private final int[] groups;
  private final double[] turnsPerLook;
  private final double[] groupChances;
  private final @Nullable BatchTilts batches;
  private final double burstChance;
  private final double batchChance;
  private final long[] forced;

  Forcing(SlottedSpec spec, int[] ports, int trafficClass, int interval) {
    this.interval = interval;
    groups =
        IntStream.range(0, spec.traffic().size())
            .filter(at -> spec.traffic().get(at).seldom())
            .toArray();
    turnsPerLook =
        Arrays.stream(groups)
            .mapToDouble(
                at -> Math.max(1, interval * spec.traffic().get(at).line().turns().share()))
            .toArray();
    // A forced burst costs its length, so long ones are forced less often.
    groupChances =
        Arrays.stream(groups)
            .mapToDouble(
                at -> Math.min(OF_BURST_CHANCE, 8 * interval / spec.traffic().get(at).meanOn()))
            .toArray();
    burstChance = Arrays.stream(groupChances).max().orElse(0);
    batches =
        interval == 1 && BatchTilts.suit(spec, ports, trafficClass)
            ? new BatchTilts(spec, ports, trafficClass)
            : null;
    batchChance = batches == null ? 0 : OF_BATCH_CHANCE;
    forced = new long[groups.length];
  }

  /**
   * Returns the ports whose cells are forced, for a run that is after some queues. Any host's cells
   * may cross a link.
   */
  static int[] outputs(SlottedSpec spec, int[] ports) {
    return spec.fabric().network() == null ? ports : IntStream.range(0, spec.outputs()).toArray();
  }

  /** Readies the sources of a new path. */
  void prepare(Traffic traffic) {
    for (int at = 0; at < groups.length; at++) {
      traffic
          .onOff(groups[at])
          .prepareForcing(
              STARTS
                  * groupChances[at]
                  / burstChance
                  / Math.sqrt(groups.length)
                  / turnsPerLook[at]);
    }
  }

  /** Tells whether some seldom source is in a burst. */
  boolean inBurst(Traffic traffic) {
    return Arrays.stream(groups).anyMatch(group -> traffic.onOff(group).active() > 0);
  }

  /** Returns how often a path gets a forced copy. */
  double chance() {
    return burstChance + batchChance;
  }

  /**
   * Returns the fewest bursts that were forced on any seldom group; 1 if there is no such group.
   */
  long leastForced() {
    return Arrays.stream(forced).min().orElse(1);
  }

  /**
   * Fills a block with forced arrivals. Returns false if no burst began, so that the copy is of no
   * use.
   */
  boolean fill(Traffic traffic, Arrivals block, long slot, Rng random) {
    if (batches != null && random.nextDouble() * chance() < batchChance) {
      traffic.fill(block, slot, interval);
      batches.redraw(block, traffic.tags(), random);
      return true;
    }
    for (int group : groups) {
      traffic.onOff(group).force(true);
    }
    traffic.fill(block, slot, interval);
    int starts = 0;
    for (int at = 0; at < groups.length; at++) {
      BurstGenerator sources = traffic.onOff(groups[at]);
      sources.force(false);
      forced[at] += sources.starts();
      starts += sources.starts();
    }
    return starts > 0;
  }

  /**
   * Returns the share of the weight that goes with the block just filled. That is p / (p + chance ×
   * q), where p is its plain probability and q its forced one.
   */
  double share(Traffic traffic, Arrivals block) {
    int starts = 0;
    double logOdds = 0;
    for (int group : groups) {
      starts += traffic.onOff(group).starts();
      logOdds += traffic.onOff(group).takeLogOdds();
    }
    double odds =
        (batches == null ? 0 : batchChance * batches.odds(block, traffic.tags()))
            + (starts == 0 ? 0 : burstChance * StrictMath.exp(Math.min(600, logOdds)));
    return 1 / (1 + odds);
  }
}
