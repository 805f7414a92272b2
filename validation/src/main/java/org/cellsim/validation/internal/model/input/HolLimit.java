package org.cellsim.validation.internal.model.input;

import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** The saturation throughput of a very large switch. */
public final class HolLimit implements Model {
  @Override
  public About about() {
    return new About(
        "hol-limit",
        Kind.APPROXIMATION,
        "throughput of saturated input FIFOs as the ports grow: 2 - sqrt(2)",
        Sources.KAROL,
        Family.INPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    Unmet.unless(
        HeadOfLine.sources(spec).load() >= HeadOfLine.LIMIT, "a load of at least 2 - sqrt(2)");
    Unmet.unless(spec.fabric().inputs() == spec.fabric().outputs(), "as many inputs as outputs");
    return new Answer().metric("throughput", HeadOfLine.LIMIT);
  }
}
