package org.cellsim.validation.internal.model.input;

import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** Finite FIFOs must lose whatever is offered beyond their saturation throughput. */
public final class HolLossBound implements Model {
  @Override
  public About about() {
    return new About(
        "hol-loss-bound",
        Kind.BOUND,
        "finite input FIFOs lose at least the load above their saturation throughput",
        Sources.KAROL,
        Family.INPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    TrafficSpec sources = HeadOfLine.sources(spec);
    Unmet.unless(!spec.fabric().infinite(), "a finite buffer");
    Unmet.unless(!sources.is("saturated"), "sources with a load of their own, not saturated");
    double most = HeadOfLine.of(subject).perInput();
    Unmet.unless(sources.load() > most, "a load above the saturation throughput");
    return new Answer().metric("loss", (sources.load() - most) / sources.load());
  }
}
