package org.cellsim.internal.model.network;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import org.cellsim.internal.model.cell.Flights;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Visits;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.PathRule;
import org.jspecify.annotations.Nullable;

/**
 * Decides the link by which each cell leaves a host or an element, and knows which links have
 * failed.
 */
final class Router {
  /** From this slot on, routes avoid these links. */
  private record Change(long slot, BitSet failed) {}

  /**
   * Whether a link is chosen only when a cell arrives, since the choice depends on the queues or
   * the routes of that moment.
   */
  final boolean late;

  /** Gives the key of a packet. */
  final IntSupplier packetKeys;

  private final NetworkSpec layout;
  private final Flights flights;
  private final @Nullable Visits visits;
  private final Rng random;
  private final boolean hashed;
  private final boolean drawsForCells;
  private final int elements;
  private final Routing intact;
  private Routing current;
  private final BitSet failed = new BitSet();
  private final Deque<Change> changes = new ArrayDeque<>();

  /** By link, the cells that wait for it. Empty unless routing is adaptive. */
  private final int[] queued;

  Router(NetworkSpec layout, Flights flights, Rng random) {
    this.layout = layout;
    this.flights = flights;
    this.random = random;
    visits = flights.visits;
    late = layout.routesChange();
    hashed = !layout.rule().isFixed();
    elements = layout.arrangement().elements();
    boolean draws =
        layout.drawsPaths() && layout.rule().spreads() && layout.rule() != PathRule.ADAPTIVE;
    drawsForCells = draws && visits == null;
    packetKeys = draws ? () -> (int) random.nextLong() : () -> 0;
    intact = Routing.of(layout.arrangement());
    current = intact;
    queued =
        new int[layout.rule() == PathRule.ADAPTIVE && late ? layout.topology().linkCount() : 0];
  }

  boolean isAdaptive() {
    return queued.length > 0;
  }

  /** Returns the key of a cell that enters. */
  int key(int input, int destination) {
    return drawsForCells ? (int) random.nextLong() : Routing.keyOf(layout, input, destination);
  }

  /** Returns the link by which a cell leaves its host. */
  int uplink(int host, int label) {
    int link = intact.onlyUplink(elements + host);
    if (link < 0) {
      return route(elements + host, label, flights.visit(label));
    }
    if (visits != null) {
      visits.pin(flights.visit(label), link);
    }
    return link;
  }

  /** Returns the link by which a cell leaves a node. The cells of one visit all take the same. */
  int route(int node, int label, int visit) {
    if (visits == null) {
      return choose(node, flights.destination(label), flights.key(label));
    }
    if (visits.link(visit) == Visits.NONE) {
      visits.pin(
          visit,
          choose(
              node,
              flights.destination(label),
              layout.rule().spreads() ? visits.key(visit) : flights.key(label)));
    }
    return visits.link(visit);
  }

  /**
   * The same for a copy of a multicast cell. Where cells may take any path, it prefers a link that
   * another copy takes.
   */
  int routeAlong(int node, int label, IntPredicate taken) {
    int visit = flights.visit(label);
    if (layout.rule().spreads() && (visits == null || visits.link(visit) == Visits.NONE)) {
      int way = current.way(node, flights.destination(label));
      for (int index = 0; index < current.width(way); index++) {
        int link = current.link(node, way, index);
        if (taken.test(link)) {
          if (visits != null) {
            visits.pin(visit, link);
          }
          return link;
        }
      }
    }
    return route(node, label, visit);
  }

  /** Returns the link that a cell is likely to take at a node that it has yet to reach. */
  int guess(int node, int label) {
    return intact.pick(
        node, intact.way(node, flights.destination(label)), flights.key(label), hashed);
  }

  private int choose(int node, int destination, int key) {
    Routing table = current;
    int way = table.way(node, destination);
    // A cell with no path left keeps to its old one, and is lost where that has failed.
    if (table.width(way) == 0) {
      table = intact;
      way = table.way(node, destination);
    }
    return queued.length > 0 ? shortestQueue(table, node, way) : table.pick(node, way, key, hashed);
  }

  private int shortestQueue(Routing table, int node, int way) {
    int best = table.link(node, way, 0);
    for (int index = 1, ties = 1; index < table.width(way); index++) {
      int link = table.link(node, way, index);
      if (queued[link] <= queued[best]) {
        ties = queued[link] < queued[best] ? 1 : ties + 1;
        best = ties == 1 || random.below(ties) == 0 ? link : best;
      }
    }
    return best;
  }

  /** Learns that a cell has joined (1) or left (-1) those that wait for a link of an element. */
  void count(int link, int change) {
    if (queued.length > 0) {
      queued[link] += change;
    }
  }

  boolean anyFailed() {
    return !failed.isEmpty();
  }

  boolean hasFailed(int link) {
    return failed.get(link);
  }

  /** Lets some links fail and others work again. The routes follow later. */
  void change(List<Integer> fail, List<Integer> repair, long slot) {
    fail.forEach(failed::set);
    repair.forEach(failed::clear);
    changes.add(new Change(slot + layout.reroute(), (BitSet) failed.clone()));
  }

  /** Makes the changes of the routes that are due, and returns the slots until the next. */
  long slotsOfRoutes(long slot) {
    while (!changes.isEmpty() && changes.element().slot() <= slot) {
      current = intact.without(changes.remove().failed());
    }
    return changes.isEmpty() ? Long.MAX_VALUE : changes.element().slot() - slot;
  }

  void copyFrom(Router twin) {
    System.arraycopy(twin.queued, 0, queued, 0, queued.length);
    if (layout.fails()) {
      current = twin.current;
      failed.clear();
      failed.or(twin.failed);
      changes.clear();
      changes.addAll(twin.changes);
    }
  }
}
