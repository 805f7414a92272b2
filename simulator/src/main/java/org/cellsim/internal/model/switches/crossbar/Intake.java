package org.cellsim.internal.model.switches.crossbar;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.switches.parts.OutputTurns;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * Keeps a fabric from moving cells to a slow output faster than its line sends them. The output
 * takes one cell between two of its turns, in any slot, and holds it until the second. Without
 * buffers it takes a cell only in a turn.
 */
final class Intake {
  /** Tells a fabric which classes may cross to an output. */
  interface Fabric {
    void letCross(int output, int classes);
  }

  private final OutputTurns turns;
  private final Fabric fabric;
  private final boolean holds;

  // By output: the classes that it is open for, those that the fabric was told, and whether it has
  // had a cell since its last turn.
  private final int[] open;
  private final int[] told;
  private final boolean[] served;

  Intake(SwitchSpec spec, Fabric fabric) {
    this.fabric = fabric;
    turns = new OutputTurns(spec);
    holds = spec.queuesAtInputs();
    open = new int[spec.outputs()];
    Arrays.fill(open, Switch.ALL_CLASSES);
    told = open.clone();
    served = new boolean[open.length];
  }

  void setOpen(int output, int classes) {
    open[output] = classes;
  }

  /** Opens and closes the outputs for the transfer of a slot. */
  void beforeTransfer(long slot) {
    turns.moveTo(slot);
    for (int output = 0; output < open.length; output++) {
      int classes = (holds ? served[output] : turns.of(output) == 0) ? 0 : open[output];
      served[output] &= turns.of(output) == 0;
      if (classes != told[output]) {
        told[output] = classes;
        fabric.letCross(output, classes);
      }
    }
  }

  void crossed(long[] cells, int count) {
    for (int at = 0; at < count; at++) {
      served[Cell.output(cells[at])] = turns.of(Cell.output(cells[at])) == 0;
    }
  }

  void copyFrom(Intake twin) {
    System.arraycopy(twin.served, 0, served, 0, served.length);
    // The copy may have changed which outputs the fabric takes as open, so it is told all of them
    // again.
    Arrays.fill(told, -1);
  }
}
