package org.cellsim.validation.internal.model.output;

import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Fifo;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** The loss of periodic sources, read from the tail of N.D/D/1. */
public final class Ndd1Tail implements Model {
  @Override
  public About about() {
    return new About(
        "ndd1-tail",
        Kind.APPROXIMATION,
        "loss of CBR sources as the N.D/D/1 chance of holding more than the capacity",
        Sources.PITTS,
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    TrafficSpec sources = Multiplexer.periodicSources(spec);
    Multiplexer.requireFinite(spec);
    Unmet.unless(
        sources.inputs().size() * Fifo.CRITICAL <= sources.period(), "a load of at most 1");
    double[] above = Ndd1.tail(sources, spec.fabric().timing());
    return new Answer().metric("loss", Laws.at(above, spec.fabric().buffer()));
  }
}
