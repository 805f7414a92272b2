package org.cellsim.validation.internal.sizing;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.error.InputException;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.model.traffic.PossibleArrivals;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.result.Counts;
import org.cellsim.result.Distribution;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Results;
import org.cellsim.result.Status;
import org.cellsim.validation.internal.check.Resolution;
import org.cellsim.validation.result.Sizing;

/** Simulates a candidate in growing stages, until it is clearly on one side of the limit. */
public final class SimulationGauge {
  /** High, because a search looks at many candidates, and at each several times. */
  private static final double CONFIDENCE = 0.999;

  private static final String RARE = "rare-event simulation";
  private static final double RARE_BELOW = 1e-5;
  private static final double[] RARE_PRECISIONS = {0.4, 0.15, 0.05};
  private static final double RARE_SECONDS = 20;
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

  private final Axis axis;
  private final Simulation simulation;
  private boolean floorChecked;
  private double fullest = Double.NaN;

  public SimulationGauge(Axis axis, Simulation simulation) {
    this.axis = axis;
    this.simulation = simulation;
  }

  public Reading read(Target target, Scenario candidate, double value) {
    if (target.isLoss() && axis.type() == Axis.Type.BUFFER && !floorChecked) {
      floorChecked = true;
      requireReachable(target, candidate);
    }
    if (target.isLossless()) {
      return lossless(target, candidate, value);
    }
    boolean given =
        Candidates.point(candidate).system() instanceof SlottedSpec spec
            && PossibleArrivals.nothingRandom(spec);
    if (!isRare(target) || given) {
      return plain(target, candidate, value, MOST_CELLS);
    }
    // A loss that a short plain run sees is far above such a limit, and needs no splitting.
    Reading glance = plain(target, candidate, value, FIRST_CELLS);
    return glance.side().low() > target.limit()
        ? glance
        : split(target, candidate, value)
            .orElseGet(() -> plain(target, candidate, value, MOST_CELLS));
  }

  /**
   * Returns the most that an unlimited buffer held in a short run, or NaN. The loss to a bounded
   * burst ends there, which no exponential through smaller buffers shows.
   */
  public double fullest() {
    return fullest;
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
          run(ownLength ? candidate : Candidates.sized(candidate, cells))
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

  /** An overloaded system must be caught first: a large buffer would hide its loss from any run. */
  private void requireReachable(Target target, Scenario candidate) {
    Scenario unlimited;
    try {
      unlimited = candidate.with(axis.path(), "infinite");
    } catch (InputException needsFiniteBuffer) {
      unlimited = candidate.with(axis.path(), (int) axis.type().most);
    }
    PointResult result = run(Candidates.sized(unlimited, 20 * FIRST_CELLS));
    Distribution held = result.distributions().get("occupancy");
    if (held != null && !isRare(target) && !axis.path().endsWith("headroom")) {
      fullest = held.tail().isEmpty() ? held.size() : held.tail().get(held.tail().size() - 1).to();
    }
    Counts counts = result.counts();
    double growth =
        (double) (counts.backlogEnd() - counts.backlogStart()) / Math.max(1, counts.offered());
    // A stable backlog changes by far less than the square root of the cells that pass through it.
    SystemSpec system = Candidates.point(candidate).system();
    boolean grows =
        result.status() == Status.UNSTABLE
            || (!Candidates.scripted(system)
                && growth > 10 * Math.sqrt(Resolution.burst(system) / (double) counts.offered()));
    // An overloaded port need not be the one that the target is about.
    // Nor is a backlog at paused senders a loss.
    boolean whole =
        !target.metric().contains("[")
            && !(system instanceof SlottedSpec spec && spec.fabric().pauses());
    double floor =
        result.estimate(target.metric()).map(loss -> loss.at(CONFIDENCE).low()).orElse(0.0)
            + (grows && whole ? growth : 0);
    if (floor > target.limit()) {
      throw new Unreachable(
          "simulation",
          String.format(
              Locale.ROOT,
              "about %.2g of the traffic cannot be carried, however large the buffer",
              floor));
    }
  }

  private static boolean isRare(Target target) {
    return target.isLoss() && !target.isLossless() && target.limit() < RARE_BELOW;
  }

  private Optional<Reading> split(Target target, Scenario candidate, double value) {
    RunSpec own = Candidates.point(candidate).run();
    double floor = Math.max(1e-60, target.limit() / 1000);
    Scenario rare;
    try {
      rare =
          candidate.with(
              "run",
              Map.of(
                  "method",
                  "rare-event",
                  "target",
                  target.metric(),
                  "seed",
                  own.seed(),
                  "floor",
                  floor,
                  "maxSeconds",
                  Double.isFinite(own.maxSeconds()) ? own.maxSeconds() : RARE_SECONDS));
    } catch (InputException unsupported) {
      return Optional.empty();
    }

    Reading sound = null;
    for (double precision : RARE_PRECISIONS) {
      PointResult result = run(rare.with("run.precision", precision));
      Sizing.Side side = side(target, result, value, 1);
      if (result instanceof SimulatedPoint point && point.belowFloor()) {
        return Optional.of(new Reading(new Sizing.Side(value, side.mean(), 0, floor), RARE, true));
      }
      if (result.status() != Status.OK) {
        return Optional.of(sound != null ? sound : plainInstead(target, candidate, value, result));
      }
      sound = new Reading(side, RARE, true);
      if (sound.clear(target) || isFine(target, value)) {
        break;
      }
    }
    return Optional.ofNullable(sound);
  }

  /** A search never builds on a rare-event run that is not ok. */
  private Reading plainInstead(Target target, Scenario candidate, double value, PointResult rare) {
    Reading reading = plain(target, candidate, value, QUICK_CELLS);
    if (!reading.clear(target)) {
      throw new SimulationException(
          "the search cannot go on, since the loss at "
              + axis.path()
              + " = "
              + Numerals.brief(value)
              + " is not known. "
              + String.join(" ", rare.messages()));
    }
    return reading;
  }

  private Reading plain(Target target, Scenario candidate, double value, double mostCells) {
    Point point = Candidates.point(candidate);
    boolean scripted = Candidates.scripted(point.system());
    double cluster = scripted ? 1 : CLUSTER * randomBurst(point.system());
    double rarest = target.isLoss() ? target.limit() : target.isPercentile() ? target.late() : 1;
    double cost = point.system() instanceof SlottedSpec ? 1 : EVENT_COST;
    double most =
        Math.min(mostCells / cost, Math.max(ENOUGH_CELLS / cost, 1000 * cluster / rarest));
    // A user's precision settles for an open answer sooner.
    double precision =
        Math.max(point.run().precision(), isFine(target, value) ? FINE_PRECISION : 0);
    for (double cells = FIRST_CELLS; ; cells = Math.min(most, 4 * cells)) {
      Sizing.Side side;
      if (target.isPercentile() && cost > 1) {
        side = percentileOverSeeds(target, Candidates.sized(candidate, cells / 4), value);
      } else {
        PointResult result = run(Candidates.sized(candidate, cells));
        side = side(target, result, value, cluster);
        // A stage that is short beside its warm-up would cost as much as this one, and add little.
        cells =
            Math.max(
                cells,
                (double) result.counts().offered()
                    * Math.max(1, result.warmup() / result.length() / 4));
      }
      Reading reading = new Reading(side, "simulation", true);
      if (reading.clear(target)
          || side.high() - side.low() < 2 * precision * side.mean()
          || scripted
          || cells >= most) {
        return reading;
      }
    }
  }

  /**
   * In a large buffer, a loss that is roughly known places the answer to within a percent or so.
   */
  private boolean isFine(Target target, double value) {
    return target.isLoss() && axis.isLargeBuffer(value);
  }

  private Sizing.Side side(Target target, PointResult result, double value, double cluster) {
    Estimate estimate =
        result.estimate(target.isPercentile() ? target.law() : target.metric()).orElse(null);
    if (estimate == null) {
      // Either nothing is lost in this kind of system, or its delay grows without bound.
      double none =
          target.isLoss() || result.counts().offered() == 0 ? 0 : Double.POSITIVE_INFINITY;
      return new Sizing.Side(value, none, none, none);
    }
    if (target.isPercentile()) {
      Distribution law = requireNonNull(result.distributions().get(target.law()));
      return new Sizing.Side(
          value,
          target.percentile(delay -> law.above(delay).mean()),
          target.percentile(delay -> law.above(delay).at(CONFIDENCE).low()),
          target.percentile(delay -> law.above(delay).at(CONFIDENCE).high()));
    }
    Estimate wide = estimate.at(CONFIDENCE);
    double high = wide.high();
    if (target.isLoss() && high > wide.low()) {
      double unseen =
          cluster > 1
              ? cluster * -Math.log(1 - CONFIDENCE) / Math.max(1, result.counts().offered())
              : 0;
      high = Math.min(1, Math.max(high, unseen));
    }
    return new Sizing.Side(value, wide.mean(), wide.low(), high);
  }

  /** A continuous delay has percentiles but no law, so their interval comes from separate runs. */
  private Sizing.Side percentileOverSeeds(Target target, Scenario scenario, double value) {
    long seed = Candidates.point(scenario).run().seed();
    SummaryStatistics percentiles = new SummaryStatistics();
    for (int k = 0; k < 8; k++) {
      Map<String, Double> statistics = run(scenario.with("run.seed", seed ^ k)).delayStatistics();
      if (statistics.isEmpty()) {
        return new Sizing.Side(
            value, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
      }
      Double percentile = statistics.get(target.metric());
      if (percentile == null) {
        throw new InputException(
            "the target is "
                + target.metric()
                + ", but a continuous-time system has only p50, p90, p99 and p99.9");
      }
      percentiles.addValue(percentile);
    }
    double runs = (double) percentiles.getN();
    double half =
        new TDistribution(runs - 1).inverseCumulativeProbability((1 + CONFIDENCE) / 2)
            * percentiles.getStandardDeviation()
            / Math.sqrt(runs);
    double mean = percentiles.getMean();
    return new Sizing.Side(value, mean, Math.max(0, mean - half), mean + half);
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

  private PointResult run(Scenario scenario) {
    Results results = simulation.run(scenario);

    if (results.partial()) {
      throw new SimulationException("the search was stopped before it had an answer");
    }
    return results.points().get(0);
  }
}
