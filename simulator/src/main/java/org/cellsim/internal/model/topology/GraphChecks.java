package org.cellsim.internal.model.topology;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.model.switches.Switches;
import org.cellsim.internal.spec.Cabling;
import org.jgrapht.alg.util.UnionFind;

/** What a graph must keep to as a whole. */
final class GraphChecks {
  static final int MOST_ELEMENTS = 1 << 16;

  // The routing table has at most an entry for each element and site, and each site is searched
  // over all links.
  private static final long MOST_ROUTES = 1 << 25;
  private static final long MOST_STEPS = 1L << 30;

  private GraphChecks() {}

  /** Returns, for each host, what a function makes of the elements that it is attached to. */
  private static List<Set<Integer>> attachments(Cabling cabling, IntUnaryOperator ofElement) {
    List<Set<Integer>> all =
        Stream.<Set<Integer>>generate(HashSet::new).limit(cabling.hosts().size()).toList();
    cabling.cables().stream()
        .filter(cable -> Math.min(cable.from(), cable.to()) < all.size())
        .forEach(
            cable ->
                all.get(Math.min(cable.from(), cable.to()))
                    .add(ofElement.applyAsInt(Math.max(cable.from(), cable.to()))));
    return all;
  }

  /** Returns two hosts without a path between them, if there are any. Hosts pass no cells on. */
  static Optional<List<Integer>> cutOff(Cabling cabling) {
    int hosts = cabling.hosts().size();
    UnionFind<Integer> parts =
        new UnionFind<>(
            IntStream.range(hosts, cabling.nodes()).boxed().collect(Collectors.toSet()));
    cabling.cables().stream()
        .filter(cable -> Math.min(cable.from(), cable.to()) >= hosts)
        .forEach(cable -> parts.union(cable.from(), cable.to()));
    List<Set<Integer>> reach = attachments(cabling, parts::find);
    Map<Set<Integer>, Integer> seen = new LinkedHashMap<>();
    for (int host = 0; host < hosts; host++) {
      if (seen.putIfAbsent(reach.get(host), host) == null) {
        for (Map.Entry<Set<Integer>, Integer> other : seen.entrySet()) {
          if (Collections.disjoint(other.getKey(), reach.get(host))) {
            return Optional.of(
                List.of(other.getValue() == host && hosts > 1 ? 1 : other.getValue(), host));
          }
        }
      }
    }
    return Optional.empty();
  }

  /** Returns the limit that a graph is beyond, as the end of a sentence, if there is one. */
  static Optional<String> tooLarge(Cabling cabling) {
    int[] degrees = cabling.degrees();
    long sites = attachments(cabling, element -> element).stream().distinct().count();
    int elements = cabling.elements().size();
    int links = cabling.cables().size();
    if (elements > MOST_ELEMENTS || links > Networks.MOST_LINKS) {
      return Optional.of(MOST_ELEMENTS + " elements or " + Networks.MOST_LINKS + " links");
    }
    if (Arrays.stream(degrees).anyMatch(ports -> ports > Switches.MAX_PORTS)) {
      return Optional.of(Switches.MAX_PORTS + " links at one node");
    }
    if (sites * elements > MOST_ROUTES) {
      return Optional.of(
          MOST_ROUTES
              + " routes: it has "
              + elements
              + " elements, and hosts in "
              + sites
              + " places");
    }
    return Optional.of(
            MOST_STEPS
                + " steps to find its routes: it has "
                + links
                + " links, and hosts in "
                + sites
                + " places")
        .filter(limit -> sites * links > MOST_STEPS);
  }
}
