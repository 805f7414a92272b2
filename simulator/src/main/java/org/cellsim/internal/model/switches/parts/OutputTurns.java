package org.cellsim.internal.model.switches.parts;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellsim.internal.model.cell.TurnClock;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Turns;

/**
 * Which outputs have their turn in the current slot. Outputs of one rate are a lane, and have their
 * turns together.
 */
public final class OutputTurns {
  private final TurnClock[] clocks;

  /** By output. */
  private final int[] lanes;

  /** By lane: 1 if it has its turn, else 0. */
  private final int[] inTurn;

  private int lanesInTurn;

  public OutputTurns(SwitchSpec spec) {
    Map<Turns, Integer> numbers = new LinkedHashMap<>();
    lanes =
        IntStream.range(0, spec.outputs())
            .map(
                output ->
                    numbers.computeIfAbsent(spec.rates().output(output), unseen -> numbers.size()))
            .toArray();
    clocks = numbers.keySet().stream().map(TurnClock::new).toArray(TurnClock[]::new);
    inTurn = new int[clocks.length];
  }

  public void moveTo(long slot) {
    lanesInTurn = 0;
    for (int lane = 0; lane < clocks.length; lane++) {
      inTurn[lane] = clocks[lane].turnIn(slot);
      lanesInTurn += inTurn[lane];
    }
  }

  /** Returns 1 if an output has its turn, else 0. */
  public int of(int output) {
    return inTurn[lanes[output]];
  }

  /** Returns the number of the turn that an output has. */
  public long turn(int output) {
    return clocks[lanes[output]].turn();
  }

  boolean all() {
    return lanesInTurn == clocks.length;
  }

  boolean none() {
    return lanesInTurn == 0;
  }
}
