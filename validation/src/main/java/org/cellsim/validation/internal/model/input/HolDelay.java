package org.cellsim.validation.internal.model.input;

import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** An input FIFO of a very large switch as a Geom/G/1 queue. */
public final class HolDelay implements Model {
  @Override
  public About about() {
    return new About(
        "hol-delay",
        Kind.APPROXIMATION,
        "delay of input FIFOs below saturation as the ports grow, under random selection",
        Sources.KAROL,
        Family.INPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    SwitchSpec fabric = spec.fabric();
    double load = HeadOfLine.sources(spec).load();
    Traffic.requireBernoulli(spec);
    Unmet.unless(fabric.settings().choice("selection").is("random"), "random selection");
    Unmet.unless(fabric.infinite(), "an infinite buffer");
    Unmet.unless(fabric.inputs() == fabric.outputs(), "as many inputs as outputs");
    Unmet.unless(load < HeadOfLine.LIMIT, "a load below 2 - sqrt(2)");
    double atHead = load / (2 * (1 - load));
    double delay =
        load * servicePairs(load) / (2 * (1 - load * (1 + atHead)))
            + atHead
            + (fabric.timing() == Timing.SAME_SLOT ? 0 : 1);
    return new Answer()
        .metric("delay", delay)
        .metric("throughput", load)
        .metric("occupancy", load * delay);
  }

  /**
   * Returns E[S(S - 1)], where S - 1 is the wait in slotted M/D/1 served in random order. A cell
   * with j rivals wins with chance 1 / (j + 1), and that recursion has the solutions E[S - 1] = cj
   * and E[S(S - 1)] = aj(j - 1) + bj.
   */
  static double servicePairs(double p) {
    double c = 1 / (2 - p);
    double a = 2 * c / (3 - 2 * p);
    double b = c * (a * (3 - 2 * p + p * p) + 2 * c * (p - 1) + 2);
    double queued = p * p / (2 * (1 - p));
    double queuedPairs = 2 * queued * queued + p * p * p / (3 * (1 - p));
    return a * (queuedPairs + 2 * queued * p + p * p) + b * (queued + p);
  }
}
