package org.cellsim.validation.internal.model.continuous;

import org.cellsim.internal.spec.RouteSpec;

/**
 * One message on an empty line of links.
 *
 * @param latency from its creation until its last bit is received
 * @param gap the least time between messages at which none waits for the one before
 * @param bits all its packets with their headers
 */
record LoneMessage(double latency, double gap, double bits) {
  static LoneMessage on(RouteSpec route) {
    // The margin keeps a message of a whole number of packets from gaining an empty one by
    // rounding.
    double full = Math.max(0, Math.ceil(route.message() / route.packet() * (1 - 1e-12)) - 1);
    double lastBits = route.message() - full * route.packet() + route.header();
    double firstBits = full > 0 ? route.packet() + route.header() : lastBits;
    double first = 0;
    double last = 0;
    double slowest = 0;
    double gap = 0;
    for (RouteSpec.Link link : route.links()) {
      double time = firstBits / link.rate();
      slowest = Math.max(slowest, time);
      // Full packets leave a link spaced by the slowest link so far, and the last one follows them.
      double fullSent = full > 0 ? first + time + (full - 1) * slowest : 0;
      double lastSent = Math.max(last, fullSent) + lastBits / link.rate();
      gap = Math.max(gap, lastSent - first);
      first += time + link.propagation();
      last = lastSent + link.propagation();
    }
    return new LoneMessage(last, gap, full * firstBits + lastBits);
  }

  /** Tells whether every message finds the line empty. */
  boolean neverWaits(RouteSpec route) {
    return route.links().stream().allMatch(link -> link.crossLoad() == 0)
        && new TimeLaw(route.interarrival()).least() >= gap;
  }
}
