package org.cellsim.validation.internal.model.hosts;

import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Ports;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.internal.model.output.BatchFifo;
import org.cellsim.validation.result.Kind;

/**
 * An output does not see the other copies of its cells. Each input brings it one with the chance
 * that a cell has that output, so it is a FIFO with independent batches.
 */
public final class MulticastFifo implements Model {
  @Override
  public About about() {
    return new About(
        "multicast-fifo",
        Kind.EXACT,
        "an output FIFO under Bernoulli or Poisson multicast",
        Sources.DERIVED,
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.withHostRules();
    Unmet.unless(spec.multicasts() && !spec.polices(), "a fanout, and no policing");
    Unmet.unless(spec.fabric().classes() == 0, "no classes");
    Traffic.requireMemoryless(spec);
    return Ports.answer(
        spec, Ports.solve(Traffic.perOutput(spec), batch -> BatchFifo.port(spec.fabric(), batch)));
  }
}
