package org.cellsim.validation.internal.model.network;

import static java.util.Objects.requireNonNull;

import org.cellsim.internal.spec.Banyan;
import org.cellsim.internal.spec.FatTree;
import org.cellsim.internal.spec.Graph;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.PathRule;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;

/** What the models of networks ask about their paths. */
final class Paths {
  private Paths() {}

  static NetworkSpec network(SlottedSpec spec) {
    NetworkSpec network = requireNonNull(spec.fabric().network());
    Unmet.unless(
        !(network.arrangement() instanceof Graph)
            && !spec.fabric().isMixed()
            && !(network.arrangement() instanceof FatTree tree && 2 * tree.perEdge() != tree.k()),
        "a built-in shape as it is by default, with all its links, and elements that are alike");
    Unmet.unless(
        !network.paths().several()
            || network.rule() == PathRule.PER_CELL
            || network.rule() == PathRule.BY_DESTINATION,
        "per-cell or by-destination routing");
    return network;
  }

  /**
   * Returns a banyan without credits, whose inputs all have the same Bernoulli source of uniform
   * traffic.
   */
  static Banyan uniformBanyan(SlottedSpec spec) {
    Unmet.unless(network(spec).arrangement() instanceof Banyan, "a banyan");
    Traffic.requireBernoulli(spec);
    Traffic.everywhere(spec);
    Traffic.requireUniform(spec);
    return (Banyan) network(spec).arrangement();
  }

  /** Returns the delay of a cell that crosses so many elements and never waits. */
  static double leastDelay(SlottedSpec spec, double elements) {
    return (elements - 1) * network(spec).latency()
        + (spec.fabric().timing() == Timing.SAME_SLOT ? 0 : elements);
  }

  /** Requires elements whose outputs each have a plain FIFO. */
  static void requireOutputFifos(SwitchSpec fabric) {
    Unmet.unless(
        fabric.type().equals("output-buffered")
            || (fabric.type().equals("shared-buffer") && fabric.infinite() && !fabric.hasPlugin()),
        "output buffers");
    Unmet.unless(fabric.concentrator() == SwitchSpec.INFINITE, "no concentrator");
    Unmet.unless(fabric.infinite() || !requireNonNull(fabric.network()).credits(), "no credits");
  }
}
