package org.cellsim.internal.model.cell;

import org.cellsim.internal.spec.Turns;

/**
 * Follows the turns of a port from slot to slot, without a division while the slots come in order.
 */
public final class TurnClock {
  private final Turns turns;
  private final long top;
  private final long bottom;

  // The last slot that was asked about, and what holds at its end.
  private long slot = -1;
  private long passed;
  private long progress;

  public TurnClock(Turns turns) {
    this.turns = turns;
    top = turns.top();
    bottom = turns.bottom();
  }

  /** Returns 1 if the port has a turn in a slot, else 0. */
  public int turnIn(long now) {
    if (now == slot + 1) {
      progress += top;
      long turn = 1L - Bits.isLess(progress, bottom);
      progress -= bottom & -turn;
      passed += turn;
    } else if (now != slot) {
      progress = turns.progress(now + 1);
      passed = turns.before(now + 1);
    }
    slot = now;
    return Bits.isLess(progress, top);
  }

  /** Returns the number of the turn that was last found. */
  public long turn() {
    return passed - 1;
  }
}
