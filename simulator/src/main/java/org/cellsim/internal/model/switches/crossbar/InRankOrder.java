package org.cellsim.internal.model.switches.crossbar;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Bid;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Rng;

/**
 * Goes through the cells from the highest priority down, with ties at random. Each takes its
 * outputs that are still free or, without splitting, only all of them at once.
 */
final class InRankOrder implements MulticastRule {
  /** Gives a rival a priority, as {@link Selection#priority} does. */
  interface Ranking {
    int priority(Contest contest, int rival);
  }

  private final Selection selection;
  private final Ranking ranking;
  private final boolean splits;
  private final Rng random;
  private final long[] bids;

  /** The selection hears who has won. */
  InRankOrder(ComponentSetup setup, Selection selection, Ranking ranking) {
    this.selection = selection;
    this.ranking = ranking;
    splits = MulticastRule.splits(setup);
    random = setup.random();
    bids = new long[setup.inputs()];
  }

  /**
   * The weight-based algorithm of Prabhakar, McKeown and Ahuja (1997), which favours old head cells
   * and those with few copies left.
   */
  static MulticastRule weightBased(ComponentSetup setup) {
    long ofAge = setup.choice().whole("ageWeight");
    long ofFanout = setup.choice().whole("fanoutWeight");
    return new InRankOrder(
        setup,
        Selection.RANDOM,
        (contest, rival) ->
            (int)
                Math.min(
                    Selection.HIGHEST,
                    ofAge * contest.waited[contest.input[rival]]
                        + ofFanout * (setup.outputs() - contest.count[rival])));
  }

  @Override
  public void decide(Contest contest) {
    for (int rival = 0; rival < contest.rivals; rival++) {
      bids[rival] = Bid.of(ranking.priority(contest, rival), rival, random);
    }
    Arrays.sort(bids, 0, contest.rivals);
    for (int at = contest.rivals - 1; at >= 0; at--) {
      int rival = Bid.port(bids[at]);
      if (splits || allFree(contest, rival)) {
        for (int copy = 0; copy < contest.count[rival]; copy++) {
          int output = contest.output(rival, copy);
          contest.winner[output] =
              contest.winner[output] == Contest.FREE ? rival : contest.winner[output];
        }
      }
    }
  }

  private static boolean allFree(Contest contest, int rival) {
    for (int copy = 0; copy < contest.count[rival]; copy++) {
      if (contest.winner[contest.output(rival, copy)] != Contest.FREE) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void crossed(long[] copies, int count) {
    selection.won(copies, count);
  }

  @Override
  public void copyFrom(MulticastRule twin) {
    selection.copyFrom(((InRankOrder) twin).selection);
  }
}
