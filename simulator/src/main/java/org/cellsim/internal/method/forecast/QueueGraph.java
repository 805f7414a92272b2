package org.cellsim.internal.method.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.spec.QueueKind;
import org.cellsim.internal.spec.QueueKind.Side;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Topology;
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

  /** What sets queues apart. */
  private record Likeness(
      List<Feed> feeds, int stage, boolean merges, boolean thinned, double rate) {}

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
    List<Demand> all =
        fabric.declared().stream()
            .flatMap(
                kind ->
                    kind.side() == Side.OUTPUT ? atOutputs(kind, groups) : atInputs(kind, groups))
            .toList();
    demands = Stream.concat(all.stream(), all.stream().flatMap(this::byClass)).toList();
  }

  private QueueGraph(SlottedSpec spec, List<Demand> demands) {
    this.spec = spec;
    this.demands = demands;
    fabric = spec.fabric();
  }

  public SlottedSpec system() {
    return spec;
  }

  /** Returns the graph as some classes see it, which are given as bits. */
  public QueueGraph seenBy(int classes) {
    return new QueueGraph(
        spec,
        demands.stream()
            .filter(
                demand -> demand.trafficClass() >= 0 && (classes >> demand.trafficClass() & 1) == 1)
            .toList());
  }

  private Stream<Demand> atInputs(QueueKind kind, List<TrafficSpec> groups) {
    List<List<Feed>> feeds =
        Stream.<List<Feed>>generate(ArrayList::new).limit(fabric.inputs()).toList();
    for (TrafficSpec group : groups) {
      // A paused host keeps no backlog of a saturated source.
      if (!(group.onDemand() && fabric.pauses())) {
        Feed whole = new Feed(group, 1, 1, 1, 1);
        group.inputs().forEach(input -> feeds.get(input).add(whole));
      }
    }
    double ofFabric = fabric.share(kind, 0);
    String name = kind.side() == Side.SENDER ? "the sender at input " : "input ";
    return nodes(
        kind,
        feeds.size(),
        input ->
            new Likeness(
                feeds.get(input),
                0,
                true,
                false,
                kind.side() == Side.INPUT ? ofFabric : fabric.share(kind, input)),
        input -> name + input);
  }

  private Stream<Demand> atOutputs(QueueKind kind, List<TrafficSpec> groups) {
    OutputFeeds found = new OutputFeeds(fabric, groups);
    if (!found.routed) {
      return nodes(
          kind,
          found.feeds.size(),
          output ->
              new Likeness(
                  found.feeds.get(output),
                  0,
                  true,
                  !fabric.isLone() && fabric.canDrop(),
                  fabric.share(kind, output)),
          output -> "output " + output);
    }
    Topology topology = fabric.layout().topology();
    List<Topology.Link> links = topology.outputs();
    BitSet behindOverload = new BitSet();
    BitSet thinned = new BitSet();
    for (int output :
        IntStream.range(0, links.size())
            .boxed()
            .sorted(Comparator.comparingInt(at -> links.get(at).stage()))
            .toList()) {
      Topology.Link link = links.get(output);
      thinned.set(output, behindOverload.get(link.from().element()));
      if (!link.to().isExit()
          && (thinned.get(output)
              || found.feeds.get(output).stream().mapToDouble(Feed::work).sum()
                  > fabric.share(kind, output))) {
        behindOverload.set(link.to().element());
      }
    }
    return nodes(
        kind,
        links.size(),
        output ->
            new Likeness(
                found.feeds.get(output),
                links.get(output).stage(),
                found.merges(output),
                thinned.get(output),
                fabric.share(kind, output)),
        output -> {
          Topology.Link link = links.get(output);
          return link.to().isExit()
              ? "output " + link.to().number()
              : "output " + link.from().number() + " of " + topology.name(link.from().element());
        });
  }

  /**
   * Gathers the ports that are alike. A group of sources is compared by identity, which is far
   * quicker.
   */
  private static Stream<Demand> nodes(
      QueueKind kind, int ports, IntFunction<Likeness> likeness, IntFunction<String> name) {
    IdentityHashMap<TrafficSpec, Integer> numbers = new IdentityHashMap<>();
    Map<List<Object>, List<Integer>> alike = new LinkedHashMap<>();
    for (int port = 0; port < ports; port++) {
      Likeness own = likeness.apply(port);
      List<Object> key =
          new ArrayList<>(List.of(own.stage(), own.merges(), own.thinned(), own.rate()));
      own.feeds()
          .forEach(
              feed ->
                  key.addAll(
                      List.of(
                          numbers.computeIfAbsent(feed.group(), group -> numbers.size()),
                          feed.sources(),
                          feed.share(),
                          feed.squares(),
                          feed.split())));
      if (!own.feeds().isEmpty()) {
        alike.computeIfAbsent(key, unseen -> new ArrayList<>()).add(port);
      }
    }
    return alike.values().stream()
        .map(
            same -> {
              Likeness own = likeness.apply(same.get(0));
              return new Demand(
                  kind,
                  name.apply(same.get(0)),
                  same,
                  own.stage(),
                  own.feeds(),
                  -1,
                  own.rate(),
                  own.merges(),
                  own.thinned());
            })
        .sorted(
            Comparator.comparingDouble(demand -> -Math.rint(demand.load() / demand.rate() * 1e9)));
  }

  /**
   * Under strict priority a class waits for those above it. Under weights it is sure of its share.
   */
  private Stream<Demand> byClass(Demand all) {
    double[] weights =
        fabric.servesInOrder() || !fabric.settings().choice("service").has("weights")
            ? new double[0]
            : fabric.settings().choice("service").numbers("weights");
    return IntStream.range(
            0,
            fabric.servesInOrder() || fabric.classes() < 2 || !all.canCollide()
                ? 0
                : fabric.classes())
        .mapToObj(
            own ->
                weights.length == 0
                    ? all.seenBy(own, shares -> shares.upTo(own), all.line())
                    : all.seenBy(own, shares -> shares.share(own), fairShare(all, weights, own)))
        .filter(view -> !view.feeds().isEmpty());
  }

  /**
   * Returns what a class would get if it always had cells. The others take their share, or their
   * load if that is less.
   */
  private double fairShare(Demand all, double[] weights, int own) {
    double[] loads =
        IntStream.range(0, fabric.classes())
            .mapToDouble(each -> all.seenBy(each, shares -> shares.share(each), 1).work())
            .toArray();
    double left = all.line();
    double weight = Arrays.stream(weights, 0, loads.length).sum();
    for (int other :
        IntStream.range(0, loads.length)
            .filter(each -> each != own)
            .boxed()
            .sorted(Comparator.comparingDouble(each -> loads[each] / weights[each]))
            .toList()) {
      left -= Math.min(loads[other], left * weights[other] / weight);
      weight -= weights[other];
    }
    return left;
  }

  /** Returns the outputs of a single switch, in sets that are fed alike. */
  public List<List<Integer>> alikeOutputs() {
    return ofAllClasses().filter(Demand::isOutput).map(Demand::ports).toList();
  }

  Stream<Demand> ofAllClasses() {
    return demands.stream().filter(demand -> demand.trafficClass() < 0);
  }

  /** Tells whether every load is stated, and no component of a user's has a say. */
  boolean isKnown() {
    return spec.traffic().stream().allMatch(TrafficSpec::hasKnownLoad) && !fabric.hasPlugin();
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
