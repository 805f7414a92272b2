package org.cellsim.internal.model.traffic;

import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.model.Interruption;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.copy.PluginCopier;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.spi.Source;

/** Drives a user's source, one instance an input. */
final class UserSources implements Generator, Source.Port {
  private final int[] inputs;
  private final List<Source> sources;
  private final PluginCopier copier;
  private final Destinations destinations;
  private final Rng random;
  private final String name;
  private final boolean drewAtStart;
  private Arrivals out = new Arrivals();
  private long slot;
  private int input;

  UserSources(GeneratorSetup group, Supplier<? extends Source> factory) {
    inputs = group.inputs();
    destinations = group.destinations();
    random = group.random();
    name = group.spec().type();
    ComponentSetup setup =
        new ComponentSetup(group.spec().settings(), group.fabric(), random, Tags.NONE);
    Rng before = random.copy();
    sources =
        List.copyOf(
            Stream.<Source>generate(() -> setup.start(factory)).limit(inputs.length).toList());
    drewAtStart = !random.isAt(before);
    copier = new PluginCopier(sources);
    // A source that an event brings in still sees every slot from 0; those cells go nowhere.
    for (long past = 0; past < group.firstSlot(); past++) {
      Interruption.check();
      out.clear(past);
      emit(past, out);
    }
  }

  @Override
  public void emit(long slot, Arrivals out) {
    this.slot = slot;
    this.out = out;
    for (int at = 0; at < inputs.length; at++) {
      input = inputs[at];
      sources.get(at).emit(slot, this);
    }
  }

  @Override
  public boolean drewAtStart() {
    return drewAtStart;
  }

  @Override
  public int input() {
    return input;
  }

  @Override
  public void send() {
    send(destinations.pick(input, (int) random.nextLong()));
  }

  @Override
  public void send(int output) {
    if (output < 0 || output >= destinations.outputs()) {
      throw new SimulationException(
          "source "
              + name
              + " sent a cell to output "
              + output
              + " in slot "
              + slot
              + ", but the outputs lie between 0 and "
              + (destinations.outputs() - 1));
    }
    out.add(Cell.of(slot, input, output));
  }

  @Override
  public RandomGenerator random() {
    return random;
  }

  @Override
  public void copyFrom(Generator twin) {
    copier.copy(((UserSources) twin).sources);
  }
}
