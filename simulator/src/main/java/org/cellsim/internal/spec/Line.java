package org.cellsim.internal.spec;

import java.util.ArrayList;
import java.util.List;
import org.cellsim.internal.spec.Topology.Element;
import org.cellsim.internal.spec.Topology.Link;
import org.cellsim.internal.spec.Topology.Port;

/**
 * Multiplexers in tandem. The cells of the first {@code hosts} inputs are through traffic: they go
 * on to the same inputs of the next hop, in the slot in which they leave. Each hop has cross
 * traffic of its own on the other inputs, which leaves after that hop.
 */
public record Line(int hops, int hosts, int mostPorts) implements Arrangement {
  @Override
  public int elements() {
    return hops;
  }

  @Override
  public int stages() {
    return hops;
  }

  /**
   * Destination 0 is the end of the line, and a through cell takes the link with the number of its
   * input.
   */
  @Override
  public Topology build() {
    List<Link> links = new ArrayList<>();
    List<Topology.Hosts> groups = new ArrayList<>();
    List<Port> entries = new ArrayList<>(Topology.list(hosts, input -> new Port(0, input)));
    groups.add(new Topology.Hosts(0, hosts, 0, 0));
    for (int each = 0; each < hops; each++) {
      int hop = each;
      List<Port> next =
          hop + 1 == hops
              ? List.of(Port.host(0))
              : Topology.list(hosts, input -> new Port(hop + 1, input));
      next.forEach(to -> links.add(new Link(new Port(hop, 0), to, hop, 0)));
      if (hosts < mostPorts) {
        links.add(new Link(new Port(hop, 0), Port.host(1 + hop), hop, 0));
        groups.add(new Topology.Hosts(hosts, mostPorts - hosts, entries.size(), 1 + hop));
        entries.addAll(Topology.list(mostPorts - hosts, at -> new Port(hop, hosts + at)));
      }
    }
    return new Topology(
        Topology.list(hops, hop -> new Element("hop " + hop, hop, mostPorts, 1, 1)),
        links,
        Topology.uplinksTo(entries),
        groups,
        List.of());
  }
}
