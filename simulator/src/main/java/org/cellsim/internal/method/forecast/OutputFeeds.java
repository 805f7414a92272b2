package org.cellsim.internal.method.forecast;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.laws.Patterns;
import org.cellsim.internal.spec.Fanout;
import org.cellsim.internal.spec.PathRule;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Topology;
import org.cellsim.internal.spec.Topology.Link;
import org.cellsim.internal.spec.TrafficSpec;

/** Finds what comes to each output, by following every flow along its paths. */
final class OutputFeeds {
  /**
   * In a network that takes more steps, only the exits are foreseen. The pilot run measures the
   * rest.
   */
  private static final double MOST_STEPS = 3e7;

  /** By output: those of all elements if {@link #routed}, and else the exits. */
  final List<List<Feed>> feeds;

  final boolean routed;
  private final SwitchSpec fabric;
  private final int[] origin;
  private final List<Link> links;

  /** By link, the number of its output. */
  private final int[] outputOf;

  OutputFeeds(SwitchSpec fabric, List<TrafficSpec> groups) {
    this.fabric = fabric;
    List<Destinations> patterns =
        groups.stream().map(group -> Patterns.of(group, fabric.outputs())).toList();
    Walk walk = fabric.isLone() ? null : new Walk(fabric.layout());
    // The copies of a multicast cell share links in ways that only fixed paths let one foresee.
    routed =
        walk != null
            && !(fabric.layout().rule().spreads()
                && groups.stream().anyMatch(group -> group.rules().multicasts()))
            && steps(groups, patterns) <= MOST_STEPS;
    links = routed ? fabric.layout().topology().links() : List.of();
    outputOf = new int[links.size()];
    for (int link = 1; link < outputOf.length; link++) {
      outputOf[link] =
          outputOf[link - 1] + (links.get(link).from().equals(links.get(link - 1).from()) ? 0 : 1);
    }
    origin = new int[routed ? fabric.layout().topology().outputs().size() : fabric.outputs()];
    Arrays.fill(origin, routed ? Walk.NOWHERE : Walk.SEVERAL);
    feeds = Stream.<List<Feed>>generate(ArrayList::new).limit(origin.length).toList();
    for (int at = 0; at < groups.size(); at++) {
      // By output: the sources, the share, the squares, and the share times the split.
      double[][] sums = new double[origin.length][4];
      if (routed) {
        route(requireNonNull(walk), groups.get(at), patterns.get(at), sums);
      } else {
        toExits(groups.get(at), patterns.get(at), sums);
      }
      for (int output = 0; output < sums.length; output++) {
        // Rounding must not set apart outputs that are alike.
        double[] sum =
            routed ? Arrays.stream(sums[output]).map(OutputFeeds::rounded).toArray() : sums[output];
        if (sum[0] > 0) {
          feeds
              .get(output)
              .add(
                  new Feed(groups.get(at), (int) sum[0], sum[1], sum[2], sum[3] / sum[1])
                      .behindBuckets());
        }
      }
    }
  }

  /**
   * Tells whether an output's cells come from more than one link, straight from a host, or maybe
   * from a faster link.
   */
  boolean merges(int output) {
    return origin[output] == Walk.SEVERAL || !fabric.rates().inner().isEmpty();
  }

  private void toExits(TrafficSpec group, Destinations pattern, double[][] sums) {
    boolean allAlike =
        pattern.rotated()
            && group.inputs().size() == fabric.inputs()
            && fabric.inputs() == fabric.outputs();
    List<Integer> inputs = pattern.sameForAll() ? List.of(0) : group.inputs();
    for (int output = 0; output < (allAlike ? 1 : sums.length); output++) {
      for (int input : inputs) {
        double share = pattern.probability(input, output);
        add(sums[output], (double) group.inputs().size() / inputs.size(), share, share);
      }
    }
    Arrays.fill(sums, allAlike ? 1 : sums.length, sums.length, sums[0]);
  }

  private static void add(double[] sums, double inputs, double share, double ofSplit) {
    sums[0] += share > 0 ? inputs : 0;
    sums[1] += inputs * share;
    sums[2] += inputs * share * share;
    sums[3] += inputs * ofSplit;
  }

  /**
   * Returns about how much work it is to follow all inputs, from that for the first of each group.
   */
  private double steps(List<TrafficSpec> groups, List<Destinations> patterns) {
    Topology.Hosts hosts = fabric.layout().topology().hosts().get(0);
    Walk trial = new Walk(fabric.layout());
    double steps = 0;
    for (int at = 0; at < groups.size() && steps <= MOST_STEPS; at++) {
      Collection<List<Integer>> sets = alike(groups.get(at), patterns.get(at), hosts);
      if (!sets.isEmpty()) {
        trial.steps = 0;
        trial.follow(
            groups.get(at),
            patterns.get(at),
            hosts,
            sets.iterator().next().get(0),
            fabric.outputs());
        steps += (double) sets.size() * (double) trial.steps;
      }
    }
    return steps;
  }

  /** Returns a group's inputs at some hosts, in sets whose cells take the same ways. */
  private Collection<List<Integer>> alike(
      TrafficSpec group, Destinations pattern, Topology.Hosts hosts) {
    boolean byElement =
        pattern.sameForAll()
            && fabric.layout().rule() != PathRule.BY_SOURCE
            && fabric.layout().rule() != PathRule.ECMP
            && !fabric.layout().topology().isMultiHomed();
    List<Link> uplinks = fabric.layout().topology().uplinks();
    return group.inputs().stream()
        .filter(input -> input >= hosts.firstInput() && input < hosts.firstInput() + hosts.count())
        .collect(
            Collectors.groupingBy(
                input ->
                    byElement
                        ? uplinks.get(hosts.host(input)).to().element()
                        : hosts.firstInput() > 0 ? 0 : input,
                TreeMap::new,
                Collectors.toList()))
        .values();
  }

  private void route(Walk walk, TrafficSpec group, Destinations pattern, double[][] sums) {
    double[] shares = new double[sums.length];
    double[] ofSplit = new double[sums.length];
    for (Topology.Hosts hosts : fabric.layout().topology().hosts()) {
      for (List<Integer> inputs : alike(group, pattern, hosts)) {
        follow(walk, group, pattern, hosts, inputs.get(0));
        for (int link = 0; link < outputOf.length; link++) {
          shares[outputOf[link]] += walk.shares[link];
          ofSplit[outputOf[link]] += walk.ofSplit[link];
        }
        for (int output = 0; output < sums.length; output++) {
          add(sums[output], inputs.size(), shares[output], ofSplit[output]);
          shares[output] = 0;
          ofSplit[output] = 0;
        }
      }
    }
    for (int link = 0; link < outputOf.length; link++) {
      int before = walk.origins[link];
      origin[outputOf[link]] =
          Walk.merged(origin[outputOf[link]], before < 0 ? before : outputOf[before]);
    }
  }

  /**
   * Follows an input. A multicast cell counts once on a link that any of its copies needs, which is
   * too little only where their paths part and meet again.
   */
  private void follow(
      Walk walk, TrafficSpec group, Destinations pattern, Topology.Hosts hosts, int input) {
    Fanout fanout = group.rules().fanout();
    walk.follow(group, pattern, hosts, input, fabric.outputs());
    if (fanout == null || fanout.share() == 0) {
      return;
    }
    double[] ofCopies = walk.shares.clone();
    walk.follow(
        group, Patterns.of(group, fabric.outputs()).with(null), hosts, input, fabric.outputs());
    for (int link = 0; link < ofCopies.length; link++) {
      double unicast = (1 - fanout.share()) * walk.shares[link];
      int behind =
          (int)
              Math.round(
                  (ofCopies[link] - unicast)
                      * fanout.outputs().size()
                      / (fanout.share() * fanout.mean()));
      walk.shares[link] = unicast + fanout.share() * fanout.chanceOfAny(behind);
      walk.ofSplit[link] = walk.shares[link];
    }
  }

  /** Keeps 40 bits. */
  private static double rounded(double value) {
    return Double.longBitsToDouble((Double.doubleToLongBits(value) + (1 << 11)) >> 12 << 12);
  }
}
