package org.cellsim.internal.method.slotted;

import java.util.Arrays;
import java.util.stream.Stream;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.meter.MeterReadings;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Ratio;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.CellListener;
import org.cellsim.internal.model.cell.ChanceEffect;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.PortCounters;
import org.cellsim.internal.model.network.Network;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.jspecify.annotations.Nullable;

/** Measures what a driver runs. */
final class Observer {
  private final SwitchSpec spec;
  private final Driver driver;
  private final Meter measured;
  private final Meter unmeasured;
  private final @Nullable Flows flows;
  private final @Nullable CellLog log;
  private final @Nullable ClassOccupancy classOccupancy;
  private final double[] backlogGrowth;

  /**
   * Whether the occupancy of each port and class must be right, which takes a look at every cell on
   * a link.
   */
  boolean byPort = true;

  Observer(
      SlottedSpec system, Driver driver, boolean byFlow, boolean byClass, @Nullable CellLog log) {
    classOccupancy = byClass ? new ClassOccupancy(system.fabric()) : null;
    spec = system.fabric();
    this.driver = driver;
    this.log = log;
    backlogGrowth = new double[backlogs().length];
    flows = byFlow ? new Flows(spec.measuredInputs(), spec.outputs()) : null;
    measured = new Meter(system, CellListener.both(flows, log));
    unmeasured = new Meter(system, log);
    if (log == null) {
      driver.skipSilences();
    }
  }

  Meter meter() {
    return measured;
  }

  /**
   * Runs at least one and at most {@code most} slots from {@code slot} on, and returns how many.
   */
  int advance(long slot, long most, boolean measure) {
    if (classOccupancy == null || !measure) {
      return driver.advance(slot, most, measure ? measured : unmeasured);
    }
    driver.advance(slot, 1, measured);
    classOccupancy.record(driver, slot + 1);
    return 1;
  }

  /**
   * Opens (-1) or closes (+1) a measured window just before {@code slot}, and returns the measured
   * cells held.
   */
  long edge(long slot, int sign) {
    long[] held = {byPort ? 0 : driver.fabric.held()};
    if (byPort) {
      driver.forEachHeld(
          slot,
          (cell, trafficClass) -> {
            held[0]++;
            measured.atEdge(cell, trafficClass, slot, sign);
            if (flows != null) {
              flows.atEdge(cell, slot, sign);
            }
          });
    }
    driver.fabric.countHops(measured.hops, slot, sign);
    int[] backlogs = backlogs();
    Arrays.setAll(backlogGrowth, place -> backlogGrowth[place] + sign * backlogs[place]);
    return held[0];
  }

  /** Returns the cells at each place where they queue; {@link SlottedSpec#place} names them. */
  int[] backlogs() {
    return Stream.of(
            driver.fabric.queueLengths(),
            driver.fabric.lengthsBehindFabric(),
            driver.senderBacklogs())
        .flatMapToInt(Arrays::stream)
        .toArray();
  }

  /** Returns what chance may have decided so far, if the arrivals are given. */
  ChanceEffect chance() {
    if (!driver.policesExactly()) {
      return ChanceEffect.ANY;
    }
    if (!spec.isLone() && driver.fabric instanceof Network network) {
      return network.chanceSoFar();
    }
    // A crossbar draws lots also among cells that are no rivals.
    boolean unopposed =
        !spec.shared()
            && !spec.hasPlugin()
            && !spec.pauses()
            && spec.classes() < 2
            && !spec.hasPaths()
            && driver.fabric.held() == 0
            && Stream.of(measured, unmeasured).allMatch(this::sawNoRivals);
    return unopposed ? ChanceEffect.NONE : driver.chance();
  }

  private boolean sawNoRivals(Meter meter) {
    meter.flush();
    return meter.delays.max() <= (spec.timing() == Timing.SAME_SLOT ? 0 : 1)
        && MeterReadings.sum(meter.byOutput.dropped) == 0;
  }

  /** Returns all that was measured so far. No window may be open. */
  Sample reading() {
    Sample sample = MeterReadings.of(measured, spec);
    sample.ratios().put(Measure.Auxiliary.BACKLOG, Ratio.of(backlogGrowth.clone(), 1));
    if (classOccupancy != null) {
      classOccupancy.addTo(sample);
    }
    if (flows != null) {
      MeterReadings.addPorts(
          sample.ratios(), Scope.FLOW, flows.counters, (double) measured.slots());
    }
    return sample;
  }

  /** Throws away the cells held. */
  void empty() {
    driver.empty();
    if (log != null) {
      log.writeRest();
    }
  }

  /** Counts each pair of input and output as if it were a port. */
  private static final class Flows implements CellListener {
    final PortCounters counters;
    private final int outputs;

    Flows(int inputs, int outputs) {
      counters = new PortCounters(inputs * outputs);
      this.outputs = outputs;
    }

    void atEdge(long cell, long slot, int sign) {
      counters.hold(flow(cell), Cell.age(cell, slot), sign);
    }

    @Override
    public void delivered(long cell, long slot) {
      counters.deliver(flow(cell), Cell.age(cell, slot));
    }

    @Override
    public void dropped(long cell, long slot, DropCause cause) {
      counters.drop(flow(cell), Cell.age(cell, slot));
    }

    private int flow(long cell) {
      return Cell.input(cell) * outputs + Cell.output(cell);
    }
  }
}
