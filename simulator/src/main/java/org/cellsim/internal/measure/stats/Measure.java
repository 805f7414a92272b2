package org.cellsim.internal.measure.stats;

import java.io.Serializable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.Scope;

/** The name of one row of ratios in a sample. */
public sealed interface Measure extends Serializable {

  /** Returns its name in a journal. */
  String key();

  default boolean ofSeries() {
    return this == Auxiliary.HELD
        || this == Auxiliary.WINDOWS
        || this == Auxiliary.RATES
        || (this instanceof Mean mean && mean.scope() == Scope.SERIES);
  }

  /** Tells whether this is that metric, in any scope. */
  default boolean is(Metric metric) {
    return this instanceof Mean mean && mean.metric() == metric;
  }

  /** Tells whether this grows with the queues, so that it has no value under overload. */
  default boolean ofQueues() {
    return !(this instanceof Mean mean) || mean.metric().kind() == Metric.Kind.AMOUNT;
  }

  default boolean isLoss() {
    return this instanceof Mean mean && mean.metric().isLoss();
  }

  default boolean ofPackets() {
    return this instanceof Mean mean
        ? mean.metric().ofPackets()
        : this instanceof Probabilities law && law.variable() == Variable.PACKET_DELAY;
  }

  default boolean ofFlows() {
    return this instanceof Mean mean
        ? mean.metric().ofFlows()
        : this instanceof Probabilities law
            && (law.variable() == Variable.COMPLETION || law.variable() == Variable.SLOWDOWN);
  }

  /** Tells whether this is a metric in that scope. */
  default boolean in(Scope scope) {
    return this instanceof Mean mean && mean.scope() == scope;
  }

  static Measure of(Metric metric) {
    return new Mean(Scope.WHOLE, metric);
  }

  /** Returns all that a sample can hold. */
  static Stream<Measure> counted() {
    return Stream.of(
            Stream.of(Scope.values())
                .flatMap(
                    scope -> Stream.of(Metric.values()).map(metric -> new Mean(scope, metric))),
            Stream.of(Variable.values())
                .flatMap(variable -> IntStream.range(-1, ClassShares.MOST).mapToObj(variable::law)),
            Stream.of(Auxiliary.values()))
        .<Measure>flatMap(kind -> kind);
  }

  /** A metric, with a ratio for each port, flow or sample of its scope. */
  record Mean(Scope scope, Metric metric) implements Measure {
    @Override
    public String key() {
      return switch (scope) {
        case WHOLE -> metric.key();
        case INPUT -> "input." + metric.key();
        case OUTPUT -> "output." + metric.key();
        case CLASS -> "class." + metric.key();
        case STAGE -> "stage." + metric.key();
        case ELEMENT -> "element." + metric.key();
        case LINK -> "link." + metric.key();
        case SIZE -> "size." + metric.key();
        case FLOW -> "flow." + metric.key();
        case SERIES -> "series." + metric.key();
      };
    }
  }

  /**
   * For each value of a variable, the probability of it, or else of any {@code above} it; of one
   * class, or with -1 of all.
   */
  record Probabilities(Variable variable, boolean above, int trafficClass) implements Measure {
    @Override
    public String key() {
      return (above ? "above.law." : "law.") + name();
    }

    /** Returns its name in results. */
    public String name() {
      return (trafficClass < 0 ? "" : "classes[" + trafficClass + "].") + variable.key();
    }

    public Probabilities tail() {
      return new Probabilities(variable, true, trafficClass);
    }
  }

  /** What has a distribution. */
  enum Variable {
    DELAY("delay"),
    PACKET_DELAY("packetDelay"),
    COMPLETION("completion"),
    /** Counted in steps of {@link #SLOWDOWN_STEP}. */
    SLOWDOWN("slowdown"),
    OCCUPANCY("occupancy"),
    OCCUPANCY_AT_ARRIVALS("occupancyAtArrivals"),
    OCCUPANCY_AT_DEPARTURES("occupancyAtDepartures");

    public static final double SLOWDOWN_STEP = 0.01;

    private final String key;

    Variable(String key) {
      this.key = key;
    }

    public String key() {
      return key;
    }

    /** Returns the law that a percentile is of. */
    public static Probabilities lawOf(MetricPath percentile) {
      return valueOf(percentile.metric().name())
          .law(percentile.scope() == Scope.CLASS ? percentile.port() : -1);
    }

    public Probabilities law() {
      return law(-1);
    }

    public Probabilities law(int trafficClass) {
      return new Probabilities(this, false, trafficClass);
    }
  }

  /** Rows that get no interval of their own. */
  enum Auxiliary implements Measure {
    /** The cells held for each output at each sample of the time series. */
    HELD("series.held"),
    /** Likewise the window and the rate of each flow that is shown. */
    WINDOWS("series.windows"),
    RATES("series.rates"),
    /** The growth of the backlog at each place where cells queue. */
    BACKLOG("backlog"),
    /**
     * For each splitting run, by how much its plain path saw long queues more often than the
     * others.
     */
    DISAGREEMENT("paths.disagreement");

    private final String key;

    Auxiliary(String key) {
      this.key = key;
    }

    @Override
    public String key() {
      return key;
    }
  }
}
