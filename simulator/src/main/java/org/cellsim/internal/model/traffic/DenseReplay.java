package org.cellsim.internal.model.traffic;

import org.cellsim.internal.model.cell.Arrivals;

/**
 * Replays a trace of packets without the slots in which the switch is sure to be empty, so that
 * blocks are full however idle the lines are. The switch's clock falls behind that of the run by
 * those slots. No cell waits through one, so no delay changes.
 */
public final class DenseReplay {
  private final PacketTrace trace;

  /** 1 if a cell stays beyond the slot of its arrival, else 0. */
  private final int lag;

  DenseReplay(PacketTrace trace, boolean sameSlot) {
    this.trace = trace;
    lag = sameSlot ? 0 : 1;
  }

  /** Returns the slots that have been left out. */
  public long skipped() {
    return trace.skipped();
  }

  /**
   * Fills {@code block} with what happens in at least one and at most {@code most} slots of the
   * run, from {@code slot} on, and returns in how many. The block may have no slot.
   *
   * @param held the cells in the switch, which must send at least one a slot while it has any
   */
  public int fill(Arrivals block, long slot, int most, int held) {
    return trace.emitDensely(slot, most, Traffic.PACKET_BLOCK_CELLS, held, lag, block);
  }
}
