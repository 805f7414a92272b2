package org.cellsim.internal.method.pilot;

import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.method.forecast.Forecast;
import org.cellsim.internal.method.forecast.HeavyTails;
import org.cellsim.internal.method.slotted.PhaseDraws;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Caveats.Clusters;
import org.cellsim.internal.method.task.Caveats.Course;
import org.cellsim.internal.method.task.Caveats.Memory;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.RunSpec;
import org.jspecify.annotations.Nullable;

/**
 * A point with all that its scenario alone says about it.
 *
 * @param length the slots or time that each replication is asked to measure
 * @param system the point's system, with the traffic that its run ends with
 * @param stable whether it is sure to be, unless it is plainly overloaded
 */
public record PointSurvey(
    Catalog catalog,
    Point point,
    double length,
    Deadline deadline,
    Dynamics system,
    Forecast forecast,
    boolean stable) {
  /** The work that may be added to what the scenario asks for: some seconds of one core. */
  static final double BUDGET = 1e9;

  static PointSurvey of(
      Catalog catalog, Point point, double length, Deadline deadline, Dynamics system) {
    return new PointSurvey(
        catalog, point, length, deadline, system, system.forecast(), system.surelyStable());
  }

  RunSpec run() {
    return point.run();
  }

  boolean autoWarmup() {
    return run().warmup() == RunSpec.AUTO;
  }

  /** Writes a time with its unit. */
  String time(double value) {
    return Numerals.brief(value) + " " + point.system().timeUnit();
  }

  /** Tells whether so much time can be added to every replication. */
  boolean affordable(double added) {
    return added <= 3 * length || added * run().replications() * forecast.cost() <= BUDGET;
  }

  /** Returns the warm-up for a system that settles in this time, unless the scenario gives one. */
  double warmup(double found) {
    return autoWarmup() ? system.warmup(found) : run().warmup();
  }

  /**
   * Makes as many pilot runs as can be afforded, which may be none.
   *
   * @param knownTooShort whether the point will have no intervals anyway, so that little is worth
   *     spending
   */
  PilotRuns observe(boolean knownTooShort) {

    double first = system.firstSpan();
    // Where the forecast is complete, a run only refines the warm-up.
    boolean refining = forecast.complete() && stable;
    double most =
        Math.max(4 * length, BUDGET / forecast.cost() / (knownTooShort ? 16 : 1))
            / (refining ? 4 : 1);
    if (first > Math.max(most, PilotRuns.FIRST_LENGTH) || system.transit() > 4 * most) {
      return PilotRuns.NOT_RUN;
    }
    double usual =
        Math.min(most, refining ? 64 * first : Math.max(0x1p26 / system.ports(), 16 * first));
    double enough = Math.max(2 * first, Math.max(4 * length, usual));
    // A run that has lengthened itself must not repeat the pilot run that did not settle.
    double patience =
        refining || knownTooShort || run().length() <= 0 ? 1 : length / run().length();
    return PilotRuns.of(this, enough, Math.max(enough, usual * patience));
  }

  Clusters clusters(@Nullable PhaseDraws draws) {
    return system.clusters(draws == null ? length : Math.min(length, (double) draws.measure()));
  }

  /** Returns the caveats of a window that has no bias. */
  Caveats caveats(Memory memory, Clusters clusters, Course course) {
    HeavyTails tails =
        HeavyTails.of(
            point.system(), length * run().replications(), clusters.waiting() > 0, system.room());
    String doubt = tails.doubt().isEmpty() ? system.doubt() : tails.doubt();
    return new Caveats(
        memory,
        system.ofReplications(clusters, length, run().replications()),
        tails.stretch(),
        0,
        "",
        doubt,
        course,
        new Caveats.Spared(tails.ratesHold() && system.doubt().isEmpty(), system.classes()));
  }

  Plan unstable(String overload) {
    return Plan.of(
        warmup(system.unit() * PilotRuns.FIRST_LENGTH / 4), length, overload, Caveats.NONE);
  }
}
