package org.cellsim.validation.internal.model.output;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Batch;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Fifo;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** The loss of a finite buffer, read from the tail of an infinite one. */
public final class TailAsLoss implements Model {
  @Override
  public About about() {
    return new About(
        "tail-as-loss",
        Kind.APPROXIMATION,
        "loss as the chance that an infinite buffer holds more than the capacity",
        Sources.PITTS,
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    Traffic.requireMemoryless(spec);
    Multiplexer.requireFinite(spec);
    Multiplexer.requireNoConcentrator(spec);
    List<Batch> batches = Traffic.perOutput(spec);
    Map<Batch, Double> tails = new HashMap<>();
    double lost = 0;
    for (Batch batch : batches) {
      lost += batch.mean() * tails.computeIfAbsent(batch, key -> tail(spec.fabric(), key));
    }
    Answer answer = new Answer().metric("loss", lost / Traffic.total(spec).mean());
    for (int output = 0; output < batches.size(); output++) {
      answer.output(output, "loss", requireNonNull(tails.get(batches.get(output))));
    }
    return answer;
  }

  private static double tail(SwitchSpec fabric, Batch batch) {
    Unmet.unless(batch.mean() < Fifo.CRITICAL, "a load below 1 at every output");
    double[] law = batch.law();
    double[] occupancy = new Fifo(SwitchSpec.INFINITE, fabric.timing()).solve(law).occupancyLaw();
    double unlisted = 1 - Laws.sum(occupancy);
    if (unlisted > 1e-9) {
      return unlisted + Laws.at(Laws.atLeast(occupancy), fabric.buffer() + 1L);
    }
    // The listed law spans 48 decades; that much further on, a wall no longer shows at the
    // capacity.
    int wall = (int) Math.min(SwitchSpec.INFINITE - 1L, fabric.buffer() + 2L + occupancy.length);
    return Laws.atLeast(new Fifo(wall, fabric.timing()).occupancy(law))[fabric.buffer() + 1];
  }
}
