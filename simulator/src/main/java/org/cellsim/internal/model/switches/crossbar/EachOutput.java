package org.cellsim.internal.model.switches.crossbar;

import org.cellsim.internal.model.cell.Bid;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Rng;

/** Lets each output choose by itself, as it would among unicast cells. */
final class EachOutput implements MulticastRule {
  private final Selection selection;
  private final Rng random;
  private final long[] best;

  private EachOutput(ComponentSetup setup, Selection selection) {
    this.selection = selection;
    random = setup.random();
    best = new long[setup.outputs()];
  }

  /** Without splitting, the outputs must agree, so each cell is ranked once. */
  static MulticastRule of(ComponentSetup setup, Selection selection) {
    return MulticastRule.splits(setup)
        ? new EachOutput(setup, selection)
        : new InRankOrder(
            setup,
            selection,
            (contest, rival) ->
                selection.priority(contest.copies[rival][0], contest.queued[rival], contest.slot));
  }

  @Override
  public void decide(Contest contest) {
    for (int rival = 0; rival < contest.rivals; rival++) {
      for (int copy = 0; copy < contest.count[rival]; copy++) {
        int output = contest.output(rival, copy);
        long bid =
            Bid.of(
                selection.priority(
                    contest.copies[rival][copy], contest.queued[rival], contest.slot),
                contest.input[rival],
                random);
        if (contest.winner[output] == Contest.FREE
            || (contest.winner[output] >= 0 && bid > best[output])) {
          contest.winner[output] = rival;
          best[output] = bid;
        }
      }
    }
  }

  @Override
  public void crossed(long[] copies, int count) {
    selection.won(copies, count);
  }

  @Override
  public void copyFrom(MulticastRule twin) {
    selection.copyFrom(((EachOutput) twin).selection);
  }
}
