package org.cellsim.internal.scenario;

import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.jspecify.annotations.Nullable;

/** The systems that the rare-event method does not cover, and why. */
public final class RareLimits {
  private RareLimits() {}

  /** Returns why the rare-event method does not cover a system, or null if it does. */
  public static @Nullable String whyNotRare(SystemSpec system, boolean forTail) {
    if (!(system instanceof SlottedSpec spec)) {
      return "that method covers switches and networks, not a queue or route";
    }
    if (spec.hasFlows() || spec.fabric().marks()) {
      return "that method does not cover flows, or ECN marking (switch.ecn)";
    }
    if (spec.hasHostRules() && (spec.line() != null || spec.any(TrafficSpec::randomPhase))) {
      return "with fanout or police, that method covers neither a line nor CBR with random phases";
    }
    if (spec.line() != null
        && !(forTail && spec.traffic().stream().allMatch(TrafficSpec::memoryless))) {
      return "on a line, that method follows only the tail of the delay, under Bernoulli or Poisson sources";
    }
    String ofSwitch = whyNotSteered(spec, forTail);
    if (ofSwitch != null) {
      return ofSwitch;
    }
    if (spec.drawsPatterns()) {
      return "that method needs the same permutation in every replication, which a pattern has only with a \"shift\"";
    }

    if (spec.fabric().classes() > 1 && spec.any(TrafficSpec::randomPhase)) {
      return "that method does not cover several classes of CBR with random phases";
    }
    if (!spec.events().isEmpty()) {
      return "that method measures a steady state, so it does not cover events";
    }
    if (spec.any(TrafficSpec::recorded)) {
      return "that method needs random sources, and a trace is fixed";
    }
    if (spec.any(TrafficSpec::onDemand)) {
      return "that method does not cover saturated sources, under which nothing is rare";
    }
    if (spec.traffic().stream().anyMatch(TrafficSpec::heavyTailed)) {
      return "Pareto sources overflow a buffer with one long burst, which that method cannot make more likely";
    }
    for (TrafficSpec group : spec.traffic()) {
      String reason =
          whyNotSplit(group, spec.fabric().packetRules().revealsSizes() || spec.hasHostRules());
      if (reason != null) {
        return reason;
      }
    }
    if (spec.fabric().kinds().stream()
        .anyMatch(kind -> kind.concentrator() != SwitchSpec.INFINITE)) {
      return "that method follows a queue as it grows, but a concentrator loses cells within a single slot";
    }

    if (spec.traffic().stream().anyMatch(TrafficSpec::randomPhase)) {
      TrafficSpec first = spec.traffic().get(0);
      if (spec.traffic().size() > 1
          || spec.fabric().outputs() > 1
          || first.train() > 1
          || first.paced()
          || first.load() * first.inputs().size()
              > spec.fabric().rates().output(0).share() * (1 + 1e-9)) {
        return "for CBR with random phases, that method needs one group of sources, no trains or long packets, one output and a load of at most 1";
      }
    }
    return null;
  }

  private static @Nullable String whyNotSteered(SlottedSpec spec, boolean forTail) {
    SwitchSpec fabric = spec.fabric();
    if (fabric.kinds().stream().anyMatch(SwitchSpec::hasPaths)) {
      return "that method does not cover a load-balanced switch";
    }
    if (fabric.network() == null && !fabric.pauses() && !fabric.dropsByAverage()) {
      return null;
    }
    if (forTail || !fabric.canDrop()) {
      return "in a network, with pause (PFC) or with the red policy, that method estimates only losses, so it needs a finite buffer and a loss as run.target";
    }
    if (spec.any(TrafficSpec::randomPhase)) {
      return "for CBR with random phases, that method needs a single switch, without pause or red";
    }
    if (fabric.layout().drawsSalt()) {
      return "that method needs the same routes in every replication, which by-destination routing gives and ecmp does not";
    }
    return fabric.mayDeadlock()
        ? "this network may deadlock, and then it has no steady state"
        : null;
  }

  /**
   * Splitting lengthens a packet cell by cell, which it cannot do to a size that is known from the
   * start.
   */
  private static @Nullable String whyNotSplit(TrafficSpec group, boolean revealed) {
    if (group.bursty() && group.bursts().lengths() != null && !group.burstsArePackets()) {
      return "that method cannot make long bursts more likely when their lengths come from a table";
    }
    if (!group.hasPackets()) {
      return null;
    }
    if (group.framed() && (group.randomPhase() || (group.seldom() && group.burstsArePackets()))) {
      return "with link.framing, that method covers neither random phases nor packets at so low a load";
    }
    if (group.batches() && group.seldom()) {
      return "at so low a load, that method covers Bernoulli packets but not Poisson ones";
    }
    boolean known = group.framed() || revealed || !group.burstsArePackets();
    return group.packets().isSteep() || (known && group.packets().hasSeldomSizes())
        ? "some packet sizes are too rare for that method to sample"
            + (known ? " under this source and discard rule" : "")
        : null;
  }
}
