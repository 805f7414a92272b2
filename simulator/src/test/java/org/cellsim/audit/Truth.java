package org.cellsim.audit;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The right value of each figure that an oracle can vouch for. */
record Truth(Map<String, Value> figures) {
  /** How many independent batches a sampled truth has. */
  static final int BATCHES = 40;

  /** Student's t for 95% and that many batches. */
  private static final double T = 2.023;

  static final List<String> PERCENTILES = List.of("50", "90", "99", "99.9");

  static final Truth NONE = new Truth(Map.of());

  /** A queue that grows without bound has no finite delay, so any {@code ok} delay misses. */
  static final Truth OVERLOADED = exact(Map.of("delay", Double.POSITIVE_INFINITY));

  /** A value and the half-width of its own 95% interval, which is 0 if it is exact. */
  record Value(double mean, double error) {}

  static Truth exact(Map<String, Double> values) {
    Map<String, Value> figures = new LinkedHashMap<>();
    values.keySet().stream()
        .sorted()
        .forEach(name -> figures.put(name, new Value(values.get(name), 0)));
    return new Truth(figures);
  }

  static Truth exact(Tally tally) {
    return exact(tally, name -> true);
  }

  static Truth exact(Tally tally, Predicate<String> wanted) {
    Map<String, Value> figures = new LinkedHashMap<>();
    tally
        .figures()
        .forEach(
            (name, ratio) -> {
              if (ratio.bottom() > 0 && wanted.test(name)) {
                figures.put(name, new Value(ratio.top() / ratio.bottom(), 0));
              }
            });
    return new Truth(figures);
  }

  /**
   * Returns the ratios of the sums over independent batches.
   *
   * <p>A figure that is not {@code determined} is left out if it rests on too few events for its
   * error to be trusted: a quarter of the batches have the same value, as when they saw no loss or
   * no idle slot, or the error is above 15%.
   */
  static Truth sampled(List<Tally> batches, Predicate<String> determined) {
    return sampled(
        batches.stream().map(Tally::figures).toList(),
        determined,
        new LinkedHashMap<>(exact(batches.get(0), determined).figures()));
  }

  /** The same for batches of any figures, none of them determined. */
  static Truth ofFigures(List<Map<String, Tally.Ratio>> batches) {
    return sampled(batches, name -> false, new LinkedHashMap<>());
  }

  private static Truth sampled(
      List<Map<String, Tally.Ratio>> all,
      Predicate<String> determined,
      Map<String, Value> figures) {
    for (String name : all.get(0).keySet()) {
      List<Tally.Ratio> ratios = all.stream().map(batch -> batch.get(name)).toList();
      if (!determined.test(name) && mostRepeats(ratios) < ratios.size() / 4) {
        Value value = ratioOfSums(ratios);
        if (value.error() <= 0.15 * value.mean()) {
          figures.put(name, value);
        }
      }
    }
    return new Truth(figures);
  }

  private static Value ratioOfSums(List<Tally.Ratio> ratios) {
    double bottom = ratios.stream().mapToDouble(Tally.Ratio::bottom).sum();
    double mean = ratios.stream().mapToDouble(Tally.Ratio::top).sum() / bottom;
    double squares =
        ratios.stream().mapToDouble(r -> Math.pow(r.top() - mean * r.bottom(), 2)).sum();
    int n = ratios.size();
    return new Value(mean, T * Math.sqrt(squares * n / (n - 1)) / bottom);
  }

  private static int mostRepeats(List<Tally.Ratio> ratios) {
    Map<Long, Integer> counts = new HashMap<>();
    int most = 0;
    for (Tally.Ratio ratio : ratios) {
      // Without its last bits, so that rounding does not pass for variation.
      long bits = (Double.doubleToLongBits(ratio.top() / ratio.bottom()) + (1 << 15)) >> 16;
      most = Math.max(most, counts.merge(bits, 1, Integer::sum));
    }
    return most;
  }
}
