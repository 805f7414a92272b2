package org.cellsim.internal.run.estimates;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.measure.stats.Estimates;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.measure.stats.Summary;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.Scope;
import org.cellsim.result.Counts;
import org.cellsim.result.Distribution;
import org.cellsim.result.Estimate;
import org.cellsim.result.Measures;
import org.jspecify.annotations.Nullable;

/** A point's merged samples as estimates, each on the scale of its metric. */
public class PointEstimates implements Measures {
  final Point point;
  final Plan plan;
  private final Map<Measure, Estimates> rows;
  private final Map<String, Double> totals;
  private final double longestDelay;
  private final long replications;
  private final boolean queueMetrics;
  private final double length;
  final Verdict verdict;
  private final String weakness;

  private final double senderGrowth;

  /** Takes the samples so far, and why a replication ended with too many cells, if one did. */
  public PointEstimates(Point point, Plan foreseen, Summary summary, String overfull) {
    this.point = point;
    totals = new TreeMap<>(summary.totals());
    longestDelay = summary.longestDelay();
    replications = summary.replications();
    length = lengthRun(foreseen, summary);
    PluginBursts plugins = PluginBursts.of(point.system(), foreseen, summary, length).orElse(null);
    plan = plugins == null ? foreseen : foreseen.with(plugins.addTo(foreseen.caveats()));
    queueMetrics = plan.overload().isEmpty() && !point.system().saturated();
    verdict = Verdict.of(point, plan, summary, length, overfull);
    Allowances allowances = new Allowances(point, plan, summary, length, queueMetrics, verdict);
    SplittingVerdict splitting =
        point.run().rareEvent() && plan.overload().isEmpty()
            ? new SplittingVerdict(point, plan, summary)
            : null;

    weakness = splitting == null ? "" : splitting.weakness();

    senderGrowth = new Backstop(point, plan.caveats(), summary, length).senderGrowth();
    rows = new LinkedHashMap<>();
    for (Measure measure : summary.moments().keySet()) {
      // Beside an overload, the classes that it spares still have their queues measured.
      int classes = queueMetrics || !measure.ofQueues() ? -1 : plan.caveats().spared().classes();
      boolean ofClass =
          measure.in(Scope.CLASS)
              ? classes != 0
              : measure instanceof Measure.Probabilities of
                  && of.trafficClass() >= 0
                  && (classes >> of.trafficClass() & 1) == 1;
      if (measure.ofSeries()
          || (!(measure instanceof Measure.Auxiliary) && (classes == -1 || ofClass))) {
        // In continuous time the occupancy counts time, not events.
        boolean ofTime =
            measure.is(Metric.OCCUPANCY)
                || (measure instanceof Measure.Probabilities law
                    && law.variable() == Measure.Variable.OCCUPANCY);
        boolean counted = !point.run().rareEvent() && (point.system().countsSlots() || !ofTime);
        Estimates row =
            summary.estimates(
                measure, allowances.scale(measure, -1), point.run().confidence(), counted);
        double[] deviations = plan.deviations().get(measure);
        row = deviations == null || replications < 2 ? row : row.noSurerThan(deviations);
        row = splitting == null ? row : splitting.judged(measure, row);
        row = allowances.withholdingFew(measure, row);
        row = plugins == null ? row : plugins.withholdingUnseen(row);
        row = row.stretched(verdict.stretch(), allowances.silent(measure, row));
        rows.put(
            measure,
            measure.in(Scope.CLASS) || measure.in(Scope.SIZE)
                ? row.only(
                    measure.in(Scope.CLASS) ? classes : -1, each -> allowances.scale(measure, each))
                : row);
      }
    }
  }

  /** A replication ends early if it holds too much or is out of time, and late to drain a trace. */
  private double lengthRun(Plan plan, Summary summary) {
    double run =
        requireNonNull(summary.moments().get(Measure.of(Metric.THROUGHPUT))).observations()
            / point.system().outputs()
            / (double) replications;
    boolean weighted = point.run().rareEvent() && plan.overload().isEmpty();
    return weighted || Math.abs(run - plan.length()) <= 1e-9 * plan.length() ? plan.length() : run;
  }

  PointEstimates(PointEstimates other) {
    point = other.point;
    plan = other.plan;
    rows = other.rows;
    totals = other.totals;
    longestDelay = other.longestDelay;
    replications = other.replications;
    queueMetrics = other.queueMetrics;
    length = other.length;
    verdict = other.verdict;
    weakness = other.weakness;

    senderGrowth = other.senderGrowth;
  }

  /** Returns the slots or time that a replication has measured, on average. */
  public double length() {
    return length;
  }

  /** Returns the slots or time that a replication ran before that, on average. */
  public double warmup() {
    return plan.warmup() - totals.getOrDefault(Sample.WARMUP_CUT, 0.0) / (double) replications;
  }

  /** Returns the cells by which the backlog of paused senders grew in a replication. */
  public long senderGrowth() {
    return Math.round(senderGrowth);
  }

  /** Returns why the estimates have no intervals, or an empty string. */
  public String doubt() {
    return verdict.doubt();
  }

  /**
   * Returns the start of a sentence on why a rare loss alone has no interval, or an empty string.
   */
  public String weakness() {
    return weakness;
  }

  /** Tells whether a rare loss is known to lie under the floor, where it is not pursued. */
  public boolean belowFloor() {
    RunSpec run = point.run();
    return run.rareEvent()
        && run.forLoss()
        && doubt().isEmpty()
        && SplittingVerdict.belowFloor(run, plan.windows(), estimate(requireNonNull(run.target())));
  }

  /** Tells whether there are too few replications yet for any interval. */
  public boolean tooShort() {
    return verdict.tooShort();
  }

  /** Tells whether it has no intervals, and longer replications may give some. */
  public boolean lacksLength() {
    return verdict.lacksLength();
  }

  /**
   * Tells whether delay and occupancy have a value: they have none under overload or saturation.
   */
  public boolean hasQueueMetrics() {
    return queueMetrics;
  }

  public long replications() {
    return replications;
  }

  @Override
  public Map<String, Estimate> metrics() {
    return metrics(Scope.WHOLE, 0);
  }

  /** Returns the metrics of one port, flow or sample, by name. */
  final Map<String, Estimate> metrics(Scope scope, int index) {
    Map<String, Estimate> metrics = new LinkedHashMap<>();
    for (Metric metric : Metric.of(point.system(), scope)) {
      estimate(new MetricPath(scope, index, metric))
          .ifPresent(estimate -> metrics.put(metric.key(), estimate));
    }
    return Collections.unmodifiableMap(metrics);
  }

  final @Nullable Estimates row(Measure measure) {
    return rows.get(measure);
  }

  public Optional<Estimate> estimate(MetricPath path) {
    if (path.isPercentile()) {
      return MetricPath.complaint(path.toString(), point.system()) != null
          ? Optional.empty()
          : delays(Measure.Variable.lawOf(path)).map(delays -> delays.percentile(path.late()));
    }
    return Optional.ofNullable(rows.get(new Measure.Mean(path.scope(), path.metric())))
        .filter(row -> path.port() < row.size() && row.has(path.port()))
        .map(row -> row.get(path.port()));
  }

  public Optional<Estimate> estimate(String path) {
    return MetricPath.parse(path).flatMap(this::estimate);
  }

  /** Returns the element of a network that has dropped the most cells, if any has. */
  public OptionalInt lossiestElement() {
    Estimates loss = rows.get(new Measure.Mean(Scope.ELEMENT, Metric.LOSS));
    return loss == null
        ? OptionalInt.empty()
        : IntStream.range(0, loss.size())
            .filter(element -> loss.has(element) && loss.means()[element] > 0)
            .reduce(
                (first, second) ->
                    loss.means()[second] * loss.observations()[second]
                            > loss.means()[first] * loss.observations()[first]
                        ? second
                        : first);
  }

  /** Returns the metrics of the whole system that a start in the window leaves no interval. */
  public List<String> spoiltByStart() {
    return wholeWhere(
        row ->
            doubt().isEmpty()
                && !point.system().scripted()
                && Double.isInfinite(row.scale().bias()));
  }

  /** Returns those that have none because too few replications had anything to average. */
  public List<String> seldomMeasured() {
    return wholeWhere(row -> !point.run().rareEvent() && row.open().get(0));
  }

  private List<String> wholeWhere(Predicate<Estimates> test) {
    return Metric.of(point.system()).stream()
        .filter(
            metric ->
                Optional.ofNullable(rows.get(Measure.of(metric)))
                    .filter(row -> row.has(0))
                    .filter(test)
                    .isPresent())
        .map(Metric::key)
        .toList();
  }

  public Counts counts() {
    return new Counts(
        total(Sample.OFFERED),
        total(Sample.DELIVERED),
        total(Sample.DROPPED),
        total(Sample.BACKLOG_START),
        total(Sample.BACKLOG_END));
  }

  public Map<String, Long> drops() {
    Map<String, Long> drops = new LinkedHashMap<>();
    DropCause.of(point.system())
        .forEach(cause -> drops.put(cause.key(), total(Sample.DROPS + cause.key())));
    return drops;
  }

  /** Returns the packets offered, complete and lost; nothing if the system has none. */
  public Map<String, Long> packets() {
    Map<String, Long> packets = new LinkedHashMap<>();
    Stream.of("offered", "complete", "lost")
        .filter(name -> totals.containsKey(Sample.PACKETS + name))
        .forEach(name -> packets.put(name, total(Sample.PACKETS + name)));
    return packets;
  }

  /**
   * Returns the flows started, complete and unfinished, and their timeouts; nothing if the system
   * has none.
   */
  public Map<String, Long> flowCounts() {
    Map<String, Long> counts = new LinkedHashMap<>();
    Stream.of(Sample.FLOWS_STARTED, Sample.FLOWS_COMPLETE, Sample.FLOWS_UNFINISHED, Sample.TIMEOUTS)
        .filter(name -> totals.containsKey(Sample.FLOWS_STARTED))
        .forEach(name -> counts.put(name.substring(name.indexOf('.') + 1), total(name)));
    return counts;
  }

  public long pauses() {
    return total(Sample.PAUSES);
  }

  private long total(String name) {
    return Math.round(totals.getOrDefault(name, 0.0));
  }

  public Map<String, Distribution> distributions() {
    Map<String, Distribution> laws = new LinkedHashMap<>();
    for (int trafficClass = -1; trafficClass < ClassShares.MOST; trafficClass++) {
      for (Measure.Variable variable : Measure.Variable.values()) {
        Distribution law = distribution(variable.law(trafficClass));
        if (law != null && !variable.law().ofPackets() && !variable.law().ofFlows()) {
          laws.put(variable.law(trafficClass).name(), law);
        }
      }
    }
    return laws;
  }

  public @Nullable Distribution distribution(Measure.Probabilities law) {
    Estimates row = rows.get(law);
    // In continuous time the law of the delay is a fine histogram that serves only the percentiles.
    return row != null
            && row.has(0)
            && (point.system().countsSlots() || law.variable() != Measure.Variable.DELAY)
        ? new HistogramDistribution(row, requireNonNull(rows.get(law.tail())))
        : null;
  }

  public Map<String, Double> delayStatistics() {
    return delayStatistics(-1);
  }

  /** Returns them for one class, whose longest delay is that of its bin; with -1 for all. */
  public Map<String, Double> delayStatistics(int trafficClass) {
    return delays(Measure.Variable.DELAY.law(trafficClass))
        .map(delays -> delays.byName(trafficClass < 0 ? longestDelay : delays.lastBin()))
        .orElseGet(LinkedHashMap::new);
  }

  private Optional<DelayStatistics> delays(Measure.Probabilities law) {
    double never = Double.POSITIVE_INFINITY;
    boolean ofCellsAlone = law.variable() == Measure.Variable.DELAY;
    // Replications from an older journal have not counted the delays of packets.
    Estimates ofCells = rows.get(Measure.Variable.DELAY.law(law.trafficClass()));
    return Optional.ofNullable(rows.get(law))
        .filter(row -> row.has(0) && ofCells != null && row.samples() == ofCells.samples())
        .map(
            row ->
                new DelayStatistics(
                    point.system(),
                    row,
                    requireNonNull(rows.get(law.tail())),
                    ofCellsAlone ? longestDelay : never,
                    ofCellsAlone ? point.system().longestDelay() : never,
                    law.variable() == Measure.Variable.SLOWDOWN));
  }
}
