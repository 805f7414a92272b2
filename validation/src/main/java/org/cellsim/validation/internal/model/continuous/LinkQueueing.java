package org.cellsim.validation.internal.model.continuous;

import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Fifo;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/**
 * The latency on empty links plus an M/G/1 wait at each. The slowest link spaces the messages out,
 * so their waiting for each other is counted there alone.
 */
public final class LinkQueueing implements Model {
  @Override
  public About about() {
    return new About(
        "link-queueing",
        Kind.APPROXIMATION,
        "store-and-forward latency plus an independent M/G/1 wait at each link",
        Sources.CLASSICAL,
        Family.ROUTE);
  }

  @Override
  public Answer solve(Subject subject) {
    RouteSpec route = subject.route();
    LoneMessage message = LoneMessage.on(route);
    Unmet.unless(!message.neverWaits(route), "cross traffic, or messages that can meet");
    TimeLaw gaps = new TimeLaw(route.interarrival());
    double slowest = route.links().stream().mapToDouble(RouteSpec.Link::rate).min().orElseThrow();
    boolean spaced = false;
    double delay = message.latency();
    for (RouteSpec.Link link : route.links()) {
      double time = message.bits() / link.rate();
      double own = time / gaps.mean();
      Unmet.unless(own + link.crossLoad() < Fifo.CRITICAL, "a load below 1 on every link");
      double residual = link.crossLoad() * link.crossPacket() / link.rate();
      if (!spaced && link.rate() == slowest) {
        residual += own * time * gaps.variation();
        spaced = true;
      }
      delay += residual / (2 * (1 - own - link.crossLoad()));
    }
    return new Answer()
        .metric("delay", delay)
        .metric("throughput", 1 / gaps.mean())
        .metric("occupancy", delay / gaps.mean());
  }
}
