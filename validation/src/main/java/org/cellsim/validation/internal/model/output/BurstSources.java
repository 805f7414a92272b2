package org.cellsim.validation.internal.model.output;

import java.util.List;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.model.Unmet;

/**
 * The sources of a multiplexer as fluids that are ON or OFF, as the rules of admission control take
 * them.
 */
record BurstSources(List<Kind> kinds) {
  /**
   * So many sources that are alike.
   *
   * @param peak cells a slot while one is ON
   * @param meanOff 0 for a source that is taken as a steady rate
   */
  record Kind(int count, double peak, double meanOn, double meanOff) {
    double busy() {
      return meanOn / (meanOn + meanOff);
    }

    double load() {
      return count * peak * busy();
    }
  }

  static BurstSources of(SlottedSpec spec) {
    Multiplexer.requireOneOutput(spec);
    Unmet.unless(spec.has("on-off"), "ON-OFF sources");
    return new BurstSources(spec.traffic().stream().map(BurstSources::kind).toList());
  }

  private static Kind kind(TrafficSpec group) {
    if (group.is("on-off")) {
      Unmet.unless(group.settings().choice("lengths").is("geometric"), "geometric lengths");
      return new Kind(group.inputs().size(), 1 / group.period(), group.meanOn(), group.meanOff());
    }
    Unmet.unless(
        group.is("bernoulli") || group.is("poisson") || (group.is("cbr") && group.train() == 1),
        "only Bernoulli, Poisson or CBR cells beside the ON-OFF sources");
    return new Kind(group.inputs().size(), group.load(), 1, 0);
  }

  double load() {
    return kinds.stream().mapToDouble(Kind::load).sum();
  }

  List<Kind> bursty() {
    return kinds.stream().filter(kind -> kind.meanOff() > 0).toList();
  }

  /** Returns the cells a slot that the steady sources leave to the others. */
  double capacity() {
    return 1 - kinds.stream().filter(kind -> kind.meanOff() == 0).mapToDouble(Kind::load).sum();
  }
}
