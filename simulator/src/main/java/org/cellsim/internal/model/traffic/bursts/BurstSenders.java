package org.cellsim.internal.model.traffic.bursts;

import java.util.stream.IntStream;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.laws.ClassMix;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;

/** What ON-OFF sources send while they are ON, whatever decides when that is. */
final class BurstSenders {
  private final int[] inputs;
  private final Destinations destinations;
  private final Rng random;
  private final ClassMix classes;
  private final double period;
  private final boolean perBurst;

  /** All sources, those that are ON first. */
  private final int[] sources;

  private final int[] place;
  private final int[] output;

  /** That of each source's burst; empty if there are no classes. */
  private final int[] trafficClass;

  // By input, if whole bursts are multicast: the seed of the outputs of its burst, and that of its
  // last cell.
  private final long[] seeds;
  private final long[] lastSeeds;

  private final double[] nextCell;
  private int on;

  BurstSenders(GeneratorSetup group) {
    inputs = group.inputs();
    destinations = group.destinations();
    random = group.random();
    classes = group.classes();
    period = group.spec().period();
    perBurst = group.spec().bursts().whole();
    sources = IntStream.range(0, inputs.length).toArray();
    place = sources.clone();
    output = new int[inputs.length];
    trafficClass = new int[group.tags().classed() ? inputs.length : 0];
    nextCell = new double[period == 1 ? 0 : inputs.length];
    seeds = new long[perBurst && group.spec().rules().multicasts() ? group.fabric().inputs() : 0];
    lastSeeds = new long[seeds.length];
  }

  int size() {
    return sources.length;
  }

  int on() {
    return on;
  }

  boolean isOn(int source) {
    return place[source] < on;
  }

  /**
   * Returns a source by its place: below {@link #on} it is ON. Starting and stopping reorder them.
   */
  int at(int index) {
    return sources[index];
  }

  void start(int source, long slot) {
    moveTo(source, on++);
    output[source] = destinations.pick(inputs[source], (int) random.nextLong());
    if (trafficClass.length > 0) {
      trafficClass[source] = classes.draw(random);
    }
    if (seeds.length > 0) {
      seeds[inputs[source]] = random.nextLong();
    }
    if (period != 1) {
      nextCell[source] = (double) slot + random.nextDouble() * period;
    }
  }

  long seedOfOutputs(int input) {
    return seeds.length > 0 ? lastSeeds[input] : random.nextLong();
  }

  void stop(int source) {
    moveTo(source, --on);
  }

  private void moveTo(int source, int index) {
    int other = sources[index];
    sources[place[source]] = other;
    place[other] = place[source];
    sources[index] = source;
    place[source] = index;
  }

  void count(int[] counts, boolean byInput) {
    for (int index = 0; index < on; index++) {
      counts[byInput ? inputs[sources[index]] : output[sources[index]]]++;
    }
  }

  void emit(long slot, Arrivals out) {
    long[] cells = out.reserve(on);
    int count = out.count;
    for (int index = 0; index < on; index++) {
      int source = sources[index];
      if (period != 1) {
        if (nextCell[source] >= (double) (slot + 1)) {
          continue;
        }
        nextCell[source] += period;
      }
      cells[count++] =
          Cell.of(
              slot,
              inputs[source],
              perBurst
                  ? output[source]
                  : destinations.pick(inputs[source], (int) random.nextLong()));
      if (trafficClass.length > 0) {
        cells[count - 1] = Cell.classed(cells[count - 1], trafficClass[source]);
      }
    }
    for (int at = out.count; seeds.length > 0 && at < count; at++) {
      lastSeeds[Cell.input(cells[at])] = seeds[Cell.input(cells[at])];
    }
    out.count = count;
  }

  void copyFrom(BurstSenders from) {
    System.arraycopy(from.sources, 0, sources, 0, sources.length);
    System.arraycopy(from.place, 0, place, 0, place.length);
    System.arraycopy(from.output, 0, output, 0, output.length);
    System.arraycopy(from.nextCell, 0, nextCell, 0, nextCell.length);
    System.arraycopy(from.trafficClass, 0, trafficClass, 0, trafficClass.length);
    on = from.on;
    System.arraycopy(from.seeds, 0, seeds, 0, seeds.length);
    System.arraycopy(from.lastSeeds, 0, lastSeeds, 0, seeds.length);
  }
}
