package org.cellsim.validation.internal.model.continuous;

import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** Poisson arrivals and a fixed service time, with unlimited room. */
public final class Md1 implements Model {
  @Override
  public About about() {
    return new About("md1", Kind.EXACT, "M/D/1", Sources.CLASSICAL, Family.QUEUE);
  }

  @Override
  public Answer solve(Subject subject) {
    PoissonQueue queue = PoissonQueue.of(subject.queue());
    Unmet.unless(subject.queue().service().is("deterministic"), "deterministic service");
    Unmet.unless(queue.infinite(), "unlimited capacity");
    return queue.unlimited(
        queue.service().mean() * queue.load() / (2 * (1 - queue.load())),
        () -> queue.atDepartures().orElseThrow().occupancyLaw());
  }
}
