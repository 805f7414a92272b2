package org.cellsim.internal.spec;

import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Units;
import org.jspecify.annotations.Nullable;

/**
 * A switch, a line or a network, with its traffic.
 *
 * @param traffic groups, whose cells add where they share an input; an input in no group is silent
 * @param events in order of time
 */
public record SlottedSpec(SwitchSpec fabric, List<TrafficSpec> traffic, List<EventSpec> events)
    implements SystemSpec {
  private static final int SHOWN_FLOWS = 8;

  /** Returns the arrangement of a scenario that has the key {@code line}; else null. */
  public @Nullable Line line() {
    return fabric.arrangement() instanceof Line line ? line : null;
  }

  /** Returns the fewest slots in which a source hears of a delivery; 0 if none listens. */
  public int roundTrip() {
    return allTraffic()
        .mapToInt(group -> group.traits().roundTrip())
        .filter(slots -> slots > 0)
        .min()
        .orElse(0);
  }

  public boolean hasFlows() {
    return allTraffic().anyMatch(TrafficSpec::hasFlows);
  }

  /**
   * Returns the first few inputs that send flows, for which a time series shows a window and a
   * rate.
   */
  public List<Integer> shownFlowInputs() {
    return allTraffic()
        .filter(TrafficSpec::hasFlows)
        .flatMap(
            group ->
                group.flows().list().isEmpty()
                    ? group.inputs().stream()
                    : group.flows().list().stream().map(FlowSpec.Listed::from))
        .distinct()
        .sorted()
        .limit(SHOWN_FLOWS)
        .toList();
  }

  @Override
  public Units units() {
    return fabric.units();
  }

  /** Tells whether each replication draws where some of the cells go. */
  public boolean drawsPatterns() {
    return allTraffic().anyMatch(TrafficSpec::drawsPattern);
  }

  /** Tells whether each replication draws a pattern or a hash, and so is a system of its own. */
  public boolean draws() {
    return drawsPatterns() || fabric.layout().drawsSalt();
  }

  /**
   * Tells whether the hash that a replication draws is of no account, since flows that each have
   * their own keep starting.
   */
  public boolean hashesAnew() {
    return allTraffic().allMatch(group -> group.flowSizes() != null);
  }

  /** Returns it with the patterns and the hash that a seed draws. */
  public SlottedSpec drawn(long seed) {
    return draws()
        ? new SlottedSpec(
            fabric.layout().drawsSalt()
                ? fabric.in(fabric.layout().salted(seed), fabric.traits(), fabric.rates())
                : fabric,
            traffic.stream().map(group -> group.drawn(seed)).toList(),
            events.stream().map(event -> event.drawn(seed)).toList())
        : this;
  }

  public boolean any(Predicate<TrafficSpec> trait) {
    return traffic.stream().anyMatch(trait);
  }

  /** For the analytic models: tells whether any group of sources is of this type. */
  public boolean has(String trafficType) {
    return traffic.stream().anyMatch(group -> group.is(trafficType));
  }

  @Override
  public Stream<TrafficSpec> allTraffic() {
    return Stream.concat(
        traffic.stream(), events.stream().flatMap(event -> event.traffic().stream()));
  }

  @Override
  public boolean scripted() {
    return any(TrafficSpec::ends) || !events.isEmpty();
  }

  @Override
  public boolean countsSlots() {
    return true;
  }

  @Override
  public int outputs() {
    return fabric.outputs();
  }

  @Override
  public double serviceRate() {
    return IntStream.range(0, fabric.rates().slowOutputs() ? fabric.outputs() : 1)
            .mapToDouble(output -> fabric.rates().output(output).share())
            .max()
            .orElseThrow()
        / allTraffic().mapToDouble(group -> group.line().weight()).min().orElse(1);
  }

  @Override
  public double mostHeld() {
    return fabric.infinite() || fabric.holdsMore() ? Double.POSITIVE_INFINITY : fabric.buffer();
  }

  /** An output that sends in order, and never stops, sends a full buffer in as many slots. */
  @Override
  public double longestDelay() {
    boolean steady =
        fabric.isLone()
            && fabric.queues(SwitchTraits.Queues.AT_OUTPUTS)
            && fabric.servesInOrder()
            && fabric.hasPlainLines()
            && events.isEmpty();
    return steady ? mostHeld() : Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean canLose() {
    return fabric.canDrop();
  }

  @Override
  public boolean pauses() {
    return fabric.sendersWait();
  }

  @Override
  public boolean reorders() {
    return fabric.reorders() || (multicasts() && fabric.reordersMulticast());
  }

  @Override
  public boolean favoursClasses() {
    return fabric.favoursClasses();
  }

  @Override
  public boolean ranksClasses() {
    return fabric.classes() > 1
        && !fabric.servesInOrder()
        && !fabric.settings().choice("service").has("weights")
        && !fabric.pauses()
        && !fabric.isMixed()
        && !fabric.layout().credits();
  }

  @Override
  public boolean holdsPassingCells() {
    return fabric.timing() != Timing.SAME_SLOT;
  }

  /**
   * Returns the longest time in which a policy, a source, or so many pause signals react to the
   * queues.
   */
  public double reaction(int pauses) {
    return Math.max(
        Math.max(
            fabric.kinds().stream()
                .map(kind -> kind.traits().admission())
                .mapToDouble(
                    policy ->
                        policy.memory()
                            * (policy.sight() == SwitchTraits.Admission.Sight.DISTANT_PAST
                                ? fabric.rates().longestTurn()
                                : 1))
                .max()
                .orElseThrow(),
            fabric.hasFlowControl() ? (double) pauses * (double) fabric.signalDelay() : 0),
        allTraffic().mapToInt(group -> group.traits().roundTrip()).max().orElse(0));
  }

  /**
   * Tells whether cells belong to packets. Those of a source that sends none are then packets by
   * themselves.
   */
  public boolean usesPackets() {
    return measuresPackets() || allTraffic().anyMatch(TrafficSpec::hasPackets);
  }

  /**
   * Tells whether cells have tickets. Hosts that police or copy cells know them by those, even
   * where there are no packets.
   */
  public boolean hasTickets() {
    return measuresPackets() || hasHostRules();
  }

  /** Tells whether packets must be followed; else any are single cells, and are counted as such. */
  public boolean measuresPackets() {
    return fabric.packetRules().discards()
        || fabric.marks()
        || units().framed()
        || allTraffic().anyMatch(group -> group.hasPackets() && !group.sendsSingleCells());
  }

  /** Tells whether some input starts with more than one source. */
  public boolean sharesInputs() {
    return traffic.size() > 1
        && traffic.stream().flatMap(group -> group.inputs().stream()).distinct().count()
            < traffic.stream().mapToLong(group -> group.inputs().size()).sum();
  }

  /** Returns the outputs that the events stop for good. */
  public BitSet stoppedAtEnd() {
    BitSet stopped = new BitSet();
    for (EventSpec event : events) {
      event.stop().forEach(stopped::set);
      event.resume().forEach(stopped::clear);
    }
    return stopped;
  }

  /**
   * The places are the elements or else the ports, then any outputs behind a crossbar, and then any
   * senders.
   */
  @Override
  public Place place(int index) {
    int ports = fabric.losesAtInputs() ? fabric.inputs() : fabric.outputs();
    int inside =
        fabric.isLone()
            ? ports + (fabric.queuesBehindFabric() ? fabric.outputs() : 0)
            : fabric.arrangement().elements();
    if (index >= inside) {
      // By Little's law, the waits at a sender are the cells that it held.
      return new Place(
          "the sender at input " + (index - inside),
          new MetricPath(Scope.INPUT, index - inside, Metric.SENDER_DELAY),
          true,
          true);
    }
    boolean unlimited = fabric.infinite() || fabric.pauses() || !fabric.isLone() || index >= ports;
    if (!fabric.isLone()) {
      return new Place(
          fabric.layout().topology().name(index),
          new MetricPath(Scope.ELEMENT, index, Metric.OCCUPANCY),
          false,
          unlimited);
    }
    int inputs = fabric.queuesAtInputs() ? fabric.inputs() : 0;
    // With queues behind the fabric, a port's cells wait in two places.
    MetricPath held =
        fabric.queuesBehindFabric()
            ? null
            : new MetricPath(inputs > 0 ? Scope.INPUT : Scope.OUTPUT, index, Metric.OCCUPANCY);
    return new Place(
        index < inputs ? "input " + index : "output " + (index - inputs), held, false, unlimited);
  }
}
