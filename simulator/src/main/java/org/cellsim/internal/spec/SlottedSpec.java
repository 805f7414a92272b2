package org.cellsim.internal.spec;

import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Units;
import org.jspecify.annotations.Nullable;

/**
 * A switch and its traffic, or a line of copies of it.
 *
 * @param traffic groups, whose cells add where they share an input; an input in no group is silent
 * @param events in order of time
 */
public record SlottedSpec(
    SwitchSpec fabric, List<TrafficSpec> traffic, List<EventSpec> events, @Nullable Line line)
    implements SystemSpec {
  /**
   * A line of {@code hops} multiplexers. The cells of the first {@code through} inputs go on to the
   * same inputs of the next, in the slot in which they leave. Every other input has a source of its
   * own at each hop, whose cells leave the line after that hop.
   */
  public record Line(int hops, int through) {}

  @Override
  public Units units() {
    return fabric.units();
  }

  public boolean any(Predicate<TrafficSpec> trait) {
    return traffic.stream().anyMatch(trait);
  }

  /** For the analytic models: tells whether any group of sources is of this type. */
  public boolean has(String trafficType) {
    return traffic.stream().anyMatch(group -> group.is(trafficType));
  }

  /** Returns the groups of sources at the start, and those after each event. */
  public Stream<TrafficSpec> allTraffic() {
    return Stream.concat(
        traffic.stream(), events.stream().flatMap(event -> event.traffic().stream()));
  }

  /** Tells whether a trace or events make the run a story of its own, not a steady state. */
  public boolean scripted() {
    return any(TrafficSpec::recorded) || !events.isEmpty();
  }

  /**
   * Tells whether cells belong to packets. Those of a source that sends none are then packets by
   * themselves.
   */
  public boolean usesPackets() {
    return fabric.discard() != DiscardRule.CELL || allTraffic().anyMatch(TrafficSpec::hasPackets);
  }

  /** Tells whether packets must be followed; else any are single cells, and are counted as such. */
  public boolean tracksPackets() {
    return fabric.discard() != DiscardRule.CELL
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

  /** Names a place where cells queue, by its index among a sample's backlogs. */
  public String placeName(int index) {
    if (line != null) {
      return "hop " + index;
    }
    NetworkSpec network = fabric.network();
    if (network != null) {
      return network.topology().name(index);
    }
    int inside =
        (fabric.losesAtInputs() ? fabric.inputs() : fabric.outputs())
            + (fabric.speedup() > 1 ? fabric.outputs() : 0);
    if (index >= inside) {
      return "the sender at input " + (index - inside);
    }
    int inputs = fabric.queuesAtInputs() ? fabric.inputs() : 0;
    return index < inputs ? "input " + index : "output " + (index - inputs);
  }
}
