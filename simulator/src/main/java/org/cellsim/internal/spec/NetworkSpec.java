package org.cellsim.internal.spec;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.WeakHashMap;
import org.cellsim.internal.format.schema.Choice;

/**
 * The elements of a scenario, and how cells move between them.
 *
 * @param latency the slots from one element to the next; where links differ, the most
 * @param element the traits of the elements that are as {@code switch} says
 * @param reroute the slots from the failure or the repair of a link until routes change; {@link
 *     #NO_FAILURES} if no link ever fails
 * @param salt that of the hash under ECMP, once a replication has drawn it
 */
public record NetworkSpec(
    Arrangement arrangement,
    PathRule rule,
    Flow flow,
    int latency,
    SwitchTraits element,
    Paths paths,
    Variants variants,
    long reroute,
    OptionalLong salt) {
  public static final long NO_FAILURES = -1;

  /** What becomes of a cell that finds no space in the next element. */
  public enum Flow {
    DROP,
    /** It waits, unless it comes from a host. */
    CREDIT,
    /** It waits, also at its host. */
    CREDIT_FROM_HOSTS
  }

  /**
   * What the shortest paths between the hosts are like.
   *
   * @param several whether some pair of hosts has more than one
   * @param longest the most elements on one
   * @param rising whether the stages rise along each of them, so that no cycle of waits can form
   */
  public record Paths(boolean several, int longest, boolean rising) {}

  /** The keys of some elements that differ from {@code switch}. */
  public record Variant(Choice settings, int buffer, SwitchTraits traits) {}

  /**
   * The elements that differ.
   *
   * @param kinds by element: 0 if it is as {@code switch} says, and else one more than its place in
   *     the list; empty if none differs
   */
  public record Variants(List<Variant> list, List<Integer> kinds) {
    public static final Variants NONE = new Variants(List.of(), List.of());

    public int kindOf(int element) {
      return kinds.isEmpty() ? 0 : kinds.get(element);
    }
  }

  private static final Map<Arrangement, Topology> BUILT =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Returns elements that are joined without a choice of paths, a latency or credits. */
  public static NetworkSpec plain(Arrangement arrangement, SwitchTraits element) {
    return new NetworkSpec(
        arrangement,
        PathRule.BY_SOURCE,
        Flow.DROP,
        0,
        element,
        new Paths(false, arrangement.stages(), true),
        Variants.NONE,
        NO_FAILURES,
        OptionalLong.empty());
  }

  /** Returns the topology of an arrangement, which the points of a sweep share. */
  public static Topology topologyOf(Arrangement arrangement) {
    return BUILT.computeIfAbsent(arrangement, Arrangement::build);
  }

  public Topology topology() {
    return topologyOf(arrangement);
  }

  public boolean credits() {
    return flow != Flow.DROP;
  }

  public boolean hostsWait() {
    return flow == Flow.CREDIT_FROM_HOSTS;
  }

  /** Tells whether an event makes some link fail. */
  public boolean fails() {
    return reroute != NO_FAILURES;
  }

  /** Tells whether chance can decide a cell's path. */
  public boolean drawsPaths() {
    return !rule.isFixed() && (paths.several() || fails());
  }

  /** Tells whether each replication has yet to draw the salt of its hash. */
  public boolean drawsSalt() {
    return rule == PathRule.ECMP && drawsPaths() && salt.isEmpty();
  }

  public NetworkSpec salted(long seed) {
    return new NetworkSpec(
        arrangement, rule, flow, latency, element, paths, variants, reroute, OptionalLong.of(seed));
  }

  /** Tells whether each cell of a packet draws a path of its own. */
  public boolean sprays() {
    return rule == PathRule.PER_CELL && paths.several();
  }

  /** Tells whether the cells of a flow can take different paths. */
  public boolean splitsFlows() {
    return fails() || (rule.spreads() && paths.several());
  }

  /**
   * Tells whether routes depend on what happens in a run, so that the scenario does not tell the
   * loads of the links.
   */
  public boolean routesChange() {
    return fails() || (rule == PathRule.ADAPTIVE && paths.several());
  }

  /** Tells whether the stages rise along every path, all through a run. */
  public boolean isLayered() {
    return paths.rising() && !fails();
  }

  /** Returns the longest latency of a host's link. */
  public int hostLatency() {
    return arrangement instanceof Graph
        ? topology().uplinks().stream().mapToInt(Topology.Link::latency).max().orElse(0)
        : 0;
  }

  /** Returns the longest latency of any link. */
  public int longestLatency() {
    return Math.max(latency, hostLatency());
  }

  /** Returns about the most slots that a cell spends on links. */
  public double longestCrossing() {
    return 2.0 * hostLatency() + (paths().longest() - 1.0) * latency();
  }
}
