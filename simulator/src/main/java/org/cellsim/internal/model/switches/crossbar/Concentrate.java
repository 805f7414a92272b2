package org.cellsim.internal.model.switches.crossbar;

import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Rng;

/**
 * Leaves the residue, which is the copies that must stay behind, on as few inputs as it can
 * (Prabhakar, McKeown and Ahuja, 1997). The input that has the most in common with the residue
 * takes its part of it, and so on. In a tie that is the one whose cell has been at the head for the
 * shortest time.
 */
final class Concentrate implements MulticastRule {
  private final Rng random;

  /** By output: the copies for it that have yet to be told to stay. */
  private final int[] residue;

  /** The rivals that have not been given their part of the residue. */
  private final int[] open;

  Concentrate(ComponentSetup setup) {
    random = setup.random();
    residue = new int[setup.outputs()];
    open = new int[setup.inputs()];
  }

  @Override
  public void decide(Contest contest) {
    for (int rival = 0; rival < contest.rivals; rival++) {
      open[rival] = rival;
      for (int copy = 0; copy < contest.count[rival]; copy++) {
        residue[contest.output(rival, copy)] = -1;
      }
    }
    for (int rival = 0; rival < contest.rivals; rival++) {
      for (int copy = 0; copy < contest.count[rival]; copy++) {
        int output = contest.output(rival, copy);
        residue[output] += contest.winner[output] == Contest.FREE ? 1 : 0;
      }
    }
    random.shuffle(open, contest.rivals);
    for (int left = contest.rivals; left > 0; left--) {
      int chosen = mostInCommon(contest, left);
      int rival = open[chosen];
      open[chosen] = open[left - 1];
      for (int copy = 0; copy < contest.count[rival]; copy++) {
        int output = contest.output(rival, copy);
        if (residue[output]-- == 0) {
          contest.winner[output] = rival;
        }
      }
    }
  }

  private int mostInCommon(Contest contest, int left) {
    int chosen = 0;
    long best = Long.MIN_VALUE;
    for (int at = 0; at < left; at++) {
      long common = 0;
      for (int copy = 0; copy < contest.count[open[at]]; copy++) {
        common += residue[contest.output(open[at], copy)] > 0 ? 1 : 0;
      }
      long claim = (common << Integer.SIZE) - contest.waited[contest.input[open[at]]];
      chosen = claim > best ? at : chosen;
      best = Math.max(best, claim);
    }
    return chosen;
  }
}
