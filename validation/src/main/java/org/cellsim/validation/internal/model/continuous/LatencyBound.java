package org.cellsim.validation.internal.model.continuous;

import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** Other traffic can only add to the latency of a lone message. */
public final class LatencyBound implements Model {
  @Override
  public About about() {
    return new About(
        "store-and-forward-bound",
        Kind.BOUND,
        "a message takes at least its latency on empty links",
        "Yazdani, lecture on queueing",
        Family.ROUTE);
  }

  @Override
  public Answer solve(Subject subject) {
    LoneMessage message = LoneMessage.on(subject.route());
    Unmet.unless(!message.neverWaits(subject.route()), "cross traffic, or messages that can meet");
    return new Answer().metric("delay", message.latency());
  }
}
