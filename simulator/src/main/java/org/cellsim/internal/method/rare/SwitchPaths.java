package org.cellsim.internal.method.rare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.method.task.WeightWindows;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SlottedSpec;

/** The paths of a single switch or a network. */
final class SwitchPaths implements Paths {
  private final Catalog catalog;
  private final SlottedSpec spec;
  private final Rng.Streams streams;
  private final int[] ports;
  private final int interval;
  private final int trafficClass;
  private final Forcing forcing;
  private final WeightedMeters meters;
  private final Meter unmeasured;
  private final Arrivals block = new Arrivals();
  private final List<Driver> drivers = new ArrayList<>();

  /** For each meter, the cells of the ports that it has seen dropped. */
  private final long[] dropped = new long[WeightedMeters.MOST];

  private Bins coordinates;

  SwitchPaths(
      Catalog catalog,
      SlottedSpec spec,
      Rng.Streams streams,
      int[] ports,
      WeightWindows.Grid grid) {
    this.catalog = catalog;
    this.spec = spec;
    this.streams = streams;
    this.ports = ports;
    interval = grid.interval();
    coordinates = Bins.of(spec, ports, grid);
    forcing = new Forcing(spec, Forcing.outputs(spec, ports), grid.trafficClass(), interval);
    trafficClass = grid.trafficClass();
    meters = new WeightedMeters(spec);
    unmeasured = new Meter(spec, null);
    drivers.add(new Driver(catalog, spec, streams));
  }

  @Override
  public void lead(long slots) {
    drivers.get(0).traffic.lead(slots);
  }

  @Override
  public void rescale(WeightWindows.Grid grid) {
    coordinates = Bins.of(spec, ports, grid);
  }

  @Override
  public void copyInto(int depth) {
    if (depth == drivers.size()) {
      drivers.add(new Driver(catalog, spec, streams.forPart(streams.part() + depth)));
      forcing.prepare(drivers.get(depth).traffic);
    }
    drivers.get(depth).copyFrom(drivers.get(depth - 1));
    drivers.get(depth).traffic.forgetSizes();
  }

  @Override
  public int pass(long slot, long most) {
    return drivers.get(0).advance(slot, most, unmeasured);
  }

  @Override
  public int bin(int depth, long slot) {
    return coordinates.bin(drivers.get(depth));
  }

  @Override
  public double forcingChance() {
    return forcing.chance();
  }

  @Override
  public double draw(int depth, long slot, boolean forced, Rng random) {
    Driver driver = drivers.get(depth);
    if (!forced) {
      driver.traffic.fill(block, slot, interval);
    } else if (!forcing.fill(driver.traffic, block, slot, random)) {
      return Double.NaN;
    }
    return depth > 0 && forcing.chance() > 0 ? forcing.share(driver.traffic, block) : 1;
  }

  @Override
  public int slots() {
    return block.slots();
  }

  @Override
  public long run(int depth, long slot, double weight, Rng random) {
    int halvings = WeightedMeters.halvings(weight, random);
    Meter meter = depth == 0 ? unmeasured : meters.at(halvings);
    long before = meter.dropped();
    drivers.get(depth).run(block, meter);
    if (depth == 0 || meter.dropped() == before) {
      return 0;
    }
    long[] byPort =
        (spec.fabric().network() != null
                ? meter.hops
                : spec.fabric().losesAtInputs() ? meter.byInput : meter.byOutput)
            .dropped;
    long known = dropped[halvings];
    dropped[halvings] =
        trafficClass >= 0
            ? meter.droppedOfClass(trafficClass)
            : Arrays.stream(ports).mapToLong(port -> byPort[port]).sum();
    return dropped[halvings] - known;
  }

  @Override
  public Sample reading() {
    return meters.reading(1);
  }

  @Override
  public long leastForced() {
    return forcing.leastForced();
  }

  @Override
  public int nearness(long slot) {
    return coordinates.nearness(drivers.get(0));
  }

  @Override
  public double meanLength() {
    return (double) drivers.get(0).fabric.held() / Coordinates.queues(spec.fabric());
  }

  @Override
  public double queuesInPlay() {
    return coordinates.queuesInPlay();
  }

  @Override
  public boolean inSeldomBurst() {
    return forcing.inBurst(drivers.get(0).traffic);
  }
}
