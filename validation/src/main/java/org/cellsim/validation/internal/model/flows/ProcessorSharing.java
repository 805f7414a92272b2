package org.cellsim.validation.internal.model.flows;

import static java.util.Objects.requireNonNull;

import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/**
 * Flows that take turns on a line are slowed by 1 / (1 - load), whatever the law of their sizes.
 */
public final class ProcessorSharing implements Model {
  @Override
  public About about() {
    return new About(
        "processor-sharing",
        Kind.APPROXIMATION,
        "the completion of large flows that take turns on one line",
        "Kleinrock, 1967",
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    Bottleneck link = Bottleneck.of(subject, "line-rate");
    SizeLaw sizes = subject.asGiven().traffic().get(0).flowSizes();
    Unmet.unless(
        sizes != null && link.inputs() == 1 && link.rate() == 1 && link.keys().number("load") < 1,
        "flows that start at random on one input, below a load of 1");
    return new Answer()
        .metric(
            "completion",
            requireNonNull(sizes).mean() / (1 - link.keys().number("load")) - 1 + link.roundTrip());
  }
}
