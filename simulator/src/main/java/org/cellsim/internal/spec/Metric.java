package org.cellsim.internal.spec;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Dimension;

/**
 * The metrics. Counting, intervals, targets, tables and export all follow from a declaration here.
 */
public enum Metric {
  LOSS("loss", Count.DROPPED, Count.OFFERED, Kind.PROBABILITY, Unit.SHARE),
  DELAY("delay", Count.DELAY, Count.DELIVERED, Kind.AMOUNT, Unit.TIME),
  THROUGHPUT("throughput", Count.DELIVERED, Count.OUTPUT_TIME, Kind.RATE, Unit.PER_TIME),
  OCCUPANCY("occupancy", Count.HELD, Count.BUFFER_TIME, Kind.AMOUNT, Unit.HELD),
  WAIT("wait", Count.WAIT, Count.DELIVERED, Kind.AMOUNT, Unit.TIME),
  PACKET_LOSS(
      "packetLoss", Count.PACKETS_LOST, Count.PACKETS_OFFERED, Kind.PROBABILITY, Unit.SHARE),
  PACKET_DELAY("packetDelay", Count.PACKET_DELAY, Count.PACKETS_COMPLETE, Kind.AMOUNT, Unit.TIME),
  GOODPUT("goodput", Count.GOOD_CELLS, Count.OUTPUT_TIME, Kind.RATE, Unit.PER_TIME),
  SENDER_DELAY("senderDelay", Count.SENDER_WAIT, Count.SENT, Kind.AMOUNT, Unit.TIME),
  PAUSED("paused", Count.PAUSED, Count.SENDER_TIME, Kind.RATE, Unit.SHARE),
  REORDERED("reordered", Count.REORDERED, Count.DELIVERED, Kind.PROBABILITY, Unit.SHARE),
  UTILIZATION("utilization", Count.BUSY, Count.LINE_TIME, Kind.RATE, Unit.SHARE),
  DATA_RATE("dataRate", Count.DATA, Count.OUTPUT_TIME, Kind.RATE, Unit.DATA_PER_TIME),
  POLICED("policed", Count.POLICED, Count.CHECKED, Kind.PROBABILITY, Unit.SHARE),
  LAST_COPY_DELAY("lastCopyDelay", Count.LAST_COPY_DELAY, Count.ORIGINALS, Kind.AMOUNT, Unit.TIME),
  MARKED("marked", Count.PACKETS_MARKED, Count.PACKETS_OFFERED, Kind.PROBABILITY, Unit.SHARE),
  RETRANSMITTED(
      "retransmitted", Count.RETRANSMISSIONS, Count.TRANSMISSIONS, Kind.PROBABILITY, Unit.SHARE),
  COMPLETION("completion", Count.COMPLETION, Count.FLOWS_COMPLETE, Kind.AMOUNT, Unit.TIME),
  SLOWDOWN("slowdown", Count.SLOWDOWN, Count.FLOWS_COMPLETE, Kind.AMOUNT, Unit.FACTOR);

  /** What decides the form of a metric's interval. */
  public enum Kind {
    PROBABILITY,
    /** Grows with the queues, so it has no value under overload or saturation. */
    AMOUNT,
    RATE
  }

  /**
   * What a metric is counted in, whether the system's are cells and slots or customers and seconds.
   */
  public enum Unit {
    SHARE(Dimension.SHARE),
    FACTOR(Dimension.PLAIN),
    TIME(Dimension.TIME),
    PER_TIME(Dimension.THROUGHPUT),
    DATA_PER_TIME(Dimension.LOAD),
    HELD(Dimension.CELLS);

    private final Dimension dimension;

    Unit(Dimension dimension) {
      this.dimension = dimension;
    }

    public Dimension dimension() {
      return dimension;
    }
  }

  /** Those that every system has, in every scope. */
  public static final List<Metric> COMMON = List.of(LOSS, DELAY, THROUGHPUT, OCCUPANCY);

  public static final List<Metric> OF_LINKS = List.of(UTILIZATION, LOSS, PAUSED);

  public static final List<Metric> OF_SIZES = List.of(COMPLETION, SLOWDOWN);

  public static final List<Metric> WITH_PERCENTILES =
      List.of(DELAY, PACKET_DELAY, COMPLETION, SLOWDOWN);

  private final String key;
  private final Count top;
  private final Count bottom;
  private final Kind kind;
  private final Unit unit;

  Metric(String key, Count top, Count bottom, Kind kind, Unit unit) {
    this.key = key;
    this.top = top;
    this.bottom = bottom;
    this.kind = kind;
    this.unit = unit;
  }

  public static Optional<Metric> named(String key) {
    return Stream.of(values()).filter(metric -> metric.key.equals(key)).findFirst();
  }

  /** Returns the metrics that a kind of system has. */
  public static List<Metric> of(SystemSpec system) {
    return Stream.of(values())
        .filter(
            metric ->
                system instanceof SlottedSpec spec
                    ? metric.appliesTo(spec)
                    : COMMON.contains(metric) || (metric == WAIT && system instanceof QueueSpec))
        .toList();
  }

  private boolean appliesTo(SlottedSpec spec) {
    return switch (this) {
      case LOSS, DELAY, THROUGHPUT, OCCUPANCY -> true;
      case WAIT -> false;
      case PACKET_LOSS, PACKET_DELAY, GOODPUT -> spec.usesPackets();
      case SENDER_DELAY -> spec.pauses() || spec.shapes();
      case PAUSED -> spec.pauses();
      case REORDERED -> spec.fabric().hasPaths();
      case UTILIZATION -> !spec.fabric().hasPlainLines();
      case DATA_RATE -> spec.units().framed();
      case POLICED -> spec.polices();
      case LAST_COPY_DELAY -> spec.multicasts();
      case MARKED -> spec.hasFlows() || spec.fabric().marks();
      case RETRANSMITTED -> spec.hasFlows();
      case COMPLETION, SLOWDOWN ->
          spec.allTraffic().anyMatch(group -> group.hasFlows() && group.flows().count() == 0);
    };
  }

  /**
   * Returns those of one scope. Every port has a utilization, even where it only repeats another
   * metric.
   */
  public static List<Metric> of(SystemSpec system, Scope scope) {
    if (scope == Scope.SIZE) {
      return OF_SIZES;
    }
    if (scope == Scope.LINK) {
      return OF_LINKS;
    }
    return scope == Scope.INPUT || scope == Scope.OUTPUT
        ? Stream.concat(of(system).stream(), Stream.of(UTILIZATION)).distinct().toList()
        : of(system);
  }

  public boolean ofSenders() {
    return bottom == Count.SENT || bottom == Count.SENDER_TIME;
  }

  public boolean ofPackets() {
    return top.compareTo(Count.PACKETS_OFFERED) >= 0 && !ofFlows();
  }

  public boolean ofFlows() {
    return bottom == Count.FLOWS_COMPLETE;
  }

  /** Tells the share of the cells, or of the packets, that is lost. */
  public boolean isLoss() {
    return this == LOSS || this == PACKET_LOSS;
  }

  /** Returns its name in scenarios and results. */
  public String key() {
    return key;
  }

  public Count top() {
    return top;
  }

  public Count bottom() {
    return bottom;
  }

  public Kind kind() {
    return kind;
  }

  public Unit unit() {
    return unit;
  }
}
