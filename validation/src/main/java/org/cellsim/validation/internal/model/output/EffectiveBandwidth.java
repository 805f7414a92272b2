package org.cellsim.validation.internal.model.output;

import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.result.Kind;

/**
 * The loss is taken as exp(-s × buffer), for the s at which the effective bandwidths of all sources
 * add up to the link's rate. So sources fit a target if their effective bandwidths do.
 */
public final class EffectiveBandwidth implements Model {
  @Override
  public About about() {
    return new About(
        "effective-bandwidth",
        Kind.APPROXIMATION,
        "loss of any mix of ON-OFF sources, from the rate at which the tail of a large buffer falls",
        "after Gibbens and Hunt, 1991",
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    BurstSources sources = BurstSources.of(spec);
    Multiplexer.requireFinite(spec);
    double fits = 1e-12;
    double exceeds = 1e6;
    while (exceeds > fits * (1 + 1e-12)) {
      double decay = Math.sqrt(fits * exceeds);
      if (sources.bursty().stream().mapToDouble(kind -> kind.count() * bandwidth(kind, decay)).sum()
          <= sources.capacity()) {
        fits = decay;
      } else {
        exceeds = decay;
      }
    }
    return new Answer()
        .metric("loss", Math.exp(-fits * spec.fabric().buffer()))
        .note("far too high for many sources or a small buffer");
  }

  /**
   * It is the largest eigenvalue of the source's generator plus decay times its rates, over the
   * decay.
   */
  private static double bandwidth(BurstSources.Kind kind, double decay) {
    double product = decay * kind.peak() / kind.meanOff();
    double half = (decay * kind.peak() - 1 / kind.meanOn() - 1 / kind.meanOff()) / 2;
    double root = Math.sqrt(half * half + product);
    return (half > 0 ? half + root : product / (root - half)) / decay;
  }
}
