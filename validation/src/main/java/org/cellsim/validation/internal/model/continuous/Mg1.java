package org.cellsim.validation.internal.model.continuous;

import java.util.Arrays;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Port;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** Poisson arrivals and any service law. */
public final class Mg1 implements Model {
  @Override
  public About about() {
    return new About(
        "mg1",
        Kind.EXACT,
        "M/G/1 by the Pollaczek-Khinchine formula, and M/G/1/K by the chain at departures",
        Sources.CLASSICAL,
        Family.QUEUE);
  }

  @Override
  public Answer solve(Subject subject) {
    PoissonQueue queue = PoissonQueue.of(subject.queue());
    TimeLaw service = queue.service();
    if (queue.infinite()) {
      double wait =
          queue.load() * service.mean() * (1 + service.variation()) / (2 * (1 - queue.load()));
      return queue.unlimited(
          wait, () -> queue.atDepartures().map(Port::occupancyLaw).orElse(new double[0]));
    }
    Port chain =
        queue
            .atDepartures()
            .orElseThrow(
                () ->
                    new Unmet(
                        "unlimited capacity when service is lognormal, or load times (1 + cv^2) is above 100"));
    // For each customer that is served, chain.lost() others find the queue full.
    double[] law = Arrays.copyOf(chain.occupancyLaw(), queue.capacity() + 1);
    law[queue.capacity()] = chain.lost();
    return queue.limited(Laws.normalized(law));
  }
}
