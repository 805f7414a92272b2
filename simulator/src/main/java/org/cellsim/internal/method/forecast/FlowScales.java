package org.cellsim.internal.method.forecast;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.method.task.Caveats.Memory;
import org.cellsim.internal.spec.FlowSpec;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.PathRule;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SourceTraits;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.jspecify.annotations.Nullable;

/** What flows add to a system's time scales and to its stability. */
public final class FlowScales {
  /** A run must have room for all but this share of the flows. */
  private static final double SELDOM_SIZES = 1e-4;

  /** A control that averages over its round trips remembers so many. */
  private static final double ROUND_TRIPS = 16;

  /** A window takes about d² / this round trips to spread out by d slots. It is a rule of thumb. */
  private static final double SPREAD_PER_ROUND = 100;

  private final SwitchSpec fabric;
  private final List<TrafficSpec> groups;

  /** Whether random cells can come between those of an endless flow. */
  private final boolean jostled;

  /**
   * The queues under what is offered whatever the senders hear, with flows as even streams of their
   * load; null if no flows keep starting.
   */
  private final @Nullable QueueGraph streams;

  public FlowScales(SlottedSpec spec) {
    fabric = spec.fabric();
    groups = spec.traffic().stream().filter(group -> group.hasFlows() && !group.ends()).toList();
    jostled =
        spec.traffic().stream()
            .anyMatch(
                group ->
                    !group.ends()
                        && !group.fixedPhase()
                        && !(group.hasFlows() && group.flows().count() > 0));
    streams =
        groups.stream().noneMatch(group -> group.flowSizes() != null)
            ? null
            : new QueueGraph(
                new SlottedSpec(
                    fabric,
                    spec.traffic().stream()
                        .map(FlowScales::asStream)
                        .filter(TrafficSpec::hasKnownLoad)
                        .toList(),
                    List.of()));
  }

  private Stream<Demand> offered() {
    return streams == null ? Stream.empty() : streams.ofAllClasses();
  }

  /**
   * Returns the graph of all classes with the load of these flows, or the given one if no flows
   * keep starting.
   */
  QueueGraph asStreams(QueueGraph without) {
    return streams == null ? without : streams;
  }

  /**
   * Returns the most cells that a listed or an endless flow sends between two pauses. Other flows
   * count as 0.
   */
  static double longestRun(SwitchSpec fabric, TrafficSpec group) {
    FlowSpec flows = group.flows();
    double listed = flows.list().stream().mapToDouble(flow -> (double) flow.size()).max().orElse(0);
    return flows.count() > 0
        ? Math.min(
            roundTrip(fabric, group),
            flows.count() * flows.transport().window() * group.packets().mean())
        : listed * group.packets().mean() / flows.packet();
  }

  private static TrafficSpec asStream(TrafficSpec group) {
    return group.flowSizes() == null
        ? group
        : group.as(group.inputs(), SourceTraits.independent(cellsPerSlot(group), true));
  }

  private static double cellsPerSlot(TrafficSpec group) {
    return group.flows().load() * group.line().turns().share();
  }

  /** Returns about the longest round trip of a group's packets that meet no queue. */
  public static double roundTrip(SwitchSpec fabric, TrafficSpec group) {
    NetworkSpec layout = fabric.layout();
    int hops = layout.paths().longest();
    return group.flows().longestRoundTrip()
        + 2 * layout.longestCrossing()
        + group.packets().mean()
            * fabric.rates().longestTurn()
            * (fabric.storesPackets() ? hops + 1 : 1);
  }

  /**
   * Returns why the flows must pile up, or an empty string. They resend what is lost, so no buffer
   * relieves them.
   */
  public String overload() {
    double[] byInput = new double[fabric.inputs()];
    groups.forEach(
        group -> group.inputs().forEach(input -> byInput[input] += group.flows().load()));
    for (int input = 0; input < byInput.length; input++) {
      if (byInput[input] >= 1) {
        return "The flows of input "
            + input
            + " pile up without bound: they offer "
            + Numerals.brief(byInput[input])
            + " times what its line can carry.";
      }
    }
    // A link's load is known only where all flows spread alike, or keep to fixed paths.
    boolean known = !fabric.layout().routesChange() && fabric.layout().rule() != PathRule.ECMP;
    return offered()
        .filter(
            demand ->
                demand.isOutput()
                    && (known
                        || (!fabric.layout().topology().isMultiHomed()
                            && demand.stage() == fabric.arrangement().stages() - 1))
                    && ofFlows(demand) >= demand.rate() * (1 - 1e-12))
        .findFirst()
        .map(
            demand ->
                "The flows for "
                    + demand.name()
                    + " pile up without bound: they offer "
                    + Numerals.brief(ofFlows(demand))
                    + " cells a slot, and it sends at most "
                    + Numerals.brief(demand.rate())
                    + ".")
        .orElse("");
  }

  private double ofFlows(Demand demand) {
    return demand.feeds().stream()
        .filter(
            feed ->
                groups.stream().anyMatch(group -> group.settings().equals(feed.group().settings())))
        .mapToDouble(Feed::load)
        .sum();
  }

  /**
   * Returns the share of its time for which the busiest line is free. Where that is not known, a
   * pilot run finds the rest.
   */
  private double spare() {
    double busiest =
        Math.max(
            groups.stream().mapToDouble(group -> group.flows().load()).max().orElse(0),
            offered()
                .mapToDouble(demand -> demand.load() / demand.rate())
                .filter(load -> load < 1)
                .max()
                .orElse(0));
    return Math.max(1e-6, 1 - busiest);
  }

  /** Returns the slots that a flow takes for each of its cells, if it is alone. */
  private double slotsPerCell(TrafficSpec group) {
    return Math.max(
        fabric.rates().longestTurn(),
        roundTrip(fabric, group) / (group.flows().transport().window() * group.packets().mean()));
  }

  /** Returns the slowest of the ways in which flows and their queues rise and fall. */
  Memory memory() {
    return groups.stream()
        .map(group -> ofWork(group).or(ofControl(group)))
        .reduce(Memory.NONE, Memory::or);
  }

  private Memory ofWork(TrafficSpec group) {
    SizeLaw sizes = group.flowSizes();
    double time =
        sizes == null
            ? 0
            : Math.max(
                    (double) group.flows().period(),
                    sizes.meanByCells() * slotsPerCell(group) / spare() / spare())
                + roundTrip(fabric, group);
    return new Memory(
        time,
        "The number of active flows takes " + Forecast.about(time) + " slots to rise and fall");
  }

  private Memory ofControl(TrafficSpec group) {
    FlowSpec flows = group.flows();
    double roundTrip = roundTrip(fabric, group);
    double time = Math.max(roundTrip, flows.count() > 0 ? flows.transport().memory() : 0);
    if (flows.transport().probes()) {
      // The sawtooth of an endless flow takes half as many round trips as its window has packets.
      double queued =
          fabric.kinds().stream().mapToDouble(FlowScales::fullQueue).max().orElseThrow();
      double rivals =
          Math.max(1, (double) flows.count() * group.inputs().size() / fabric.outputs());
      double turn = fabric.isLone() ? 1 / fabric.rates().output(0).share() : 1;
      double full = roundTrip + queued * Math.max(turn, fabric.rates().longestTurn());
      double window =
          (roundTrip / (fabric.outputs() == 1 ? turn : 1) + queued)
              / group.packets().mean()
              / rivals;
      time = Math.max(ROUND_TRIPS * roundTrip, flows.count() > 0 ? window / 2 * full : 0);
    }
    if (flows.transport().recovery() != FlowSpec.Recovery.TOLD && fabric.canDrop()) {
      time = Math.max(time, flows.transport().leastTimeout(roundTrip));
    }
    return new Memory(
        time,
        "The flows of input "
            + group.inputs().get(0)
            + " take "
            + Forecast.about(time)
            + " slots to speed up and slow down");
  }

  /**
   * Returns the cells at which a queue pushes back; 0 if it never does, which a pilot run shows.
   */
  private static double fullQueue(SwitchSpec kind) {
    if (kind.marks()) {
      return Math.min(kind.buffer(), kind.marksAllFrom());
    }
    return kind.infinite() ? 0 : kind.buffer();
  }

  /** Completion times grow with the sizes, so those must be sampled well. */
  Memory ofSizes() {
    return groups.stream()
        .filter(group -> group.flowSizes() != null)
        .map(
            group -> {
              SizeLaw sizes = requireNonNull(group.flowSizes());
              return new Memory(
                  Math.max(2, sizes.draws())
                      * sizes.mean()
                      / cellsPerSlot(group)
                      / group.inputs().size(),
                  "The flows of input "
                      + group.inputs().get(0)
                      + " average "
                      + Forecast.about(sizes.mean())
                      + " cells, and many must start before their sizes are a fair sample");
            })
        .reduce(Memory.NONE, Memory::or);
  }

  /**
   * Returns the time until even the largest flows complete as often as they start, and endless ones
   * have left their first slow start behind.
   */
  double filling() {
    return groups.stream()
        .mapToDouble(
            group -> {
              SizeLaw sizes = group.flowSizes();
              return sizes == null
                  ? Math.max(2 * ofControl(group).time(), spreading(group))
                  : 2 * sizes.quantile(1 - SELDOM_SIZES) * slotsPerCell(group) / spare();
            })
        .max()
        .orElse(0);
  }

  /**
   * Returns the time in which a fixed window, which first leaves back to back, spreads out over its
   * round trip. Other cells move its packets a little in each round, so the rounds grow with the
   * square of the distance.
   */
  private double spreading(TrafficSpec group) {
    FlowSpec flows = group.flows();
    double roundTrip = roundTrip(fabric, group);
    double window = flows.count() * flows.transport().window() * group.packets().mean();
    double distance = Math.max(0, Math.min(window, roundTrip - window));
    return jostled && flows.count() > 0 && !flows.transport().probes()
        ? roundTrip * distance * distance / SPREAD_PER_ROUND
        : 0;
  }

  /**
   * Returns the waiting that two large flows cause if they meet. Each cell of one waits for the
   * other, or for a full queue.
   */
  double waitingOfMeeting() {
    return groups.stream()
        .filter(group -> group.flowSizes() != null)
        .mapToDouble(
            group -> {
              double large = requireNonNull(group.flowSizes()).large();
              return large
                  * Math.min(large / 2, longestQueue(group))
                  * fabric.rates().longestTurn();
            })
        .max()
        .orElse(0);
  }

  private double longestQueue(TrafficSpec group) {
    FlowSpec.Transport transport = group.flows().transport();
    return Math.min(
        transport.window() * group.packets().mean(),
        fabric.kinds().stream()
            .mapToDouble(
                kind -> kind.marks() && transport.needsMarks() ? fullQueue(kind) : kind.buffer())
            .max()
            .orElseThrow());
  }

  /** Returns the variance of the cells that the flows of one input bring in a slot. */
  double variance() {
    return groups.stream()
        .filter(group -> group.flowSizes() != null)
        .mapToDouble(group -> cellsPerSlot(group) * requireNonNull(group.flowSizes()).meanByCells())
        .sum();
  }
}
