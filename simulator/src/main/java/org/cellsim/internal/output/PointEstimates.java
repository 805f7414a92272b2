package org.cellsim.internal.output;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cellsim.internal.cell.DropCause;
import org.cellsim.internal.cell.Histogram;
import org.cellsim.internal.continuous.ContinuousModel;
import org.cellsim.internal.continuous.Laws;
import org.cellsim.internal.engine.PhaseDraws;
import org.cellsim.internal.spec.Metrics;
import org.cellsim.internal.spec.Point;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.internal.stats.Estimates;
import org.cellsim.internal.stats.Sample;
import org.cellsim.internal.stats.Scale;
import org.cellsim.internal.stats.Summary;
import org.cellsim.internal.work.Plan;
import org.cellsim.result.Counts;
import org.cellsim.result.Distribution;
import org.cellsim.result.Estimate;
import org.cellsim.result.Measures;
import org.jspecify.annotations.Nullable;

/** A point's merged samples as estimates, each on the scale of its metric. */
public class PointEstimates implements Measures {
  private static final Map<String, Double> PERCENTILES =
      new TreeMap<>(Map.of("p50", 0.5, "p90", 0.9, "p99", 0.99, "p99.9", 0.999));

  final Point point;
  final Plan plan;
  private final Map<String, Estimates> rows;
  private final Map<String, Double> totals;
  private final double longestDelay;
  private final long replications;
  private final boolean queueMetrics;

  public PointEstimates(Point point, Plan plan, Summary summary, String overload) {
    this.point = point;
    this.plan = plan;
    totals = new TreeMap<>(summary.totals());
    longestDelay = summary.longestDelay();
    replications = summary.replications();
    queueMetrics =
        overload.isEmpty()
            && !(point.system() instanceof SlottedSpec spec && spec.has("saturated"));
    double delay =
        requireNonNull(summary.moments().get("delay"))
            .estimates(Scale.amount(Double.POSITIVE_INFINITY), 0.5, false)
            .means()[0];
    // Losses come in clusters, about as long as a burst and the queue's memory together.
    double memory =
        point.system() instanceof QueueSpec queue
            ? delay / Laws.mean(queue.service())
            : point.system() instanceof SlottedSpec ? delay : 0;
    Scale probability = Scale.probability(burst() + (queueMetrics && memory > 0 ? memory : 0));
    Scale loss = Scale.probability(Math.max(probability.cellsPerTrial(), cellsPerPhaseDraw()));
    rows = new TreeMap<>();
    summary
        .moments()
        .forEach(
            (name, moments) -> {
              boolean ofQueues =
                  !name.endsWith("loss")
                      && !name.endsWith("throughput")
                      && !name.startsWith(Sample.SERIES);
              if (!name.equals(Sample.BACKLOG) && (queueMetrics || !ofQueues)) {
                boolean counted =
                    !point.run().rareEvent()
                        && (point.system() instanceof SlottedSpec || !name.endsWith("occupancy"));
                rows.put(
                    name,
                    moments.estimates(
                        name.endsWith("loss")
                            ? loss
                            : name.contains(Sample.LAW) ? probability : scale(name),
                        point.run().confidence(),
                        counted));
              }
            });
  }

  PointEstimates(PointEstimates other) {
    point = other.point;
    plan = other.plan;
    rows = other.rows;
    totals = other.totals;
    longestDelay = other.longestDelay;
    replications = other.replications;
    queueMetrics = other.queueMetrics;
  }

  private double burst() {
    return point.system() instanceof SlottedSpec spec
        ? spec.traffic().stream().mapToDouble(TrafficSpec::burst).max().orElse(1)
        : 1;
  }

  /** However long one set of phases is measured, it is one trial. */
  private double cellsPerPhaseDraw() {
    return point.system() instanceof SlottedSpec spec
            && spec.traffic().stream().anyMatch(TrafficSpec::randomPhase)
        ? totals.getOrDefault(Sample.OFFERED, 0.0)
            / (double) replications
            / PhaseDraws.count(spec, point.run(), plan.length())
        : 0;
  }

  private Scale scale(String name) {
    double unlimited = Double.POSITIVE_INFINITY;
    if (name.endsWith("throughput")) {
      return Scale.rate(
          point.system() instanceof SlottedSpec spec
              ? (name.startsWith(Sample.INPUT) ? spec.fabric().outputs() : 1)
              : unlimited);
    }
    int capacity =
        point.system() instanceof QueueSpec queue ? queue.capacity() : SwitchSpec.INFINITE;
    if (point.system() instanceof SlottedSpec spec
        && spec.fabric().speedup() == 1
        && !spec.fabric().settings().is("unbuffered")) {
      capacity = spec.fabric().buffer();
    }
    return Scale.amount(
        name.equals("occupancy") && capacity != SwitchSpec.INFINITE ? capacity : unlimited);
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
    return metrics("", 0);
  }

  /** Returns the metrics at one index of the rows whose names start with {@code prefix}. */
  final Map<String, Estimate> metrics(String prefix, int index) {
    Map<String, Estimate> metrics = new LinkedHashMap<>();
    for (String metric : Metrics.of(point.system())) {
      Estimates row = rows.get(prefix + metric);
      if (row != null && index < row.size() && row.has(index)) {
        metrics.put(metric, row.get(index));
      }
    }
    return Collections.unmodifiableMap(metrics);
  }

  final @Nullable Estimates row(String name) {
    return rows.get(name);
  }

  public Optional<Estimate> estimate(String path) {
    Metrics.Ref ref = Metrics.Ref.parse(path);
    return Optional.ofNullable(
        metrics(
                ref.side().isEmpty()
                    ? ""
                    : ref.side().equals("inputs") ? Sample.INPUT : Sample.OUTPUT,
                ref.port())
            .get(ref.metric()));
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
    Arrays.stream(DropCause.values())
        .forEach(cause -> drops.put(cause.key(), total(Sample.DROPS + cause.key())));
    return drops;
  }

  private long total(String name) {
    return Math.round(totals.getOrDefault(name, 0.0));
  }

  public Map<String, Distribution> distributions() {
    Map<String, Distribution> laws = new LinkedHashMap<>();
    rows.forEach(
        (name, row) -> {
          // In continuous time the law of the delay is a fine histogram that serves only the
          // percentiles.
          if (name.startsWith(Sample.LAW)
              && row.has(0)
              && (point.system() instanceof SlottedSpec || !name.endsWith("delay"))) {
            laws.put(
                name.substring(Sample.LAW.length()),
                new Law(row, requireNonNull(rows.get(Summary.ABOVE + name))));
          }
        });
    return laws;
  }

  public Map<String, Double> delayStatistics() {
    Map<String, Double> statistics = new LinkedHashMap<>();
    Estimates law = rows.get(Sample.LAW + "delay");
    if (law == null || !law.has(0)) {
      return statistics;
    }
    double unit = ContinuousModel.delayUnit(point.system());
    double[] above = requireNonNull(rows.get(Summary.ABOVE + Sample.LAW + "delay")).means();
    IntToDoubleFunction value =
        index ->
            Math.min(
                longestDelay,
                unit * (double) (Histogram.lowest(index) + Histogram.lowest(index + 1) - 1) / 2);
    PERCENTILES.forEach(
        (name, share) ->
            statistics.put(
                name,
                value.applyAsDouble(
                    IntStream.range(0, above.length)
                        .filter(index -> above[index] <= 1 - share + 1e-12)
                        .findFirst()
                        .orElseThrow())));
    statistics.put("max", longestDelay);
    double mean =
        IntStream.range(0, law.size())
            .mapToDouble(index -> law.means()[index] * value.applyAsDouble(index))
            .sum();
    statistics.put(
        "jitter",
        Math.sqrt(
            IntStream.range(0, law.size())
                .mapToDouble(
                    index -> law.means()[index] * Math.pow(value.applyAsDouble(index) - mean, 2))
                .sum()));
    return statistics;
  }
}
