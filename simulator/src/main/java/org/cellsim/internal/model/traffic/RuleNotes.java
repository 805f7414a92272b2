package org.cellsim.internal.model.traffic;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.hosts.RuleBook;
import org.cellsim.internal.model.traffic.parts.Generator;

/**
 * Tells the hosts how to police and copy the packets of one group of sources.
 *
 * @param number the number of the group's rules in the {@link RuleBook}
 */
record RuleNotes(int number, boolean multicasts, Generator origin, Packets packets) {
  /** Gives a note to each packet that begins among the cells of a block from {@code from} on. */
  void attach(Arrivals block, int from, Rng random) {
    for (int at = from; at < block.count; at++) {
      long cell = block.cells[at];
      if (packets.isFirst(cell)) {
        long seed = multicasts ? origin.seedOfOutputs(Cell.input(cell), random) : 0;
        packets.setNote(cell, RuleBook.note(number, seed));
      }
    }
  }
}
