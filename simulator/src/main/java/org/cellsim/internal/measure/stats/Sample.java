package org.cellsim.internal.measure.stats;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.cellsim.internal.spec.Count;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;

/**
 * What was counted over a stretch of a run, by name. Every kind of system reports in this form, so
 * intervals, journals and clusters need to know none of them. The keys of the measures and the
 * names of the totals are part of the journal format.
 *
 * @param ratios what gets an estimate and an interval
 * @param totals what is only added up
 */
public record Sample(Map<Measure, Ratio> ratios, Map<String, Double> totals, double longestDelay)
    implements Serializable {
  public static final Sample EMPTY = new Sample(Map.of(), Map.of(), 0);

  public static final String OFFERED = "offered";
  public static final String DELIVERED = "delivered";
  public static final String DROPPED = "dropped";
  public static final String BACKLOG_START = "backlogStart";
  public static final String BACKLOG_END = "backlogEnd";
  public static final String PAUSES = "pauses";
  public static final String DROPS = "drops.";
  public static final String PACKETS = "packets.";
  public static final String FLOWS_STARTED = "flows.started";
  public static final String FLOWS_COMPLETE = "flows.complete";
  public static final String FLOWS_UNFINISHED = "flows.unfinished";
  public static final String TIMEOUTS = "flows.timeouts";

  /** 1 if chance decided nothing but the figures by input and by flow. */
  public static final String EXACT_BY_OUTPUT = "exactByOutput";

  /** 1 if chance did not decide those either. */
  public static final String EXACT_BY_INPUT = "exactByInput";

  /** The same for what the buckets of the hosts did. */
  public static final String EXACT_AT_HOSTS = "exact.hosts";

  /** 1 if chance decided only the paths through a network, and so the figures by element. */
  public static final String EXACT_END_TO_END = "exactEndToEnd";

  /** 1 if a user's source drew random numbers as it started. */
  public static final String DREW_AT_START = "drewAtStart";

  /** 1 if the batches are repeats of the replication, not its parts. */
  public static final String REPEATED = "repeated";

  /**
   * The part of the warm-up that was not run, since the switch was too full by then; negative if
   * more was run.
   */
  public static final String WARMUP_CUT = "warmupCut";

  /** Returns a sample that has totals only. */
  public static Sample ofTotals(Map<String, Double> totals) {
    return new Sample(Map.of(), totals, 0);
  }

  /** Starts a sample with the metrics and totals of a whole system. Its maps can be added to. */
  public static Sample of(Counted counts, double longestDelay) {
    Sample sample =
        new Sample(
            new LinkedHashMap<>(),
            new TreeMap<>(
                Map.of(
                    OFFERED,
                    counts.first(Count.OFFERED),
                    DELIVERED,
                    counts.first(Count.DELIVERED),
                    DROPPED,
                    counts.first(Count.DROPPED))),
            longestDelay);
    counts.addTo(sample.ratios, Scope.WHOLE);
    return sample;
  }

  /**
   * Returns its ratios with the utilization of the ports. Lines that send a cell in every slot do
   * not count that, since it follows from the others.
   */
  Map<Measure, Ratio> withUtilization() {
    Measure ofOutputs = new Measure.Mean(Scope.OUTPUT, Metric.UTILIZATION);
    Ratio sent = ratios.get(new Measure.Mean(Scope.OUTPUT, Metric.THROUGHPUT));
    if (sent == null || ratios.containsKey(ofOutputs)) {
      return ratios;
    }
    Map<Measure, Ratio> all = new LinkedHashMap<>(ratios);
    all.put(ofOutputs, sent);
    all.put(
        new Measure.Mean(Scope.INPUT, Metric.UTILIZATION),
        new Ratio(ratio(new Measure.Mean(Scope.INPUT, Metric.LOSS)).bottom(), sent.bottom()));
    return all;
  }

  public Ratio ratio(Measure measure) {
    return requireNonNull(ratios.get(measure), measure::key);
  }

  public double total(String name) {
    return totals.getOrDefault(name, 0.0);
  }

  /** Returns this sample plus {@code weight} times another; with -1, what came after that one. */
  public Sample plus(Sample other, double weight) {
    Sample sum =
        new Sample(
            new LinkedHashMap<>(ratios),
            new TreeMap<>(totals),
            Math.max(longestDelay, other.longestDelay));
    other.ratios.forEach(
        (name, ratio) ->
            sum.ratios.put(
                name, ratios.getOrDefault(name, Ratio.of(new double[0], 0)).plus(ratio, weight)));
    other.totals.forEach((name, total) -> sum.totals.merge(name, weight * total, Double::sum));
    return sum;
  }
}
