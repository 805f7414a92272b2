package org.cellsim.internal.spec;

import java.util.ArrayList;
import java.util.List;
import org.cellsim.internal.spec.Cabling.Cable;

/**
 * The k pods of edge and aggregation switches, and the cores, of Al-Fares, Loukissas and Vahdat
 * (2008).
 *
 * @param perEdge the hosts on each edge switch; with more than k / 2, it is oversubscribed
 */
public record FatTree(int k, int perEdge, int latency) implements Arrangement {
  private int half() {
    return k / 2;
  }

  /** Returns the number of edge switches, and of aggregation switches. */
  private int perTier() {
    return k * half();
  }

  @Override
  public int hosts() {
    return perTier() * perEdge;
  }

  @Override
  public int elements() {
    return 2 * perTier() + half() * half();
  }

  @Override
  public int mostPorts() {
    return Math.max(k, perEdge + half());
  }

  @Override
  public int stages() {
    return 5;
  }

  @Override
  public Topology build() {
    return cabling(Turns.FULL, Turns.FULL).build();
  }

  /** Returns its links, with these rates for those of the hosts and for the others. */
  public Cabling cabling(Turns ofHosts, Turns ofFabric) {
    List<Cable> cables =
        new ArrayList<>(
            Topology.list(hosts(), host -> new Cable(host, hosts() + host / perEdge, ofHosts, 0)));
    int aggregation = hosts() + perTier();
    for (int index = 0; index < perTier(); index++) {
      for (int up = 0; up < half(); up++) {
        cables.add(
            new Cable(
                hosts() + index, aggregation + index / half() * half() + up, ofFabric, latency));
        cables.add(
            new Cable(
                aggregation + index,
                aggregation + perTier() + index % half() * half() + up,
                ofFabric,
                latency));
      }
    }
    List<String> tiers = List.of("edge ", "aggregation ", "core ");
    return new Cabling(
        Cabling.numberedHosts(hosts()),
        Topology.list(elements(), at -> tiers.get(at / perTier()) + at % perTier()),
        cables);
  }
}
