package org.cellsim.internal.model.network;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cellsim.internal.model.flows.IdealPath;
import org.cellsim.internal.spec.Graph;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.Topology;

/** Finds the path that a flow takes through a switch or a network in which no link has failed. */
final class IdealPaths implements IdealPath.Finder {
  /** The first link of a path, the latency of all its links, and the rate of the slowest. */
  private record Onward(Topology.Link link, int latency, double bottleneck) {}

  private static final Comparator<Onward> QUICKEST =
      Comparator.comparingInt(Onward::latency).thenComparingDouble(path -> -path.bottleneck());

  private final SwitchSpec fabric;

  // By kind of element: the slots that a lone cell stays in it, and whether it stores packets.
  private final int[] passing;
  private final boolean[] stores;

  /** By node and destination. */
  private final Map<Long, Onward> quickest = new HashMap<>();

  IdealPaths(SwitchSpec fabric) {
    this.fabric = fabric;
    List<SwitchSpec> kinds = fabric.kinds();
    passing = kinds.stream().mapToInt(kind -> kind.timing() == Timing.SAME_SLOT ? 0 : 1).toArray();
    stores = new boolean[kinds.size()];
    IntStream.range(0, stores.length)
        .forEach(kind -> stores[kind] = kinds.get(kind).storesPackets());
  }

  @Override
  public IdealPath.Links between(int input, int output, int hash) {
    double line = fabric.rates().input(input).share();
    NetworkSpec layout = fabric.network();
    if (layout == null) {
      double exit = fabric.rates().output(output).share();
      return new IdealPath.Links(
          0,
          line,
          stores[0] ? new double[] {line, exit} : new double[] {Math.min(line, exit)},
          passing[0]);
    }
    Routing routing = Routing.of(layout.arrangement());
    int key = Routing.keyOf(layout, input, output) ^ (layout.rule().isFixed() ? 0 : hash);
    // A flow that spreads has no path of its own, and only in a graph can its paths differ.
    boolean chooses = layout.rule().spreads() && layout.arrangement() instanceof Graph;
    DoubleStream.Builder legs = DoubleStream.builder();
    double slowest = line;
    int latency = 0;
    int added = 0;
    for (int node = layout.arrangement().elements() + input; node >= 0; ) {
      int only = node < layout.arrangement().elements() ? -1 : routing.onlyUplink(node);
      Topology.Link link =
          only < 0 && chooses
              ? quickest(routing, node, output).link()
              : layout
                  .topology()
                  .link(
                      only >= 0
                          ? only
                          : routing.pick(
                              node, routing.way(node, output), key, !layout.rule().isFixed()));
      node = link.to().element();
      latency += link.latency();
      slowest = Math.min(slowest, link.rate().share());
      added += node < 0 ? 0 : passing[layout.variants().kindOf(node)];
      if (node < 0 || stores[layout.variants().kindOf(node)]) {
        legs.add(slowest);
        slowest = 1;
      }
    }
    return new IdealPath.Links(latency, line, legs.build().toArray(), added);
  }

  /**
   * A path may have more hops than the call stack holds, so the nodes that are still open have a
   * stack of their own.
   */
  private Onward quickest(Routing routing, int start, int destination) {
    Deque<Integer> open = new ArrayDeque<>(List.of(start));
    while (!quickest.containsKey(key(start, destination))) {
      int node = open.element();
      int way = routing.way(node, destination);
      List<Topology.Link> links =
          IntStream.range(0, routing.width(way))
              .mapToObj(index -> fabric.layout().topology().link(routing.link(node, way, index)))
              .toList();
      Optional<Topology.Link> unknown =
          links.stream()
              .filter(
                  link ->
                      !link.to().isHost()
                          && !quickest.containsKey(key(link.to().element(), destination)))
              .findFirst();
      if (unknown.isPresent()) {
        open.push(unknown.get().to().element());
      } else {
        quickest.put(
            key(open.pop(), destination),
            links.stream().map(link -> over(link, destination)).min(QUICKEST).orElseThrow());
      }
    }
    return requireNonNull(quickest.get(key(start, destination)));
  }

  private static long key(int node, int destination) {
    return (long) node << Integer.SIZE | destination;
  }

  private Onward over(Topology.Link link, int destination) {
    Onward rest =
        link.to().isHost()
            ? new Onward(link, 0, 1)
            : requireNonNull(quickest.get(key(link.to().element(), destination)));
    return new Onward(
        link, link.latency() + rest.latency(), Math.min(link.rate().share(), rest.bottleneck()));
  }
}
