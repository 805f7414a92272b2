package org.cellsim.internal.run;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.measure.stats.Summary;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.Outcome;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.run.estimates.PointEstimates;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Deadlock;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.result.Status;
import org.jspecify.annotations.Nullable;

/**
 * Decides which tasks one point needs at one length, and merges their outcomes. Tallies are merged
 * in order of replication, and the precision is judged only at counts that the earlier tallies
 * decide, so the result does not depend on who ran what, or when.
 */
final class Attempt {
  /** A variance from fewer replications is too often small by chance. */
  static final int FEWEST_TO_JUDGE = 5;

  /**
   * So many times the work that the target needs may go into the ports that have a splitting run of
   * their own.
   */
  private static final int MOST_FOR_OTHERS = 3;

  private final int index;
  private final Point point;
  private final RunSpec run;
  private final double length;

  private final boolean companion;

  /** Whether the companion run starts together with the first replication, and not after it. */
  private final boolean beside;

  private final Summary summary = new Summary();
  private final TreeMap<Long, Tally> early = new TreeMap<>();
  private @Nullable Plan plan;
  private String overfull = "";

  /**
   * The time limit runs only while this point has a task under way, not while it waits for workers.
   */
  private double secondsLeft;

  private double secondsUsed;
  private double secondsToPlan;

  /** When each task under way began, in nanoseconds. */
  private final Map<Long, Long> began = new HashMap<>();

  /** The seconds of its quickest replication. The first ones also wait for the compiler. */
  private double quickest = Double.POSITIVE_INFINITY;

  private long busySince;
  private Deadline deadline = Deadline.NEVER;
  private long issued = Task.PILOT;
  private long wanted;

  /** The replications with which the target first had its precision, or 0. */
  private long sufficed;

  /** The replications that the precision seems to need. */
  private double foreseen;

  private int underWay;
  private boolean imprecise;
  private boolean outOfTime;
  private boolean finished;

  Attempt(
      Catalog catalog, int index, Point point, double length, long replications, double seconds) {
    this.length = length;
    this.index = index;
    this.point = point;
    run = point.run();
    companion = Companion.suits(point);
    beside = companion && Companion.runsBeside(catalog, point);
    secondsLeft = seconds;
    wanted = run.precision() > 0 ? Math.max(FEWEST_TO_JUDGE, replications) : replications;
  }

  double length() {
    return length;
  }

  /** Gives it the plan of another attempt, with its own length, in place of a pilot run. */
  Attempt following(Plan known) {
    plan = Plan.of(known.warmup(), length, "", known.caveats());
    issued = 0;
    return this;
  }

  /** Returns for how long it has had tasks under way. */
  double seconds() {
    return secondsUsed + (underWay > 0 ? (double) (System.nanoTime() - busySince) / 1e9 : 0);
  }

  /** Returns about how long it would take if its replications measured so many times longer. */
  double secondsAt(double factor) {
    Plan made = requireNonNull(plan);
    return secondsToPlan + secondsFor(made.warmup() + factor * made.length());
  }

  /** Returns about how long its replications would take if each ran for this time in all. */
  double secondsFor(double time) {
    Plan made = requireNonNull(plan);
    return (secondsUsed - secondsToPlan) * time / (made.warmup() + made.length());
  }

  /** Returns about how long a single replication would take, with its warm-up. */
  double secondsAlone(double time) {
    Plan made = requireNonNull(plan);
    return quickest * time / (made.warmup() + made.length());
  }

  /** Tells whether the time limit has ended one of its tasks. */
  boolean outOfTime() {
    return outOfTime;
  }

  boolean hasResult() {
    return summary.replications() > 0;
  }

  boolean finished() {
    return finished;
  }

  /**
   * Returns the share done of what seems to be needed, given the replications' worth of work in its
   * unfinished tasks.
   */
  double progress(double unfinished) {
    double ofWork =
        ((double) (summary.replications() + early.size()) + (plan == null ? 0 : unfinished))
            / Math.max(foreseen, (double) wanted);
    return Math.min(1, Math.max(ofWork, seconds() / (secondsUsed + secondsLeft)));
  }

  /** Says what it is doing. */
  String activity() {
    if (plan == null) {
      return run.rareEvent() ? "preparing the rare-event method" : "finding the warm-up";
    }
    return run.precision() > 0
        ? "simulating until "
            + run.targetName()
            + " is known to within "
            + Messages.percent(run.precision())
        : "simulating";
  }

  /**
   * Returns a task that can start now, keeping at most {@code window} tallies unmerged; null if
   * there is none.
   */
  @Nullable Task next(int window) {
    boolean waiting =
        issued > Task.PILOT
            && (plan == null
                || issued >= (companion && (beside || !early.isEmpty()) ? 2 : wanted)
                || issued - summary.replications() >= window);
    if (waiting || imprecise || finished) {
      return null;
    }
    began.put(issued, System.nanoTime());
    if (underWay++ == 0) {
      busySince = System.nanoTime();
      deadline = Deadline.after(secondsLeft);
    }
    boolean batched = !companion && (wanted == 1 || (issued == 0 && mayBeAlike()));
    return new Task(index, issued++, plan, batched, length, deadline);
  }

  private boolean mayBeAlike() {
    return plan != null && plan.caveats().course() == Caveats.Course.MAYBE_ALIKE;
  }

  void accept(Task task, Outcome outcome) {
    double took =
        (double) (System.nanoTime() - requireNonNull(began.remove(task.replication()))) / 1e9;
    quickest = outcome instanceof Tally ? Math.min(quickest, took) : quickest;
    if (--underWay == 0) {
      double seconds = (double) (System.nanoTime() - busySince) / 1e9;
      secondsUsed += seconds;
      secondsLeft -= seconds;
    }
    outOfTime |= outcome.cutShort();
    if (outcome instanceof Plan made) {
      // A pilot run that has used up the time leaves the replications a moment, to have
      // something to show.
      secondsLeft = Math.max(secondsLeft, (secondsUsed + secondsLeft) / 20);
      secondsToPlan = secondsUsed;
      plan = made;
      return;
    }
    early.put(task.replication(), (Tally) outcome);
    if (companion) {
      Tally first = early.get(0L);
      if (first != null && underWay == 0 && (early.size() == 2 || !Companion.isNeededBy(first))) {
        merge(Companion.join(first, early.values()));
        imprecise = outOfTime;
        finished = true;
      }
      return;
    }
    imprecise |= outcome.cutShort();
    for (Tally next = early.get(summary.replications());
        next != null && !next.cutShort();
        next = early.get(summary.replications())) {
      merge(requireNonNull(early.remove(summary.replications())));
    }
    if (summary.replications() == wanted) {
      judge();
    }
    if (imprecise && underWay == 0) {
      // Replications that the time limit cut short count only where there is too little else.
      if (summary.replications() < 2) {
        early.values().forEach(this::merge);
      }
      finished = true;
    }
  }

  private void merge(Tally tally) {
    boolean repeated = tally.total().total(Sample.REPEATED) > 0;
    boolean parts = wanted == 1 && !repeated;
    boolean standIns =
        repeated ? wanted == 1 : !parts && summary.replications() == 0 && mayBeAlike();
    summary.add(
        tally.total(), parts ? tally.batches() : List.of(), standIns ? tally.batches() : List.of());
    overfull = overfull.isEmpty() ? tally.overload() : overfull;
  }

  private void judge() {
    if (run.precision() == 0 || Deadlock.among(Stream.of(planAsFound().overload())).isPresent()) {
      finished = true;
      return;
    }
    PointEstimates estimates = estimate();
    Plan made = requireNonNull(plan);
    double reached = Precision.reached(point, estimates);
    boolean futile =
        !made.caveats().doubt().isEmpty()
            || !(estimates.doubt().isEmpty() || estimates.tooShort())
            || made.caveats().bias() >= run.precision();
    if (reached <= run.precision()) {
      sufficed = sufficed == 0 ? wanted : sufficed;
      double wantedForOthers =
          (double) wanted
              * Math.pow(Precision.ofNeglected(point, made, estimates) / 2 / run.precision(), 2);
      finished =
          wantedForOthers <= (double) wanted
              || wantedForOthers > (double) (MOST_FOR_OTHERS * sufficed);
      wanted += finished ? 0 : (sufficed + 1) / 2;
    } else if (futile || estimates.belowFloor()) {
      imprecise = true;
    } else {
      // Few and bold steps: each look is another chance to stop on an interval that is narrow by
      // luck.
      double needed = Math.pow(reached / run.precision(), 2);
      foreseen = (double) wanted * Math.min(needed, 16);
      // The spread of a splitting run is known from many paths, so its steps can be finer.
      double factor =
          Math.min(
              4,
              made.windows().isEmpty()
                  ? Math.max(1.25, 1.15 * needed)
                  : Math.max(1.1, 0.85 * needed));
      wanted = (long) Math.ceil((double) wanted * factor);
    }
  }

  private PointEstimates estimate() {
    return new PointEstimates(point, planAsFound(), summary, overfull);
  }

  /** A deadlock in any replication makes the point unstable. */
  private Plan planAsFound() {
    Plan made = requireNonNull(plan);
    return Deadlock.among(summary.totals().keySet().stream())
        .map(deadlock -> made.despite(deadlock.key()))
        .orElse(made);
  }

  /** Returns the result so far, or null if there is nothing to show. */
  @Nullable SimulatedPoint result() {
    if (summary.replications() == 0) {
      return null;
    }
    PointEstimates estimates = estimate();
    boolean missed =
        !finished
            || (imprecise
                && (run.precision() == 0
                    || summary.replications() < FEWEST_TO_JUDGE
                    || Precision.reached(point, estimates) > run.precision()));
    Plan made = planAsFound();
    Status status =
        !made.overload().isEmpty()
            ? Status.UNSTABLE
            : missed || !estimates.doubt().isEmpty() || !estimates.weakness().isEmpty()
                ? Status.IMPRECISE
                : Status.OK;
    return new SimulatedPoint(
        estimates,
        status,
        Messages.of(point, made, estimates, missed, !finished),
        summary.finishPairs());
  }
}
