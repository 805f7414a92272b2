package org.cellsim.internal.spec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.spec.Cabling.Cable;
import org.cellsim.internal.spec.Topology.Link;
import org.cellsim.internal.spec.Topology.Port;

/**
 * Gives the elements of a {@link Cabling} their tiers and numbers, and its links their ports and
 * stages.
 */
final class Numbering {
  private static final int LARGEST_STEP = 1 << 20;

  private final Cabling cabling;
  private final int hosts;

  // By node: its cables in the order of its ports, its tier (-1 for a host), and its place among
  // the hosts and then the elements.
  private final List<List<Integer>> cablesAt;
  private final int[] tier;
  private final int[] rank;

  /** The nodes of the elements, by their numbers. */
  private final List<Integer> elements = new ArrayList<>();

  /** For each cable, its port at its first end and at its second. */
  private final int[] ports;

  private final int top;

  /** Whether any link joins two elements of one tier. */
  private final boolean lateral;

  Numbering(Cabling cabling) {
    this.cabling = cabling;
    hosts = cabling.hosts().size();
    cablesAt = Topology.list(cabling.nodes(), node -> new ArrayList<>());
    for (int at = 0; at < cabling.cables().size(); at++) {
      cablesAt.get(cable(at).from()).add(at);
      cablesAt.get(cable(at).to()).add(at);
    }
    tier = new int[cabling.nodes()];
    rank = IntStream.range(0, tier.length).toArray();
    findTiers();
    top = tier[elements.get(elements.size() - 1)];
    lateral =
        cabling.cables().stream()
            .anyMatch(cable -> tier[cable.from()] == tier[cable.to()] && tier[cable.from()] <= top);
    ports = new int[2 * cabling.cables().size()];
    IntStream.range(0, tier.length).forEach(this::numberPorts);
  }

  private Cable cable(int number) {
    return cabling.cables().get(number);
  }

  private IntStream neighbours(int node) {
    return cablesAt.get(node).stream().mapToInt(at -> cable(at).otherEnd(node));
  }

  /** The lowest tier is in the order of its hosts, and the others are as they were given. */
  private void findTiers() {
    Arrays.setAll(tier, node -> node < hosts ? -1 : Integer.MAX_VALUE);
    List<Integer> next =
        IntStream.range(0, hosts)
            .flatMap(host -> neighbours(host).sorted())
            .distinct()
            .boxed()
            .toList();
    for (int height = 0; !next.isEmpty(); height++) {
      for (int node : next) {
        tier[node] = height;
        rank[node] = hosts + elements.size();
        elements.add(node);
      }
      next =
          next.stream()
              .flatMapToInt(this::neighbours)
              .filter(node -> tier[node] == Integer.MAX_VALUE)
              .distinct()
              .sorted()
              .boxed()
              .toList();
    }
  }

  private void numberPorts(int node) {
    List<Integer> own = cablesAt.get(node);
    own.sort(Comparator.comparingInt(at -> rank[cable(at).otherEnd(node)]));
    for (int port = 0; port < own.size(); port++) {
      ports[end(own.get(port), node)] = port;
    }
  }

  private int end(int cable, int node) {
    return 2 * cable + (cable(cable).from() == node ? 0 : 1);
  }

  Topology topology() {
    int[] steps = new int[tier.length];
    List<Topology.Element> built = new ArrayList<>();
    for (int node : elements) {
      int below = neighbours(node).findFirst().orElseThrow();
      steps[node] =
          below < hosts
              ? 1
              : (int)
                  Math.min(
                      LARGEST_STEP,
                      steps[below]
                          * neighbours(below).filter(other -> tier[other] > tier[below]).count());
      int count = cablesAt.get(node).size();
      built.add(new Topology.Element(cabling.name(node), tier[node], count, count, steps[node]));
    }
    return new Topology(
        built,
        elements.stream().flatMap(this::linksFrom).toList(),
        IntStream.range(0, hosts).boxed().flatMap(this::linksFrom).toList(),
        List.of(new Topology.Hosts(0, hosts, 0, 0)),
        cabling.hosts());
  }

  private Stream<Link> linksFrom(int node) {
    return cablesAt.get(node).stream()
        .map(
            at -> {
              Cable cable = cable(at);
              int other = cable.otherEnd(node);
              return new Link(
                  port(at, node),
                  port(at, other),
                  stage(tier[node], tier[other]),
                  node == cable.from() ? cable.latency() : cable.latencyBack(),
                  cable.rate());
            });
  }

  private Port port(int cable, int node) {
    return node < hosts ? Port.host(node) : new Port(rank[node] - hosts, ports[end(cable, node)]);
  }

  /** The links that climb come first, then any within a tier, and then those that lead down. */
  private int stage(int from, int to) {
    return to > from ? Math.max(0, from) : to == from ? top : 2 * top - from + (lateral ? 1 : 0);
  }
}
