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
      return "that method does not cover flows, or switch.ecn";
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
      return "that method steers one system, and each replication draws another permutation unless it has a \"shift\"";
    }

    if (spec.fabric().classes() > 1 && spec.any(TrafficSpec::randomPhase)) {
      return "for CBR with random phases it knows no classes";
    }
    if (!spec.events().isEmpty()) {
      return "that method finds a steady state, which events upset";
    }
    if (spec.any(TrafficSpec::recorded)) {
      return "a trace has only one future, so there is nothing to split";
    }
    if (spec.any(TrafficSpec::onDemand)) {
      return "nothing is rare under saturated sources";
    }
    if (spec.traffic().stream().anyMatch(TrafficSpec::heavyTailed)) {
      return "Pareto sources overflow a buffer with one long burst, which splitting cannot bring about";
    }
    for (TrafficSpec group : spec.traffic()) {
      String reason = whyNotSplit(group, spec.fabric().revealsSizes() || spec.hasHostRules());
      if (reason != null) {
        return reason;
      }
    }
    if (spec.fabric().kinds().stream()
        .anyMatch(kind -> kind.concentrator() != SwitchSpec.INFINITE)) {
      return "a concentrator loses cells within one slot, with no queue that leads up to it";
    }

    if (spec.traffic().stream().anyMatch(TrafficSpec::randomPhase)) {
      TrafficSpec first = spec.traffic().get(0);
      if (spec.traffic().size() > 1
          || spec.fabric().outputs() > 1
          || first.train() > 1
          || first.paced()
          || first.load() * first.inputs().size()
              > spec.fabric().rates().output(0).share() * (1 + 1e-9)) {
        return "for CBR with random phases it needs one group of sources, no trains or long packets, one output and a load of at most 1";
      }
    }
    return null;
  }

  private static @Nullable String whyNotSteered(SlottedSpec spec, boolean forTail) {
    SwitchSpec fabric = spec.fabric();
    if (fabric.kinds().stream().anyMatch(SwitchSpec::hasPaths)) {
      return "that method does not cover a load-balanced switch, whose many queues it cannot steer";
    }
    if (fabric.network() == null && !fabric.pauses() && !fabric.dropsByAverage()) {
      return null;
    }
    if (forTail || !fabric.canDrop()) {
      return "in a network, with pause and under red, that method follows only losses";
    }
    if (spec.any(TrafficSpec::randomPhase)) {
      return "for CBR with random phases it needs a single switch, without pause or red";
    }
    if (fabric.layout().drawsSalt()) {
      return "that method steers one system, and under ecmp each replication draws another hash; by-destination keeps flows on fixed paths";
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
      return "a table gives each burst its length at the start, so splitting cannot bring long ones about";
    }
    if (!group.hasPackets()) {
      return null;
    }
    if (group.framed() && (group.randomPhase() || (group.seldom() && group.burstsArePackets()))) {
      return "with link.framing it cannot bring about crowded phases, or packets at so low a load";
    }
    if (group.batches() && group.seldom()) {
      return "Poisson packets at so low a load cannot be brought about, but Bernoulli ones can";
    }
    boolean known = group.framed() || revealed || !group.burstsArePackets();
    return group.packets().isSteep() || (known && group.packets().hasSeldomSizes())
        ? "some packet sizes are too seldom for splitting to bring them about"
            + (known ? " under this source and discard rule" : "")
        : null;
  }
}
