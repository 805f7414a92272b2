package org.cellsim.validation.internal.model;

import java.util.Map;
import java.util.TreeMap;
import org.cellsim.validation.internal.math.Laws;

/**
 * The cells that arrive somewhere in one slot. Equal batches are equal records, so that outputs
 * that are alike are solved once.
 *
 * @param bernoulli how many sources send with each probability
 * @param poisson how many Poisson sources have each mean
 */
public record Batch(Map<Double, Integer> bernoulli, Map<Double, Integer> poisson) {
  private static final double MAX_MEAN = 1e5;

  public static Batch empty() {
    return new Batch(new TreeMap<>(), new TreeMap<>());
  }

  public void add(boolean isPoisson, double load) {
    if (load > 0) {
      (isPoisson ? poisson : bernoulli).merge(load, 1, Integer::sum);
    }
  }

  public double mean() {
    return total(bernoulli) + total(poisson);
  }

  /** Returns a Poisson batch of the same mean. */
  public Batch asPoisson() {
    return new Batch(Map.of(), Map.of(mean(), 1));
  }

  public double[] law() {
    Unmet.unless(mean() <= MAX_MEAN, "at most 100,000 cells a slot");
    double[] law = Laws.poisson(total(poisson));
    for (Map.Entry<Double, Integer> group : bernoulli.entrySet()) {
      law = Laws.convolve(law, Laws.binomial(group.getValue(), group.getKey()));
    }
    return law;
  }

  private static double total(Map<Double, Integer> sources) {
    return sources.entrySet().stream()
        .mapToDouble(group -> group.getKey() * group.getValue())
        .sum();
  }
}
