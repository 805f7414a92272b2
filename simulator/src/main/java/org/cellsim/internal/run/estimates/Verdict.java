package org.cellsim.internal.run.estimates;

import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.measure.stats.SplittingChecks;
import org.cellsim.internal.measure.stats.Summary;
import org.cellsim.internal.method.pilot.Dynamics;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Advice;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Whether a point's run can support intervals, given its caveats and how long it ran.
 *
 * @param doubt why it has no intervals, or empty
 * @param tooShort whether it needs more replications to have any
 * @param lacksLength whether it has none, and longer replications may give some
 * @param ratesHold whether its only doubt leaves throughput an interval
 * @param stretch the factor on every standard error
 */
record Verdict(
    String doubt, boolean tooShort, boolean lacksLength, boolean ratesHold, double stretch) {
  /** From so many memories on, Student's interval holds as it is. */
  private static final double PLENTY = 500;

  /**
   * A run of so many memories has seldom seen long queues, so both its mean and its spread are too
   * low. Its intervals are about twice as wide.
   */
  private static final double DOUBLING = 25;

  /** What takes fewer slots than this does not help a reader see why a run is too short. */
  private static final double SLOW = 10;

  /**
   * Judges the samples so far.
   *
   * @param length what each replication has measured, on average
   * @param overfull why a replication ended early, or empty
   */
  static Verdict of(Point point, Plan plan, Summary summary, double length, String overfull) {
    Caveats caveats = plan.caveats();
    double measured = length * (double) summary.replications();
    boolean tooShort = measured < Caveats.Memory.FEWEST * caveats.memory().time();
    String ofWeights =
        plan.windows().isEmpty() ? "" : new SplittingChecks(summary, 0).fault(point, length);
    String doubt;
    if (!plan.overload().isEmpty()) {
      doubt = "";
    } else if (!overfull.isEmpty()) {
      doubt =
          "%s, so the run could not go on. Give the system %s, or less traffic."
              .formatted(
                  overfull, point.system().serviceRate() == 0 ? "faster links" : "a finite buffer");
    } else if (!ofWeights.isEmpty() || !caveats.doubt().isEmpty()) {
      doubt = ofWeights.isEmpty() ? caveats.doubt() : ofWeights;
    } else if (tooShort) {
      doubt = howLong(point, plan, measured);
    } else {
      doubt =
          point.system().saturated() ? "" : new Backstop(point, caveats, summary, length).doubt();
    }
    boolean ratesHold = caveats.spared().rates() && doubt.equals(caveats.doubt()) && !tooShort;
    // No length makes up for a heavy tail, or for phases that overload a queue.
    boolean lengthCannotHelp =
        !caveats.doubt().isEmpty()
            && (point.system().allTraffic().anyMatch(TrafficSpec::heavyTailed)
                || !Dynamics.of(point.system()).doubt().isEmpty());
    double excess =
        Math.max(0, caveats.memory().time() / Math.max(measured, Double.MIN_NORMAL) - 1 / PLENTY);
    return new Verdict(
        doubt,
        tooShort,
        !doubt.isEmpty() && overfull.isEmpty() && !lengthCannotHelp,
        ratesHold,
        doubt.isEmpty() || ratesHold ? caveats.heavyTail() * (1 + DOUBLING * excess) : 1);
  }

  private static String howLong(Point point, Plan plan, double measured) {
    Caveats.Memory memory = plan.caveats().memory();
    double wanted = 4 * Caveats.Memory.FEWEST * memory.time();
    return "The run is too short to give confidence intervals: it measured %s %s over all its replications, and should measure about %s. %s%s"
        .formatted(
            Numerals.brief(Numerals.rounded(measured, 3)),
            point.system().timeUnit(),
            Numerals.brief(Numerals.rounded(wanted, 2)),
            !point.system().countsSlots() || memory.time() >= SLOW ? memory.cause() + ". " : "",
            howToMeasure(point, plan.length(), measured, wanted));
  }

  /**
   * Says how to measure so many slots or units of time in all, if each replication was to measure
   * {@code length}.
   */
  private static String howToMeasure(Point point, double length, double measured, double wanted) {
    RunSpec run = point.run();
    double asked = length * run.replications();
    // A run that has ended in its warm-up does not tell how much more time it needs.
    String time =
        Advice.seconds(
            run.timeLimit()
                * (measured > 0 ? Math.max(2, Math.max(wanted, asked) / measured) : 30));
    if (run.precision() > 0) {
      return time;
    }
    String longer =
        point.system().scripted()
            ? Advice.replications(wanted / length)
            : Advice.length(point.system(), wanted / run.replications());
    return !Double.isFinite(run.maxSeconds())
        ? longer
        : asked < wanted ? longer + " " + time : time;
  }
}
