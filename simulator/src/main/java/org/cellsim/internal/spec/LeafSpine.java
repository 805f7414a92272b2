package org.cellsim.internal.spec;

import java.util.ArrayList;
import java.util.List;
import org.cellsim.internal.spec.Cabling.Cable;

/** Leaves, whose first ports have the hosts, and spines that each link them all. */
public record LeafSpine(int leaves, int perLeaf, int spines, int latency) implements Arrangement {
  @Override
  public int hosts() {
    return leaves * perLeaf;
  }

  @Override
  public int elements() {
    return leaves + spines;
  }

  @Override
  public int mostPorts() {
    return Math.max(perLeaf + spines, leaves);
  }

  @Override
  public int stages() {
    return 3;
  }

  @Override
  public Topology build() {
    return cabling(Turns.FULL, Turns.FULL).build();
  }

  /** Returns its links, with these rates for those of the hosts and for the others. */
  public Cabling cabling(Turns ofHosts, Turns ofFabric) {
    List<Cable> cables =
        new ArrayList<>(
            Topology.list(hosts(), host -> new Cable(host, hosts() + host / perLeaf, ofHosts, 0)));
    cables.addAll(
        Topology.list(
            leaves * spines,
            at ->
                new Cable(
                    hosts() + at / spines, hosts() + leaves + at % spines, ofFabric, latency)));
    return new Cabling(
        Cabling.numberedHosts(hosts()),
        Topology.list(elements(), at -> at < leaves ? "leaf " + at : "spine " + (at - leaves)),
        cables);
  }
}
