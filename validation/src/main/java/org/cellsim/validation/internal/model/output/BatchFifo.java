package org.cellsim.validation.internal.model.output;

import java.util.List;
import java.util.Set;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Batch;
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

/** Each output as one FIFO with independent batches, behind its concentrator if it has one. */
public final class BatchFifo implements Model {
  private static final Set<String> ADMIT_ALL =
      Set.of("complete-sharing", "hspo", "longest-queue-drop");

  @Override
  public About about() {
    return new About(
        "batch-fifo",
        Kind.EXACT,
        "an output FIFO with Bernoulli or Poisson input, finite or infinite, under any timing",
        Sources.PITTS,
        Family.OUTPUT_BUFFERED,
        Family.SHARED_BUFFER);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.sharingInputs();
    requireSeparateOutputs(spec);
    return Ports.answer(spec, ports(spec));
  }

  static void requireSeparateOutputs(SlottedSpec spec) {
    SwitchSpec fabric = spec.fabric();
    if (Family.of(spec) == Family.SHARED_BUFFER) {
      Unmet.unless(
          (fabric.infinite() || fabric.outputs() == 1)
              && ADMIT_ALL.contains(fabric.settings().choice("policy").type()),
          "outputs that do not compete for space, and no thresholds");
    }
  }

  /** Returns the steady state of each output. */
  static List<Port> ports(SlottedSpec spec) {
    Traffic.requireMemoryless(spec);
    return Ports.solve(Traffic.perOutput(spec), batch -> port(spec.fabric(), batch));
  }

  public static Port port(SwitchSpec fabric, Batch batch) {
    double[] law = batch.law();
    return Fifo.of(fabric)
        .solve(Laws.capped(law, fabric.concentrator()))
        .behindLossOf(Laws.at(Laws.excess(law), fabric.concentrator()));
  }
}
