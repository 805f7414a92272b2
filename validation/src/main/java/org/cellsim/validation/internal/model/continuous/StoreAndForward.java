package org.cellsim.validation.internal.model.continuous;

import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/** The latency of messages that never meet other traffic. */
public final class StoreAndForward implements Model {
  @Override
  public About about() {
    return new About(
        "store-and-forward",
        Kind.EXACT,
        "latency of a message, whole or in packets, that has the links to itself",
        "Yazdani, lecture on queueing",
        Family.ROUTE);
  }

  @Override
  public Answer solve(Subject subject) {
    RouteSpec route = subject.route();
    LoneMessage message = LoneMessage.on(route);
    Unmet.unless(message.neverWaits(route), "no cross traffic, and messages too far apart to meet");
    double rate = 1 / new TimeLaw(route.interarrival()).mean();
    return new Answer()
        .metric("delay", message.latency())
        .metric("throughput", rate)
        .metric("occupancy", rate * message.latency());
  }
}
