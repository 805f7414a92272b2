package org.cellsim.internal.model.traffic;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Rng;

/**
 * Replays a trace of packets without the slots in which the switch is sure to be empty, so that
 * blocks are full however idle the lines are. The switch's clock falls behind that of the run by
 * those slots. No cell waits through one, so no delay changes.
 */
public final class DenseReplay {
  private final PacketTrace trace;
  private final Rng random;

  /** All ones if a cell stays beyond the slot of its arrival, else 0. */
  private final int staying;

  DenseReplay(PacketTrace trace, Rng random, boolean sameSlot) {
    this.trace = trace;
    this.random = random;
    staying = sameSlot ? 0 : -1;
  }

  /** Returns the slots that have been left out. */
  public long skipped() {
    return trace.hastened();
  }

  /**
   * Fills {@code block} with what happens in at least one and at most {@code most} slots of the
   * run, from {@code slot} on, and returns in how many. The block may have no slot.
   *
   * @param held the cells in the switch, which must send at least one a slot while it has any
   */
  public int fill(Arrivals block, long slot, int most, int held) {
    long at = slot - skipped();
    block.clear(at);
    int left = most;
    int mostHeld = held;
    for (long end = at + Cell.SPAN; at < end && block.count < Traffic.BLOCK_CELLS; ) {
      left -= mostHeld == 0 ? trace.hasten(at, left) : 0;
      if (left == 0) {
        break;
      }
      int slots = trace.emitAlone(at, Math.min(left, (int) (end - at)), block);
      int arrivals = 1;
      if (slots == 0) {
        int from = block.count;
        trace.emit(at, block);
        block.shuffleQuicklyFrom(from, random);
        block.endSlot();
        slots = 1;
        arrivals = block.count - from;
      }
      mostHeld = Math.max(mostHeld + arrivals - 1, arrivals & staying);
      at += slots;
      left -= slots;
    }
    return most - left;
  }
}
