package org.cellsim.internal.spec;

import java.util.List;

/**
 * Hosts, elements, and the two-way links between them. A node is a host's number, or that of an
 * element plus the count of the hosts.
 */
public record Cabling(List<String> hosts, List<String> elements, List<Cable> cables) {
  /** A link in both directions, whose latencies may differ. */
  public record Cable(int from, int to, Turns rate, int latency, int latencyBack) {
    public Cable(int from, int to, Turns rate, int latency) {
      this(from, to, rate, latency, latency);
    }

    int otherEnd(int node) {
      return node == from ? to : from;
    }
  }

  /** Returns the names that the hosts of a built-in network have. */
  static List<String> numberedHosts(int count) {
    return Topology.list(count, Topology::hostName);
  }

  public int nodes() {
    return hosts.size() + elements.size();
  }

  public String name(int node) {
    return node < hosts.size() ? hosts.get(node) : elements.get(node - hosts.size());
  }

  /**
   * Returns it as one-way links between numbered ports. The order in which cables are listed has no
   * part in that, so a built-in network that is written out gives the same results. Elements that
   * no host can reach are left out.
   */
  Topology build() {
    return new Numbering(this).topology();
  }

  /** Returns the links at each node. */
  public int[] degrees() {
    int[] degrees = new int[nodes()];
    for (Cable cable : cables) {
      degrees[cable.from()]++;
      degrees[cable.to()]++;
    }
    return degrees;
  }
}
