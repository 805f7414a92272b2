package org.cellsim.internal.method.pilot;

import org.cellsim.internal.format.text.Fractions;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.method.forecast.BrownianQueue;
import org.cellsim.internal.method.forecast.Forecast;
import org.cellsim.internal.method.slotted.PhaseDraws;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Caveats.Clusters;
import org.cellsim.internal.method.task.Caveats.Course;
import org.cellsim.internal.method.task.Caveats.Memory;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.model.traffic.periodic.Periods;
import org.cellsim.internal.spec.Advice;
import org.cellsim.internal.spec.RunSpec;
import org.jspecify.annotations.Nullable;

/** Plans the window in which a random system's steady state is measured. */
final class SteadyState {
  /** A forecast that a queue takes longer than this to settle needs no run to confirm it. */
  private static final double LONG_SETTLING = 64 * PilotRuns.FIRST_LENGTH;

  private final PointSurvey survey;
  private final Forecast forecast;
  private final RunSpec run;
  private final @Nullable PhaseDraws draws;
  private final Periods periods;
  private final double transit;

  /** Whether a replication can hold the common period of the periodic sources. */
  private final boolean wholePeriods;

  private final Memory foreseen;

  /** Whether the scenario alone shows that the run is too short, so that no work is added. */
  private final boolean knownTooShort;

  private final PilotRuns settling;

  /** The pilot run, if it has settled and knows more than the forecast. */
  private final @Nullable PilotRun evidence;

  private final Memory observed;

  SteadyState(PointSurvey survey, @Nullable PhaseDraws draws) {
    this.survey = survey;
    this.draws = draws;
    forecast = survey.forecast();
    run = survey.run();
    periods = survey.system().periods();
    transit = survey.system().transit();
    wholePeriods = (periods.any() || periods.common() > 1) && survey.affordable(periods.common());
    // Splitting does not wait for the queues to rise by themselves.
    Memory known =
        forecast.sources().or(run.rareEvent() ? Memory.NONE : forecast.queues()).or(ofLinks());
    foreseen =
        wholePeriods
            ? known
            : known.or(
                new Memory(
                    periods.beat() / 4,
                    "The periodic sources take "
                        + survey.time(periods.beat())
                        + " to go through all their relative phases"));
    knownTooShort =
        run.precision() == 0
            && !run.rareEvent()
            && survey.length() * run.replications() < Memory.FEWEST * foreseen.time();
    boolean needless =
        forecast.complete()
            && (!survey.autoWarmup()
                || forecast.settling() > LONG_SETTLING * survey.system().unit());
    settling =
        survey.stable() && (knownTooShort || needless)
            ? PilotRuns.NOT_RUN
            : survey.observe(knownTooShort);
    evidence = forecast.complete() ? null : settling.settled();
    observed = evidence == null ? Memory.NONE : survey.system().memory(evidence);
  }

  /** The batches of a single replication share the cells that are on long links. */
  private Memory ofLinks() {
    return run.replications() > 1 || transit == 0
        ? Memory.NONE
        : new Memory(
            transit / 2, "A cell takes up to " + survey.time(transit) + " to cross the network");
  }

  Plan plan() {
    if (!settling.overload().isEmpty()) {
      return survey.unstable(settling.overload());
    }
    double warmup = inWholePeriods(warmup());
    double length = inWholePeriods(survey.length());
    Caveats caveats =
        survey.caveats(run.rareEvent() ? foreseen : foreseen.or(observed), clusters(), course());
    if (settling.cutShort()) {
      return Plan.of(warmup, length, "", caveats)
          .outOfTime(
              "The time limit ran out while cellsim was still finding how long a warm-up the queues need. "
                  + Advice.seconds(5 * run.timeLimit()));
    }
    if (!knownTooShort) {
      caveats = unsettled() ? caveats.doubted(whyUnsettled()) : withBias(caveats, warmup, length);
    }
    return Plan.of(warmup, length, "", caveats);
  }

  private boolean unsettled() {
    return evidence == null && !forecast.complete();
  }

  private String whyUnsettled() {
    return settling.span() == 0
        ? "The bursts or periods are so long that this run cannot tell when the queues settle. "
            + Advice.length(
                survey.point().system(),
                Math.max(2 * survey.length(), survey.system().firstSpan() / 4))
        : "The queues had not settled after "
            + survey.time(settling.span())
            + ". The switch is at or near the most that it can carry, or a large buffer is still filling. Lower the load, or run longer with "
            + Advice.set(
                survey.point().system().lengthKey(), Math.max(2 * survey.length(), settling.span()))
            + ".";
  }

  /** Returns the time in which the slowest queue settles. */
  private double needed() {
    return Math.max(
        Math.max(forecast.settling(), transit + BrownianQueue.MEMORIES_TO_SETTLE * observed.time()),
        evidence == null ? 0 : evidence.turnedOver());
  }

  /** Returns how many warm-ups a replication has: one for each draw of the phases. */
  private int starts() {
    return draws == null ? 1 : Tally.BATCHES;
  }

  private double warmup() {
    PilotRun settled = settling.settled();
    double least = PilotRuns.FIRST_LENGTH / 8 * survey.system().unit();
    double found =
        survey.warmup(
            settled != null
                ? settled.warmup()
                : Math.min(Math.max(settling.span() / 4, least), survey.length()));
    // A run that has lengthened itself has wide intervals anyway, so its extra warm-up is capped at
    // its length. The time limit decides whether it can afford that.
    boolean lengthened = survey.length() > run.length();
    double wanted =
        lengthened
            ? Math.min(
                needed(),
                Math.max(forecast.filling() + transit, evidence == null ? 0 : evidence.turnedOver())
                    + survey.length())
            : needed();
    return wanted > found
            && !knownTooShort
            && !unsettled()
            && (lengthened || survey.affordable(wanted * starts()))
        ? survey.warmup(wanted - transit)
        : found;
  }

  private double inWholePeriods(double time) {
    return wholePeriods && survey.autoWarmup() ? Fractions.roundUp(time, periods.common()) : time;
  }

  private Caveats withBias(Caveats caveats, double warmup, double length) {
    double lag = forecast.lag(warmup);
    if (evidence != null) {
      double fading =
          warmup >= needed() ? 0 : Forecast.fading(observed.time(), Math.max(0, warmup - transit));
      lag = Math.max(lag, Math.max(fading, evidence.lag(warmup)));
    }
    lag *= starts();
    boolean even =
        !periods.any()
            || caveats.course() == Course.STAGGERED
            || Fractions.isMultiple(length, periods.common());
    // Replications begin to measure at random times, unless the scenario fixes their window.
    boolean inStep = !survey.autoWarmup() || run.sample() > 0;
    double part =
        (even ? 0 : periods.beat())
            + survey.system().partOfTurn(length)
            + survey.system().roundUnderOverload()
            + (inStep ? survey.system().loop() : 0);
    double bias =
        lag + part < length ? (lag + part) / (length - lag - part) : Double.POSITIVE_INFINITY;
    String advice = part > lag ? ofPartialPeriod(length) : ofShortWarmup(warmup);
    return bias > Caveats.MOST_BIAS ? caveats.doubted(advice) : caveats.biased(bias, advice);
  }

  private String ofPartialPeriod(double length) {
    return "The measured time is not a whole number of the periods with which the sources or the switch repeat. "
        + (survey.autoWarmup() || survey.system().roundUnderOverload() > 0
            ? Advice.length(survey.point().system(), 10 * length)
            : Advice.WHOLE_PERIODS);
  }

  private String ofShortWarmup(double warmup) {
    double settles = Math.max(needed(), evidence == null ? 0 : evidence.warmup());
    return "The queues take about "
        + survey.time(Numerals.rounded(settles, 2))
        + " to settle, and the warm-up is "
        + Numerals.brief(warmup)
        + ". "
        + Advice.warmup(survey.point().system(), Math.max(settles, 2 * warmup));
  }

  /** A queue that remembers for longer than was foreseen also swings further. */
  private Clusters clusters() {
    Clusters known = survey.clusters(draws);
    if (observed.time() <= known.excursion()) {
      return known;
    }
    double swing =
        Math.min(
            Math.sqrt(Math.max(0.25, forecast.variance()) * observed.time()),
            survey.system().room());
    return new Clusters(
        Math.max(known.cells(), swing), observed.time(), known.waiting(), known.episodes());
  }

  private Course course() {
    if (periods.any()
        && !wholePeriods
        && survey.autoWarmup()
        && survey.point().system().countsSlots()) {
      return Course.STAGGERED;
    }
    return survey.system().mayBeAlike() ? Course.MAYBE_ALIKE : Course.RANDOM;
  }
}
