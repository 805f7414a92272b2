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
   * By input, the cells that its last packet has sent in advance; empty if each cell starts a
   * packet.
   */
  private final int[] advanced;

  private PacketsOfCells(GeneratorSetup group, Generator cells, int[] advanced) {
    this.cells = cells;
    this.advanced = advanced;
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
    return new PacketsOfCells(
        group, source.apply(group.plain(group.spec().traits())), new int[group.fabric().inputs()]);
  }

  @Override
  public void emit(long slot, Arrivals out) {
    scratch.clear(slot);
    cells.emit(slot, scratch);
    for (int at = 0; at < scratch.count; at++) {
      int input = Cell.input(scratch.cells[at]);
      if (advanced.length > 0 && advanced[input] > 0) {
        advanced[input]--;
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
      if (advanced.length > 0) {
        advanced[input] = length - 1;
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
    System.arraycopy(from.advanced, 0, advanced, 0, advanced.length);
  }
}
