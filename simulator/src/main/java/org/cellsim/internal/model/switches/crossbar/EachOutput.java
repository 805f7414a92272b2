package org.cellsim.internal.model.switches.crossbar;

import org.cellsim.internal.model.cell.Bid;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Rng;

/** Lets each output choose by itself, as it would among unicast cells. */
final class EachOutput implements MulticastRule {
  private final Selection selection;
  private final Rng random;
  private final long[] best;
  private final int[] wanted;

  private EachOutput(ComponentSetup setup, Selection selection) {
    this.selection = selection;
    random = setup.random();
    best = new long[setup.outputs()];
    wanted = new int[setup.outputs() + 1];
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
    int count = 0;
    for (int rival = 0; rival < contest.rivals; rival++) {
      for (int copy = 0; copy < contest.count[rival]; copy++) {
        long cell = contest.copies[rival][copy];
        int output = Cell.output(cell);
        wanted[count] = output;
        count += 1 - (int) Bits.any(best[output]);
        best[output] =
            Bits.max(
                best[output],
                Bid.of(
                    selection.priority(cell, contest.queued[rival], contest.slot), rival, random));
      }
    }
    for (int at = 0; at < count; at++) {
      int output = wanted[at];
      if (contest.winner[output] == Contest.FREE) {
        contest.winner[output] = Bid.port(best[output]);
      }
      best[output] = 0;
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
