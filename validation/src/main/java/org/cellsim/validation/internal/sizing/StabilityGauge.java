package org.cellsim.validation.internal.sizing;

import java.util.Map;
import java.util.Optional;
import org.cellsim.Scenario;
import org.cellsim.internal.Internals;
import org.cellsim.internal.method.pilot.Pilot;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.validation.result.Sizing;

/**
 * Asks the ports' capacities, and where they leave it open a pilot run, whether a candidate is
 * stable.
 */
final class StabilityGauge {
  private static final double LENGTH = 1e5;

  private StabilityGauge() {}

  static Reading read(Scenario candidate, double value) {
    return byCapacity(candidate, value).orElseGet(() -> byPilot(candidate, value));
  }

  static Optional<Reading> byCapacity(Scenario candidate, double value) {
    return Pilot.stableByCapacity(Candidates.point(candidate).system())
        .map(stable -> stable ? 0.0 : 1.0)
        .map(
            reading ->
                new Reading(
                    new Sizing.Side(value, reading, reading, reading), "exact: capacity", false));
  }

  private static Reading byPilot(Scenario candidate, double value) {
    Point given = Candidates.point(candidate);
    // With a precision, the pilot run does not give up on a system that is merely slow.
    Study study =
        Internals.study(
            candidate.with("run", Map.of("seed", given.run().seed(), "precision", 0.1)));
    Plan plan = Pilot.plan(study.catalog(), study.points().get(0), LENGTH, Deadline.NEVER);
    double low = plan.overload().isEmpty() ? 0 : 1;
    double high = plan.overload().isEmpty() && plan.caveats().doubt().isEmpty() ? 0 : 1;
    return new Reading(new Sizing.Side(value, high, low, high), "simulation", true);
  }
}
