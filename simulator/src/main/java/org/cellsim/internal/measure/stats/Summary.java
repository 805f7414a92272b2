package org.cellsim.internal.measure.stats;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;

/** Merges the samples of one point. Added in one order, they give the same bits on any machine. */
public final class Summary {

  /** Paired differences need the single samples; more than this would not change a conclusion. */
  private static final int PAIRED = 1000;

  private final Map<Measure, Moments> moments = new LinkedHashMap<>();
  private final Map<String, Double> totals = new TreeMap<>();
  private final Map<Metric, DoubleStream.Builder> firstSamples = new EnumMap<>(Metric.class);
  private final Map<Measure, Moments> standIns = new LinkedHashMap<>();
  private double longestDelay;
  private long replications;
  private int units;

  /**
   * Adds a replication: as one sample, or as its batches if it has any.
   *
   * @param others its repeats, or batches that only stand in where the samples show no spread
   */
  public void add(Sample total, List<Sample> batches, List<Sample> others) {
    replications++;
    total.totals().forEach((name, value) -> totals.merge(name, value, Double::sum));
    longestDelay = Math.max(longestDelay, total.longestDelay());
    for (Sample unit : batches.isEmpty() ? List.of(total) : batches) {
      units++;
      unit.withUtilization()
          .forEach(
              (measure, ratio) -> {
                addRatio(moments, measure, ratio);
                if (units <= PAIRED
                    && measure instanceof Measure.Mean mean
                    && mean.scope() == Scope.WHOLE) {
                  firstSamples
                      .computeIfAbsent(mean.metric(), key -> DoubleStream.builder())
                      .add(ratio.top()[0])
                      .add(ratio.bottom()[0]);
                }
              });
    }
    if (!batches.isEmpty()) {
      total
          .ratios()
          .forEach(
              (measure, ratio) -> {
                if (measure.ofSeries()) {
                  addRatio(moments, measure, ratio);
                }
              });
    }
    others.forEach(
        other ->
            other
                .withUtilization()
                .forEach((measure, ratio) -> addRatio(standIns, measure, ratio)));
  }

  private static void addRatio(Map<Measure, Moments> moments, Measure measure, Ratio ratio) {
    moments.computeIfAbsent(measure, key -> new Moments()).add(ratio);
    if (measure instanceof Measure.Probabilities law) {
      // Summed from the far end, so that a tail of 1e-20 is not lost in rounding.
      double[] above = new double[ratio.top().length];
      for (int value = above.length - 2; value >= 0; value--) {
        above[value] = above[value + 1] + ratio.top()[value + 1];
      }
      moments
          .computeIfAbsent(law.tail(), key -> new Moments())
          .add(new Ratio(above, ratio.bottom()));
    }
  }

  /** Returns the estimates of one ratio. */
  public Estimates estimates(Measure measure, Scale scale, double confidence, boolean counted) {
    Estimates own = requireNonNull(moments.get(measure)).estimates(scale, confidence, counted);
    Moments standIn = standIns.get(measure);
    if (standIn == null) {
      return own;
    }
    Estimates other = standIn.estimates(scale, confidence, false);
    return totals.containsKey(Sample.REPEATED) ? own.asOneOf(other) : own.orErrorsOf(other);
  }

  /** Returns the means and standard errors of one ratio, with no allowance. */
  public Estimates plain(Measure measure) {
    return estimates(measure, Scale.DIFFERENCE, 0.5, false);
  }

  public double total(String name) {
    return totals.getOrDefault(name, 0.0);
  }

  public Map<Measure, Moments> moments() {
    return moments;
  }

  public Map<String, Double> totals() {
    return totals;
  }

  public double longestDelay() {
    return longestDelay;
  }

  public long replications() {
    return replications;
  }

  /**
   * Returns the first samples of each metric, as numerator and denominator in turn. Call it last.
   */
  public Map<Metric, double[]> finishPairs() {
    Map<Metric, double[]> pairs = new EnumMap<>(Metric.class);
    firstSamples.forEach((metric, values) -> pairs.put(metric, values.build().toArray()));
    return pairs;
  }
}
