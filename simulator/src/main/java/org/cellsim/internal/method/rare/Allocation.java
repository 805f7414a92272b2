package org.cellsim.internal.method.rare;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Shares the work out over the bins. Most goes where the paths to a loss run, in proportion to a
 * bin's visits times its prospects. The rest is spread evenly over every bin that is visited often
 * enough to matter, in case the pilot has missed a way to the loss.
 *
 * @param visits of one excursion to each bin of the chain
 * @param weights for each bin, the weight that a path should have there
 * @param looks the steps that one excursion takes, with all its copies
 * @param loss the cells that one excursion loses
 * @param relevant how many bins matter
 * @param unexplored how many of them have hardly been left
 * @param hidden what those could add to the loss, at most
 */
record Allocation(
    double[] visits,
    double[] weights,
    double looks,
    double loss,
    int relevant,
    int unexplored,
    double hidden) {
  /** Before any pilot run. */
  static final Allocation NONE = new Allocation(new double[1], new double[1], 3, 0, 0, 1, 0);

  /** A bin that is visited this much less often than a cell is lost cannot matter. */
  private static final double IRRELEVANT = 0.03;

  /** The plain path gets at least one step in so many, for the sake of the other metrics. */
  private static final double LOOKS_PER_START = 30;

  /** More, where the common levels are wanted as much as the rare ones. */
  private static final double LOOKS_FOR_TAIL = 8;

  private static final double ENOUGH_EXITS = 20;

  /**
   * Allocates.
   *
   * @param even the share that is spread evenly
   * @param scouting the share that goes to the bins which may hide a loss
   * @param floor the visits per excursion below which nothing is looked for
   * @param forTail whether every level is wanted alike, not the loss
   */
  static Allocation of(
      BinChain chain, double even, double scouting, double floor, boolean forTail) {
    double[] visits = chain.visits();
    double[] losses = chain.losses();
    double loss =
        IntStream.range(0, visits.length).mapToDouble(bin -> visits[bin] * losses[bin]).sum();
    boolean forLoss = !forTail && loss > 0;
    double least = IRRELEVANT * (forLoss ? Math.max(loss, floor) : floor);
    double[] prospects =
        chain.prospects(forLoss ? losses : levelRewards(chain, visits, least, forTail));
    int[] relevant =
        IntStream.range(1, visits.length).filter(bin -> visits[bin] >= least).toArray();
    double useful =
        IntStream.range(0, visits.length).mapToDouble(bin -> visits[bin] * prospects[bin]).sum();
    // The steps of an excursion if the number of its paths stayed the same.
    double natural = prospects[0] > 0 ? useful / prospects[0] : LOOKS_PER_START;
    // A common loss depends on where the plain path is as much as on what the copies do.
    double worthwhile = forLoss ? Math.max(3, -2.5 * StrictMath.log(loss)) : LOOKS_PER_START;
    double looks =
        forTail ? LOOKS_FOR_TAIL : Math.min(LOOKS_PER_START, Math.min(natural, worthwhile));
    double[] optimisticLosses =
        forLoss ? optimisticLosses(chain, visits, prospects, loss) : new double[visits.length];
    double hidden =
        IntStream.range(0, visits.length)
            .mapToDouble(bin -> visits[bin] * optimisticLosses[bin])
            .sum();
    // Every such bin is worth the same effort.
    double[] scouted =
        chain.prospects(
            IntStream.range(0, visits.length)
                .mapToDouble(bin -> optimisticLosses[bin] > 0 && scouting > 0 ? 1 / visits[bin] : 0)
                .toArray());
    double toScout =
        IntStream.range(0, visits.length).mapToDouble(bin -> visits[bin] * scouted[bin]).sum();
    double[] weights = new double[visits.length];
    double total = 0;
    for (int bin = 1; bin < visits.length; bin++) {
      double share =
          (useful > 0
                  ? (1 - even - (toScout > 0 ? scouting : 0))
                      * visits[bin]
                      * prospects[bin]
                      / useful
                  : 0)
              + (toScout > 0 ? scouting * visits[bin] * scouted[bin] / toScout : 0)
              + (visits[bin] >= least ? even / relevant.length : 0);
      weights[bin] =
          share > 0 && visits[bin] > 0
              ? Math.min(1, visits[bin] / share / looks)
              : Math.min(1, Math.max(visits[bin], least) * relevant.length + WeightedMeters.LEAST);
      total += visits[bin] / weights[bin];
    }
    return new Allocation(
        visits,
        weights,
        1 + total,
        loss,
        relevant.length,
        (int) Arrays.stream(relevant).filter(bin -> chain.exits(bin) < ENOUGH_EXITS / 5).count(),
        hidden);
  }

  /**
   * Credits each bin that has hardly been left with the best prospects known up to its level, if
   * that would matter.
   */
  private static double[] optimisticLosses(
      BinChain chain, double[] visits, double[] prospects, double loss) {
    double[] best = new double[Coordinates.LEVELS];
    for (int bin = 1; bin < visits.length; bin++) {
      int level = Coordinates.level(chain.key(bin));
      best[level] = Math.max(best[level], prospects[bin]);
    }
    Arrays.parallelPrefix(best, Math::max);
    double[] optimisticLosses = new double[visits.length];
    for (int bin = 1; bin < visits.length; bin++) {
      double hope =
          best[Coordinates.level(chain.key(bin))] / chain.stay(bin) / (1 + chain.exits(bin));
      optimisticLosses[bin] =
          chain.exits(bin) < ENOUGH_EXITS && hope * visits[bin] > IRRELEVANT * loss ? hope : 0;
    }
    return optimisticLosses;
  }

  /**
   * Rewards each level so that all are worth the same; or, on the way to a loss, the rarest most.
   */
  private static double[] levelRewards(
      BinChain chain, double[] visits, double least, boolean alike) {
    Map<Integer, Double> ofLevel = new HashMap<>();
    for (int bin = 1; bin < visits.length; bin++) {
      ofLevel.merge(Coordinates.level(chain.key(bin)), visits[bin], Double::sum);
    }
    double[] rewards = new double[visits.length];
    for (int bin = 1; bin < visits.length; bin++) {
      double level = ofLevel.getOrDefault(Coordinates.level(chain.key(bin)), 0.0);
      rewards[bin] =
          level < least || level == 0 ? 0 : alike ? 1 / level : StrictMath.pow(level, -1.2);
    }
    return rewards;
  }
}
