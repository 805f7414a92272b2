package org.cellsim.internal.method.forecast;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import java.util.stream.Stream;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.method.task.Caveats.Clusters;
import org.cellsim.internal.method.task.Caveats.Memory;
import org.cellsim.internal.model.traffic.PossibleArrivals;
import org.cellsim.internal.model.traffic.periodic.Periods;
import org.cellsim.internal.spec.Fanout;
import org.cellsim.internal.spec.QueueKind;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * The time scales of a graph of queues and of its sources, from the rates that the scenario states.
 */
public final class TimeScales {
  /** With this, a run needs some 40 bursts of a group of sources, or 5 periods of random phase. */
  public static final double MEMORY_PER_BURST = 1.5;

  private static final double MEMORY_PER_PERIOD = 0.2;

  /** A packet of a flow costs so many plain cells. */
  private static final double COST_OF_FLOWS = 4;

  private final QueueGraph graph;
  private final SlottedSpec spec;
  private final SwitchSpec fabric;

  /** The outputs that need so much of a finite shared buffer that they compete for it; else 1. */
  private final double rivals;

  // The worst over all queues.
  private Memory slowest;
  private double filling;
  private double lostTogether;
  private double excursion;

  public static Forecast of(QueueGraph graph) {
    return new TimeScales(graph).forecast();
  }

  private TimeScales(QueueGraph graph) {
    this.graph = graph;
    spec = graph.spec;
    fabric = graph.fabric;
    double room = fabric.room();
    int outputs = fabric.element().outputs();
    long crowded =
        graph
            .ofAllClasses()
            .filter(
                demand ->
                    demand.isOutput()
                        && (new BrownianQueue(
                                        demand.load() - demand.rate(), demand.variance(), room)
                                    .swing()
                                > room / 4 / outputs
                            || demand.load() > demand.rate()))
            .mapToLong(Demand::count)
            .sum();
    rivals =
        fabric.element().shared() && !fabric.infinite()
            ? Math.max(1, Math.min(outputs, crowded))
            : 1;
    // A policy's average, and a pause's signal, must come round several times.
    slowest =
        spec.traffic().stream()
            .map(group -> ofBursts(group).or(ofDrift(group)))
            .reduce(Memory.NONE, Memory::or)
            .or(
                new Memory(
                    spec.reaction(2),
                    "The switch takes "
                        + Forecast.about(spec.reaction(2))
                        + " slots to react to its queues"));
    graph.demands.stream().filter(Demand::canCollide).forEach(this::follow);
  }

  /** Takes a queue's length for a random walk. */
  private void follow(Demand demand) {
    double load = demand.load();
    // Pause hands an overload on to the senders, and a concentrator of 1 leaves no queue.
    if (demand.isOutput()
        && ((demand.owner().concentrator() == 1 && fabric.hasPlainLines())
            || (fabric.sendersWait() && load >= demand.rate()))) {
      return;
    }
    // A full buffer that knows no classes drops a share of each, so their own loads say little.
    if (demand.trafficClass() >= 0
        && !fabric.infinite()
        && fabric.traits().admission().sight() == SwitchTraits.Admission.Sight.OUTPUTS) {
      return;
    }
    double half = Math.min(1, demand.rate()) / 2;
    double carried = load > half ? demand.concentrated(fabric) : load;
    // Some phases of CBR sources pass a concentrator whole.
    carried = !Double.isNaN(carried) ? carried : load > 2 * half ? load : Math.min(half, load);
    double turn =
        isForeseen(demand.kind()) && demand.kind().sending() == QueueKind.Sending.IN_TURNS
            ? fabric.element().buffers()
            : 1;
    double bound = demand.boundByBuckets();
    double room = Math.min(demand.room(), bound);
    boolean atHost = demand.kind().side() == QueueKind.Side.SENDER;
    BrownianQueue walk =
        new BrownianQueue(
            (carried - demand.rate()) / turn,
            demand.variance() / turn,
            atHost ? room : room / rivals);
    filling =
        Math.max(
            filling,
            ((fabric.infinite() && !atHost) || Double.isInfinite(room)
                    ? 0
                    : walk.filling() + walk.turnover(fabric.hasPlainLines() ? 1 : demand.rate()))
                + busyWithTrains(demand));
    // Where drops further up may lower its load, the walk serves only for the warm-up, and not for
    // the memory.
    boolean shielded =
        demand.thinned()
            || (demand.isPoliced()
                && Double.isInfinite(atHost ? room : bound)
                && load >= 0.95 * demand.rate())
            || (fabric.layout().routesChange() && load >= 0.95 * demand.rate())
            || (!(atHost && demand.kind().sending() == QueueKind.Sending.ALWAYS)
                && fabric.element().queuesAtInputs()
                && !fabric.infinite()
                && fabric.outputs() > 1);
    if (!shielded) {
      slowest =
          slowest.or(
              new Memory(
                  walk.memory(),
                  "At a load of "
                      + Numerals.brief(load)
                      + ", the queue of "
                      + demand.name()
                      + " takes "
                      + Forecast.about(walk.memory())
                      + " slots to rise and fall"));
      lostTogether = Math.max(lostTogether, walk.lostTogether());
      excursion = Math.max(excursion, walk.memory() * Math.min(1, demand.rate()));
    }
  }

  /** Tells whether the walk describes the queues of a kind well enough to need no run. */
  private boolean isForeseen(QueueKind kind) {
    return switch (kind.sending()) {
      case ALWAYS -> true;
      case IN_TURNS ->
          fabric.infinite()
              && fabric.hasPlainLines()
              && spec.traffic().stream().allMatch(TrafficSpec::memoryless);
      case UNKNOWN -> false;
    };
  }

  /**
   * Tells whether the walks describe every queue, so that no pilot run has to measure one. They do
   * not describe queues that share space or feed each other.
   */
  private boolean isComplete() {
    return graph.isKnown()
        && !(spec.multicasts() && fabric.shared())
        && !spec.any(TrafficSpec::paced)
        && !fabric.knowsPackets()
        && fabric.declared().stream().allMatch(this::isForeseen)
        && rivals == 1
        && (fabric.infinite() || !fabric.favoursClasses())
        && fabric.network() == null
        && graph.demands.stream()
            .noneMatch(demand -> demand.thinned() || Double.isNaN(demand.concentrated(fabric)));
  }

  private Forecast forecast() {
    int hops = fabric.layout().paths().longest();
    double latency = fabric.layout().latency();
    double travel =
        (fabric.element().hasPaths() ? fabric.element().buffers() : 0)
            + (spec.holdsPassingCells() ? 1 : 0);
    double turn = fabric.rates().longestTurn();
    boolean anyWait =
        !graph.isKnown()
            || spec.sharesInputs()
            || spec.scripted()
            || hops > 1
            || fabric.hasPaths()
            || !fabric.hasPlainLines()
            || spec.any(group -> group.batches() || group.onDemand())
            || graph.demands.stream().anyMatch(Demand::canCollide);
    double burst =
        spec.allTraffic()
            .filter(group -> group.bursty() || group.hasPackets())
            .mapToDouble(TrafficSpec::burst)
            .max()
            .orElse(1);
    // The copies of a cell meet their fates together.
    double copies =
        spec.allTraffic()
            .map(group -> group.rules().fanout())
            .filter(Objects::nonNull)
            .mapToDouble(Fanout::mean)
            .max()
            .orElse(1);
    double cells = copies * PossibleArrivals.cellsPerSlot(spec);
    FlowScales flows = new FlowScales(spec);
    return new Forecast(
        spec.allTraffic()
            .map(group -> ofSources(group).or(ofSizes(group)))
            .reduce(flows.ofSizes(), Memory::or),
        slowest.or(flows.memory()),
        Periods.of(spec).start()
            + flows.filling()
            + 4 * spec.reaction(2)
            + 2.0 * fabric.layout().hostLatency()
            + hops
                * (filling
                    + latency
                    + (travel + (fabric.storesPackets() ? 2 * spec.burst() : 1)) * turn
                    - 1),
        graph.demands.stream()
                .filter(Demand::isOutput)
                .mapToDouble(Demand::variance)
                .max()
                .orElse(0)
            + flows.variance(),
        new Clusters(
            copies * (new StrayBursts(spec).lostAtOnce(burst) + Math.max(0, lostTogether - 1)),
            copies * excursion,
            anyWait && (fabric.room() > 0 || spec.shapes())
                ? Math.max(
                    Math.max(flows.waitingOfMeeting(), turn * waitingInLongestRun()),
                    copies
                        * turn
                        * fabric.slowestClassTurn()
                        * (fabric.storesPackets() ? burst * burst : 1))
                : 0,
            Episodes.of(flows.asStreams(graph))),
        hops
            * (fabric.network() == null ? 1 : 3)
            * (2
                + (spec.hasFlows() ? COST_OF_FLOWS : 1) * cells
                + (fabric.queuesAtInputs()
                    ? 2.0 * cells + fabric.inputs() / 2.0
                    : fabric.inputs() / 16.0)),
        isComplete());
  }

  /**
   * A random burst that meets the busy period of a trace, or a flow's window, delays all the rest
   * of it.
   */
  private double waitingInLongestRun() {
    return spec.traffic().stream()
        .mapToDouble(
            group ->
                (group.hasFlows()
                        ? FlowScales.longestRun(fabric, group)
                        : group.traits().longestRun())
                    * spec.traffic().stream()
                        .filter(
                            other -> !other.equals(group) && !other.ends() && !other.fixedPhase())
                        .mapToDouble(TrafficSpec::burst)
                        .max()
                        .orElse(0))
        .max()
        .orElse(0);
  }

  /** Returns how long the first trains can keep a queue from its steady rhythm. */
  private static double busyWithTrains(Demand demand) {
    double period =
        demand.feeds().stream()
            .map(Feed::group)
            .filter(TrafficSpec::periodic)
            .mapToDouble(TrafficSpec::period)
            .max()
            .orElse(0);
    double spare = demand.rate() - demand.load();
    return spare > 0 ? Math.min(3 * period, demand.trains() / spare) : 3 * period;
  }

  /** A queue follows the bursts under way, so it remembers for at least as long as they do. */
  private static Memory ofBursts(TrafficSpec group) {
    if (!group.bursty() || group.meanOn() == 1) {
      return Memory.NONE;
    }
    double time = group.meanOn() * group.meanOff() / (group.meanOn() + group.meanOff());
    return new Memory(
        time,
        "The bursts of input "
            + group.inputs().get(0)
            + " last "
            + Forecast.about(group.meanOn())
            + " slots");
  }

  /**
   * A CBR source waits longer after a longer packet, so its given phase takes a random walk. Its
   * first harmonic fades by exp(-2 pi^2 v), where v is the variance that the phase has gained, in
   * periods.
   */
  private Memory ofDrift(TrafficSpec group) {
    int periodic =
        spec.traffic().stream()
            .filter(TrafficSpec::periodic)
            .mapToInt(other -> other.inputs().size())
            .sum();
    if (!group.paced() || !group.fixedPhase() || periodic < 2) {
      return Memory.NONE;
    }
    SizeLaw sizes = group.framed() ? requireNonNull(group.line().sizes()).bytes() : group.packets();
    double train = group.settings().numberOr("train", 1);
    double variancePerTrain = (sizes.meanByCells() / sizes.mean() - 1) / train;
    double time =
        train * group.packets().mean() / group.load() / (2 * Math.PI * Math.PI * variancePerTrain);
    return sizes.isFixed() || !(time > 0 && Double.isFinite(time))
        ? Memory.NONE
        : new Memory(
            time,
            "The packets of input "
                + group.inputs().get(0)
                + " differ in size, so its phase drifts through a period in "
                + Forecast.about(time)
                + " slots");
  }

  /** Waiting grows with the square of a size, so that square must be sampled well. */
  private static Memory ofSizes(TrafficSpec group) {
    return Stream.of(group.traits().packets(), group.bursty() ? group.bursts().lengths() : null)
        .filter(Objects::nonNull)
        .filter(sizes -> group.load() > 0)
        .map(
            sizes ->
                new Memory(
                    sizes.draws() * sizes.mean() / group.load() / group.inputs().size(),
                    "The packets or bursts of input "
                        + group.inputs().get(0)
                        + " average "
                        + Forecast.about(sizes.mean())
                        + " cells, and it takes "
                        + Forecast.about(Math.max(2, 2 * sizes.draws()))
                        + " of them to see how much they vary"))
        .reduce(Memory.NONE, Memory::or);
  }

  private static Memory ofSources(TrafficSpec group) {
    String input = "input " + group.inputs().get(0);
    if (group.randomPhase()) {
      return new Memory(
          MEMORY_PER_PERIOD * group.period(),
          "The period of " + input + " is " + Numerals.brief(group.period()) + " slots");
    }
    if (!group.bursty() || group.meanOn() == 1) {
      return Memory.NONE;
    }
    double cycle = group.meanOn() + group.meanOff();
    return new Memory(
        MEMORY_PER_BURST * cycle / group.inputs().size(),
        "A burst and a silence of " + input + " take " + Forecast.about(cycle) + " slots");
  }
}
