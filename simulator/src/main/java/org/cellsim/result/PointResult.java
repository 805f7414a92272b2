package org.cellsim.result;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** The result of one combination of case and sweep values. */
public interface PointResult extends Measures {
  /** Returns the case's label, or an empty string. */
  String label();

  /** Returns the values that the case and sweep set, by path: numbers, strings, lists and maps. */
  Map<String, Object> parameters();

  /** Returns how far the numbers can be used. */
  Status status();

  /** Returns what a reader should know: the overloaded port, too few losses seen, and the like. */
  List<String> messages();

  /** Returns how many replications the estimates rest on. */
  long replications();

  /** Returns the slots (or time) measured per replication. */
  double length();

  /** Returns the slots (or time) cut from the start of each replication. */
  double warmup();

  /** Returns the cell counts. */
  Counts counts();

  /**
   * Returns dropped cells by cause: {@code overflow}, {@code pushed-out}, {@code threshold}, {@code
   * contention}, {@code concentrator}.
   */
  Map<String, Long> drops();

  /**
   * Returns the laws by name: {@code delay} and {@code occupancy} for a switch or a line; {@code
   * occupancy}, {@code occupancyAtArrivals} and {@code occupancyAtDepartures} for a queue.
   */
  Map<String, Distribution> distributions();

  /**
   * Returns {@code p50}, {@code p90}, {@code p99}, {@code p99.9}, {@code max} and {@code jitter}
   * (the standard deviation) of the delay, over all replications; empty when delay has no value.
   */
  Map<String, Double> delayStatistics();

  /**
   * Returns the metrics of the cells from each input; throughput and occupancy are that input's.
   */
  List<Measures> inputs();

  /**
   * Returns the metrics of the cells for each output; throughput and occupancy are that output's.
   */
  List<Measures> outputs();

  /** Returns every flow that offered a cell, if {@code run.flows} asked for them. */
  List<Flow> flows();

  /**
   * Returns Jain's index of the share of its cells that each input (or flow, if asked for) got
   * through.
   */
  OptionalDouble fairness();

  /** Returns the time series, if {@code run.sample} or events asked for one. */
  List<Snapshot> series();

  /**
   * Returns a metric by path: {@code loss}, {@code outputs[0].loss}, or any percentile such as
   * {@code delay.p99.9}.
   */
  Optional<Estimate> estimate(String path);

  /** The cells from one input to one output. */
  record Flow(int input, int output, Map<String, Estimate> metrics) implements Measures {}

  /**
   * Loss, delay and throughput since the sample before, and occupancy at the end of {@code slot}.
   *
   * @param held the cells held for each output then, averaged over the replications
   */
  record Snapshot(long slot, Map<String, Estimate> metrics, List<Double> held)
      implements Measures {}

  /**
   * Returns how often a sender, or one of its classes, was told to wait, over all measured windows.
   */
  default long pauses() {
    return 0;
  }

  /**
   * Returns the metrics of each class; none if the scenario has no classes. Their throughputs and
   * occupancies add up to those of the whole.
   */
  default List<Measures> classes() {
    return List.of();
  }

  /**
   * Returns the metrics of each stage of a network, with throughput and occupancy per output; none
   * for a switch.
   */
  default List<Measures> stages() {
    return List.of();
  }

  /**
   * Returns each direction of each link of a network, in the order of the paths {@code links[0]}
   * and so on; none for a switch.
   */
  default List<Link> links() {
    return List.of();
  }

  /** Returns the earliest deadlock that any run of this point has met. */
  default Optional<Deadlock> deadlock() {
    return Optional.empty();
  }

  /**
   * Returns the {@code completion} and {@code slowdown} of the flows in each range of sizes that
   * has any.
   */
  default List<SizeRange> bySize() {
    return List.of();
  }

  /**
   * Returns the flows {@code started}, {@code complete} and {@code unfinished}, and their {@code
   * timeouts}; nothing if there are none.
   */
  default Map<String, Long> flowCounts() {
    return Map.of();
  }

  /**
   * Returns the window and the rate of one flow at each of the first inputs, if there are flows and
   * a time series.
   */
  default List<FlowSeries> flowSeries() {
    return List.of();
  }

  /**
   * One flow of an input at each sample of {@link #series}, averaged over the replications.
   *
   * @param window in packets; for a transport without a window, the packets under way
   * @param rate the cells a slot that it has sent since the sample before
   */
  record FlowSeries(int input, List<Double> window, List<Double> rate) {}

  /** The flows of at least {@code from} and at most {@code to} cells. */
  record SizeRange(long from, long to, Map<String, Estimate> metrics) implements Measures {}

  /** One direction of a link, with its {@code utilization}, {@code loss} and {@code paused}. */
  record Link(String from, String to, Map<String, Estimate> metrics) implements Measures {}

  /**
   * Elements that wait for each other for ever.
   *
   * @param slot the last in which a cell of the cycle moved
   * @param cycle their names; each waits for the next, and the last for the first
   */
  record Deadlock(long slot, List<String> cycle) {}
}
