package org.cellsim.internal.run.estimates;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.cellsim.internal.measure.stats.Estimates;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.measure.stats.Scale;
import org.cellsim.internal.measure.stats.Summary;
import org.cellsim.internal.method.pilot.Dynamics;
import org.cellsim.internal.method.slotted.PhaseDraws;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Decides how much wider than Student's each interval of a point must be, given its caveats, and
 * which figures have none.
 */
final class Allowances {

  /** An excursion of up to so many cells is covered by the burst and the mean delay. */
  private static final double SHORT_EXCURSION = 8;

  /** A run of n cells touches about n / size packets, and so many more that are cut at its ends. */
  private static final double INTERLEAVED = 2;

  /** A sum over a sliding window stays three deviations high for about this share of the window. */
  private static final double LATE_TOGETHER = 1.0 / 9;

  private final Point point;
  private final SystemSpec system;
  private final Dynamics dynamics;
  private final Caveats caveats;
  private final Summary summary;
  private final double length;

  private final double measured;
  private final double cellsPerTrial;
  private final double cellsPerDraw;
  private final MissedEvents missed;
  private final Verdict verdict;

  /** Takes the samples so far, and what each replication has measured on average. */
  Allowances(
      Point point,
      Plan plan,
      Summary summary,
      double length,
      boolean queueMetrics,
      Verdict verdict) {
    this.point = point;
    this.verdict = verdict;
    missed = new MissedEvents(point, plan.caveats().clusters(), summary, length);
    system = point.system();
    dynamics = Dynamics.of(system);
    this.caveats = plan.caveats();
    this.summary = summary;
    this.length = length;
    measured = length * (double) summary.replications();

    // Losses come in clusters, about as long as a burst and the queue's memory together.
    cellsPerTrial = system.burst() + (queueMetrics ? mean(Metric.DELAY) * system.serviceRate() : 0);
    // However long one set of phases is measured, it is one trial.
    PhaseDraws draws = dynamics.draws(point.run(), plan.length());
    double sets = draws == null ? 1 : Math.ceil(plan.length() / (double) draws.measure());
    cellsPerDraw =
        system.allTraffic().anyMatch(TrafficSpec::randomPhase)
            ? summary.total(Sample.OFFERED) / (double) summary.replications() / sets
            : 0;
  }

  private double mean(Metric metric) {
    double mean = summary.plain(Measure.of(metric)).means()[0];
    return mean > 0 ? mean : 0;
  }

  /** Tells whether a measure has no interval at all. */
  private boolean isWithheld(Measure measure) {
    // The flows that a window leaves unfinished are not a fair sample of all.
    if (measure.ofFlows() && system.scripted() && summary.total(Sample.FLOWS_UNFINISHED) > 0) {
      return true;
    }
    if (!verdict.doubt().isEmpty()) {
      return !(verdict.ratesHold()
          && Stream.of(Metric.THROUGHPUT, Metric.UTILIZATION, Metric.DATA_RATE)
              .anyMatch(measure::is));
    }
    // Beside an overload, the classes that it spares still need a run that is long enough.
    return caveats.spared().classes() != 0
        && measure.ofQueues()
        && (verdict.tooShort()
            || !caveats.doubt().isEmpty()
            || summary.total(Sample.WARMUP_CUT) > 0);
  }

  /** Takes the place of an estimate in its row, if that is by class or by size; else -1. */
  Scale scale(Measure measure, int index) {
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
      scale = ofFlows(measure, index, bias);
    } else if (kind == Metric.Kind.PROBABILITY && measure.ofPackets()) {
      scale =
          probability(
              Math.max(packetsAmong(cellsPerTrial), cellsPerDraw / packetSize()),
              packetsAmong(missed.cells(measure)),
              bias);
    } else if (kind == Metric.Kind.PROBABILITY) {
      scale = probability(Math.max(cellsPerTrial, cellsPerDraw), missed.cells(measure), bias);
    } else if (measure instanceof Measure.Probabilities law) {
      // Where later cells can go first, those that wait together are delayed by the same rivals.
      double together =
          system.favoursClasses() || dynamics.mixesRivals() ? LATE_TOGETHER * cellsPerTrial : 0;
      double excursion = Math.max(0, Math.max(clusters.excursion(), together) - SHORT_EXCURSION);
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
      // A periodic or overloaded system may reach some values only as it starts, so the bias is
      // absolute.
      boolean leavesStart = caveats.course() == Caveats.Course.GIVEN || start.overloaded();
      scale = leavesStart ? scale.biasedAbsolutely() : scale;
    } else if (kind == Metric.Kind.RATE) {
      // A link that no replication has given a flow may get one in the next.
      double flow =
          measure.in(Scope.LINK) || measure.in(Scope.ELEMENT)
              ? length * dynamics.largestDrawnFlow()
              : 0;
      scale =
          Scale.rate(highestRate(measure)).allowing(Math.max(flow, missed.cells(measure)), bias);
    } else {
      scale =
          Scale.amount(
                  measure.equals(Measure.of(Metric.OCCUPANCY))
                      ? system.mostHeld()
                      : Double.POSITIVE_INFINITY)
              .allowing(
                  series && !measure.is(Metric.DELAY)
                      ? clusters.cells()
                      : amongPackets(measure, missed.waiting(measure, index)),
                  bias)
              .allowingQuick(series ? 0 : amongPackets(measure, missed.quick()));
    }
    if ((measure.isLoss() && !system.canLose())
        || (measure.is(Metric.WAIT) && !system.canWait())
        || (measure.is(Metric.MARKED) && !((SlottedSpec) system).fabric().marks())
        || (measure.is(Metric.REORDERED) && !system.reorders())
        || (measure.in(Scope.LINK)
            && measure.is(Metric.PAUSED)
            && !((SlottedSpec) system).fabric().pauses())) {
      return scale.allowing(0, 0).asExact();
    }
    // The order of simultaneous cells decides which packet is lost or late, so packets are exact
    // only if the inputs are.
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

  /** Flows that meet are slow together, and a run may have missed some that meet or time out. */
  private Scale ofFlows(Measure measure, int index, double bias) {
    double together =
        1
            + mean(Metric.COMPLETION)
                * summary.total(Sample.FLOWS_COMPLETE)
                / measured
                / system.outputs();
    return measure instanceof Measure.Probabilities
        ? probability(together, together, bias)
        : Scale.amount(Double.POSITIVE_INFINITY)
            .allowing(together * missed.lateness(measure, index), bias);
  }

  private double amongPackets(Measure measure, double cells) {
    return measure.ofPackets() ? packetsAmong(cells) : cells;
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
    return summary.total(fact) == (double) summary.replications();
  }

  private boolean allComplete(Measure measure) {
    return measure.is(Metric.GOODPUT)
        && summary.total(Sample.DROPPED)
                + summary.total(Sample.BACKLOG_START)
                + summary.total(Sample.BACKLOG_END)
            == 0;
  }

  /** Returns the mean cells of a packet, for the source whose packets are the smallest. */
  private double packetSize() {
    double ofAll =
        summary.total(Sample.OFFERED) / Math.max(1, summary.total(Sample.PACKETS + "offered"));
    return Math.max(
        1,
        system
            .allTraffic()
            .filter(group -> !group.recorded())
            .mapToDouble(group -> group.hasPackets() ? group.packets().mean() : 1)
            .reduce(ofAll, Math::min));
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

  /** Returns a row without the intervals of delays that too few replications have measured. */
  Estimates withholdingFew(Measure measure, Estimates row) {
    if (!(measure instanceof Measure.Mean mean
            && (mean.metric().unit() == Metric.Unit.TIME || mean.metric() == Metric.SLOWDOWN))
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
