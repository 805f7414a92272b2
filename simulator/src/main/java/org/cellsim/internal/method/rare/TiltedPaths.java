package org.cellsim.internal.method.rare;

import java.util.List;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.clock.Model;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.method.task.Tilt;
import org.cellsim.internal.method.tilt.TiltedArrivals;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SlottedSpec;

/**
 * One replication of a multiplexer whose arrivals are tilted: each path is an event, and starts
 * empty.
 */
final class TiltedPaths extends Model {
  private final Driver driver;
  private final TiltedArrivals arrivals;
  private final WeightedMeters meters;
  private final Meter unmeasured;
  private final Evidence evidence = new Evidence();
  private final Arrivals block = new Arrivals();
  private final Rng random;
  private final Window window;
  private final int half;
  private long slot;

  TiltedPaths(
      Catalog catalog, SlottedSpec spec, List<Tilt> tilts, Rng.Streams streams, Window window) {
    this.window = window;
    half = (int) window.warmup();
    driver = new Driver(catalog, spec, streams);
    arrivals = new TiltedArrivals(spec.traffic(), tilts, half);
    meters = new WeightedMeters(spec);
    unmeasured = new Meter(spec, null);
    random = streams.of(Rng.Purpose.PHASES);
    // Every source starts in its steady state, so none has to be forced.
    evidence.forced(1);
  }

  Sample run() {
    execute();
    return meters.reading(1 / TiltedArrivals.PLAIN).plus(evidence.asSample(0, false, false), 1);
  }

  @Override
  public void constructModel() {
    at(0, this::draw);
  }

  private void draw() {
    double weight = Math.min(1, arrivals.draw(random) * TiltedArrivals.PLAIN);
    if (weight >= WeightedMeters.LEAST) {
      Meter meter = meters.at(WeightedMeters.halvings(weight, random));
      long before = meter.dropped();
      driver.empty();
      advance(0, half, unmeasured);
      advance(half, 2 * half, meter);
      evidence.look(weight, false, meter.dropped() - before);
      evidence.endExcursion();
    }
    slot += 2L * half;
    if ((double) slot < 2 * window.length() && !window.deadline().passed()) {
      at((double) slot, this::draw);
    }
  }

  private void advance(int from, int to, Meter meter) {
    for (int at = from; at < to; at += Cell.SPAN) {
      arrivals.fill(block, slot, at, Math.min(to, at + Cell.SPAN), random);
      driver.run(block, meter);
    }
  }
}
