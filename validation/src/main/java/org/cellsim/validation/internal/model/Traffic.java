package org.cellsim.validation.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.math.Laws;

/** The questions that models ask about the traffic of a switch. */
public final class Traffic {
  private static final Set<String> KNOWN =
      Set.of("bernoulli", "poisson", "saturated", "cbr", "on-off");

  private Traffic() {}

  /** Requires sources whose slots are independent of each other. */
  public static void requireMemoryless(SlottedSpec spec) {
    for (TrafficSpec group : spec.traffic()) {
      Unmet.unless(
          isBernoulli(group) || group.is("poisson"),
          "Bernoulli or Poisson sources, not " + group.type());
    }
  }

  /** Requires sources that send at most one cell a slot, independently of other slots. */
  public static void requireBernoulli(SlottedSpec spec) {
    for (TrafficSpec group : spec.traffic()) {
      Unmet.unless(isBernoulli(group), "Bernoulli sources, not " + group.type());
    }
  }

  private static boolean isBernoulli(TrafficSpec group) {
    return group.is("bernoulli") || group.is("saturated");
  }

  /** Returns the batch for each output; it has the right mean for any source with a load. */
  public static List<Batch> perOutput(SlottedSpec spec) {
    List<Batch> batches = perOutput(spec, classes -> 1);
    Unmet.unless(batches.stream().anyMatch(batch -> batch.mean() > 0), "a load above 0");
    return batches;
  }

  /** The same for a part of each source's cells, given its classes. */
  public static List<Batch> perOutput(SlottedSpec spec, ToDoubleFunction<ClassShares> part) {
    int outputs = spec.fabric().outputs();
    Unmet.unless((double) spec.fabric().inputs() * outputs <= 2e7, "at most 20 million flows");
    List<Batch> batches = Stream.generate(Batch::empty).limit(outputs).toList();
    for (TrafficSpec group : spec.traffic()) {
      double load = load(group) * part.applyAsDouble(group.classes());
      boolean poisson = group.is("poisson");
      for (int input : group.inputs()) {
        double[] shares = Patterns.shares(group, input, outputs);
        for (int output = 0; output < outputs; output++) {
          batches.get(output).add(poisson, load * shares[output]);
        }
      }
    }
    return batches;
  }

  /**
   * Returns the batch from some inputs, of the share of each one's cells that a function of its
   * pattern gives.
   */
  public static Batch part(
      SlottedSpec spec, IntPredicate inputs, ToDoubleFunction<double[]> share) {
    Batch batch = Batch.empty();
    for (TrafficSpec group : spec.traffic()) {
      group.inputs().stream()
          .filter(inputs::test)
          .forEach(
              input ->
                  batch.add(
                      group.is("poisson"),
                      load(group)
                          * share.applyAsDouble(
                              Patterns.shares(group, input, spec.fabric().outputs()))));
    }
    return batch;
  }

  /** Returns the batch for the whole switch. */
  public static Batch total(SlottedSpec spec) {
    Batch batch = Batch.empty();
    for (TrafficSpec group : spec.traffic()) {
      group.inputs().forEach(input -> batch.add(group.is("poisson"), load(group)));
    }
    Unmet.unless(batch.mean() > 0, "a load above 0");
    return batch;
  }

  /** Returns the shares of the outputs, which must be the same for every input. */
  public static double[] commonShares(SlottedSpec spec) {
    List<Batch> batches = perOutput(spec);
    double[] common = Laws.normalized(batches.stream().mapToDouble(Batch::mean).toArray());
    for (TrafficSpec group : spec.traffic()) {
      for (int input : group.inputs()) {
        double[] shares = Patterns.shares(group, input, common.length);
        Unmet.unless(
            IntStream.range(0, common.length).allMatch(k -> Patterns.same(shares[k], common[k])),
            "every input to spread its cells over the outputs alike");
      }
    }
    return common;
  }

  public static void requireUniform(SlottedSpec spec) {
    double[] shares = commonShares(spec);
    Unmet.unless(
        Arrays.stream(shares).allMatch(share -> Patterns.same(share, shares[0])),
        "uniform destinations");
  }

  /** Returns the sources as one group; they must be alike, but some inputs may be silent. */
  public static TrafficSpec alike(SlottedSpec spec) {
    Unmet.unless(
        spec.traffic().stream().map(TrafficSpec::settings).distinct().count() == 1,
        "identical sources");
    Unmet.unless(load(spec.traffic().get(0)) > 0, "a load above 0");
    return spec.traffic()
        .get(0)
        .as(
            spec.traffic().stream().flatMap(group -> group.inputs().stream()).toList(),
            spec.traffic().get(0).traits());
  }

  /** Returns the source that every input has. */
  public static TrafficSpec everywhere(SlottedSpec spec) {
    TrafficSpec source = alike(spec);
    Unmet.unless(source.inputs().size() == spec.fabric().inputs(), "a source at every input");
    return source;
  }

  private static double load(TrafficSpec group) {
    Unmet.unless(KNOWN.contains(group.type()), "sources with a known law, not " + group.type());
    return group.load();
  }
}
