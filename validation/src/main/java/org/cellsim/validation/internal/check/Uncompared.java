package org.cellsim.validation.internal.check;

import org.cellsim.internal.spec.Expectation;
import org.cellsim.result.Estimate;
import org.cellsim.result.Status;
import org.cellsim.validation.result.Check;
import org.cellsim.validation.result.Kind;
import org.cellsim.validation.result.Verdict;
import org.jspecify.annotations.Nullable;

/** Marks the user's values that a run could not have refuted, which must not pass for checked. */
public final class Uncompared {
  /** The model of a check of the user's own value. */
  static final String EXPECT = "expect";

  /** What {@link Check#failed} looks for. */
  private static final String MARK = "not compared: ";

  private Uncompared() {}

  /** Returns the check of a value that no point of the scenario is for. */
  public static Check unplaced(Expectation value) {
    return marked(
        value.metric(),
        value.value(),
        null,
        Double.NaN,
        value.note() + "; run the scenario that withExpectedPoints() returns");
  }

  /** Returns an expected value's check, marked if its point could tell nothing. */
  static Check review(Check check, Status status) {
    String why = check.verdict() == Verdict.DISAGREES ? null : whyBlind(check, status);
    return why == null
        ? check
        : marked(check.metric(), check.analytic(), check.simulated(), check.relativeError(), why);
  }

  private static @Nullable String whyBlind(Check check, Status status) {
    Estimate simulated = check.simulated();
    if (simulated == null) {
      return (status == Status.OK ? "" : "the point is " + status.key() + ", and ")
          + "the run has no value for it";
    }
    if (!Double.isFinite(simulated.high() - simulated.low())) {
      return "the run gave no confidence interval; it needs a longer run";
    }
    // A mean of 0 agrees with 0 however wide its interval is.
    return status == Status.IMPRECISE
            && (check.verdict() == Verdict.INCONCLUSIVE || simulated.mean() == 0)
        ? "the point is imprecise; it needs a longer run"
        : null;
  }

  private static Check marked(
      String metric, double value, @Nullable Estimate simulated, double error, String why) {
    return new Check(
        EXPECT, Kind.EXACT, metric, value, simulated, Verdict.INCONCLUSIVE, error, MARK + why);
  }
}
