package org.cellsim.validation.internal.sizing;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import org.cellsim.internal.export.SimulatedResults;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.method.tilt.TiltPlan;
import org.cellsim.internal.model.traffic.PossibleArrivals;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.cellsim.validation.result.Sizing;

/** Simulates a candidate in growing stages, until it is clearly on one side of the limit. */
final class SimulationGauge {
  /** High, because a search looks at many candidates, and at each several times. */
  static final double CONFIDENCE = 0.999;

  private static final String PLAIN = "simulation";
  private static final String RARE = "rare-event simulation";

  private static final double[] RARE_PRECISIONS = {0.4, 0.15, 0.05};
  private static final int FIRST_REPLICATIONS = 12;
  private static final double SECONDS = 20;
  private static final double SECONDS_TO_CONFIRM = 5;
  private static final double FIRST_CELLS = 2e5;
  private static final double QUICK_CELLS = 3e6;
  private static final double ENOUGH_CELLS = 5e7;
  private static final double MOST_CELLS = 1e9;
  private static final double LOSSLESS_CELLS = 2e7;

  /** A continuous-time customer costs as much as this many cells. */
  private static final double EVENT_COST = 20;

  /** Losses come in clusters, so seeing none says this much less than its interval claims. */
  private static final double CLUSTER = 10;

  private static final double FINE_PRECISION = 0.3;

  /**
   * Slow sources lose cells in long spells, so below this loss a plain run sees too few of those.
   */
  private static final double TILTED_LOSS = 1e-3;

  private final Axis axis;
  private final Simulation simulation;
  private boolean floorChecked;
  private double fullest = Double.NaN;
  private double elasticity;

  SimulationGauge(Axis axis, Simulation simulation) {
    this.axis = axis;
    this.simulation = simulation;
  }

  Reading read(Target target, Scenario candidate, double value) {
    if (target.isLoss() && axis.type() == Axis.Type.BUFFER && !floorChecked) {
      floorChecked = true;
      fullest = UnlimitedBuffer.of(axis, target, candidate, this::run).fullest();
    }
    if (target.isLossless()) {
      return lossless(target, candidate, value);
    }
    Optional<Scenario> rare = rare(target, candidate, seconds(candidate));
    if (rare.isEmpty()) {
      return plain(target, candidate, value, MOST_CELLS);
    }
    // What a short plain run sees is far beyond such a limit, and needs no other method.
    Reading glance = plain(target, candidate, value, FIRST_CELLS);
    return glance.side().low() > target.limit()
        ? glance
        : split(target, candidate, rare.get(), value);
  }

  /** Returns one short run's reading, to set beside that of a formula. */
  Reading glance(Target target, Scenario candidate, double value) {
    return rare(target, candidate, Math.min(SECONDS_TO_CONFIRM, seconds(candidate)))
        .map(
            rare ->
                new Reading(
                    side(target, run(rare.with("run.precision", RARE_PRECISIONS[0])), value, 1),
                    RARE,
                    true))
        .orElseGet(() -> plain(target, candidate, value, QUICK_CELLS));
  }

  /** Returns the most that an unlimited buffer held, or NaN. */
  double fullest() {
    return fullest;
  }

  /**
   * Learns by what share a loss moves over that by which the value does. A steep one need not be
   * known well.
   */
  void expect(double steepness) {
    elasticity = Double.isFinite(steepness) ? steepness : 0;
  }

  private static double seconds(Scenario candidate) {
    double own = Candidates.point(candidate).run().maxSeconds();
    return Double.isFinite(own) ? own : SECONDS;
  }

  /**
   * One lost cell settles it; without one, the run goes on to the length that the scenario sets, if
   * it does.
   */
  private Reading lossless(Target target, Scenario candidate, double value) {
    Point point = Candidates.point(candidate);
    boolean ownLength =
        Candidates.scripted(point.system())
            || (point.run().length() > 0
                && point.run().length() != RunSpec.DEFAULT_SLOTS
                && !point.run().rareEvent());
    for (double cells = FIRST_CELLS; ; cells *= 10) {
      Estimate loss =
          run(ownLength ? Candidates.whole(candidate) : Candidates.sized(candidate, cells))
              .estimate(target.metric())
              .orElse(null);
      if (loss != null && loss.mean() > 0) {
        return new Reading(
            new Sizing.Side(
                value, loss.mean(), Math.max(Double.MIN_NORMAL, loss.low()), loss.high()),
            "simulation",
            true);
      }
      if (loss == null || loss.high() == 0 || ownLength || cells >= LOSSLESS_CELLS) {
        return new Reading(
            new Sizing.Side(value, 0, 0, loss == null ? 0 : loss.high()), "simulation", true);
      }
    }
  }

  /**
   * Returns the candidate as a rare-event run, if the target needs one and the method covers it.
   */
  private static Optional<Scenario> rare(Target target, Scenario candidate, double seconds) {
    Point point = Candidates.point(candidate);
    boolean tilts =
        target.isLoss()
            && target.rarity() < TILTED_LOSS
            && point.system() instanceof SlottedSpec slotted
            && TiltPlan.suits(slotted);
    if (!(target.isRare() || (tilts && !target.isLossless()))
        || (point.system() instanceof SlottedSpec spec && PossibleArrivals.nothingRandom(spec))) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          candidate.with(
              "run",
              Map.of(
                  "method",
                  "rare-event",
                  "target",
                  target.metric(),
                  "seed",
                  point.run().seed(),
                  "floor",
                  Math.max(1e-60, target.rarity() / (target.isLoss() ? 1000 : 20)),
                  "maxSeconds",
                  seconds,
                  "confidence",
                  target.isLoss() ? 0.95 : CONFIDENCE)));
    } catch (InputException unsupported) {
      return Optional.empty();
    }
  }

  private Reading split(Target target, Scenario candidate, Scenario rare, double value) {
    Reading sound = null;
    for (double precision : RARE_PRECISIONS) {
      // A percentile moves only with the logarithm of its probability.
      SimulatedPoint result =
          run(
              rare.with(
                  Map.of(
                      "run.precision",
                      target.isLoss() ? precision : precision / 4,
                      "run.replications",
                      FIRST_REPLICATIONS * (sound == null ? 1 : 2))));
      Reading reading = new Reading(side(target, result, value, 1), RARE, true);
      if (result.belowFloor()) {
        return new Reading(
            new Sizing.Side(value, reading.side().mean(), 0, result.point().run().floor()),
            RARE,
            true);
      }
      if ((reading.unknown() && !reading.clear(target))
          || (target.isLoss() && reading.side().mean() == 0)) {
        Reading instead = sound != null ? sound : plain(target, candidate, value, QUICK_CELLS);
        return sound != null || instead.clear(target)
            ? instead
            : new Reading(
                new Sizing.Side(value, reading.side().mean(), 0, Double.POSITIVE_INFINITY),
                RARE,
                true);
      }
      sound = reading;
      if (sound.clear(target)
          || result.status() != Status.OK
          || isFine(target, value)
          || precision <= Candidates.point(candidate).run().precision()
          || precision < elasticity * Conclusion.SIMULATED_STEP) {
        break;
      }
    }
    return requireNonNull(sound);
  }

  private Reading plain(Target target, Scenario candidate, double value, double mostCells) {
    Point point = Candidates.point(candidate);
    boolean scripted = Candidates.scripted(point.system());
    double cluster = scripted ? 1 : CLUSTER * randomBurst(point.system());
    double cost = point.system() instanceof SlottedSpec ? 1 : EVENT_COST;
    double most =
        Math.min(mostCells / cost, Math.max(ENOUGH_CELLS / cost, 1000 * cluster / target.rarity()));
    // A user's precision settles for an open answer sooner.
    double precision =
        Math.max(point.run().precision(), isFine(target, value) ? FINE_PRECISION : 0);
    double secondsLeft = seconds(candidate);
    for (double cells = FIRST_CELLS; ; ) {
      long start = System.nanoTime();
      SimulatedPoint result = run(Candidates.sized(candidate, cells));
      double seconds = (double) (System.nanoTime() - start) / 1e9;
      secondsLeft -= seconds;
      Sizing.Side side = side(target, result, value, cluster);
      Reading reading = new Reading(side, PLAIN, true);
      // A stage that is short beside its warm-up would cost as much as this one, and add little.
      double worth = Math.max(1, result.warmup() / result.length() / 4);
      // Light traffic brings fewer cells than were asked for, and a run without intervals needs
      // more.
      double room =
          mostCells < MOST_CELLS
              ? most / cells
              : reading.unknown()
                  ? Double.POSITIVE_INFINITY
                  : most / (double) result.counts().offered();
      double factor = Math.min(Math.min(4 * worth, room), worth * secondsLeft / seconds);
      if (reading.clear(target)
          || side.high() - side.low() < 2 * precision * side.mean()
          || scripted
          || factor < 1.2 * worth
          || result.length() * factor > Range.HUGE
          || (!result.doubt().isEmpty() && !result.lacksLength())) {
        return reading;
      }
      cells *= factor;
    }
  }

  /**
   * In a large buffer, a loss that is roughly known places the answer to within a percent or so.
   */
  private boolean isFine(Target target, double value) {
    return target.isLoss() && axis.isLargeBuffer(value);
  }

  private static Sizing.Side side(Target target, PointResult result, double value, double cluster) {
    Estimate estimate = result.estimate(target.metric()).orElse(null);
    if (estimate == null) {
      // Either nothing is lost in this kind of system, or its delay grows without bound.
      double none =
          target.isLoss() || target.atLeast() || result.counts().offered() == 0
              ? 0
              : Double.POSITIVE_INFINITY;
      return new Sizing.Side(value, none, none, none);
    }
    Estimate wide = estimate.at(CONFIDENCE);
    double high = wide.high();
    if (target.isLoss() && high > wide.low() && Double.isFinite(high)) {
      double unseen =
          cluster > 1
              ? cluster * -Math.log(1 - CONFIDENCE) / Math.max(1, result.counts().offered())
              : 0;
      high = Math.min(1, Math.max(high, unseen));
    }
    return new Sizing.Side(value, wide.mean(), wide.low(), high);
  }

  /** Trains at given phases come in every period, so a run cannot miss them. */
  private static double randomBurst(SystemSpec system) {
    return system instanceof SlottedSpec spec
        ? spec.traffic().stream()
            .filter(group -> !group.fixedPhase())
            .mapToDouble(TrafficSpec::burst)
            .max()
            .orElse(1)
        : 1;
  }

  private SimulatedPoint run(Scenario scenario) {
    SimulatedResults results = Internals.run(simulation, scenario, null);
    Halted.stopIf(results.partial());
    return results.simulated().get(0);
  }
}
