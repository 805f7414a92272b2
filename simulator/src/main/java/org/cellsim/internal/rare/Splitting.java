package org.cellsim.internal.rare;

import java.util.ArrayList;
import java.util.List;
import org.cellsim.internal.catalog.Catalog;
import org.cellsim.internal.cell.Meter;
import org.cellsim.internal.cell.Rng;
import org.cellsim.internal.clock.Model;
import org.cellsim.internal.clock.Window;
import org.cellsim.internal.copy.StateCopier;
import org.cellsim.internal.engine.Machine;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.stats.Sample;
import org.cellsim.internal.work.Ladder;
import org.jspecify.annotations.Nullable;

/**
 * RESTART with prolonged retrials (Villén-Altamirano). A path that climbs past a level gets a copy,
 * and both then count half. The copy ends when it falls back below the level before; the original
 * goes on, and counts double again. Every level is so visited about equally often.
 */
final class Splitting extends Model {
  /**
   * How many levels below its own a copy may fall. With none, a noisy importance makes and ends
   * copies all the time.
   */
  private static final int SLACK = 1;

  private static final int SLOTS_PER_CHECK = 4096;

  /** Sees every slot of a pilot run. */
  interface Observer {
    void slot(int importanceBefore, int importance, int level, boolean lost);
  }

  private final Catalog catalog;
  private final SlottedSpec spec;
  private final Rng.Streams streams;
  private final Window window;
  private final Importance importance;
  private final int[] levels;
  private final int[] ports;
  private final @Nullable Observer observer;
  private final long mostWork;
  private final WeightedMeters meters;

  /** A machine for each depth of copies, and what copies each into the next. */
  private final List<Machine> machines = new ArrayList<>();

  private final List<StateCopier> copiers = new ArrayList<>();
  private long slot;
  private long work;
  private boolean abandoned;

  /** Prepares a run that gives up after {@code mostWork} slots on all paths together. */
  Splitting(
      Catalog catalog,
      SlottedSpec spec,
      Rng.Streams streams,
      Window window,
      Ladder ladder,
      @Nullable Observer observer,
      long mostWork) {
    this.catalog = catalog;
    this.spec = spec;
    this.streams = streams;
    this.window = window;
    this.observer = observer;
    this.mostWork = mostWork;
    ports = ladder.ports();
    importance = new Importance(spec.fabric(), ports, ladder.weights());
    levels = ladder.levels();
    meters = new WeightedMeters(spec.fabric());
    machines.add(new Machine(catalog, spec, streams));
  }

  Sample run() {
    meters.at(0);
    execute();
    return meters.reading(1);
  }

  long work() {
    return work;
  }

  boolean abandoned() {
    return abandoned;
  }

  /**
   * The window opens and closes below the first level, so it holds whole climbs. Cut at fixed
   * slots, it would in practice always lack the climbs that began before it.
   */
  @Override
  public void constructModel() {
    at(window.warmup(), this::warmUp);
    at(window.warmup() + window.length(), () -> follow(0, slot, importance.of(machines.get(0)), 0));
  }

  private void warmUp() {
    Machine main = machines.get(0);
    Meter unmeasured = new Meter(spec.fabric().inputs(), spec.fabric().outputs(), null);
    long end = (long) now();
    while (!abandoned
        && (slot < end
            || (levels.length > 0
                && importance.of(main) >= levels[0]
                && slot < 2 * end + (long) window.length()))) {
      slot += main.advance(slot, Math.max(1, end - slot), unmeasured);
      abandoned = window.deadline().passed();
    }
  }

  /** Runs the path at one depth, from the level at which it was made, until it ends. */
  private void follow(int depth, long start, int startImportance, int born) {
    Machine machine = machines.get(depth);
    long end = start + (long) window.length();
    int level = born;
    int value = startImportance;
    for (long at = start; !abandoned && (depth > 0 || level > 0 || at < end); at++) {
      while (level < levels.length && value >= levels[level]) {
        copyInto(depth + 1);
        follow(depth + 1, at, value, ++level);
      }
      Meter meter = meters.at(level);
      long dropsBefore = observer == null ? 0 : drops(meter);
      machine.advance(at, 1, meter);
      int next = importance.of(machine);
      if (observer != null) {
        observer.slot(value, next, level, drops(meter) > dropsBefore);
      }
      value = next;
      if (++work % SLOTS_PER_CHECK == 0) {
        abandoned = window.deadline().passed() || work > mostWork;
      }
      while (level > 0 && value < levels[Math.max(0, level - 1 - SLACK)]) {
        level--;
      }
      if (level < born) {
        return;
      }
    }
  }

  private long drops(Meter meter) {
    long[] dropped = (Importance.atInputs(spec.fabric()) ? meter.byInput : meter.byOutput).dropped;
    long sum = 0;
    for (int port : ports) {
      sum += dropped[port];
    }
    return sum;
  }

  private void copyInto(int depth) {
    if (depth == machines.size()) {
      machines.add(new Machine(catalog, spec, streams.forPart(streams.part() + depth)));
      copiers.add(new StateCopier(machines.get(depth - 1), machines.get(depth)));
    }
    copiers.get(depth - 1).copy();
  }
}
