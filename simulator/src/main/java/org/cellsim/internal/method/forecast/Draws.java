package org.cellsim.internal.method.forecast;

import java.util.Collections;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.method.task.Caveats.Clusters;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.laws.Patterns;
import org.cellsim.internal.spec.DiscardRule;
import org.cellsim.internal.spec.Graph;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.Topology;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * What it means for trust that each replication draws its own permutation, or its own hash for
 * ECMP. Time scales and stability are those of the worst draw that a search finds. A replication is
 * then one trial, so the run may have missed a whole kind of them.
 */
public final class Draws {
  private static final int MOST_DRAWS = 200;
  private static final double MOST_STEPS = 2e7;

  /** With so many draws for each entry of a list, hardly any entry is missed. */
  private static final double DRAWS_TO_SEE = 4;

  private Draws() {}

  /**
   * Returns the system under the draw that loads some queue the most; itself if it draws nothing.
   */
  public static SlottedSpec worst(SlottedSpec spec) {
    if (!matter(spec)) {
      return spec.drawn(0);
    }
    SwitchSpec fabric = spec.fabric();
    double steps =
        (double) fabric.inputs()
            * fabric.arrangement().elements()
            * fabric.arrangement().mostPorts();
    double[] loads =
        IntStream.range(0, (int) Math.max(2, Math.min(MOST_DRAWS, MOST_STEPS / steps)))
            .mapToDouble(seed -> highestLoad(new QueueGraph(spec.drawn(seed))))
            .toArray();
    return spec.drawn(
        IntStream.range(0, loads.length)
            .boxed()
            .max(Comparator.comparingDouble(seed -> loads[seed]))
            .orElseThrow());
  }

  /**
   * Returns about the cells that a queue loses in a slot, if it has its even share of any shared
   * buffer.
   */
  private static double lost(Demand demand) {
    SwitchSpec owner = demand.owner().element();
    double room =
        owner.shared()
            ? Math.min(demand.room(), (double) owner.buffer() / owner.outputs())
            : demand.room();
    return demand.canCollide()
        ? Math.min(
            demand.load(),
            new BrownianQueue(demand.load() - demand.rate(), demand.variance(), room).overflow())
        : 0;
  }

  private static double highestLoad(QueueGraph graph) {
    return graph
        .ofAllClasses()
        .filter(demand -> demand.isOutput() && demand.canCollide())
        .mapToDouble(demand -> demand.load() / demand.rate())
        .max()
        .orElse(0);
  }

  /**
   * Tells whether draws can give different results. They cannot where each output has one input to
   * itself, and all are alike.
   */
  private static boolean matter(SlottedSpec spec) {
    SwitchSpec fabric = spec.fabric();
    return (spec.drawsPatterns() || (spec.draws() && !spec.hashesAnew()))
        && !(fabric.isLone()
            && fabric.rates().inputsKeepUp()
            && !fabric.rates().outputsLag()
            && !fabric.hasPaths()
            && !fabric.hasPlugin()
            && fabric.inputs() == fabric.outputs()
            && !spec.scripted()
            && spec.allTraffic()
                .allMatch(
                    group ->
                        group.drawsPattern()
                            && group.outputs().isEmpty()
                            && group.inputs().size() == fabric.inputs()));
  }

  /**
   * Tells whether each replication draws anything that it then keeps: paths, a permutation, or what
   * its endless flows are like.
   */
  public static boolean keepsAnyForAReplication(SlottedSpec spec) {
    return spec.draws()
        || ofEndlessFlows(spec)
        || endless(spec).anyMatch(group -> spread(group) > 0);
  }

  /**
   * Tells whether the phases that a replication draws can decide which inputs lose their packets.
   * Packets of one size that come back to back keep their phase for ever.
   */
  public static boolean favourSomeInputs(SlottedSpec spec) {
    return spec.canLose()
        && (spec.fabric().knowsPackets()
            || spec.fabric().kinds().stream().anyMatch(kind -> kind.discard() != DiscardRule.CELL))
        && spec.allTraffic()
            .anyMatch(
                group ->
                    group.hasPackets()
                        && group.packets().isFixed()
                        && (group.onDemand() || group.load() >= group.line().turns().share()));
  }

  private static Stream<TrafficSpec> endless(SlottedSpec spec) {
    return spec.allTraffic().filter(group -> group.hasFlows() && group.flows().count() > 0);
  }

  private static boolean ofEndlessFlows(SlottedSpec spec) {
    return endless(spec)
        .anyMatch(
            group ->
                group.classes().isRandom()
                    || !Patterns.of(group, spec.fabric().outputs()).leavesNoChoice(group.inputs()));
  }

  /**
   * Returns the share of its rate that a flow can lose by drawing the longest round trip, and not
   * the shortest.
   */
  private static double spread(TrafficSpec group) {
    return 1
        - (double) Collections.min(group.flows().roundTrips()) / group.flows().longestRoundTrip();
  }

  /**
   * Returns the load of the largest flow that each replication may put on other links; 0 if it
   * draws no paths.
   */
  public static double largestFlow(SlottedSpec spec) {
    return !spec.draws() || (spec.hashesAnew() && !spec.drawsPatterns())
        ? 0
        : spec.drawn(0)
            .allTraffic()
            .mapToDouble(
                group -> {
                  if (!group.hasKnownLoad()) {
                    return 1;
                  }
                  Destinations pattern = Patterns.of(group, spec.fabric().outputs());
                  return group.load()
                      * IntStream.range(0, spec.fabric().outputs())
                          .mapToDouble(output -> pattern.probability(group.inputs().get(0), output))
                          .max()
                          .orElseThrow();
                })
            .max()
            .orElse(0);
  }

  /**
   * Returns clusters that are as large as all that one queue can lose in a replication of so many
   * slots.
   */
  public static Clusters widen(
      Clusters known,
      SlottedSpec spec,
      Supplier<QueueGraph> worst,
      double slots,
      int replications) {
    if (matter(spec) || ofEndlessFlows(spec)) {
      return ofPaths(ofQueues(known, spec, worst.get(), slots), spec, slots);
    }
    double unseen =
        endless(spec)
            .filter(
                group ->
                    (double) replications * group.flows().count() * group.inputs().size()
                        < DRAWS_TO_SEE * group.flows().roundTrips().size())
            .mapToDouble(Draws::spread)
            .max()
            .orElse(0);
    return unseen == 0 ? known : ofQueues(known, spec, worst.get(), unseen * slots);
  }

  /**
   * A draw that the run has missed may send a whole flow over a link that fails, or over a longer
   * one.
   */
  private static Clusters ofPaths(Clusters known, SlottedSpec spec, double slots) {
    NetworkSpec layout = spec.fabric().layout();
    if (!layout.paths().several()) {
      return known;
    }
    double cells = slots * largestFlow(spec);
    IntSummaryStatistics latencies =
        layout.topology().links().stream()
            .filter(link -> !link.to().isHost())
            .mapToInt(Topology.Link::latency)
            .summaryStatistics();
    double detour =
        latencies.getCount() == 0 || !(layout.arrangement() instanceof Graph)
            ? 0
            : latencies.getMax() - latencies.getMin();
    return new Clusters(
        layout.fails() ? Math.max(known.cells(), cells) : known.cells(),
        detour > 0 ? Math.max(known.excursion(), cells) : known.excursion(),
        Math.max(known.waiting(), cells * detour),
        known.episodes());
  }

  private static Clusters ofQueues(
      Clusters known, SlottedSpec spec, QueueGraph worst, double slots) {
    // Where only the hash is drawn, the worst one shows the most that an output queue can lose.
    // Elsewhere a draw that the run has missed may lose all the cells of a queue.
    boolean foreseen =
        !spec.drawsPatterns()
            && !spec.multicasts()
            && spec.fabric().kinds().stream()
                .allMatch(kind -> kind.queues(SwitchTraits.Queues.AT_OUTPUTS) || kind.shared())
            && worst.isRouted()
            && worst.isKnown();
    double cells =
        slots
            * worst
                .ofAllClasses()
                .mapToDouble(foreseen ? Draws::lost : Demand::load)
                .max()
                .orElse(1);
    if (!worst.isKnown()) {
      // Any queue may be full all through a replication.
      return new Clusters(
          Math.max(known.cells(), Math.max(cells, slots)),
          known.excursion(),
          Math.max(known.waiting(), Math.min(slots, spec.fabric().room()) * slots),
          known.episodes());
    }
    double held = highestLoad(worst) < 1 ? known.cells() : Math.min(cells, spec.fabric().room());
    return new Clusters(
        Math.max(known.cells(), cells),
        known.excursion(),
        Math.max(known.waiting(), held * slots),
        known.episodes());
  }
}
