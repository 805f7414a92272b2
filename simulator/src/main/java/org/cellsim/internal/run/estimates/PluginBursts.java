package org.cellsim.internal.run.estimates;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.measure.stats.Estimates;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.measure.stats.Summary;
import org.cellsim.internal.method.forecast.TimeScales;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Caveats.Clusters;
import org.cellsim.internal.method.task.Caveats.Memory;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Measures how bursty the sources of plug-ins are, since they declare nothing. If cells come in
 * bursts of b, the variance of their count is about b times its mean (the index of dispersion).
 *
 * @param measured the slots of all replications together
 */
record PluginBursts(SlottedSpec spec, Summary summary, double measured) {
  /**
   * Counts that vary less than this share of those of a Bernoulli source are taken to be periodic.
   */
  private static final double REGULAR = 0.25;

  /** Returns nothing unless a stable system has such sources. */
  static Optional<PluginBursts> of(SystemSpec system, Plan plan, Summary summary, double length) {
    return system instanceof SlottedSpec spec
            && plan.overload().isEmpty()
            && spec.any(TrafficSpec::isPlugin)
        ? Optional.of(new PluginBursts(spec, summary, length * (double) summary.replications()))
        : Optional.empty();
  }

  private List<TrafficSpec> groups() {
    return spec.allTraffic().filter(TrafficSpec::isPlugin).toList();
  }

  /** Returns caveats that allow for the bursts that the replications have shown. */
  Caveats addTo(Caveats known) {
    Caveats all = known;
    for (TrafficSpec group : groups()) {
      // A busy input varies little, but the share of it that goes to one output does.
      double burst =
          Math.max(
              dispersion(Scope.INPUT, group.inputs()),
              dispersion(Scope.OUTPUT, IntStream.range(0, spec.outputs()).boxed().toList()));
      all =
          all.allowing(
              spec.scripted() ? Memory.NONE : memory(group),
              widen(all.clusters(), Math.max(1, burst)));
    }
    return all;
  }

  /** When two bursts meet, each cell of one can wait for the whole of the other. */
  private Clusters widen(Clusters known, double burst) {
    double wait = Math.min(burst, Math.max(1, spec.fabric().room()));
    return new Clusters(
        Math.max(known.cells(), burst),
        known.excursion(),
        Math.max(
            known.waiting(),
            known.waiting() == 0 ? 0 : burst * wait * spec.fabric().rates().longestTurn()),
        known.episodes());
  }

  /** A run must see enough bursts to tell their size. */
  private Memory memory(TrafficSpec group) {
    String source = "The source " + group.type();
    double[] offered = summary.plain(new Measure.Mean(Scope.INPUT, Metric.LOSS)).observations();
    if (sum(offered, group.inputs()) == 0) {
      return new Memory(measured, source + " has sent no cell yet");
    }
    double rate = sum(rates(Scope.INPUT).means(), group.inputs());
    if (rate == 0) {
      return Memory.NONE;
    }
    double gap = dispersion(Scope.INPUT, group.inputs()) / rate;
    return new Memory(
        TimeScales.MEMORY_PER_BURST * gap,
        source
            + " sends a burst only about every "
            + Numerals.brief(Numerals.rounded(gap, 2))
            + " slots");
  }

  /**
   * Periodic sources that draw their phases once may meet only at phases that no replication has
   * drawn. So what never happened has no upper bound.
   */
  Estimates withholdingUnseen(Estimates row) {
    if (row.scale().exact()
        || summary.total(Sample.DREW_AT_START) == 0
        || groups().stream().noneMatch(this::isRegular)) {
      return row;
    }
    BitSet open = (BitSet) row.open().clone();
    IntStream.range(0, row.size()).filter(at -> row.means()[at] == 0).forEach(open::set);
    return row.withErrors(row.errors(), open);
  }

  private boolean isRegular(TrafficSpec group) {
    double load = sum(rates(Scope.INPUT).means(), group.inputs()) / group.inputs().size();
    return dispersion(Scope.INPUT, group.inputs()) < REGULAR * (1 - load);
  }

  private double dispersion(Scope scope, List<Integer> ports) {
    Estimates rates = rates(scope);
    double[] variances = Arrays.stream(rates.errors()).map(error -> error * error).toArray();
    double mean = sum(rates.means(), ports);
    return mean > 0 ? measured * sum(variances, ports) / mean : 0;
  }

  private Estimates rates(Scope scope) {
    return summary.plain(new Measure.Mean(scope, Metric.THROUGHPUT));
  }

  private static double sum(double[] values, List<Integer> ports) {
    return ports.stream()
        .filter(port -> port < values.length)
        .mapToDouble(port -> values[port])
        .filter(Double::isFinite)
        .sum();
  }
}
