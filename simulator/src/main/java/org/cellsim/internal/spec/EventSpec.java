package org.cellsim.internal.spec;

import java.util.List;

/**
 * A change just before slot {@code at}.
 *
 * @param traffic all traffic from then on
 * @param stop outputs that stop sending
 * @param resume outputs that send again
 * @param fail the links that fail, each direction by its number in the topology
 * @param repair those that work again
 */
public record EventSpec(
    long at,
    List<TrafficSpec> traffic,
    List<Integer> stop,
    List<Integer> resume,
    List<Integer> fail,
    List<Integer> repair) {
  /** Returns it with the patterns that a seed draws. */
  public EventSpec drawn(long seed) {
    return new EventSpec(
        at, traffic.stream().map(group -> group.drawn(seed)).toList(), stop, resume, fail, repair);
  }

  /** Returns the same change in slot 0, with other traffic. */
  public EventSpec atStart(List<TrafficSpec> others) {
    return new EventSpec(0, others, stop, resume, fail, repair);
  }
}
