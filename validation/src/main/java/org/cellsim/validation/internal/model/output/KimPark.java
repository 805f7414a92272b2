package org.cellsim.validation.internal.model.output;

import java.util.Arrays;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Fifo;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Traffic;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** Equations 15 and 17 of the paper, as published. */
public final class KimPark implements Model {
  @Override
  public About about() {
    return new About(
        "kim-park",
        Kind.APPROXIMATION,
        "loss of CBR, ON-OFF or Bernoulli sources, with the sources that are ON taken as independent batches",
        Sources.KIM_PARK,
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    TrafficSpec sources = Traffic.alike(spec);
    Unmet.unless(
        sources.is("cbr") || sources.is("on-off") || sources.is("bernoulli"),
        "CBR, ON-OFF or Bernoulli sources, not " + sources.type());
    Multiplexer.requireOneOutput(spec);
    Multiplexer.requireFinite(spec);
    Unmet.unless(spec.fabric().timing() == Timing.SAME_SLOT, "same-slot timing");
    Fifo fifo = Fifo.of(spec.fabric());
    int count = sources.inputs().size();
    if (!sources.is("on-off")) {
      Unmet.unless(sources.is("bernoulli") || sources.train() == 1, "single cells, not trains");
      return new Answer()
          .metric("loss", overflow(fifo, count, 1 / sources.load()))
          .note("the share of slots that overflow, not of cells lost");
    }
    double[] on = Laws.binomial(count, sources.load() * sources.period());
    Unmet.unless(
        Arrays.stream(on).filter(weight -> weight > 0).count() * (double) fifo.capacity() <= 2e7,
        "at most 2e7 for sources times buffer");
    double weighted = 0;
    for (int active = 1; active < on.length; active++) {
      if (on[active] > 0) {
        weighted += active * on[active] * overflow(fifo, active, sources.period());
      }
    }
    return new Answer()
        .metric("loss", weighted / Laws.mean(on))
        .note("ignores the length of bursts");
  }

  private static double overflow(Fifo fifo, int active, double period) {
    double[] batch = Laws.trim(Laws.binomial(active, 1 / period), 1e-60);
    double[] law = fifo.occupancy(batch);
    double[] atLeast = Laws.atLeast(batch);
    double overflow = 0;
    for (int held = 0; held < law.length; held++) {
      overflow += law[held] * Laws.at(atLeast, fifo.room(held) + 1);
    }
    return overflow;
  }
}
