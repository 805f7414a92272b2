package org.cellsim.validation.internal.model.output;

import java.util.List;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Batch;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Ports;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** The same buffers with Poisson batches: the limit of many thin sources. */
public final class Md1s implements Model {
  @Override
  public About about() {
    return new About(
        "md1-s",
        Kind.APPROXIMATION,
        "slotted M/D/1-S: Bernoulli or CBR sources replaced by Poisson batches of the same load",
        Sources.KIM_PARK,
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    Unmet.unless(
        spec.traffic().stream().allMatch(group -> group.is("bernoulli") || group.is("cbr")),
        "Bernoulli or CBR sources");
    List<Batch> batches = Traffic.perOutput(spec).stream().map(Batch::asPoisson).toList();
    return Ports.answer(spec, Ports.solve(batches, batch -> BatchFifo.port(spec.fabric(), batch)));
  }
}
