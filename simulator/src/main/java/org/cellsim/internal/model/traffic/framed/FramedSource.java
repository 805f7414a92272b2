package org.cellsim.internal.model.traffic.framed;

import java.util.function.Function;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.laws.ClassMix;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.model.traffic.parts.PacketsUnderWay;
import org.cellsim.internal.model.traffic.parts.Wires;
import org.cellsim.internal.spec.PacketSizes;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.internal.spec.Turns;

/**
 * Sources whose packets have bytes, and take their line for as long as those and the framing do.
 * They count the slots of the link.
 */
public abstract class FramedSource implements Generator {
  final int[] inputs;
  final Wires wires;
  final Rng random;
  final Turns turns;
  final PacketSizes sizes;
  final Units units;

  private final Destinations destinations;
  private final ClassMix classes;

  FramedSource(GeneratorSetup group, PacketSizes sizes) {
    this.sizes = sizes;
    inputs = group.inputs();
    wires = new Wires(group.fabric(), group.tags());
    random = group.random();
    turns = group.turns();
    units = group.fabric().units();
    destinations = group.destinations();
    classes = group.classes();
  }

  /** Returns the generator of a group, given that of its type for plain cells. */
  public static Generator of(
      GeneratorSetup group, PacketSizes sizes, Function<GeneratorSetup, Generator> ofCells) {
    TrafficSpec spec = group.spec();
    if (spec.periodic()) {
      return new FramedTrains(group, sizes);
    }
    if (spec.batches()) {
      return new FramedPoisson(group, sizes);
    }
    boolean ofBursts = spec.bursty() && !spec.burstsArePackets();
    return ofBursts || !spec.hasKnownLoad()
        ? new FramedCells(group, sizes, ofCells.apply(group.plain(spec.traits())))
        : new FramedBernoulli(group, sizes);
  }

  /** Gives the wires the packets that start in a slot. */
  abstract void start(long slot);

  @Override
  public final void emit(long slot, Arrivals out) {
    start(slot);
    wires.finish(slot, out);
  }

  final int drawSize() {
    return sizes.bytes().draw(random.nextLong());
  }

  final int drawOutput(int input) {
    return destinations.pick(input, (int) random.nextLong());
  }

  final int drawClass() {
    return classes.draw(random);
  }

  /**
   * Returns the turns from the start of a slot to that of the turn which has not ended by then. It
   * is 0 or less.
   */
  final double startOfTurn(long slot) {
    return turns.isFull() ? 0 : (double) -turns.progress(slot) / (double) turns.bottom();
  }

  @Override
  public final PacketsUnderWay senders() {
    return wires;
  }

  @Override
  public void copyFrom(Generator twin) {
    wires.copyFrom(((FramedSource) twin).wires);
  }
}
