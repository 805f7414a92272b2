package org.cellsim.internal.scenario;

import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.model.network.Networks;
import org.cellsim.internal.model.switches.Switches;
import org.cellsim.internal.model.switches.parts.Overtaking;
import org.cellsim.internal.spec.DiscardRule;
import org.cellsim.internal.spec.Line;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.jspecify.annotations.Nullable;

/** Makes a network of a switch, and refuses what its elements cannot do together. */
final class NetworkReader {
  private NetworkReader() {}

  /** Takes an element with the hosts as its ports, and the checked keys of the network. */
  static SwitchSpec around(SwitchSpec element, Choice keys) {
    NetworkSpec network =
        new NetworkSpec(
            Networks.arrangement(keys),
            keys.text("routing").equals("per-flow")
                ? NetworkSpec.PathRule.BY_DESTINATION
                : NetworkSpec.PathRule.PER_CELL,
            keys.text("flow").equals("credit"),
            keys.whole("latency"),
            element.traits());
    return element.in(
        network,
        new SwitchTraits(
            SwitchTraits.Queues.IN_NETWORK,
            element.traits().admission(),
            element.traits().arbitration(),
            element.traits().declared()));
  }

  /** Takes one hop, and the checked keys of the line. */
  static SwitchSpec line(SwitchSpec hop, Choice keys) {
    Line line =
        new Line(keys.whole("hops"), Math.min(hop.inputs(), keys.whole("through")), hop.inputs());
    return hop.in(NetworkSpec.plain(line, hop.traits()), hop.traits());
  }

  static void check(SlottedSpec spec, Place root) {
    SwitchSpec fabric = spec.fabric();
    NetworkSpec network = fabric.network();
    String discard = fabric.storesPackets() ? "forwarding" : "discard";
    if (fabric.reorders()
        && (long) fabric.inputs() * fabric.outputs() * Math.max(1, fabric.classes())
            > Overtaking.MOST_FLOWS) {
      root.key(network == null ? "switch" : "network")
          .report(
              "has more than "
                  + Overtaking.MOST_FLOWS
                  + " flows and classes, which is the limit where cells can overtake"
                  + (network == null ? "" : "; use per-flow routing"));
    }
    if (fabric.reorders()
        && fabric.discard() != DiscardRule.CELL
        && (!fabric.isLone() || fabric.discard() == DiscardRule.WHOLE_PACKET)) {
      root.key("switch")
          .key(discard)
          .report(
              "needs the cells of a packet to keep to one path"
                  + (network != null && network.sprays() ? "; use per-flow routing" : ""));
    }
    SwitchSpec element = fabric.element();
    if (fabric.units().framed()
        && !element.shared()
        && !element.queues(SwitchTraits.Queues.AT_OUTPUTS)) {
      root.key("link")
          .key("framing")
          .report(
              "needs an output-buffered or a shared-buffer switch, since a crossbar moves whole cells");
    }
    if (!fabric.isLone()
        && fabric.discard() == DiscardRule.WHOLE_PACKET
        && (element.concentrator() != SwitchSpec.INFINITE
            || element.shared()
            || element.limitsHeadroom())) {
      root.key("switch")
          .key(discard)
          .report(
              "cannot reserve space in the next element for cells that a shared buffer, a concentrator or a full headroom may drop on their way; use "
                  + (fabric.storesPackets() ? "output buffers" : "early-packet"));
    }
    if (element.queuesByFlow()
        && (long) fabric.arrangement().elements() * element.inputs() * element.outputs()
            > 4L * Switches.MAX_FLOWS) {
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

  private static @Nullable String againstCredits(SwitchSpec element, NetworkSpec network) {
    int least = element.shared() && network.topology().isTree() ? 2 : 1;
    if (element.buffer() < least) {
      return "needs a buffer of at least "
          + least
          + (least == 1 ? " cell" : " cells")
          + " in each element";
    }
    if (element.units().framed()) {
      return "hands on one cell a slot, but with link.framing a line can carry several";
    }
    if (element.reorders()) {
      return "needs to know in which buffer a cell will wait, and a load-balanced element decides that by the slot";
    }
    return element.concentrator() != SwitchSpec.INFINITE
            || !element.admits(SwitchTraits.Admission.Rule.WHEN_FULL)
            || element.discard() != DiscardRule.CELL
            || element.limitsHeadroom()
            || element.pausesDynamically()
        ? "promises a cell its space, so no threshold, concentrator, headroom or discard rule may drop it"
        : null;
  }
}
