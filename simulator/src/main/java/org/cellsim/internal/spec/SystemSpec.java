package org.cellsim.internal.spec;

import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Units;
import org.jspecify.annotations.Nullable;

/** What a point simulates. The defaults are those of a system in continuous time. */
public sealed interface SystemSpec permits SlottedSpec, QueueSpec, RouteSpec {
  /** Returns what its numbers stand for. */
  Units units();

  /** Tells whether time passes in slots, so that a mean over time is a count of events too. */
  default boolean countsSlots() {
    return false;
  }

  /** Returns what messages call its time. */
  default String timeUnit() {
    return countsSlots() ? "slots" : "units of time";
  }

  /** Returns the key for the length of its run. */
  default String lengthKey() {
    return countsSlots() ? "run.slots" : "run.duration";
  }

  /** Returns the groups of sources at the start, and those after each event. */
  default Stream<TrafficSpec> allTraffic() {
    return Stream.empty();
  }

  /** Returns the most cells that a source sends in one go, on average. */
  default double burst() {
    return allTraffic().mapToDouble(TrafficSpec::burst).max().orElse(1);
  }

  default boolean saturated() {
    return allTraffic().anyMatch(TrafficSpec::onDemand);
  }

  /** Tells whether a trace or events make the run a story of its own, not a steady state. */
  default boolean scripted() {
    return false;
  }

  /** Returns what its throughput is counted per. */
  default int outputs() {
    return 1;
  }

  /**
   * Returns the cells or customers that a busy queue sends in a unit of time; 0 if they differ in
   * size.
   */
  default double serviceRate() {
    return 0;
  }

  /** Returns the most that its occupancy can be. */
  default double mostHeld() {
    return Double.POSITIVE_INFINITY;
  }

  /** Returns the longest delay that there can be. */
  default double longestDelay() {
    return Double.POSITIVE_INFINITY;
  }

  default boolean canLose() {
    return Double.isFinite(mostHeld());
  }

  /** Tells whether there is any room to wait for service. */
  default boolean canWait() {
    return true;
  }

  /** Tells whether a cell can overtake another of its flow and class. */
  default boolean reorders() {
    return false;
  }

  /** Tells whether some classes are served or kept otherwise than others. */
  default boolean favoursClasses() {
    return false;
  }

  /** Tells whether senders can be told to wait. */
  default boolean pauses() {
    return false;
  }

  default boolean polices() {
    return allTraffic().anyMatch(group -> group.rules().polices());
  }

  default boolean shapes() {
    return allTraffic().anyMatch(group -> group.rules().does(Bucket.Action.SHAPE));
  }

  default boolean multicasts() {
    return allTraffic().anyMatch(group -> group.rules().multicasts());
  }

  default boolean hasHostRules() {
    return allTraffic().anyMatch(group -> group.rules().any());
  }

  /** Tells whether a class waits for no lower one. */
  default boolean ranksClasses() {
    return false;
  }

  /** Tells whether a cell that never waits still takes space for a slot. */
  default boolean holdsPassingCells() {
    return false;
  }

  /** Returns a place where cells queue, by its index among a sample's backlogs. */
  default Place place(int index) {
    return new Place("the system", null, false, !canLose());
  }

  /**
   * A place whose backlog is measured.
   *
   * @param held a metric whose numerator is the time that cells have spent there; null if there is
   *     none
   * @param unlimited whether its backlog can grow without bound
   */
  record Place(String name, @Nullable MetricPath held, boolean sender, boolean unlimited) {}
}
