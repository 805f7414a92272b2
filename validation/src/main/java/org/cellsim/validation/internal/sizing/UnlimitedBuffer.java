package org.cellsim.validation.internal.sizing;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.cellsim.Scenario;
import org.cellsim.error.InputException;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.result.Counts;
import org.cellsim.result.Distribution;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.cellsim.validation.internal.check.Resolution;

/**
 * What a short run without a limit on the buffer shows.
 *
 * @param fullest the most that it held, or NaN. The loss to a bounded burst ends there, which no
 *     exponential through smaller buffers shows
 */
record UnlimitedBuffer(double fullest) {
  private static final double CELLS = 4e6;

  /** An overloaded system must be caught first: a large buffer would hide its loss from any run. */
  static UnlimitedBuffer of(
      Axis axis, Target target, Scenario candidate, Function<Scenario, PointResult> run) {
    Scenario unlimited =
        with(candidate, axis, "infinite")
            .or(() -> with(candidate, axis, (int) axis.type().most))
            .orElse(null);
    // A headroom that comes out of the pool cannot be made large.
    // Endless flows would fill any buffer, and so say nothing about the one that they need.
    if (unlimited == null
        || Candidates.point(candidate)
            .system()
            .allTraffic()
            .anyMatch(group -> group.hasFlows() && group.flows().count() > 0)) {
      return new UnlimitedBuffer(Double.NaN);
    }
    PointResult result = run.apply(Candidates.sized(unlimited, CELLS));
    double fullest = Double.NaN;
    Distribution held = result.distributions().get("occupancy");
    if (held != null && !target.isRare() && !axis.path().endsWith("headroom")) {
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
    boolean whole = !target.metric().contains("[") && !system.pauses();
    double floor =
        result
                .estimate(target.metric())
                .map(loss -> loss.at(SimulationGauge.CONFIDENCE).low())
                .orElse(0.0)
            + (grows && whole ? growth : 0);
    if (floor > target.limit()) {
      throw new Unreachable(
          "simulation",
          String.format(
              Locale.ROOT,
              "about %.2g of the traffic cannot be carried, however large the buffer",
              floor));
    }
    return new UnlimitedBuffer(fullest);
  }

  private static Optional<Scenario> with(Scenario candidate, Axis axis, Object value) {
    try {
      return Optional.of(candidate.with(axis.path(), value));
    } catch (InputException refused) {
      return Optional.empty();
    }
  }
}
