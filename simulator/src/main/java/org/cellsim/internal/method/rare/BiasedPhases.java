package org.cellsim.internal.method.rare;

import org.cellsim.error.InputException;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.clock.Model;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.method.slotted.PhaseDraws;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * One replication of a CBR multiplexer, whose only randomness is its phases: each draw is an event.
 */
final class BiasedPhases extends Model {

  private final Driver driver;
  private final PhaseDraws draws;
  private final PhaseMixture mixture;
  private final WeightedMeters meters;
  private final Meter unmeasured;
  private final Rng random;
  private final Window window;
  private final double[] phases;

  /**
   * The mixture counts time in the cells that the output sends, and the sources in their own turns.
   */
  private final double turnsPerCell;

  private long slot;
  private long measured;

  BiasedPhases(Catalog catalog, SlottedSpec spec, RunSpec run, Rng.Streams streams, Window window) {
    SwitchSpec fabric = spec.fabric();
    TrafficSpec sources = spec.traffic().get(0);
    this.window = window;
    driver = new Driver(catalog, spec, streams);
    draws = draws(spec);
    double served = fabric.rates().output(0).share();
    turnsPerCell = sources.line().turns().share() / served;
    boolean forLoss = !run.forTail() && !fabric.infinite() && !fabric.queuesAtInputs();
    int most = forLoss ? fabric.buffer() + 1 : sources.inputs().size();
    mixture =
        new PhaseMixture(
            sources.inputs().size(),
            sources.period() * served,
            forLoss ? most - 3 : 1,
            most,
            run.floor());
    meters = new WeightedMeters(spec);
    unmeasured = new Meter(spec, null);
    random = streams.of(Rng.Purpose.PHASES);
    phases = new double[sources.inputs().size()];
  }

  static PhaseDraws draws(SlottedSpec spec) {
    PhaseDraws draws = PhaseDraws.quick(spec);
    if (draws == null) {
      throw new InputException(
          "run.method is \"rare-event\", but these CBR sources take more than 1e7 slots to settle; use \"plain\"");
    }
    return draws;
  }

  Sample run() {
    execute();
    return meters.reading(1 / PhaseMixture.PLAIN);
  }

  @Override
  public void constructModel() {
    at(0, this::draw);
  }

  private void draw() {
    double weight = mixture.draw(phases, random) * PhaseMixture.PLAIN;
    int halvings = WeightedMeters.halvings(weight, random);
    if (weight >= WeightedMeters.LEAST) {
      driver.empty();
      driver.traffic.rephase(slot, source -> phases[source] * turnsPerCell);
      advance(draws.settle(), unmeasured);
      advance(draws.measure(), meters.at(Math.max(0, halvings)));
    }
    measured += draws.measure();
    if ((double) measured < window.length() && !window.deadline().passed()) {
      at((double) slot, this::draw);
    }
  }

  private void advance(long slots, Meter meter) {
    for (long end = slot + slots; slot < end; ) {
      slot += driver.advance(slot, end - slot, meter);
    }
  }
}
