package org.cellsim.internal.method.pilot;

import java.util.Optional;
import org.cellsim.internal.format.text.Fractions;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.method.slotted.PhaseDraws;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Caveats.Course;
import org.cellsim.internal.method.task.Caveats.Memory;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Advice;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;

/**
 * Plans a point's replications: whether the system is stable, how long it takes to settle, what
 * stretch of time to measure, and how far the result can then be trusted.
 */
public final class Pilot {
  private Pilot() {}

  /** Plans replications that measure {@code length} slots or units of time. */
  public static Plan plan(Catalog catalog, Point point, double length, Deadline deadline) {
    Dynamics whole = Dynamics.of(point.system());
    PointSurvey survey =
        PointSurvey.of(catalog, point, length, deadline, whole.asItEnds(point.run(), length));
    PhaseDraws draws = whole.draws(point.run(), length);
    String overload = survey.system().overload();
    if (!overload.isEmpty()) {
      Dynamics spared =
          point.system().scripted() || point.run().rareEvent()
              ? null
              : survey.system().ofSparedClasses();
      return spared == null
          ? survey.unstable(overload)
          : new SteadyState(PointSurvey.of(catalog, point, length, deadline, spared), draws)
              .plan()
              .despite(overload);
    }
    if (point.system().scripted()) {
      return new ScriptedWindow(survey, (SlottedSpec) point.system()).plan();
    }
    if (draws != null && draws.quick() && survey.stable()) {
      return Plan.of(
          survey.autoWarmup() ? (double) draws.settle() : point.run().warmup(),
          length,
          "",
          survey.caveats(survey.forecast().sources(), survey.clusters(draws), Course.RANDOM));
    }
    Cycle cycle = point.run().rareEvent() ? null : survey.system().cycle(survey);
    return cycle != null ? periodic(survey, cycle) : new SteadyState(survey, draws).plan();
  }

  /** Tells whether a system is stable, if its loads and capacities alone decide that. */
  public static Optional<Boolean> stableByCapacity(SystemSpec system) {
    Dynamics dynamics = Dynamics.of(system);
    return dynamics.overload().isEmpty()
        ? Optional.of(true).filter(stable -> dynamics.surelyStable())
        : Optional.of(false);
  }

  private static Plan periodic(PointSurvey survey, Cycle cycle) {
    double length = survey.length();
    Caveats caveats = survey.caveats(Memory.NONE, survey.forecast().clusters(), Course.GIVEN);
    if (survey.autoWarmup()) {
      return Plan.of(
          cycle.start() + cycle.length(), Fractions.roundUp(length, cycle.length()), "", caveats);
    }
    double lag = Math.max(0, cycle.start() - survey.run().warmup());
    double whole = Math.floor((length - lag) / cycle.length() * (1 + 1e-14)) * cycle.length();
    // The start-up, rounded up to whole cycles, and any part of a last cycle count as biased time.
    double others =
        Fractions.roundUp(lag, cycle.length())
            + (Fractions.isMultiple(length - lag, cycle.length()) ? 0 : cycle.length());
    double bias = whole > 0 ? others / whole : Double.POSITIVE_INFINITY;
    if (lag > 0 && whole > 0) {
      // A start can also weigh more than the rhythm, where an arbiter then keeps the cells apart.
      bias = Math.max(bias, survey.system().shareOfStart(survey, cycle, whole));
    }
    String advice =
        "The system repeats every "
            + survey.time(cycle.length())
            + (cycle.start() > 0 ? " from " + Numerals.brief(cycle.start()) + " on" : "")
            + ", and the run did not measure a whole number of those periods. "
            + Advice.WHOLE_PERIODS;
    // A time series is about this very window.
    boolean tolerable = bias <= Caveats.MOST_BIAS || (survey.run().sample() > 0 && whole > 0);
    return Plan.of(
        survey.run().warmup(),
        length,
        "",
        tolerable ? caveats.biased(bias, advice) : caveats.doubted(advice));
  }
}
