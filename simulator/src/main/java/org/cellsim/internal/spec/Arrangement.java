package org.cellsim.internal.spec;

import java.util.List;

/**
 * How a scenario arranges its elements. This is a small value, so that its size can be checked
 * before its {@link Topology} is built.
 */
public sealed interface Arrangement
    permits Arrangement.Lone, Line, Banyan, LeafSpine, FatTree, Graph {
  int elements();

  /** Returns the inputs of the largest element. */
  int mostPorts();

  /** Returns how many stages its links are in. */
  int stages();

  /** Returns the hosts whose cells are measured. */
  int hosts();

  Topology build();

  /** A single switch: the smallest network. */
  record Lone(int hosts, int outputs) implements Arrangement {
    @Override
    public int elements() {
      return 1;
    }

    @Override
    public int mostPorts() {
      return Math.max(hosts, outputs);
    }

    @Override
    public int stages() {
      return 1;
    }

    @Override
    public Topology build() {
      return Topology.of(
          List.of(new Topology.Element("the switch", 0, hosts, outputs, 1)),
          from -> new Topology.Link(from, Topology.Port.host(from.number()), 0, 0),
          Topology.list(hosts, input -> new Topology.Port(0, input)));
    }
  }
}
