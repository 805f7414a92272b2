package org.cellsim.validation.internal.model.continuous;

import java.util.stream.DoubleStream;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** Exponential arrivals and service, with unlimited room. */
public final class Mm1 implements Model {
  private static final int MAX_LISTED = 100_000;

  @Override
  public About about() {
    return new About("mm1", Kind.EXACT, "M/M/1", Sources.CLASSICAL, Family.QUEUE);
  }

  @Override
  public Answer solve(Subject subject) {
    PoissonQueue queue = PoissonQueue.of(subject.queue());
    Unmet.unless(subject.queue().service().is("exponential"), "exponential service");
    Unmet.unless(queue.infinite(), "unlimited capacity");
    double load = queue.load();
    return queue.unlimited(
        queue.service().mean() * load / (1 - load),
        () ->
            DoubleStream.iterate(1 - load, p -> p > Laws.LISTED, p -> p * load)
                .limit(MAX_LISTED)
                .toArray());
  }
}
