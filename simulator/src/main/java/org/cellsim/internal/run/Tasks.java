package org.cellsim.internal.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.concurrent.CancellationException;
import org.cellsim.error.InputException;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.measure.meter.FlowLog;
import org.cellsim.internal.method.pilot.Pilot;
import org.cellsim.internal.method.rare.RareEvents;
import org.cellsim.internal.method.slotted.CellLog;
import org.cellsim.internal.method.slotted.Logs;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.Outcome;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.SlottedSpec;

/** Does one task of a point, wherever it runs. */
public final class Tasks {
  private Tasks() {}

  /**
   * Returns the task's outcome.
   *
   * @throws SimulationException for any failure but bad input, with the point and replication named
   */
  public static Outcome execute(Catalog catalog, Point point, Task task) {
    try {
      Plan plan = task.plan();
      if (plan == null) {
        return point.run().rareEvent()
            ? RareEvents.plan(catalog, point, task.deadline())
            : Replications.withDeviations(
                catalog,
                point,
                Pilot.plan(catalog, point, task.length(), task.deadline()),
                task.deadline());
      }
      return point.run().rareEvent() && plan.overload().isEmpty()
          ? RareEvents.replicate(catalog, point, plan, task)
          : Replications.run(catalog, point, plan, task, Logs.NONE);
    } catch (InputException | CancellationException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError | LinkageError | AssertionError e) {
      String where =
          (task.plan() == null ? "the pilot run" : "replication " + task.replication())
              + (point.describe().isEmpty() ? "" : " of " + point.describe());
      String origin = e.getStackTrace().length == 0 ? "" : " at " + e.getStackTrace()[0];
      throw new SimulationException(
          where + " failed: " + (e instanceof SimulationException ? e.getMessage() : e + origin),
          e);
    }
  }

  /**
   * Runs the first replication once more, and logs its cells. It is the same run, so the log fits
   * the results.
   */
  public static void logCells(Catalog catalog, Point point, Plan plan, Writer out)
      throws IOException {
    CellLog log =
        new CellLog(out, point.system() instanceof SlottedSpec spec && spec.fabric().classes() > 0);
    repeatFirst(catalog, point, plan, new Logs(log, null), log::writeRest);
  }

  /** The same for the flows that are complete in its measured window. */
  public static void logFlows(Catalog catalog, Point point, Plan plan, Writer out)
      throws IOException {
    try (FlowLog log = new FlowLog(out)) {
      repeatFirst(catalog, point, plan, new Logs(null, log), () -> {});
    }
  }

  private static void repeatFirst(
      Catalog catalog, Point point, Plan plan, Logs logs, Runnable finish) throws IOException {
    try {
      Replications.run(
          catalog, point, plan, new Task(0, 0, plan, false, plan.length(), Deadline.NEVER), logs);
      finish.run();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }
}
