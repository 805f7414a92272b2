package org.cellsim.internal.run;

import java.util.function.DoubleUnaryOperator;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.spec.Advice;
import org.cellsim.internal.spec.RunSpec;

/**
 * Whether a point that came out imprecise is run again for longer, and for how long. That follows
 * from its results alone, unless the time limit stands in the way.
 *
 * @param factor by which the next attempt is longer; 0 if there is to be none
 * @param remark why the time limit leaves none, or empty
 */
record Lengthening(double factor, String remark) {
  static final Lengthening NONE = new Lengthening(0, "");
  static final Lengthening AS_PLANNED = new Lengthening(1, "");

  /** Where nothing tells how long a run must be, each attempt is so many times the last. */
  private static final double STEP = 8;

  /** The same where only a pilot run is repeated, whose own runs grow by this. */
  private static final double PILOT_STEP = 4;

  /**
   * A longer run may also need a longer pilot run and warm-up, so it is planned for this share of
   * the time left.
   */
  private static final double SAFE_SHARE = 0.35;

  /** An attempt this brief is mostly start-up, so it says little about the speed. */
  private static final double BRIEF_SECONDS = 2;

  /**
   * Tells whether a longer run is allowed, and may help. With events only more replications can.
   */
  static boolean isWanted(Attempt attempt, SimulatedPoint result) {
    return result.point().run().lengthen()
        && !attempt.outOfTime()
        && result.lacksLength()
        && (!result.point().system().scripted()
            || (result.tooShort() && result.replications() > 1));
  }

  /** Takes a finished attempt, its result, and the seconds that are left. */
  static Lengthening after(Attempt attempt, SimulatedPoint result, double left) {
    double fewest =
        Caveats.Memory.FEWEST
            * result.plan().caveats().memory().time()
            / (double) result.replications()
            / attempt.length();
    double wanted = result.tooShort() ? 4 * fewest : STEP;
    double least = result.tooShort() ? 1.08 * Math.max(1, fewest) : PILOT_STEP;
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
      return new Lengthening(STEP, "");
    }
    if (seconds.applyAsDouble(factor) > left || attempt.length() * factor > Range.HUGE) {
      return tooLong(
          result.tooShort() ? "about " : "over ",
          seconds.applyAsDouble(wanted),
          result.point().run());
    }
    return new Lengthening(factor, "");
  }

  /** Takes an attempt whose pilot run has already found that it would give no intervals. */
  static Lengthening afterPilot(Attempt attempt, RunSpec run, double left) {
    // The next pilot run is so much longer, and its replications take at least half as long again.
    double seconds = 1.5 * PILOT_STEP * attempt.seconds();
    return seconds < left && attempt.length() * PILOT_STEP < Range.HUGE
        ? new Lengthening(PILOT_STEP, "")
        : tooLong("over ", seconds, run);
  }

  /** Returns the decision against a run of so many seconds. */
  static Lengthening tooLong(String about, double seconds, RunSpec run) {
    return new Lengthening(
        0,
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
        "A longer run did not end within the time limit of "
            + Numerals.brief(run.timeLimit())
            + " s. "
            + Advice.seconds(5 * run.timeLimit()));
  }

  /** Reads what {@link #text} has written. */
  static Lengthening parse(String text) {
    int split = text.indexOf(' ');
    return new Lengthening(Double.parseDouble(text.substring(0, split)), text.substring(split + 1));
  }

  String text() {
    return Double.toHexString(factor) + " " + remark;
  }
}
