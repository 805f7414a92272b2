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
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.Graph;
import org.cellsim.internal.spec.QueueKind;
import org.cellsim.internal.spec.QueueKind.Side;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Topology;
import org.cellsim.internal.spec.TrafficSpec;

/** Lists the queues that the components of a system declare, with what feeds each. */
record DeclaredQueues(SwitchSpec fabric) {

  /** What sets queues apart. */
  private record Likeness(
      List<Feed> feeds, int stage, boolean merges, boolean thinned, double rate) {}

  /** Returns them for all cells together, and then as each class sees them. */
  List<Demand> of(List<TrafficSpec> groups, OutputFeeds found) {
    List<SwitchSpec> owners = fabric.isMixed() ? fabric.kinds() : List.of(fabric);
    List<Demand> all = new ArrayList<>();
    groups.forEach(
        group -> group.rules().buckets().forEach(bucket -> all.add(ofBucket(group, bucket))));
    if (fabric.sendersWait()) {
      atInputs(fabric, QueueKind.OF_SENDER, groups, input -> true).forEach(all::add);
    }
    for (int each = 0; each < owners.size(); each++) {
      SwitchSpec owner = owners.get(each);
      int number = each;
      IntPredicate owns = element -> fabric.layout().variants().kindOf(element) == number;
      for (QueueKind kind : owner.traits().declared()) {
        (kind.side() == Side.OUTPUT
                ? atOutputs(owner, kind, found, owns)
                : atInputs(owner, kind, groups, host -> isAttached(host, owns)))
            .forEach(all::add);
      }
    }
    return Stream.concat(all.stream(), all.stream().flatMap(this::byClass)).toList();
  }

  /**
   * The tokens that a bucket lacks rise and fall like a queue that its source feeds. A shaper's has
   * no limit, since the waiting cells add to it.
   */
  private Demand ofBucket(TrafficSpec group, Bucket bucket) {
    boolean shapes = bucket.action() == Bucket.Action.SHAPE;
    double line =
        Math.min(
            (group.hasPackets() && !group.sendsSingleCells()
                    ? bucket.rate()
                    : bucket.sustainedRate())
                * group.line().weight(),
            shapes ? group.line().turns().share() : Double.POSITIVE_INFINITY);
    Feed whole = new Feed(group, 1, 1, 1, 1);
    return new Demand(
        fabric,
        new QueueKind(
            Side.SENDER,
            QueueKind.Sending.ALWAYS,
            line,
            shapes ? Double.POSITIVE_INFINITY : bucket.burst(),
            0),
        (shapes ? "the shaper" : "the bucket") + " at input " + group.inputs().get(0),
        group.inputs(),
        0,
        List.of(shapes && group.rules().does(Bucket.Action.DROP) ? whole.behindBuckets() : whole),
        -1,
        line,
        true,
        false);
  }

  /**
   * Tells whether a host has its only link to one of some elements. Where hosts have several, their
   * inputs are not foreseen.
   */
  private boolean isAttached(int host, IntPredicate elements) {
    if (fabric.network() == null) {
      return true;
    }
    Topology topology = fabric.layout().topology();
    return !topology.isMultiHomed() && elements.test(topology.uplinks().get(host).to().element());
  }

  private Stream<Demand> atInputs(
      SwitchSpec owner, QueueKind kind, List<TrafficSpec> groups, IntPredicate owned) {
    List<List<Feed>> feeds =
        Stream.<List<Feed>>generate(ArrayList::new).limit(fabric.inputs()).toList();
    for (TrafficSpec group : groups) {
      // A paused host keeps no backlog of a saturated source.
      if (!(group.onDemand() && fabric.sendersWait())) {
        Feed whole = new Feed(group, 1, 1, 1, 1).behindBuckets();
        group.inputs().stream().filter(owned::test).forEach(input -> feeds.get(input).add(whole));
      }
    }
    double ofFabric = fabric.share(kind, 0);
    String name = kind.side() == Side.SENDER ? "the sender at input " : "input ";
    return nodes(
        owner,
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

  private Stream<Demand> atOutputs(
      SwitchSpec owner, QueueKind kind, OutputFeeds found, IntPredicate owns) {
    if (!found.routed) {
      double[] capacities = fabric.capacities();
      return nodes(
          owner,
          kind,
          found.feeds.size(),
          output ->
              new Likeness(
                  !fabric.isMixed() || isAttached(output, owns)
                      ? found.feeds.get(output)
                      : List.of(),
                  0,
                  true,
                  !fabric.isLone() && fabric.canDrop(),
                  kind.rate() * capacities[output]),
          output -> "output " + output);
    }
    Topology topology = fabric.layout().topology();
    List<Topology.Link> links = topology.outputs();
    double[] rates =
        IntStream.range(0, links.size())
            .mapToDouble(
                output ->
                    fabric.network() == null
                        ? fabric.share(kind, output)
                        : kind.rate() * links.get(output).rate().share())
            .toArray();
    BitSet thinned =
        thinned(
            links,
            output ->
                found.feeds.get(output).stream().mapToDouble(Feed::work).sum() > rates[output]);
    return nodes(
        owner,
        kind,
        links.size(),
        output ->
            new Likeness(
                owns.test(links.get(output).from().element()) ? found.feeds.get(output) : List.of(),
                links.get(output).stage(),
                found.merges(output),
                thinned.get(output),
                rates[output]),
        output -> name(topology, links.get(output)));
  }

  /** Returns the outputs that lie behind an overloaded one. */
  private BitSet thinned(List<Topology.Link> links, IntPredicate overloaded) {
    List<Integer> order =
        IntStream.range(0, links.size())
            .boxed()
            .sorted(Comparator.comparingInt(at -> links.get(at).stage()))
            .toList();
    BitSet behindOverload = new BitSet();
    BitSet thinned = new BitSet();
    // Where stages do not rise along every path, one pass in their order does not reach all.
    int known;
    do {
      known = behindOverload.cardinality();
      for (int output : order) {
        Topology.Link link = links.get(output);
        thinned.set(output, behindOverload.get(link.from().element()));
        if (!link.to().isHost() && (thinned.get(output) || overloaded.test(output))) {
          behindOverload.set(link.to().element());
        }
      }
    } while (!fabric.layout().paths().rising() && behindOverload.cardinality() > known);
    return thinned;
  }

  private String name(Topology topology, Topology.Link link) {
    if (fabric.arrangement() instanceof Graph) {
      return "the link from "
          + Names.shorten(topology.name(link.from()))
          + " to "
          + Names.shorten(topology.name(link.to()));
    }
    return link.to().isHost()
        ? "output " + link.to().number()
        : "output " + link.from().number() + " of " + topology.name(link.from().element());
  }

  /**
   * Gathers the ports that are alike. A group of sources is compared by identity, which is far
   * quicker.
   */
  private static Stream<Demand> nodes(
      SwitchSpec owner,
      QueueKind kind,
      int ports,
      IntFunction<Likeness> likeness,
      IntFunction<String> name) {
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
                  owner,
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
    SwitchSpec owner = all.owner();
    double[] weights =
        owner.servesInOrder() || !owner.settings().choice("service").has("weights")
            ? new double[0]
            : owner.settings().choice("service").numbers("weights");
    return IntStream.range(
            0,
            owner.servesInOrder() || fabric.classes() < 2 || !all.canCollide()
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
}
