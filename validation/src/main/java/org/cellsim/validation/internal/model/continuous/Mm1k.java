package org.cellsim.validation.internal.model.continuous;

import java.util.stream.IntStream;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** Exponential arrivals and service, with room for K customers. */
public final class Mm1k implements Model {
  private static final int MAX_CAPACITY = 5_000_000;

  @Override
  public About about() {
    return new About("mm1k", Kind.EXACT, "M/M/1/K", Sources.CLASSICAL, Family.QUEUE);
  }

  @Override
  public Answer solve(Subject subject) {
    PoissonQueue queue = PoissonQueue.of(subject.queue());
    Unmet.unless(subject.queue().service().is("exponential"), "exponential service");
    Unmet.unless(queue.capacity() <= MAX_CAPACITY, "a finite capacity, of at most 5 million");
    double load = queue.load();
    // Powers are taken from the likeliest state, so that none overflows.
    int likeliest = load > 1 ? queue.capacity() : 0;
    return queue.limited(
        Laws.normalized(
            IntStream.rangeClosed(0, queue.capacity())
                .mapToDouble(n -> Math.pow(load, n - likeliest))
                .toArray()));
  }
}
