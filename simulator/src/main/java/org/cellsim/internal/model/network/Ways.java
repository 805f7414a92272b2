package org.cellsim.internal.model.network;

import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.model.flows.IdealPath;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.Topology;

/** Finds the way that a flow takes through a switch or a network in which no link has failed. */
final class Ways implements IdealPath.Ways {
  private final SwitchSpec fabric;

  /** By kind of element: the slots that a lone cell stays in it, and whether it stores packets. */
  private final int[] passing;

  private final boolean[] stores;

  Ways(SwitchSpec fabric) {
    this.fabric = fabric;
    List<SwitchSpec> kinds = fabric.kinds();
    passing = kinds.stream().mapToInt(kind -> kind.timing() == Timing.SAME_SLOT ? 0 : 1).toArray();
    stores = new boolean[kinds.size()];
    IntStream.range(0, stores.length)
        .forEach(kind -> stores[kind] = kinds.get(kind).storesPackets());
  }

  @Override
  public IdealPath.Way between(int input, int output, int hash) {
    double line = fabric.rates().input(input).share();
    NetworkSpec layout = fabric.network();
    if (layout == null) {
      return new IdealPath.Way(
          0,
          line,
          Math.min(line, fabric.rates().output(output).share()),
          passing[0],
          stores[0] ? 1 / line : 0);
    }
    Routing routing = Routing.of(layout.arrangement());
    int key = Routing.keyOf(layout, input, output) ^ (layout.rule().isFixed() ? 0 : hash);
    IdealPath.Way way = new IdealPath.Way(0, line, line, 0, 0);
    for (int node = layout.arrangement().elements() + input; node >= 0; ) {
      int only = node < layout.arrangement().elements() ? -1 : routing.onlyUplink(node);
      Topology.Link link =
          layout
              .topology()
              .link(
                  only >= 0
                      ? only
                      : routing.pick(
                          node, routing.way(node, output), key, !layout.rule().isFixed()));
      node = link.to().element();
      int kind = node < 0 ? -1 : layout.variants().kindOf(node);
      way =
          new IdealPath.Way(
              way.latency() + link.latency(),
              line,
              Math.min(way.bottleneck(), link.rate().share()),
              way.passing() + (kind < 0 ? 0 : passing[kind]),
              way.storing() + (kind >= 0 && stores[kind] ? 1 / link.rate().share() : 0));
    }
    return way;
  }
}
