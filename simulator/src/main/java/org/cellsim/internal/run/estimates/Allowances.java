package org.cellsim.internal.run.estimates;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.measure.stats.Estimates;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.measure.stats.Scale;
import org.cellsim.internal.measure.stats.SplittingChecks;
import org.cellsim.internal.measure.stats.Summary;
import org.cellsim.internal.method.forecast.FlowScales;
import org.cellsim.internal.method.pilot.Dynamics;
import org.cellsim.internal.method.slotted.PhaseDraws;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Advice;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Decides how much wider than Student's each interval of a point must be, given its caveats and how
 * long it ran, or why it has none.
 */
final class Allowances {
  /** From so many memories on, Student's interval holds as it is. */
  private static final double PLENTY = 500;

  /** A run of so many memories gets intervals about twice as wide, to allow for skew. */
  private static final double DOUBLING = 25;

  /** More passing overloads than this show in the spread between replications. */
  private static final double SEEN_EPISODES = 10;

  /** An excursion of up to so many cells is covered by the burst and the mean delay. */
  private static final double SHORT_EXCURSION = 8;

  /** What takes fewer slots than this does not help a reader see why a run is too short. */
  private static final double SLOW = 10;

  /**
   * Some neighbouring cells also belong to about so many packets that begin or end outside them.
   */
  private static final double INTERLEAVED = 2;

  private final Point point;
  private final SystemSpec system;
  private final Dynamics dynamics;
  private final Caveats caveats;
  private final Summary summary;
  private final double length;

  /** What each replication was to measure, unless the time limit ended it. */
  private final double askedLength;

  private final double measured;
  private final double cellsPerTrial;
  private final double cellsPerDraw;
  private final String doubt;

  /**
   * Takes the samples so far.
   *
   * @param length what each replication has measured, on average
   * @param overfull why a replication ended early, or empty
   */
  Allowances(
      Point point,
      Plan plan,
      Summary summary,
      double length,
      boolean queueMetrics,
      String overfull) {
    this.point = point;
    askedLength = plan.length();
    system = point.system();
    dynamics = Dynamics.of(system);
    this.caveats = plan.caveats();
    this.summary = summary;
    this.length = length;
    measured = length * (double) summary.replications();
    double delay =
        queueMetrics
            ? summary.estimates(
                    Measure.of(Metric.DELAY), Scale.amount(Double.POSITIVE_INFINITY), 0.5, false)
                .means()[0]
            : 0;
    // Losses come in clusters, about as long as a burst and the queue's memory together.
    double queue = delay * system.serviceRate();
    cellsPerTrial = system.burst() + (queue > 0 ? queue : 0);
    // However long one set of phases is measured, it is one trial.
    PhaseDraws draws = dynamics.draws(point.run(), plan.length());
    double sets = draws == null ? 1 : Math.ceil(plan.length() / (double) draws.measure());
    cellsPerDraw =
        system.allTraffic().anyMatch(TrafficSpec::randomPhase)
            ? total(Sample.OFFERED) / (double) summary.replications() / sets
            : 0;
    if (!plan.overload().isEmpty()) {
      doubt = "";
    } else if (!overfull.isEmpty()) {
      doubt =
          overfull
              + ", so the run could not go on. Give the system "
              + (system.serviceRate() == 0 ? "faster links" : "a finite buffer")
              + ", or less traffic.";
    } else if (!plan.windows().isEmpty()
        && !new SplittingChecks(summary, 0).fault(point, length).isEmpty()) {
      doubt = new SplittingChecks(summary, 0).fault(point, length);
    } else {
      doubt =
          !caveats.doubt().isEmpty()
              ? caveats.doubt()
              : tooShort()
                  ? howLong()
                  : queueMetrics ? new Backstop(point, caveats, summary, length).doubt() : "";
    }
  }

  private double total(String name) {
    return summary.totals().getOrDefault(name, 0.0);
  }

  /** Returns why the point has no intervals, or an empty string. */
  String doubt() {
    return doubt;
  }

  /** Tells whether more replications are needed for there to be intervals. */
  boolean tooShort() {
    return measured < Caveats.Memory.FEWEST * caveats.memory().time();
  }

  private String howLong() {
    double needed = Caveats.Memory.FEWEST * caveats.memory().time();
    boolean worthNaming = !system.countsSlots() || caveats.memory().time() >= SLOW;
    return "The run is too short to give confidence intervals: it measured "
        + Numerals.brief(Numerals.rounded(measured, 3))
        + " "
        + system.timeUnit()
        + " in all, and should measure about "
        + Numerals.brief(Numerals.rounded(4 * needed, 2))
        + ". "
        + (worthNaming ? caveats.memory().cause() + ". " : "")
        + howToMeasure(4 * needed);
  }

  /** Says how to measure so many slots or units of time in all. */
  private String howToMeasure(double wanted) {
    RunSpec run = point.run();
    double asked = askedLength * run.replications();
    // A run that has ended in its warm-up does not tell how much more time it needs.
    String time =
        Advice.seconds(
            run.timeLimit()
                * (measured > 0 ? Math.max(2, Math.max(wanted, asked) / measured) : 30));
    if (run.precision() > 0) {
      return time;
    }
    String longer =
        system.scripted()
            ? Advice.replications(wanted / askedLength)
            : Advice.length(system, wanted / run.replications());
    return !Double.isFinite(run.maxSeconds())
        ? longer
        : asked < wanted ? longer + " " + time : time;
  }

  /**
   * Returns the factor on every standard error. A run of few memories has seldom seen long queues,
   * so both its mean and its spread are too low.
   */
  double stretch() {
    return doubt.isEmpty() || ratesHold()
        ? caveats.heavyTail()
            * (1
                + DOUBLING
                    * Math.max(
                        0,
                        caveats.memory().time() / Math.max(measured, Double.MIN_NORMAL)
                            - 1 / PLENTY))
        : 1;
  }

  /** Tells whether the only doubt is one that leaves throughput its interval. */
  private boolean ratesHold() {
    return caveats.spared().rates() && doubt.equals(caveats.doubt()) && !tooShort();
  }

  /** Tells whether a measure has no interval at all. */
  private boolean isWithheld(Measure measure) {
    // The flows that a window leaves unfinished are not a fair sample of all.
    if (measure.ofFlows() && system.scripted() && total(Sample.FLOWS_UNFINISHED) > 0) {
      return true;
    }
    if (!doubt.isEmpty()) {
      return !(ratesHold()
          && Stream.of(Metric.THROUGHPUT, Metric.UTILIZATION, Metric.DATA_RATE)
              .anyMatch(measure::is));
    }
    // Beside an overload, the classes that it spares still need a run that is long enough.
    return caveats.spared().classes() != 0
        && measure.ofQueues()
        && (tooShort() || !caveats.doubt().isEmpty() || total(Sample.WARMUP_CUT) > 0);
  }

  /** Takes the class of an estimate whose row is by class; else -1. */
  Scale scale(Measure measure, int trafficClass) {
    boolean series = measure.ofSeries();
    // A time series shows the transient, and claims no steady state.
    StartBias start = new StartBias(summary);
    double bias =
        series
            ? 0
            : isWithheld(measure) ? Double.POSITIVE_INFINITY : start.of(measure, caveats.bias());
    Caveats.Clusters clusters = caveats.clusters();
    Metric.Kind kind =
        measure instanceof Measure.Mean mean ? mean.metric().kind() : Metric.Kind.AMOUNT;
    Scale scale;
    if (measure.ofFlows()) {
      scale = ofFlows(measure, bias);
    } else if (kind == Metric.Kind.PROBABILITY && measure.ofPackets()) {
      scale =
          probability(
              Math.max(packetsAmong(cellsPerTrial), cellsPerDraw / packetSize()),
              packetsAmong(clusters.cells()),
              bias);
    } else if (kind == Metric.Kind.PROBABILITY) {
      scale = probability(Math.max(cellsPerTrial, cellsPerDraw), clusters.cells(), bias);
    } else if (measure instanceof Measure.Probabilities law) {
      double excursion = Math.max(0, clusters.excursion() - SHORT_EXCURSION);
      // In continuous time the law of the occupancy counts time, not customers.
      double unit =
          system.serviceRate() > 0 && law.variable() == Measure.Variable.OCCUPANCY
              ? 1 / system.serviceRate()
              : 1;
      scale =
          measure.ofPackets()
              ? probability(
                  packetsAmong(cellsPerTrial), packetsAmong(clusters.cells() + excursion), bias)
              : probability(unit * cellsPerTrial, unit * (clusters.cells() + excursion), bias);
      // A rhythm, or a full buffer, may never again reach a value that its start has.
      boolean leavesStart = caveats.course() == Caveats.Course.GIVEN || start.overloaded();
      scale = leavesStart ? scale.biasedAbsolutely() : scale;
    } else if (kind == Metric.Kind.RATE) {
      // A link that no replication has given a flow may get one in the next.
      double flow =
          measure.in(Scope.LINK) || measure.in(Scope.ELEMENT)
              ? length * dynamics.largestDrawnFlow()
              : 0;
      scale = Scale.rate(highestRate(measure)).allowing(Math.max(flow, clusters.cells()), bias);
    } else {
      scale =
          Scale.amount(
                  measure.equals(Measure.of(Metric.OCCUPANCY))
                      ? system.mostHeld()
                      : Double.POSITIVE_INFINITY)
              .allowing(series ? clusters.cells() : waiting(measure, trafficClass), bias);
    }
    if ((measure.isLoss() && !system.canLose())
        || (measure.is(Metric.MARKED) && !((SlottedSpec) system).fabric().marks())
        || (measure.is(Metric.REORDERED) && !system.reorders())
        || (measure.in(Scope.LINK)
            && measure.is(Metric.PAUSED)
            && !((SlottedSpec) system).fabric().pauses())) {
      return scale.allowing(0, 0).asExact();
    }
    // Which input's cell took which place also decides which packets suffer.
    boolean byInput =
        (measure.ofPackets() && !allComplete(measure))
            || measure.ofFlows()
            || Stream.of(Scope.INPUT, Scope.FLOW, Scope.CLASS).anyMatch(measure::in)
            || (measure instanceof Measure.Probabilities of && of.trafficClass() >= 0);
    boolean byPath =
        measure.in(Scope.ELEMENT)
            || measure.in(Scope.LINK)
            || (measure instanceof Measure.Probabilities of
                && of.variable() != Measure.Variable.DELAY);
    boolean exact =
        caveats.course() == Caveats.Course.GIVEN
            && ((measure.is(Metric.POLICED) && inEveryReplication(Sample.EXACT_AT_HOSTS))
                || inEveryReplication(byInput ? Sample.EXACT_BY_INPUT : Sample.EXACT_BY_OUTPUT)
                || (!byPath && inEveryReplication(Sample.EXACT_END_TO_END)));
    return exact ? scale.asExact() : scale;
  }

  /** Flows that meet are slow together, and a run may have missed some that time out. */
  private Scale ofFlows(Measure measure, double bias) {
    SlottedSpec spec = (SlottedSpec) system;
    double together =
        1 + mean(Metric.COMPLETION) * total(Sample.FLOWS_COMPLETE) / measured / system.outputs();
    if (measure instanceof Measure.Probabilities) {
      return probability(together, together, bias);
    }
    double late =
        spec.allTraffic()
            .filter(TrafficSpec::hasFlows)
            .mapToDouble(
                group -> {
                  double roundTrip = FlowScales.roundTrip(spec.fabric(), group);
                  double slots =
                      spec.canLose() ? group.flows().transport().leastTimeout(roundTrip) : 1;
                  return measure.is(Metric.SLOWDOWN) ? slots / roundTrip : slots;
                })
            .max()
            .orElseThrow();
    return Scale.amount(Double.POSITIVE_INFINITY).allowing(together * late, bias);
  }

  private double mean(Metric metric) {
    double mean =
        summary.estimates(Measure.of(metric), Scale.amount(Double.POSITIVE_INFINITY), 0.5, false)
            .means()[0];
    return mean > 0 ? mean : 0;
  }

  private double highestRate(Measure measure) {
    if (!(system instanceof SlottedSpec spec)
        || (system.units().framed() && !measure.is(Metric.PAUSED))) {
      return Double.POSITIVE_INFINITY;
    }
    // An input can be offered several cells at once, and a window can end just after a slow line's
    // turn.
    if (measure.is(Metric.UTILIZATION)
        && (measure.in(Scope.INPUT) || measure.in(Scope.LINK) || !spec.fabric().hasPlainLines())) {
      return Double.POSITIVE_INFINITY;
    }
    return measure.in(Scope.INPUT) && !measure.is(Metric.PAUSED)
        ? system.outputs()
        : measure.is(Metric.PAUSED)
            ? 1
            : Math.max(1, Arrays.stream(spec.fabric().capacities()).max().orElseThrow());
  }

  private boolean inEveryReplication(String fact) {
    return total(fact) == (double) summary.replications();
  }

  private boolean allComplete(Measure measure) {
    return measure.is(Metric.GOODPUT)
        && total(Sample.DROPPED) + total(Sample.BACKLOG_START) + total(Sample.BACKLOG_END) == 0;
  }

  private double packetSize() {
    return Math.max(1, total(Sample.OFFERED) / Math.max(1, total(Sample.PACKETS + "offered")));
  }

  /** Returns about how many packets some neighbouring cells belong to. */
  private double packetsAmong(double cells) {
    return Math.min(cells, cells / packetSize() + INTERLEAVED);
  }

  /**
   * Only a plain run can have missed a cluster of losses, since the rare-event method brings them
   * about.
   */
  private Scale probability(double perTrial, double cluster, double bias) {
    return point.run().rareEvent()
        ? Scale.probability(perTrial).allowing(0, bias)
        : Scale.probability(Math.max(perTrial, cluster)).allowing(cluster, bias);
  }

  /** Returns the sum of the delays that one missed cluster would add. */
  private double waiting(Measure measure, int trafficClass) {
    boolean whole = measure.in(Scope.WHOLE) || measure.in(Scope.CLASS) || measure.in(Scope.STAGE);
    // Under weights a class also meets the overloads of all classes together.
    boolean byClass = trafficClass >= 0 && system.ranksClasses();
    Map<Integer, Double> byView = new HashMap<>();
    for (Caveats.Episode episode : caveats.clusters().episodes()) {
      double expected =
          Math.min(SEEN_EPISODES, episode.rate() * measured * (whole ? episode.queues() : 1));
      // The waiting grows with the square of an episode's length, so a few of them vary widely.
      double waiting = episode.waiting() * Math.min(expected, 1.3 * Math.sqrt(expected));
      byView.merge(episode.trafficClass(), waiting, whole ? Double::sum : Math::max);
    }
    double episodes =
        byClass
            ? byView.getOrDefault(trafficClass, 0.0)
            : byView.values().stream().reduce(0.0, Math::max);
    double least =
        measure.is(Metric.OCCUPANCY) && system.holdsPassingCells() ? caveats.clusters().cells() : 0;
    double cells = Math.max(Math.max(least, caveats.clusters().waiting()), episodes);
    return measure.ofPackets() ? packetsAmong(cells) : cells;
  }

  /** Returns a row without the intervals of delays that too few replications have measured. */
  Estimates withholdingFew(Measure measure, Estimates row) {
    if (!(measure instanceof Measure.Mean mean && mean.metric().unit() == Metric.Unit.TIME)
        || caveats.course() == Caveats.Course.GIVEN
        || caveats.clusters().waiting() == 0
        || row.samples() < 2) {
      return row;
    }
    BitSet open = requireNonNull(summary.moments().get(measure)).restingOnFew();
    open.or(row.open());
    return row.withErrors(row.errors(), open);
  }

  /** Tells the ports of a row that no source can reach. */
  IntPredicate silent(Measure measure, Estimates row) {
    // Finding the silent outputs takes long, so it is done only where it can matter.
    boolean matters =
        measure.in(Scope.OUTPUT)
            ? !measure.isLoss() && Arrays.stream(row.means()).anyMatch(mean -> mean == 0)
            : !(measure.in(Scope.CLASS) && measure.is(Metric.PAUSED));
    return matters && measure instanceof Measure.Mean mean
        ? dynamics.silent(mean.scope())
        : port -> false;
  }
}
