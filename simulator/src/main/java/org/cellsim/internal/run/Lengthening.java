package org.cellsim.internal.run;

import java.util.function.DoubleUnaryOperator;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.method.forecast.Draws;
import org.cellsim.internal.method.pilot.Dynamics;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Advice;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;

/**
 * Whether a point that came out imprecise is run again for longer, and for how long. That follows
 * from its results alone, unless the time limit stands in the way.
 *
 * @param factor by which the next attempt is longer; 0 if there is to be none
 * @param alone whether that attempt is a single replication under the same plan, which saves all
 *     but one warm-up
 * @param remark why the time limit leaves none, or empty
 */
record Lengthening(double factor, boolean alone, String remark) {
  static final Lengthening NONE = new Lengthening(0, false, "");
  static final Lengthening AS_PLANNED = new Lengthening(1, false, "");

  /** Where nothing tells how long a run must be, each attempt is so many times the last. */
  private static final double STEP = 8;

  /** The same where only a pilot run is repeated, whose own runs grow by this. */
  private static final double PILOT_STEP = 4;

  /**
   * A longer run may also need a longer pilot run and warm-up, so it is planned for this share of
   * the time left.
   */
  private static final double SAFE_SHARE = 0.35;

  /** A time that is foreseen from a shorter run can be too high by about this factor. */
  private static final double DOUBT = 2;

  /** A run is planned with this margin over the fewest memories that give an interval. */
  private static final double MARGIN = 1.08;

  /** An attempt this brief is mostly start-up, so it says little about the speed. */
  private static final double BRIEF_SECONDS = 2;

  private static final String ALONE = "alone:";

  /**
   * Tells whether a longer run is allowed, and may help. With events only more replications can.
   */
  static boolean isWanted(Attempt attempt, SimulatedPoint result) {
    return result.point().run().lengthen()
        && !attempt.outOfTime()
        && !isAlone(result)
        && result.lacksLength()
        && (!result.point().system().scripted()
            || (result.tooShort() && result.replications() > 1));
  }

  /** Tells whether a result is of one replication in place of the many that it asked for. */
  static boolean isAlone(SimulatedPoint result) {
    return result.replications() == 1 && result.point().run().replications() > 1;
  }

  /** Takes a finished attempt, its result, and the seconds that are left. */
  static Lengthening after(Attempt attempt, SimulatedPoint result, double left) {
    double fewest =
        Caveats.Memory.FEWEST
            * result.plan().caveats().memory().time()
            / (double) result.replications()
            / attempt.length();
    double wanted = result.tooShort() ? 4 * fewest : STEP;
    double least = result.tooShort() ? MARGIN * Math.max(1, fewest) : PILOT_STEP;
    DoubleUnaryOperator seconds =
        result.point().system().scripted()
            ? times -> times * attempt.seconds()
            : attempt::secondsAt;
    double factor = wanted;
    while (factor > least && seconds.applyAsDouble(factor) > SAFE_SHARE * left) {
      factor = Math.max(least, 0.9 * factor);
    }
    if (factor < wanted
        && factor > STEP
        && attempt.seconds() < BRIEF_SECONDS
        && seconds.applyAsDouble(least) < STEP * left) {
      return new Lengthening(STEP, false, "");
    }
    if (seconds.applyAsDouble(factor) > left || attempt.length() * factor > Range.HUGE) {
      return tooLong(
          result.tooShort() ? "about " : "over ",
          seconds.applyAsDouble(wanted),
          result.point().run());
    }
    return new Lengthening(factor, false, "");
  }

  /**
   * Judges the plan of a longer attempt, so that no replications are run that would give no
   * intervals either, or cannot end in time.
   *
   * @param ended the last attempt that has run its replications
   */
  static Lengthening afterPilot(
      Attempt attempt, Plan plan, Attempt ended, Point point, double left) {
    RunSpec run = point.run();
    if (plan.cutShort()) {
      return late(run);
    }
    if (!plan.caveats().doubt().isEmpty()) {
      return longerPilot(attempt, run, left);
    }
    double seconds = ended.secondsFor(plan.warmup() + plan.length());
    if (seconds > 2 * SAFE_SHARE * left && mayRunAlone(point, plan)) {
      double least = MARGIN * Caveats.Memory.FEWEST * plan.caveats().memory().time();
      double affordable = SAFE_SHARE * left / ended.secondsAlone(1) - plan.warmup();
      double length =
          Math.max(
              Math.max(least, plan.length()),
              Math.min(affordable, plan.length() * run.replications()));
      double alone = ended.secondsAlone(plan.warmup() + length);
      if (alone < Math.min(seconds, DOUBT * left)) {
        return new Lengthening(length / attempt.length(), true, "");
      }
    }
    return run.precision() == 0 && seconds > DOUBT * left
        ? tooLong("about ", seconds, run)
        : AS_PLANNED;
  }

  /**
   * One replication can stand for many if its batches are alike: it keeps no random choice, and has
   * neither periods nor heavy tails. A scenario that counts its replications keeps them.
   */
  private static boolean mayRunAlone(Point point, Plan plan) {
    return point.run().replications() == RunSpec.DEFAULT_REPLICATIONS
        && point.run().precision() == 0
        && plan.caveats().course() == Caveats.Course.RANDOM
        && !Dynamics.of(point.system()).periods().any()
        && point.system().allTraffic().noneMatch(group -> group.periodic() || group.heavyTailed())
        && !(point.system() instanceof SlottedSpec spec && Draws.keepsAnyForAReplication(spec));
  }

  private static Lengthening longerPilot(Attempt attempt, RunSpec run, double left) {
    // The next pilot run is so much longer, and its replications take at least half as long again.
    double seconds = 1.5 * PILOT_STEP * attempt.seconds();
    return seconds < left && attempt.length() * PILOT_STEP < Range.HUGE
        ? new Lengthening(PILOT_STEP, false, "")
        : tooLong("over ", seconds, run);
  }

  /** Returns the decision against a run of so many seconds. */
  private static Lengthening tooLong(String about, double seconds, RunSpec run) {
    return new Lengthening(
        0,
        false,
        "A run that is long enough would take "
            + about
            + Numerals.brief(Numerals.rounded(seconds, 1))
            + " s more, but the time limit is "
            + Numerals.brief(run.timeLimit())
            + " s. "
            + Advice.seconds(2 * (run.timeLimit() + seconds)));
  }

  static Lengthening late(RunSpec run) {
    return new Lengthening(
        0,
        false,
        "A longer run did not end within the time limit of "
            + Numerals.brief(run.timeLimit())
            + " s. "
            + Advice.seconds(5 * run.timeLimit()));
  }

  /** Reads what {@link #text} has written. */
  static Lengthening parse(String text) {
    int split = text.indexOf(' ');
    boolean alone = text.startsWith(ALONE);
    return new Lengthening(
        Double.parseDouble(text.substring(alone ? ALONE.length() : 0, split)),
        alone,
        text.substring(split + 1));
  }

  String text() {
    return (alone ? ALONE : "") + Double.toHexString(factor) + " " + remark;
  }
}
