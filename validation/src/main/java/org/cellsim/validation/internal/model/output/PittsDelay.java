package org.cellsim.validation.internal.model.output;

import java.util.Arrays;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.Timing;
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

/** The book's delay law: the work that a batch finds, plus a cell's place in its batch. */
public final class PittsDelay implements Model {
  @Override
  public About about() {
    return new About(
        "pitts-delay",
        Kind.APPROXIMATION,
        "delay in a finite buffer as unfinished work plus the place in the batch",
        Sources.PITTS,
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.slotted();
    Traffic.requireMemoryless(spec);
    Multiplexer.requireFinite(spec);
    Multiplexer.requireOneOutput(spec);
    Unmet.unless(spec.fabric().timing() == Timing.ARRIVALS_FIRST, "arrivals-first timing");
    Unmet.unless(spec.fabric().buffer() > 0, "room for a cell");
    double[] batch = Traffic.total(spec).law();
    double[] work = Fifo.of(spec.fabric()).occupancy(batch);
    work[1] += work[0];
    work[0] = 0;
    double[] atLeast = Laws.atLeast(batch);
    double[] ahead = Laws.normalized(Arrays.copyOfRange(atLeast, 1, batch.length));
    double[] delay = Laws.trim(Laws.convolve(work, ahead), Laws.LISTED);
    return new Answer()
        .metric("delay", Laws.mean(delay))
        .distribution("delay", delay)
        .note("counts lost cells as if they were delivered");
  }
}
