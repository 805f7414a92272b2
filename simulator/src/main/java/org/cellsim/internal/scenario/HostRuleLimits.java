package org.cellsim.internal.scenario;

import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;

/** Reports what multicast and policing do not combine with. */
final class HostRuleLimits {
  private HostRuleLimits() {}

  static void check(SlottedSpec spec, Place root) {
    if (!spec.hasHostRules()) {
      return;
    }
    Place traffic = root.key("traffic");
    if (spec.allTraffic().anyMatch(group -> group.hasFlows() && group.rules().any())) {
      traffic.report(
          "has fanout or police on an incast of flows, but a flow has one receiver, and its transport sets its rate; leave that key out");
    }
    if (spec.saturated() && spec.fabric().refills()) {
      traffic.report(
          "has saturated sources, which refill the queues of a crossbar themselves, so they do not combine with fanout or police; use bernoulli sources of load 1 and a finite buffer");
    }
    spec.allTraffic().flatMap(HostRuleLimits::tooSmall).findFirst().ifPresent(traffic::report);
    String obstacle = spec.multicasts() ? obstacleToMulticast(spec) : "";
    if (!obstacle.isEmpty()) {
      traffic.report("has a fanout, but " + obstacle);
    }
  }

  private static Stream<String> tooSmall(TrafficSpec group) {
    return group.rules().buckets().stream()
        .filter(
            bucket ->
                bucket.action() != Bucket.Action.SHAPE
                    && group.hasPackets()
                    && !group.recorded()
                    && group.packets().isFixed()
                    && group.packets().mean() > bucket.burst() + 1e-9)
        .map(
            bucket ->
                "has packets of "
                    + Numerals.brief(group.packets().mean())
                    + " cells and a bucket of "
                    + Numerals.brief(bucket.burst())
                    + " tokens, so no packet could conform; make the bucket larger");
  }

  private static String obstacleToMulticast(SlottedSpec spec) {
    SwitchSpec fabric = spec.fabric();
    if (spec.line() != null) {
      return "a line has only one output; use a network";
    }
    if (fabric.layout().credits() && !fabric.infinite()) {
      return "a credit reserves space in one queue, and a multicast cell needs space in several; use switch.pause in place of credits";
    }
    if (fabric.packetRules().truncates()) {
      return "switches that reserve space for whole packets cannot copy a packet that has lost some of its cells; use one discard rule throughout, without push-out, headroom or failures";
    }
    for (SwitchSpec kind : fabric.kinds()) {
      if (kind.hasPaths() || kind.settings().has("crosspoint")) {
        return "a " + kind.type() + " switch cannot copy cells; use a voq switch";
      }
      if (kind.pausesDynamically() && kind.storesOnce()) {
        return "pause.alpha counts every copy in the buffer; set switch.copies to \"separate\"";
      }
    }
    return "";
  }
}
