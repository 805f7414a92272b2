package org.cellsim.internal.run;

import java.util.function.Supplier;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.method.task.Outcome;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.run.journal.Journal;
import org.cellsim.internal.scenario.Point;
import org.cellsim.result.Status;
import org.jspecify.annotations.Nullable;

/** The attempts at one point: the run that it asks for, and then any longer ones that it needs. */
final class PointRun {

  private final Catalog catalog;
  private final int index;
  private final Point point;
  private final @Nullable Journal journal;

  /** The one under way, and the last one that has ended in time, which may be the same. */
  private Attempt attempt;

  private Attempt ended;

  /** Null until the first attempt has ended. */
  private @Nullable SimulatedPoint result;

  private double secondsLeft;

  PointRun(Catalog catalog, int index, Point point, @Nullable Journal journal) {
    this.catalog = catalog;
    this.index = index;
    this.point = point;
    this.journal = journal;
    attempt =
        new Attempt(
            catalog,
            index,
            point,
            point.run().length(),
            point.run().replications(),
            point.run().maxSeconds());
    ended = attempt;
    secondsLeft = point.run().timeLimit();
  }

  int index() {
    return index;
  }

  boolean finished() {
    return attempt.finished();
  }

  boolean hasResult() {
    return ended.hasResult();
  }

  /** Returns the share done of the current attempt. */
  double progress(double unfinished) {
    return attempt.progress(unfinished);
  }

  /** Says what it is doing. */
  String activity() {
    return attempt.activity() + (result == null ? "" : " again, since the run was too short");
  }

  /**
   * Returns a task that can start now, keeping at most {@code window} tallies unmerged; null if
   * there is none.
   */
  @Nullable Task next(int window) {
    return attempt.next(window);
  }

  void accept(Task task, Outcome outcome) {
    attempt.accept(task, outcome);
    if (attempt.finished()) {
      afterReplications();
    } else if (result != null
        && outcome instanceof Plan plan
        && plan.overload().isEmpty()
        && !point.system().scripted()) {
      afterPilot(plan, result);
    }
  }

  private void afterReplications() {
    SimulatedPoint latest = attempt.result();
    if (result != null
        && (latest == null
            || (attempt.outOfTime() && (point.run().precision() == 0 || latest.lacksLength())))) {
      result = result.remarking(Lengthening.late(point.run()).remark());
    } else if (latest != null) {
      ended = attempt;
      secondsLeft -= attempt.seconds();
      Lengthening next =
          Lengthening.isWanted(attempt, latest)
              ? decide(
                  "after " + latest.replications(),
                  () -> Lengthening.after(attempt, latest, secondsLeft))
              : Lengthening.NONE;
      result =
          latest.remarking(
              result != null && latest.status() == Status.OK ? howLong(latest) : next.remark());
      attempt = next.factor() > 0 ? longer(latest, next) : attempt;
    }
  }

  private void afterPilot(Plan plan, SimulatedPoint shorter) {
    double left = secondsLeft - attempt.seconds();
    Lengthening next =
        decide(
            "after the pilot run", () -> Lengthening.afterPilot(attempt, plan, ended, point, left));
    if (!next.equals(Lengthening.AS_PLANNED)) {
      secondsLeft = left;
      result = shorter.remarking(next.remark());
      attempt = next.factor() > 0 ? longer(shorter, next) : ended;
      attempt = next.alone() ? attempt.following(plan) : attempt;
    }
  }

  /**
   * An attempt that comes from the journal takes no time, so the decisions about it are kept there
   * too.
   */
  private Lengthening decide(String when, Supplier<Lengthening> decision) {
    String name =
        when
            + " of "
            + Double.toHexString(attempt.length())
            + " within "
            + Double.toHexString(point.run().timeLimit());
    String known = journal == null ? null : journal.findNote(index, name);
    Lengthening next = known == null ? decision.get() : Lengthening.parse(known);
    if (journal != null) {
      journal.addNote(index, name, next.text());
    }
    return next;
  }

  private Attempt longer(SimulatedPoint latest, Lengthening next) {
    if (point.system().scripted()) {
      return new Attempt(
          catalog,
          index,
          point,
          attempt.length(),
          (long) Math.ceil((double) latest.replications() * next.factor()),
          secondsLeft);
    }
    double length = Numerals.rounded(attempt.length() * next.factor(), 3);
    return new Attempt(
        catalog,
        index,
        point,
        point.system().countsSlots() ? Math.ceil(length) : length,
        next.alone() ? 1 : point.run().replications(),
        secondsLeft);
  }

  private String howLong(SimulatedPoint latest) {
    return "The run lengthened itself to "
        + (point.system().scripted()
            ? latest.replications() + " replications"
            : Numerals.brief(attempt.length())
                + " "
                + point.system().timeUnit()
                + (Lengthening.isAlone(latest) ? "" : " per replication"))
        + ", since a shorter one gave no confidence intervals."
        + (Lengthening.isAlone(latest)
            ? " It is a single replication, because the time limit left no room for more warm-ups."
            : "");
  }

  /** Returns the result so far, or null if there is nothing to show. */
  @Nullable SimulatedPoint result() {
    return result != null || attempt.finished() ? result : attempt.result();
  }
}
