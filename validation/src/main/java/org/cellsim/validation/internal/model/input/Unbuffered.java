package org.cellsim.validation.internal.model.input;

import java.util.List;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Fifo;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Port;
import org.cellsim.validation.internal.model.Ports;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** A fabric that passes one cell to each output and drops the rest. */
public final class Unbuffered implements Model {
  @Override
  public About about() {
    return new About(
        "unbuffered",
        Kind.EXACT,
        "loss and throughput when the losers are dropped",
        Sources.KAROL,
        Family.UNBUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    Traffic.requireBernoulli(spec);
    Unmet.unless(HeadOfLine.builtInSelection(spec.fabric()), "a built-in selection");
    List<Port> ports =
        Ports.solve(
            Traffic.perOutput(spec), batch -> new Fifo(0, Timing.SAME_SLOT).solve(batch.law()));
    Answer answer =
        new Answer()
            .metric("loss", Ports.sum(ports, Port::lost) / Ports.sum(ports, Port::offered))
            .metric("throughput", Ports.sum(ports, Port::carried) / ports.size());
    for (int output = 0; output < ports.size(); output++) {
      Port port = ports.get(output);
      answer
          .output(output, "loss", port.lost() / port.offered())
          .output(output, "throughput", port.carried());
    }
    return answer;
  }
}
