package org.cellsim.internal.model.traffic.parts;

import java.util.function.Function;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.laws.ClassMix;
import org.cellsim.internal.spec.SizeLaw;

/** Lets the cells of another generator decide when packets start, and for which output. */
public final class PacketsOfCells implements Generator {
  private final Generator cells;

  /** Whether a packet has the class of its burst. */
  private final boolean ofBursts;

  private final SizeLaw sizes;
  private final Rng random;
  private final ClassMix classes;
  private final PacketSenders senders;
  private final Arrivals scratch = new Arrivals();

  /**
   * By input, how many of its next cells its last packet has already covered; empty if each cell
   * starts a packet.
   */
  private final int[] toSkip;

  private PacketsOfCells(GeneratorSetup group, Generator cells, int[] toSkip) {
    this.cells = cells;
    this.toSkip = toSkip;
    ofBursts = group.tags().classed() && cells.marksClasses();
    sizes = group.spec().packets();
    random = group.random();
    classes = group.classes();
    senders = group.newSenders();
  }

  /** Each cell of a source starts a packet, so packets can overlap at an input. */
  public static Generator startedBy(GeneratorSetup group, Generator starts) {
    return new PacketsOfCells(group, starts, new int[0]);
  }

  /** A packet of n cells is sent in place of n cells of a source, when the first of them is due. */
  public static Generator gathering(
      GeneratorSetup group, Function<GeneratorSetup, Generator> source) {
    Generator cells = source.apply(group.plain(group.spec().traits()));
    // In the steady state a source is part of the way through a packet. Otherwise all would begin
    // one at once.
    int[] toSkip = new int[group.fabric().inputs()];
    for (int input : group.inputs()) {
      toSkip[input] = group.spec().packets().residualQuantile(group.random().nextDouble()) - 1;
    }
    return new PacketsOfCells(group, cells, toSkip);
  }

  @Override
  public void emit(long slot, Arrivals out) {
    scratch.clear(slot);
    cells.emit(slot, scratch);
    for (int at = 0; at < scratch.count; at++) {
      int input = Cell.input(scratch.cells[at]);
      if (toSkip.length > 0 && toSkip[input] > 0) {
        toSkip[input]--;
        continue;
      }
      int length = sizes.draw(random.nextLong());
      senders.start(
          slot,
          input,
          input,
          Cell.output(scratch.cells[at]),
          length,
          ofBursts ? Cell.trafficClass(scratch.cells[at]) : classes.draw(random));
      if (toSkip.length > 0) {
        toSkip[input] = length - 1;
      }
    }
    senders.emit(slot, out);
  }

  @Override
  public Generator origin() {
    return cells;
  }

  @Override
  public PacketSenders senders() {
    return senders;
  }

  @Override
  public void copyFrom(Generator twin) {
    PacketsOfCells from = (PacketsOfCells) twin;
    cells.copyFrom(from.cells);
    senders.copyFrom(from.senders);
    System.arraycopy(from.toSkip, 0, toSkip, 0, toSkip.length);
  }
}
