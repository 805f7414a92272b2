package org.cellsim.internal.spec;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.text.Numerals;

/** The sentences with which a status message says what to type next. */
public final class Advice {
  /** With an automatic warm-up, a run measures whole periods. */
  public static final String WHOLE_PERIODS =
      "Let cellsim measure whole periods with --set run.warmup=auto.";

  /** The most that {@code run.maxSeconds} accepts. */
  private static final double MOST_SECONDS = 1e9;

  /** A shorter limit goes mostly to starting up, so it is not worth proposing. */
  private static final double LEAST_SECONDS = 10;

  private Advice() {}

  /** Proposes a time limit that is five times as long, for when nothing tells what is needed. */
  public static String moreTime(RunSpec run) {
    return seconds(5 * run.timeLimit());
  }

  /** Proposes a time limit of at least so many seconds. */
  public static String seconds(double seconds) {
    return "Allow more time with "
        + set("run.maxSeconds", Math.min(MOST_SECONDS, Math.max(LEAST_SECONDS, seconds)))
        + ".";
  }

  /** Proposes that each replication measures at least so many slots or units of time. */
  public static String length(SystemSpec system, double length) {
    return "Run longer with " + set(system.lengthKey(), whole(system, length)) + ".";
  }

  /** Proposes a warm-up of at least so many slots or units of time. */
  public static String warmup(SystemSpec system, double warmup) {
    return "Warm up for longer with " + set("run.warmup", whole(system, warmup)) + ".";
  }

  /** Proposes at least so many replications. */
  public static String replications(double count) {
    return "Run more replications with " + set("run.replications", Math.ceil(count)) + ".";
  }

  /** Returns the option that sets a key to a value, rounded up to one significant digit. */
  public static String set(String key, double value) {
    double round =
        BigDecimal.valueOf(Numerals.rounded(Math.min(value, Range.HUGE), 6))
            .round(new MathContext(1, RoundingMode.UP))
            .doubleValue();
    return "--set " + key + "=" + Numerals.brief(round);
  }

  private static double whole(SystemSpec system, double time) {
    return system.countsSlots() ? Math.ceil(time) : time;
  }
}
