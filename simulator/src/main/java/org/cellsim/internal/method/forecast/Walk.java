package org.cellsim.internal.method.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cellsim.internal.model.network.Routing;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.PathRule;
import org.cellsim.internal.spec.Topology;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Follows the cells of one input through a network, and adds up the share of them that each link
 * carries.
 */
final class Walk {
  // For one link or element, where its cells come from.
  static final int NOWHERE = -1;
  static final int SEVERAL = -2;

  // By link: that share, and the same times the share of a burst's cells that come there if any do.
  final double[] shares;
  final double[] ofSplit;

  /** By link, the link before it. This is kept from one input to the next. */
  final int[] origins;

  /** The work done so far. */
  long steps;

  private final NetworkSpec layout;
  private final Topology topology;
  private final Routing routing;
  private final int[] targets;

  /** Whether cells spread evenly over the links of a way. Adaptive routing is taken to do so. */
  private final boolean spreads;

  private boolean splitsBursts;

  // Of the last paths that were followed. By element: the share of the cells that come there, and
  // where from.
  private final double[] parts;
  private final int[] from;
  private final List<Integer> reached = new ArrayList<>();
  private final List<Integer> ends = new ArrayList<>();

  /** The links before the last, and the share of the cells on each. */
  private final List<Integer> used = new ArrayList<>();

  private final double[] onLink;

  /** The chance of the destinations that those paths have served. */
  private double served;

  Walk(NetworkSpec layout) {
    this.layout = layout;
    topology = layout.topology();
    routing = Routing.of(layout.arrangement());
    spreads = layout.rule().spreads();
    targets = topology.allLinks().mapToInt(link -> link.to().element()).toArray();
    shares = new double[targets.length];
    ofSplit = new double[targets.length];
    onLink = new double[targets.length];
    origins = new int[targets.length];
    Arrays.fill(origins, NOWHERE);
    parts = new double[topology.elements().size()];
    from = new int[parts.length];
  }

  /** Follows one input of a group of hosts, in place of the last. */
  void follow(
      TrafficSpec group, Destinations pattern, Topology.Hosts hosts, int input, int outputs) {
    Arrays.fill(shares, 0);
    Arrays.fill(ofSplit, 0);
    steps += shares.length + outputs;
    splitsBursts = layout.rule() == PathRule.PER_CELL || !group.hasPackets();
    int site = -1;
    for (int output = 0; output < outputs; output++) {
      double chance = pattern.probability(input, output);
      int destination = hosts.firstDestination() + output;
      if (chance > 0) {
        int key = Routing.keyOf(layout, input, destination);
        // Cells that spread take the same paths to all hosts of a site.
        if (!spreads || routing.site(destination) != site) {
          countUsed();
          findPaths(parts.length + hosts.host(input), destination, key);
          site = routing.site(destination);
        }
        served += chance;
        for (int element : ends) {
          branch(
              element,
              destination,
              key,
              (link, part) -> count(link, chance, parts[element] * part));
        }
      }
    }
    countUsed();
  }

  private interface Branch {
    void take(int link, double part);
  }

  private void branch(int node, int destination, int key, Branch next) {
    int way = routing.way(node, destination);
    int width = spreads ? routing.width(way) : 1;
    for (int index = 0; index < width; index++) {
      int link =
          spreads
              ? routing.link(node, way, index)
              : routing.pick(node, way, key, !layout.rule().isFixed());
      origins[link] = merged(origins[link], node < parts.length ? from[node] : SEVERAL);
      next.take(link, 1.0 / width);
      steps++;
    }
  }

  /**
   * All paths are equally long, so an element has had all its cells by the time that it is looked
   * at.
   */
  private void findPaths(int host, int destination, int key) {
    reached.forEach(element -> parts[element] = 0);
    reached.clear();
    ends.clear();
    if (routing.onlyUplink(host) >= 0) {
      reach(routing.onlyUplink(host), 1, SEVERAL);
    } else {
      branch(host, destination, key, (link, part) -> reach(link, part, SEVERAL));
    }
    for (int at = 0; at < reached.size(); at++) {
      int element = reached.get(at);
      if (targets[routing.link(element, routing.way(element, destination), 0)] < 0) {
        ends.add(element);
        continue;
      }
      branch(
          element,
          destination,
          key,
          (link, part) -> {
            used.add(link);
            onLink[link] = parts[element] * part;
            reach(link, onLink[link], link);
          });
    }
  }

  private void reach(int link, double part, int via) {
    int element = targets[link];
    if (parts[element] == 0) {
      reached.add(element);
      from[element] = NOWHERE;
    }
    parts[element] += part;
    from[element] = merged(from[element], via);
  }

  private void countUsed() {
    for (int link : used) {
      count(link, served, onLink[link]);
    }
    used.clear();
    served = 0;
  }

  private void count(int link, double chance, double part) {
    shares[link] += chance * part;
    ofSplit[link] += chance * part * (splitsBursts ? part : 1);
  }

  static int merged(int known, int via) {
    return known == NOWHERE || known == via ? via : via == NOWHERE ? known : SEVERAL;
  }
}
