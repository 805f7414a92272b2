package org.cellsim.internal.measure.stats;

import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Advice;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.result.Estimate;

/** The tests that a splitting run must pass before its estimates get an interval. */
public final class SplittingChecks {
  // Totals of each run, whose index follows the name.
  public static final String SUM = "paths.sum.";
  public static final String SQUARES = "paths.squares.";
  public static final String FOURTHS = "paths.fourths.";
  public static final String FORCED = "paths.forced.";
  public static final String LATE = "paths.late.";
  public static final String RUNAWAY = "paths.runaway.";
  public static final String PLAIN = "paths.plain.";

  private static final double FEWEST_PATHS = 40;

  /**
   * Above this sum of fourth powers over the squared sum of squares, one or two excursions hold the
   * variance.
   */
  private static final double MOST_CONCENTRATION = 0.4;

  /** With so many paths, even the largest is too small a part of the estimate to matter. */
  private static final double PLENTY_OF_PATHS = 150;

  private static final double STANDARD_ERRORS = 6;
  private static final int FEWEST_TO_COMPARE = 8;

  private final Summary summary;
  private final int run;

  public SplittingChecks(Summary summary, int run) {
    this.summary = summary;
    this.run = run;
  }

  private double total(String name) {
    return summary.total(name + run);
  }

  /** Returns as how many independent paths of equal weight the loss is known. */
  public double paths() {
    return total(SUM) == 0 ? 0 : total(SUM) * total(SUM) / total(SQUARES);
  }

  /**
   * Returns why the run's weights cannot be trusted at all and what to do about it, or an empty
   * string.
   *
   * @param length the slots that each replication has measured
   */
  public String fault(Point point, double length) {
    if (total(LATE) > 0) {
      return "The time limit ended the run before its first replications were complete. "
          + Advice.moreTime(point.run());
    }
    if (total(RUNAWAY) > 0) {
      return "The queues came near a loss far more often than the rare-event method had planned for, so it could not follow every case. Try another --seed, or --set run.method=plain.";
    }
    if (total(FORCED) == 0) {
      return "A source that rarely sends did not begin a single burst in this run. "
          + Advice.length(point.system(), 10 * length);
    }
    Estimate gap =
        summary.estimates(Measure.Auxiliary.DISAGREEMENT, Scale.DIFFERENCE, 0.95, false).get(run);
    // Neighbouring looks are correlated and ratios of short runs biased, so a small gap is no
    // fault.
    boolean apart =
        gap.samples() >= FEWEST_TO_COMPARE
            && Math.abs(gap.mean())
                > STANDARD_ERRORS * gap.standardError()
                    + 0.2 * total(PLAIN) / (double) gap.samples()
                    + 1e-3;
    return apart
        ? "The rare-event method and a plain simulation beside it disagree on how often the queues are long, so there are no confidence intervals. "
            + Advice.length(point.system(), 10 * length)
            + " If that does not help, use --set run.method=plain."
        : "";
  }

  /** Returns why its loss has no interval and what to do about it, or an empty string. */
  public String weakness(RunSpec asked) {
    // A later run has a shorter pilot, and few paths from poor windows read low and look steady.
    double fewest = run == 0 ? FEWEST_PATHS : PLENTY_OF_PATHS;
    if (paths() < fewest) {
      return total(SUM) == 0
          ? "No loss was seen, so the loss has no interval. " + more(asked, 10)
          : "Too few independent losses were seen to give an interval. "
              + more(asked, Math.max(4, 4 * fewest / paths()));
    }
    return paths() < PLENTY_OF_PATHS
            && total(FOURTHS) / total(SQUARES) / total(SQUARES) > MOST_CONCENTRATION
        ? "One or two overflows account for most of the loss, so it has no interval. "
            + more(asked, 5)
        : "";
  }

  /** Returns the advice that gives a run so many times as many samples. */
  public static String more(RunSpec asked, double factor) {
    return asked.precision() > 0
        ? Advice.seconds(factor * asked.maxSeconds())
        : Advice.replications(factor * asked.replications());
  }
}
