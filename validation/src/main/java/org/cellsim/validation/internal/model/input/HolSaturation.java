package org.cellsim.validation.internal.model.input;

import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** The throughput of input FIFOs that never run empty. */
public final class HolSaturation implements Model {
  @Override
  public About about() {
    return new About(
        "hol-saturation",
        Kind.EXACT,
        "throughput of saturated input FIFOs, as a chain on how the head cells group by output",
        Sources.KAROL,
        Family.INPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    SwitchSpec fabric = spec.fabric();
    TrafficSpec sources = HeadOfLine.sources(spec);
    boolean saturated = sources.is("saturated");
    String need = "saturated traffic, or infinite buffers that are all overloaded";
    // Under fixed priority the first inputs keep up with loads that saturate the last.
    Unmet.unless(
        saturated
            || (fabric.infinite()
                && (sources.load() >= 1
                    || !fabric.settings().choice("selection").is("fixed-priority"))),
        need);
    double most = HeadOfLine.of(subject).perInput();
    Unmet.unless(saturated || sources.load() > most, need);
    return new Answer()
        .metric("throughput", most * fabric.inputs() / fabric.outputs())
        .note("every input" + Answer.OVERLOADED);
  }
}
