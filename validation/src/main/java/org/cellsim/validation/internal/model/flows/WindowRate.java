package org.cellsim.validation.internal.model.flows;

import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** Each round trip carries all the windows, until they fill the output. */
public final class WindowRate implements Model {
  @Override
  public About about() {
    return new About(
        "window-rate",
        Kind.EXACT,
        "endless flows with fixed windows",
        "Little, 1961",
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public Answer solve(Subject subject) {
    Bottleneck link = Bottleneck.of(subject, "window");
    Unmet.unless(
        link.fabric().infinite() && link.rate() == 1,
        "an infinite buffer, and an output of the link's rate");
    return new Answer()
        .metric(
            "throughput",
            Math.min(
                1,
                link.endless()
                    * link.keys().choice("transport").number("packets")
                    / link.roundTrip()));
  }
}
