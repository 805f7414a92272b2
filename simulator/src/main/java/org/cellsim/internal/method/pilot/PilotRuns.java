package org.cellsim.internal.method.pilot;

import java.util.Optional;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.Deadlock;
import org.jspecify.annotations.Nullable;

/**
 * What pilot runs, four times longer each time, have found. They have streams of their own, so this
 * is independent of what the replications then measure.
 *
 * @param settled the first run that settled, or null if none did
 * @param span the length of the last run
 * @param overload why the system is unstable, or empty
 */
record PilotRuns(@Nullable PilotRun settled, double span, String overload, boolean cutShort) {
  static final double FIRST_LENGTH = 4096;
  static final PilotRuns NOT_RUN = new PilotRuns(null, 0, "", false);

  /** So many cells of a flow show whether they pile up. */
  private static final double FEWEST_CELLS = 48;

  /**
   * Makes the runs. None is more than twice {@code longest}, and a settled one is not followed by
   * one of more than twice {@code enough}.
   */
  static PilotRuns of(PointSurvey survey, double enough, double longest) {
    Dynamics system = survey.system();
    Rng.Streams streams = new Rng.Streams(survey.run().seed(), Task.PILOT, 0);
    double thinnest = survey.forecast().complete() ? 1 : system.thinnestFlow();
    for (double span = system.firstSpan(); ; span *= 4) {
      long began = System.nanoTime();
      Tally tally =
          system.observe(
              survey.catalog(),
              streams,
              new Window(system.transit(), span, PilotRun.BATCHES, survey.deadline()));
      if (tally.cutShort()) {
        return new PilotRuns(null, span, "", true);
      }
      Optional<Deadlock> deadlock = Deadlock.among(tally.total().totals().keySet().stream());
      if (deadlock.isPresent() && !survey.point().system().scripted()) {
        return new PilotRuns(null, span, deadlock.get().key(), false);
      }
      PilotRun run = new PilotRun(system, tally, span);
      boolean last = 2 * span > longest || !run.overfull().isEmpty();
      if (run.settled()
          && (last
              || 2 * span > enough
              || (span * thinnest >= FEWEST_CELLS && !run.keepsOrder()))) {
        return new PilotRuns(run, span, "", false);
      }
      String overload = survey.stable() ? "" : system.growth(run, span, last);
      if (last || !overload.isEmpty()) {
        return new PilotRuns(null, span, overload, false);
      }
      if (survey.deadline().passesWithin(3 * (double) (System.nanoTime() - began) / 1e9)) {
        return new PilotRuns(null, span, "", true);
      }
    }
  }
}
