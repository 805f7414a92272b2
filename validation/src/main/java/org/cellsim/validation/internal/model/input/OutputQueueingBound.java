package org.cellsim.validation.internal.model.input;

import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Fifo;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Ports;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** No switch delivers sooner than one whose outputs never idle while a cell for them waits. */
public final class OutputQueueingBound implements Model {
  @Override
  public About about() {
    return new About(
        "output-queueing-bound",
        Kind.BOUND,
        "the mean delay is at least that of output buffers under the same traffic",
        Sources.KAROL,
        Family.INPUT_BUFFERED,
        Family.VOQ);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    Unmet.unless(spec.fabric().infinite(), "an infinite buffer");
    Unmet.unless(!spec.has("saturated"), "sources with a load of their own, not saturated");
    Traffic.requireMemoryless(spec);
    double delay =
        Ports.meanDelay(
            Ports.solve(
                Traffic.perOutput(spec), batch -> Fifo.of(spec.fabric()).solve(batch.law())));
    Unmet.unless(!Double.isNaN(delay), "a load below 1 at every output");
    return new Answer().metric("delay", delay);
  }
}
