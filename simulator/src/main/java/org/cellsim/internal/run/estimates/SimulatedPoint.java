package org.cellsim.internal.run.estimates;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.measure.stats.Estimates;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.Topology;
import org.cellsim.result.Estimate;
import org.cellsim.result.Measures;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;

/** The result of one point. Its views by port, flow and sample are made when asked for. */
public final class SimulatedPoint extends PointEstimates implements PointResult {
  private final Status status;
  private final List<String> messages;

  /** The first samples of each metric, for paired differences. */
  final Map<Metric, double[]> pairs;

  public SimulatedPoint(
      PointEstimates estimates, Status status, List<String> messages, Map<Metric, double[]> pairs) {
    super(estimates);
    this.status = status;
    this.messages = messages;
    this.pairs = pairs;
  }

  /** Returns what was simulated. */
  public Point point() {
    return point;
  }

  /** Returns how it was simulated. */
  public Plan plan() {
    return plan;
  }

  /** Returns it with one more message, unless that is empty. */
  public SimulatedPoint remarking(String message) {
    return message.isEmpty()
        ? this
        : new SimulatedPoint(
            this, status, Stream.concat(messages.stream(), Stream.of(message)).toList(), pairs);
  }

  /** Also takes the path of a port's or a class's metric. */
  @Override
  public Estimate metric(String name) {
    return estimate(name).orElseGet(() -> super.metric(name));
  }

  @Override
  public String label() {
    return point.label();
  }

  @Override
  public Map<String, Object> parameters() {
    Map<String, Object> values = new LinkedHashMap<>();
    point.parameters().forEach((path, value) -> values.put(path, Json.plain(value)));
    return values;
  }

  @Override
  public Status status() {
    return status;
  }

  @Override
  public List<String> messages() {
    return messages;
  }

  @Override
  public List<Measures> inputs() {
    return ports(Scope.INPUT);
  }

  @Override
  public List<Measures> outputs() {
    return ports(Scope.OUTPUT);
  }

  @Override
  public List<Measures> classes() {
    return ports(Scope.CLASS);
  }

  @Override
  public List<Measures> stages() {
    return ports(Scope.STAGE);
  }

  public List<Measures> elements() {
    return ports(Scope.ELEMENT);
  }

  @Override
  public List<PointResult.SizeRange> bySize() {
    Estimates ranges = row(new Measure.Mean(Scope.SIZE, Metric.COMPLETION));
    return IntStream.range(0, ranges == null ? 0 : ranges.size())
        .mapToObj(
            range ->
                new PointResult.SizeRange(
                    1L << range, (2L << range) - 1, metrics(Scope.SIZE, range)))
        .filter(range -> !range.metrics().isEmpty())
        .toList();
  }

  @Override
  public List<PointResult.Link> links() {
    if (row(new Measure.Mean(Scope.LINK, Metric.LOSS)) == null) {
      return List.of();
    }
    Topology topology = ((SlottedSpec) point.system()).fabric().layout().topology();
    return IntStream.range(0, topology.linkCount())
        .mapToObj(
            at ->
                new PointResult.Link(
                    topology.name(topology.link(at).from()),
                    topology.name(topology.link(at).to()),
                    metrics(Scope.LINK, at)))
        .toList();
  }

  @Override
  public Optional<PointResult.Deadlock> deadlock() {
    return org.cellsim.internal.spec.Deadlock.among(Stream.of(plan.overload()))
        .map(
            found ->
                new PointResult.Deadlock(
                    found.slot(), found.cycle().stream().map(this::elementName).toList()));
  }

  /** Returns the name of one of the {@link #elements}. */
  public String elementName(int element) {
    return point.system().place(element).name();
  }

  private List<Measures> ports(Scope scope) {
    return indices(scope).<Measures>mapToObj(port -> () -> metrics(scope, port)).toList();
  }

  private IntStream indices(Scope scope) {
    Estimates row = row(new Measure.Mean(scope, Metric.THROUGHPUT));
    return IntStream.range(0, row == null ? 0 : row.size());
  }

  private int outputCount() {
    return (int) indices(Scope.OUTPUT).count();
  }

  @Override
  public List<Flow> flows() {
    int outputs = outputCount();
    return indices(Scope.FLOW)
        .mapToObj(flow -> new Flow(flow / outputs, flow % outputs, metrics(Scope.FLOW, flow)))
        .filter(flow -> flow.metrics().containsKey(Metric.LOSS.key()))
        .toList();
  }

  /**
   * A saturated source or an endless flow offers whatever is taken, so there the shares are the
   * throughputs.
   */
  @Override
  public OptionalDouble fairness() {
    Scope scope = point.run().flows() ? Scope.FLOW : Scope.INPUT;
    Estimates loss = row(new Measure.Mean(scope, Metric.LOSS));
    Estimates throughput = row(new Measure.Mean(scope, Metric.THROUGHPUT));
    if (loss == null || throughput == null) {
      return OptionalDouble.empty();
    }
    boolean greedy =
        point.system().saturated()
            || point
                .system()
                .allTraffic()
                .allMatch(group -> group.hasFlows() && group.flows().count() > 0);
    double[] shares =
        indices(scope)
            .filter(loss::has)
            .mapToDouble(
                at ->
                    greedy
                        ? throughput.means()[at]
                        : point.run().rareEvent()
                            ? 1 - loss.means()[at]
                            : throughput.means()[at]
                                / loss.observations()[loss.observations().length == 1 ? 0 : at])
            .toArray();
    double sum = Arrays.stream(shares).sum();
    return sum > 0
        ? OptionalDouble.of(
            Math.min(
                1,
                sum
                    * sum
                    / shares.length
                    / Arrays.stream(shares).map(share -> share * share).sum()))
        : OptionalDouble.empty();
  }

  @Override
  public List<Snapshot> series() {
    Estimates held = row(Measure.Auxiliary.HELD);
    if (held == null) {
      return List.of();
    }
    int outputs = outputCount();
    return indices(Scope.SERIES)
        .mapToObj(
            at ->
                new Snapshot(
                    (long) plan.warmup() + (at + 1) * point.run().sample() - 1,
                    metrics(Scope.SERIES, at),
                    Arrays.stream(held.means(), at * outputs, (at + 1) * outputs).boxed().toList()))
        .filter(snapshot -> !snapshot.metrics().isEmpty())
        .toList();
  }

  @Override
  public List<FlowSeries> flowSeries() {
    Estimates windows = row(Measure.Auxiliary.WINDOWS);
    Estimates rates = row(Measure.Auxiliary.RATES);
    if (windows == null || rates == null) {
      return List.of();
    }
    List<Integer> inputs = ((SlottedSpec) point.system()).shownFlowInputs();
    int samples = series().size();
    BiFunction<double[], Integer, List<Double>> column =
        (means, at) ->
            IntStream.range(0, samples)
                .mapToObj(sample -> means[sample * inputs.size() + at])
                .toList();
    return IntStream.range(0, inputs.size())
        .mapToObj(
            at ->
                new FlowSeries(
                    inputs.get(at),
                    column.apply(windows.means(), at),
                    column.apply(rates.means(), at)))
        .toList();
  }

  /**
   * Returns the percentiles that the run asks for, of one class or with -1 of the whole. Those
   * without a value are absent.
   */
  public Map<MetricPath, Estimate> percentiles(int trafficClass) {
    Map<MetricPath, Estimate> percentiles = new LinkedHashMap<>();
    point
        .run()
        .percentiles(point.system(), trafficClass)
        .forEach(path -> estimate(path).ifPresent(estimate -> percentiles.put(path, estimate)));
    return percentiles;
  }
}
