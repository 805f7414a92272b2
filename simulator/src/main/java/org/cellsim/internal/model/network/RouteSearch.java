package org.cellsim.internal.model.network;

import static java.util.Objects.requireNonNull;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.Topology;
import org.cellsim.internal.spec.Topology.Link;

/**
 * Finds the shortest paths to every site, by a breadth-first search backwards from it. A site is
 * the hosts that are attached to the same elements. A node is an element, or else a host with
 * several links. Hosts pass no cells on.
 */
final class RouteSearch {
  /** The way that has no link. */
  static final int NO_WAY = 0;

  /** By destination. */
  final int[] siteOf;

  /**
   * By destination, where its ways out begin in {@link #exitWays}. It has one for each element of
   * its site.
   */
  final int[] firstExit;

  final int[] exitWays;

  /** By node, with one more entry for the total. */
  final int[] firstLink;

  /**
   * For each node, pairs of a site and the way that leads to it and to the following ones. At the
   * n-th element of a site, that is ~n.
   */
  final int[][] runs;

  final int[] runsLength;

  /** Each way is a count, and so many links, which are counted from their node's first. */
  int[] ways = new int[64];

  private int waysLength = 1;
  private final Map<IntBuffer, Integer> knownWays = new HashMap<>();

  private final Topology topology;
  private final int elements;
  private final boolean complete;

  // By link. The target is -1 unless the link works and leads to an element.
  private final int[] target;
  private final int[] stage;

  /** By element, the nodes that have a link to it. */
  private final int[][] feeders;

  private final boolean[] hasHost;

  // By node, for the search under way: one more than its distance from the site, or 0; its way; and
  // whether cells come there.
  private final int[] distance;
  private final int[] wayOf;
  private final boolean[] used;
  private final int[] reached;

  /** By element, the lowest stage that its way has. */
  private final int[] nextStage;

  private final int[] found;
  private boolean several;
  private int longest;
  private boolean rising = true;

  /**
   * Where no link has failed, a node is never asked about a site that it cannot reach, so that is
   * not noted.
   */
  RouteSearch(Topology topology, BitSet failed) {
    this.topology = topology;
    complete = !failed.isEmpty();
    elements = topology.elements().size();
    int nodes = elements + (topology.isMultiHomed() ? topology.hostCount() : 0);
    firstLink = new int[elements + topology.hostCount() + 1];
    target = new int[topology.linkCount()];
    stage = topology.allLinks().mapToInt(Link::stage).toArray();
    hasHost = new boolean[elements];
    List<Set<Integer>> before =
        Stream.<Set<Integer>>generate(LinkedHashSet::new).limit(elements).toList();
    TreeMap<Integer, Map<Integer, List<Integer>>> exits = new TreeMap<>();
    for (int at = 0; at < target.length; at++) {
      Link link = topology.link(at);
      int node = link.from().isHost() ? elements + link.from().number() : link.from().element();
      firstLink[node + 1] = at + 1;
      target[at] = failed.get(at) ? -1 : link.to().element();
      if (link.to().isHost()) {
        Map<Integer, List<Integer>> own =
            exits.computeIfAbsent(link.to().number(), host -> new TreeMap<>());
        if (!failed.get(at)) {
          own.computeIfAbsent(node, element -> new ArrayList<>()).add(at);
        }
      } else if (target[at] >= 0) {
        hasHost[target[at]] |= node >= elements;
        if (node < nodes) {
          before.get(target[at]).add(node);
        }
      }
    }
    feeders =
        before.stream()
            .map(
                set ->
                    set.stream()
                        .mapToInt(each -> each)
                        .filter(node -> node < elements || degree(node) > 1)
                        .toArray())
            .toArray(int[][]::new);
    runs = new int[nodes][2];
    runsLength = new int[nodes];
    distance = new int[nodes];
    wayOf = new int[nodes];
    used = new boolean[nodes];
    reached = new int[nodes];
    nextStage = new int[nodes];
    found = new int[IntStream.range(0, nodes).map(this::degree).max().orElseThrow()];
    siteOf = new int[exits.lastKey() + 1];
    firstExit = new int[siteOf.length];
    exitWays = new int[exits.values().stream().mapToInt(Map::size).sum()];
    searchAll(exits);
  }

  private int degree(int node) {
    return firstLink[node + 1] - firstLink[node];
  }

  /** Takes each destination's links, by the element that they leave. */
  private void searchAll(Map<Integer, Map<Integer, List<Integer>>> exits) {
    Map<List<Integer>, Integer> sites = new HashMap<>();
    int exit = 0;
    for (Map.Entry<Integer, Map<Integer, List<Integer>>> host : exits.entrySet()) {
      firstExit[host.getKey()] = exit;
      for (Map.Entry<Integer, List<Integer>> own : host.getValue().entrySet()) {
        List<Integer> links = own.getValue();
        IntStream.range(0, links.size())
            .forEach(at -> found[at] = links.get(at) - firstLink[own.getKey()]);
        exitWays[exit++] = way(links.size());
        several |= links.size() > 1;
        nextStage[own.getKey()] = stage[links.get(0)];
      }
      List<Integer> site = List.copyOf(host.getValue().keySet());
      if (sites.putIfAbsent(site, sites.size()) == null) {
        searchFrom(site, sites.size() - 1);
      }
      siteOf[host.getKey()] = requireNonNull(sites.get(site));
    }
  }

  private void searchFrom(List<Integer> ends, int site) {
    int count = 0;
    for (int element : ends) {
      wayOf[element] = ~count;
      distance[element] = 1;
      reached[count++] = element;
    }
    for (int at = 0; at < count; at++) {
      int node = reached[at];
      for (int other = 0; node < elements && other < feeders[node].length; other++) {
        int feeder = feeders[node][other];
        if (distance[feeder] == 0) {
          distance[feeder] = distance[node] + 1;
          reached[count++] = feeder;
        }
      }
      wayOf[node] = distance[node] == 1 ? wayOf[node] : nearer(node);
      note(node, site, wayOf[node]);
    }
    for (int node = 0; complete && node < distance.length; node++) {
      if (distance[node] == 0) {
        note(node, site, NO_WAY);
      }
    }
    for (int at = count - 1; at >= 0; at--) {
      survey(reached[at]);
      distance[reached[at]] = 0;
    }
  }

  /** Returns the way whose links take a cell one step nearer. */
  private int nearer(int node) {
    int count = 0;
    nextStage[node] = Integer.MAX_VALUE;
    for (int link = firstLink[node]; link < firstLink[node + 1]; link++) {
      if (target[link] >= 0 && distance[target[link]] == distance[node] - 1) {
        found[count++] = link - firstLink[node];
        nextStage[node] = Math.min(nextStage[node], stage[link]);
      }
    }
    int last = wayOf[node];
    return last > 0
            && ways[last] == count
            && Arrays.equals(ways, last + 1, last + 1 + count, found, 0, count)
        ? last
        : way(count);
  }

  /** Returns the way of so many links that were just found. */
  private int way(int count) {
    return knownWays.computeIfAbsent(
        IntBuffer.wrap(Arrays.copyOf(found, count)),
        unseen -> {
          if (waysLength + count >= ways.length) {
            ways = Arrays.copyOf(ways, 2 * (waysLength + count));
          }
          ways[waysLength] = count;
          System.arraycopy(found, 0, ways, waysLength + 1, count);
          waysLength += count + 1;
          return waysLength - count - 1;
        });
  }

  private void note(int node, int site, int way) {
    int length = runsLength[node];
    if (length == 0 || runs[node][length - 1] != way) {
      if (length == runs[node].length) {
        runs[node] = Arrays.copyOf(runs[node], 2 * length);
      }
      runs[node][length] = site;
      runs[node][length + 1] = way;
      runsLength[node] += 2;
    }
  }

  /**
   * Updates what is known of all paths, for a node that lies on some host's path. The farthest
   * nodes must come first.
   */
  private void survey(int node) {
    if (node < elements && !used[node] && !hasHost[node]) {
      return;
    }
    used[node] = false;
    longest = Math.max(longest, node < elements ? distance[node] : 0);
    for (int at = 1, way = wayOf[node]; way > 0 && at <= ways[way]; at++) {
      int link = firstLink[node] + ways[way + at];
      used[target[link]] = true;
      several |= at > 1;
      rising &= node >= elements || stage[link] < nextStage[target[link]];
    }
  }

  NetworkSpec.Paths paths() {
    return new NetworkSpec.Paths(several, longest, rising);
  }

  int pathStep(int node) {
    return node < elements ? topology.elements().get(node).pathStep() : 1;
  }
}
