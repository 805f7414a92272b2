package org.cellsim.internal.model.network;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.spec.Arrangement;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.Topology;

/**
 * The links by which a cell can leave a node, so that it keeps to a shortest path. Together they
 * are a way. A node is an element, or the count of the elements plus the number of a host.
 *
 * <p>The table has a row for each element and a column for each site, which is the hosts that are
 * attached to the same elements. Most sites lie the same way from an element, such as upwards in a
 * tree. So a row lists only a range of them, and one more entry for all the others. Elements with
 * equal rows share one, which keeps the table of a large network in the processor's cache.
 */
public final class Routing {
  private static final Map<Arrangement, Routing> BUILT =
      Collections.synchronizedMap(new WeakHashMap<>());

  // The fields of a node, which stand side by side.
  private static final int FIRST_LISTED = 0;
  private static final int LISTED = 1;
  private static final int ROW = 2;
  private static final int STEP = 3;
  private static final int FIELDS = 4;

  private final Topology topology;
  private final int[] nodes;
  private final int[] rows;

  // As RouteSearch has them.
  private final int[] siteOf;
  private final int[] firstExit;
  private final int[] exitWays;
  private final int[] firstLink;
  private final int[] ways;

  private final NetworkSpec.Paths paths;
  private final Map<BitSet, Routing> afterFailures = new ConcurrentHashMap<>();

  /** Returns the table of an arrangement, which is made only once. */
  public static Routing of(Arrangement arrangement) {
    return BUILT.computeIfAbsent(
        arrangement, same -> new Routing(NetworkSpec.topologyOf(same), new BitSet()));
  }

  private Routing(Topology topology, BitSet failed) {
    this.topology = topology;
    RouteSearch search = new RouteSearch(topology, failed);
    siteOf = search.siteOf;
    firstExit = search.firstExit;
    exitWays = search.exitWays;
    firstLink = search.firstLink;
    ways = search.ways;
    paths = search.paths();
    nodes = new int[FIELDS * search.runs.length];
    Map<IntBuffer, Integer> places = new LinkedHashMap<>();
    int size = 0;
    for (int node = 0; node < search.runs.length; node++) {
      int[] row = row(node, search.runs[node], search.runsLength[node]);
      Integer known = places.putIfAbsent(IntBuffer.wrap(row), size);
      nodes[FIELDS * node + ROW] = known == null ? size : known;
      nodes[FIELDS * node + STEP] = search.pathStep(node);
      size += known == null ? row.length : 0;
    }
    IntBuffer all = IntBuffer.allocate(size);
    places.keySet().forEach(all::put);
    rows = all.array();
  }

  private int[] row(int node, int[] runs, int length) {
    if (length == 0) {
      return new int[] {RouteSearch.NO_WAY};
    }
    // Sites outside the listed range use the last entry, so a first run with the same way is left
    // out.
    int from = length > 2 && runs[1] == runs[length - 1] ? 2 : 0;
    int[] row = new int[runs[length - 2] - runs[from] + 1];
    for (int at = from; at < length; at += 2) {
      Arrays.fill(
          row,
          runs[at] - runs[from],
          at + 2 < length ? runs[at + 2] - runs[from] : row.length,
          runs[at + 1]);
    }
    nodes[FIELDS * node + FIRST_LISTED] = runs[from];
    nodes[FIELDS * node + LISTED] = row.length - 1;
    return row;
  }

  /** Returns the table without some links, which is also made only once. */
  Routing without(BitSet failed) {
    return failed.isEmpty()
        ? this
        : afterFailures.computeIfAbsent(
            (BitSet) failed.clone(), links -> new Routing(topology, links));
  }

  public NetworkSpec.Paths paths() {
    return paths;
  }

  /** Returns the numbers that it holds. */
  public long size() {
    return Stream.of(nodes, rows, siteOf, firstExit, exitWays, firstLink, ways)
        .mapToLong(table -> table.length)
        .sum();
  }

  public int site(int destination) {
    return siteOf[destination];
  }

  /** Returns the only link of a host, or -1 if it has several. */
  public int onlyUplink(int node) {
    return firstLink[node + 1] - firstLink[node] == 1 ? firstLink[node] : -1;
  }

  /** Returns the way from an element, or from a host with several links, to a destination. */
  public int way(int node, int destination) {
    int at = FIELDS * node;
    // A site before the listed ones becomes a large number.
    int place =
        Math.min(
            (siteOf[destination] - nodes[at + FIRST_LISTED]) & Integer.MAX_VALUE,
            nodes[at + LISTED]);
    int way = rows[nodes[at + ROW] + place];
    int isExit = way >> 31;
    return (way & ~isExit) | (exitWays[(firstExit[destination] + ~way) & isExit] & isExit);
  }

  /** Returns how many links a way has. It has none if failures have cut the destination off. */
  public int width(int way) {
    return ways[way];
  }

  /** Returns the number that one of those has in the topology. */
  public int link(int node, int way, int index) {
    return firstLink[node] + ways[way + 1 + index];
  }

  /** Returns the link of a way that a cell's key picks. */
  public int pick(int node, int way, int key, boolean hashed) {
    int width = ways[way];
    return link(
        node,
        way,
        hashed
            ? Bits.below(Bits.hash((long) key << Integer.SIZE | node), width)
            : width == 1 ? 0 : key / nodes[FIELDS * node + STEP] % width);
  }

  /** Returns the key of a flow, under a rule that keeps each flow on one path. */
  public static int keyOf(NetworkSpec layout, int input, int destination) {
    return switch (layout.rule()) {
      case ECMP ->
          Bits.hash(
              0x9E3779B97F4A7C15L * (((long) input << Short.SIZE | destination) + 1)
                  + ((long) Bits.hash(layout.salt().orElse(0) + 1) << Integer.SIZE));
      case BY_SOURCE -> input;
      default -> destination;
    };
  }
}
