package org.cellsim.internal.scenario;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.model.switches.Switches;
import org.cellsim.internal.model.switches.parts.Overtaking;
import org.cellsim.internal.spec.DiscardRule;
import org.cellsim.internal.spec.Graph;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.Topology;
import org.jspecify.annotations.Nullable;

/** Refuses what the elements of a switch, a line or a network cannot do together. */
final class NetworkRules {
  private NetworkRules() {}

  static void check(SwitchSpec fabric, Place root) {
    if (fabric.reorders()
        && fabric.network() == null
        && (long) fabric.inputs() * fabric.outputs() * Math.max(1, fabric.classes())
            > Overtaking.MOST_FLOWS) {
      root.key("switch")
          .report(
              "has more than "
                  + Overtaking.MOST_FLOWS
                  + " flows and classes, which is the limit when cells can arrive out of order");
    }
    List<SwitchSpec> kinds = fabric.kinds();
    boolean splitsPackets =
        fabric.layout().sprays() || kinds.stream().anyMatch(SwitchSpec::reorders);
    for (int kind = 0; kind < kinds.size(); kind++) {
      SwitchSpec element = kinds.get(kind);
      Place place = placeOf(kind, root);
      if (splitsPackets
          && element.discard() != DiscardRule.CELL
          && (!fabric.isLone() || element.discard() == DiscardRule.WHOLE_PACKET)) {
        place
            .key(element.storesPackets() ? "forwarding" : "discard")
            .report(
                "needs the cells of a packet to keep to one path"
                    + (fabric.layout().sprays()
                        ? "; set network.routing to ecmp, per-packet, adaptive or by-destination"
                        : ""));
      }
      checkElement(fabric, element, place, root);
    }
  }

  /** Returns where the keys of a kind of element are written. */
  static Place placeOf(int kind, Place root) {
    return kind == 0
        ? root.key("switch")
        : root.key("network").key("elements").item(kind - 1).key("set");
  }

  private static void checkElement(SwitchSpec fabric, SwitchSpec element, Place place, Place root) {
    NetworkSpec network = fabric.network();
    if (fabric.units().framed()
        && !element.shared()
        && !element.queues(SwitchTraits.Queues.AT_OUTPUTS)) {
      root.key("link")
          .key("framing")
          .report(
              "needs an output-buffered or a shared-buffer switch, since a crossbar moves whole cells");
    }
    if (network != null
        && element.queues(SwitchTraits.Queues.NONE)
        && element.rates().slowOutputs()) {
      place.report(
          "is unbuffered, so it cannot hold a cell until a slower link has its turn; give all links one rate, that of link.rate");
    }
    if (element.queuesByFlow() && flows(fabric, element) > 4L * Switches.MAX_FLOWS) {
      root.key(network == null ? "line" : "network")
          .report(
              "has more than the limit of " + 4L * Switches.MAX_FLOWS + " virtual output queues");
    }
    String complaint =
        network != null && network.credits() ? againstCredits(element, network) : null;
    if (complaint != null) {
      root.key("network").key("flow").report("is credit, which " + complaint);
    }
  }

  private static long flows(SwitchSpec fabric, SwitchSpec element) {
    return fabric.arrangement() instanceof Graph graph
        ? graph.build().elements().stream()
            .mapToLong(each -> (long) each.inputs() * each.outputs())
            .sum()
        : (long) fabric.arrangement().elements() * element.inputs() * element.outputs();
  }

  private static @Nullable String againstCredits(SwitchSpec element, NetworkSpec network) {
    // A shared buffer is split between the stages that it serves.
    long least =
        !element.shared()
            ? 1
            : network.topology().links().stream()
                .collect(
                    Collectors.groupingBy(
                        link -> link.from().element(),
                        Collectors.mapping(Topology.Link::stage, Collectors.toSet())))
                .values()
                .stream()
                .mapToInt(Set::size)
                .max()
                .orElseThrow();
    if (element.buffer() < least) {
      return "needs a buffer of at least "
          + least
          + (least == 1 ? " cell" : " cells")
          + " in each element";
    }
    if (element.units().framed()) {
      return "passes on one cell a slot, but with link.framing a line can carry several; leave out one of the two";
    }
    if (element.reorders()) {
      return "needs to know in which buffer a cell will wait, and a load-balanced element decides that by the slot";
    }
    return element.concentrator() != SwitchSpec.INFINITE
            || !element.admits(SwitchTraits.Admission.Rule.WHEN_FULL)
            || element.discard() != DiscardRule.CELL
            || element.limitsHeadroom()
            || element.pausesDynamically()
        ? "reserves space for each cell before it is sent, so it does not combine with a threshold, concentrator, headroom or discard rule that could drop the cell"
        : null;
  }
}
