package org.cellsim.internal.spec;

import java.util.List;

/**
 * A change just before slot {@code at}.
 *
 * @param traffic all traffic from then on
 * @param stop outputs that stop sending
 * @param resume outputs that send again
 */
public record EventSpec(
    long at, List<TrafficSpec> traffic, List<Integer> stop, List<Integer> resume) {
  /** Returns it with the patterns that a seed draws. */
  public EventSpec drawn(long seed) {
    return new EventSpec(
        at, traffic.stream().map(group -> group.drawn(seed)).toList(), stop, resume);
  }
}
