package org.cellsim.internal.model.flows;

import org.jspecify.annotations.Nullable;

/**
 * Which flow it is, and where it goes.
 *
 * @param number its place among the flows that have begun
 * @param hash decides its path under ECMP
 * @param ackDelay the slots from a delivery until the sender hears of it, without the latency of
 *     the links
 */
public record FlowEnds(
    @Nullable String name,
    long number,
    long start,
    int input,
    int output,
    int trafficClass,
    int hash,
    int ackDelay) {
  /** Returns its name in a list, or else its number. */
  public String id() {
    return name == null ? Long.toString(number) : name;
  }
}
