package org.cellsim.internal.model.traffic.framed;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.TurnClock;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.spec.PacketSizes;

/**
 * Makes packets of the cells of another generator. Each cell of an ON-OFF source stands for one
 * turn of line time, and packets are sent as that time is earned. Each cell of a user's source is a
 * packet.
 */
final class FramedCells extends FramedSource {
  private final Generator cells;
  private final TurnClock clock;
  private final boolean gathers;
  private final boolean ofBursts;
  private final Arrivals scratch = new Arrivals();

  /** By input, the bytes of line time that its last packet has taken in advance. */
  private final long[] advanced;

  FramedCells(GeneratorSetup group, PacketSizes sizes, Generator cells) {
    super(group, sizes);
    this.cells = cells;
    clock = new TurnClock(turns);
    gathers = group.spec().hasKnownLoad();
    ofBursts = group.tags().classed() && cells.marksClasses();
    advanced = new long[group.fabric().inputs()];
    for (int at = 0; gathers && at < inputs.length; at++) {
      advanced[inputs[at]] = restOfPacket();
    }
  }

  /**
   * Draws the bytes of line time that a packet still takes at a random moment, so that the sources
   * do not all begin one at once.
   */
  private long restOfPacket() {
    double moment = random.nextDouble() * (units.framing() + sizes.bytes().mean());
    return (long)
        (moment < units.framing()
            ? moment
            : units.framing() + sizes.bytes().residualQuantile(random.nextDouble()) - 1);
  }

  @Override
  void start(long slot) {
    if (clock.turnIn(slot) == 0) {
      return;
    }
    scratch.clear(clock.turn());
    cells.emit(clock.turn(), scratch);
    // A turn counts from one slot before its end, so that its packets never lie in the past.
    double origin = units.cellBytes() * (startOfTurn(slot) + 1 - turns.share());
    for (int at = 0; at < scratch.count; at++) {
      long cell = scratch.cells[at];
      int input = Cell.input(cell);
      while ((double) advanced[input] < units.cellBytes()) {
        int size = drawSize();
        wires.sendAfter(
            slot,
            origin + (double) advanced[input],
            input,
            Cell.output(cell),
            size,
            ofBursts ? Cell.trafficClass(cell) : drawClass());
        advanced[input] += (long) (gathers ? size + units.framing() : units.cellBytes());
      }
      advanced[input] -= (long) units.cellBytes();
    }
  }

  @Override
  public Generator origin() {
    return cells;
  }

  @Override
  public void copyFrom(Generator twin) {
    super.copyFrom(twin);
    cells.copyFrom(((FramedCells) twin).cells);
    System.arraycopy(((FramedCells) twin).advanced, 0, advanced, 0, advanced.length);
  }
}
