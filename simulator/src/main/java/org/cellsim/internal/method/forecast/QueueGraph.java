package org.cellsim.internal.method.forecast;

import java.util.List;
import java.util.stream.Stream;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Every queue that the components declare, with what feeds it and what can serve it: at senders, at
 * inputs, at the outputs of all elements, and behind higher classes.
 */
public final class QueueGraph {
  final SlottedSpec spec;
  final SwitchSpec fabric;

  /** For each kind of queue the busiest first, and then the same as each class sees them. */
  final List<Demand> demands;

  /**
   * Whether the routes were followed. In a very large network only the hosts' links are foreseen.
   */
  private final boolean routed;

  public QueueGraph(SlottedSpec spec) {
    this.spec = spec;
    fabric = spec.fabric();
    // Saturated input queues offer whatever is taken, so they have no load of their own.
    List<TrafficSpec> groups =
        spec.traffic().stream()
            .filter(
                group ->
                    group.hasKnownLoad()
                        && group.load() > 0
                        && !(group.onDemand() && fabric.refills()))
            .toList();
    OutputFeeds found = new OutputFeeds(fabric, groups);
    routed = found.routed;
    demands = new DeclaredQueues(fabric).of(groups, found);
  }

  private QueueGraph(SlottedSpec spec, boolean routed, List<Demand> demands) {
    this.routed = routed;
    this.spec = spec;
    this.demands = demands;
    fabric = spec.fabric();
  }

  public boolean isRouted() {
    return routed;
  }

  public SlottedSpec system() {
    return spec;
  }

  /** Returns the graph as some classes see it, which are given as bits. */
  public QueueGraph seenBy(int classes) {
    return new QueueGraph(
        spec,
        routed,
        demands.stream()
            .filter(
                demand -> demand.trafficClass() >= 0 && (classes >> demand.trafficClass() & 1) == 1)
            .toList());
  }

  /**
   * Some outputs that are fed alike, and at which cells can meet.
   *
   * @param steepness about the logarithm of the factor by which one more cell in such a queue is
   *     less likely
   */
  public record Risk(List<Integer> outputs, double steepness) {}

  /**
   * Returns the outputs whose queues can grow. Those of a network have the numbers of their links,
   * if the routes are known.
   */
  public List<Risk> risks() {
    return ofAllClasses()
        .filter(demand -> demand.isOutput() && demand.canCollide())
        .map(
            demand ->
                new Risk(
                    demand.ports(),
                    2
                        * Math.max(0, demand.rate() - demand.load())
                        / Math.max(1e-9, demand.variance())))
        .toList();
  }

  /** Returns the outputs, in sets that are fed alike. */
  public List<List<Integer>> alikeOutputs() {
    return ofAllClasses().filter(Demand::isOutput).map(Demand::ports).toList();
  }

  Stream<Demand> ofAllClasses() {
    return demands.stream().filter(demand -> demand.trafficClass() < 0);
  }

  /**
   * Tells whether it has every queue with its true load, and the elements are alike, and cells only
   * move on to later stages.
   */
  boolean followsAllLinks() {
    return fabric.network() == null
        || (routed
            && !spec.multicasts()
            && fabric.layout().isLayered()
            && !fabric.layout().routesChange()
            && !fabric.isMixed());
  }

  /**
   * Tells whether every load is stated, and neither a bucket nor a component of a user's has a say.
   */
  boolean isKnown() {
    return spec.traffic().stream().allMatch(TrafficSpec::hasKnownLoad)
        && !fabric.hasPlugin()
        && !spec.polices();
  }

  /** Tells whether some queue is offered more than it can send. */
  public boolean overloadsAny() {
    return ofAllClasses().anyMatch(demand -> demand.load() > demand.rate());
  }

  /** Returns the least load that may tip a busy queue over, or be starved by it; else 1. */
  public double thinnestFlow() {
    boolean unknown =
        spec.saturated() || !spec.traffic().stream().allMatch(TrafficSpec::hasKnownLoad);
    return demands.stream()
        .filter(demand -> unknown || demand.load() > demand.rate() / 2)
        .flatMap(demand -> demand.feeds().stream())
        .mapToDouble(feed -> Math.min(feed.load(), feed.group().load()))
        .min()
        .orElse(1);
  }
}
