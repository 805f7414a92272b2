package org.cellsim.internal.run.estimates;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Summary;
import org.cellsim.internal.method.forecast.Draws;
import org.cellsim.internal.method.forecast.FlowScales;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.jspecify.annotations.Nullable;

/**
 * How much one event that a run has missed would add to each figure.
 *
 * @param length what each replication has measured
 */
record MissedEvents(Point point, Caveats.Clusters clusters, Summary summary, double length) {
  /** More passing overloads than this show in the spread between replications. */
  private static final double SEEN_EPISODES = 10;

  /** Returns the cells that it adds to a probability or a rate, or for {@code paused} the slots. */
  double cells(Measure measure) {
    // A drop shortens its queue. A mark or a shaper's wait does not, so those last while the queue
    // is long.
    if (measure.is(Metric.MARKED) || (measure.is(Metric.POLICED) && spec().shapes())) {
      return clusters.cells() + clusters.excursion();
    }
    if (measure.is(Metric.PAUSED)) {
      return Math.max(clusters.cells(), pauseLength());
    }
    if (Stream.of(Scope.INPUT, Scope.FLOW, Scope.CLASS).anyMatch(measure::in)
        && Draws.favourSomeInputs(spec())) {
      return Math.max(clusters.cells(), length);
    }
    boolean rate = measure instanceof Measure.Mean mean && mean.metric().kind() == Metric.Kind.RATE;
    return Math.max(
        clusters.cells(),
        rate
            ? Math.min(
                window(measure),
                largest(group -> group.hasFlows() ? group.flowSizes() : group.traits().packets()))
            : 0);
  }

  /**
   * Returns the cells of a burst that goes to an idle output, or in a higher class, and so waits
   * far less than the others.
   */
  double quick() {
    boolean hasChoice =
        (point.system().outputs() > 1 && !sawEveryPath()) || point.system().favoursClasses();
    return hasChoice && !point.run().rareEvent() ? point.system().burst() : 0;
  }

  /** Tells whether all cells go to one output, and every input that sends has delivered some. */
  private boolean sawEveryPath() {
    List<TrafficSpec> groups = point.system().allTraffic().toList();
    double[] inputs = delays(Scope.INPUT);
    return groups.stream()
        .allMatch(
            group ->
                group.outputs().size() == 1
                    && group.outputs().equals(groups.get(0).outputs())
                    && among(inputs, group.inputs()).getCount() == group.inputs().size());
  }

  private double window(Measure measure) {
    return measure.ofSeries() ? (double) point.run().sample() : length;
  }

  /**
   * Returns the sum of the delays that it adds. The class is -1 unless the figure is that of one.
   */
  double waiting(Measure measure, int trafficClass) {
    double least =
        measure.is(Metric.SENDER_DELAY)
            ? waitingAtHosts()
            : measure.is(Metric.OCCUPANCY) && point.system().holdsPassingCells()
                ? clusters.cells()
                : 0;
    // One sample of a time series holds only a part of a long collision.
    double collision =
        measure.ofSeries()
            ? Math.min(
                clusters.waiting(),
                window(measure)
                    * Math.min(point.system().mostHeld(), Math.sqrt(clusters.waiting())))
            : clusters.waiting();
    return Math.max(
        Math.max(least, collision),
        Math.max(ofEpisodes(measure, trafficClass), ofStrayCells(measure, trafficClass)));
  }

  private double ofEpisodes(Measure measure, int trafficClass) {
    boolean whole =
        Stream.of(Scope.WHOLE, Scope.CLASS, Scope.STAGE, Scope.SERIES).anyMatch(measure::in);
    double measured = window(measure) * (double) summary.replications();
    Map<Integer, Double> byView = new HashMap<>();
    for (Caveats.Episode episode : clusters.episodes()) {
      double expected =
          Math.min(SEEN_EPISODES, episode.rate() * measured * (whole ? episode.queues() : 1));
      // The waiting grows with the square of an episode's length, so a few of them vary widely.
      double waiting = episode.waiting() * Math.min(expected, 1.3 * Math.sqrt(expected));
      byView.merge(episode.trafficClass(), waiting, whole ? Double::sum : Math::max);
    }
    // Under weights a class also meets the overloads of all classes together.
    return trafficClass >= 0 && point.system().ranksClasses()
        ? byView.getOrDefault(trafficClass, 0.0)
        : byView.values().stream().reduce(0.0, Math::max);
  }

  /**
   * An input or a class may now and then send a burst to a far slower output, or in a far slower
   * class. An output may get one from a far slower input.
   */
  private double ofStrayCells(Measure measure, int trafficClass) {
    if (Stream.of(Scope.INPUT, Scope.FLOW, Scope.OUTPUT, Scope.CLASS).noneMatch(measure::in)) {
      return 0;
    }
    double[] inputs = delays(Scope.INPUT);
    double[] outputs = delays(Scope.OUTPUT);
    // Under strict priority, class 0 passes the queues that make an output slow.
    boolean overtakes = trafficClass == 0 && point.system().ranksClasses();
    double longer = 0;
    for (TrafficSpec group : point.system().allTraffic().toList()) {
      DoubleSummaryStatistics from = among(inputs, group.inputs());
      DoubleSummaryStatistics to = among(outputs, group.outputs());

      boolean changesClass = group.classes().isRandom() || group.rules().does(Bucket.Action.TAG);
      if (changesClass && !measure.in(Scope.CLASS)) {
        DoubleSummaryStatistics classes = among(delays(Scope.CLASS), List.of());
        longer = Math.max(longer, classes.getMax() - classes.getMin());
      }
      if (measure.in(Scope.INPUT)) {
        longer = Math.max(longer, to.getMax() - from.getMin());
      } else if (measure.in(Scope.OUTPUT)) {
        longer = Math.max(longer, from.getMax() - to.getMin());
      } else if (trafficClass >= 0 && group.classes().share(trafficClass) > 0 && !overtakes) {
        longer =
            Math.max(
                longer, to.getMax() - among(delays(Scope.CLASS), List.of(trafficClass)).getMin());
      }
    }
    return point.system().burst() * longer;
  }

  private double[] delays(Scope scope) {
    Measure delay = new Measure.Mean(scope, Metric.DELAY);
    return summary.moments().containsKey(delay) ? summary.plain(delay).means() : new double[0];
  }

  /** Sums up the measured values at some places, or at all if none is named. */
  private static DoubleSummaryStatistics among(double[] values, List<Integer> places) {
    return (places.isEmpty()
            ? Arrays.stream(values)
            : places.stream().filter(at -> at < values.length).mapToDouble(at -> values[at]))
        .filter(Double::isFinite)
        .summaryStatistics();
  }

  /** Returns the waiting that one pause causes, or one spell in which a shaper is out of tokens. */
  private double waitingAtHosts() {
    double spell = clusters.cells() * (clusters.cells() + clusters.excursion());
    double shaped =
        spec()
            .allTraffic()
            .flatMapToDouble(
                group ->
                    group.rules().buckets().stream()
                        .filter(bucket -> bucket.action() == Bucket.Action.SHAPE)
                        .mapToDouble(bucket -> spell / bucket.rate()))
            .max()
            .orElse(0);
    return Math.max(shaped, Math.pow(pauseLength(), 2));
  }

  /**
   * Returns about the slots that a pause lasts: its queue must stop rising, and then fall to the
   * lower threshold.
   */
  private double pauseLength() {
    SwitchSpec fabric = spec().fabric();
    double fall =
        fabric.kinds().stream()
            .filter(SwitchSpec::pauses)
            .map(SwitchSpec::pause)
            .mapToDouble(
                pause -> pause.isDynamic() ? pause.offset() : pause.above() - pause.below())
            .max()
            .orElse(0);
    return spec().pauses()
        ? (fall + clusters.cells() + clusters.excursion()) * fabric.rates().longestTurn()
        : 0;
  }

  /**
   * Returns what a timeout, a passing overload, or sharing a link with another flow adds to the
   * completion time or the slowdown of one flow. The range of sizes is -1 unless the figure is that
   * of one.
   */
  double lateness(Measure measure, int range) {
    SwitchSpec fabric = spec().fabric();
    double heldUp =
        spec()
            .allTraffic()
            .filter(TrafficSpec::hasFlows)
            .mapToDouble(
                group -> {
                  double roundTrip = FlowScales.roundTrip(fabric, group);
                  double slots =
                      Math.max(
                          spec().canLose() ? group.flows().transport().leastTimeout(roundTrip) : 1,
                          group.flowSizes() == null
                              ? 0
                              : ofEpisodes(measure, -1) / group.flowSizes().mean());
                  return measure.is(Metric.SLOWDOWN) ? slots / roundTrip : slots;
                })
            .max()
            .orElseThrow();
    double cells =
        Math.min(
            largest(TrafficSpec::flowSizes),
            measure.in(Scope.SIZE) && range >= 0
                ? Math.scalb(2.0, range)
                : Double.POSITIVE_INFINITY);
    return Math.max(
        heldUp,
        measure.is(Metric.SLOWDOWN) ? Math.min(1, cells) : cells * fabric.rates().longestTurn());
  }

  private double largest(Function<TrafficSpec, @Nullable SizeLaw> law) {
    return point
        .system()
        .allTraffic()
        .map(law)
        .filter(Objects::nonNull)
        .mapToDouble(SizeLaw::large)
        .max()
        .orElse(0);
  }

  private SlottedSpec spec() {
    return (SlottedSpec) point.system();
  }
}
