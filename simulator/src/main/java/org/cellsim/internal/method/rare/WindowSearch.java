package org.cellsim.internal.method.rare;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Ratio;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.forecast.QueueGraph;
import org.cellsim.internal.method.rare.WindowLearner.Trial;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.method.task.WeightWindows;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.laws.Patterns;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.TrafficSpec;

/** Plans the splitting runs of a point: which queues each is for, and how long it is. */
final class WindowSearch {
  private static final int MOST_RUNS = 4;

  /** Work is counted in about 10 ns. */
  private static final double MOST_PILOT_WORK = 3e8;

  private static final double LEAST_WORK = 1e5;
  private static final double MOST_WORK = 2e7;

  /**
   * The independent paths to the loss that a replication should have; 24 replications then give
   * about 10%.
   */
  private static final double PATHS_PER_REPLICATION = 16;

  private static final double SMALL_BIAS = 0.005;

  private final Catalog catalog;
  private final SlottedSpec spec;
  private final RunSpec run;
  private final double warmup;
  private final double leastSlots;
  private final Deadline deadline;
  private final boolean forTail;
  private final Point point;
  private final Scope side;
  private long runs;

  WindowSearch(Catalog catalog, Point point, Plan plain, Deadline deadline) {
    this.catalog = catalog;
    this.point = point;
    spec = (SlottedSpec) point.system();
    run = point.run();
    this.deadline = deadline;
    warmup = plain.warmup();
    // A window in which a short warm-up weighs little, as far as the plain plan's is long.
    double diluting = plain.length() * Math.min(1, plain.caveats().bias() / SMALL_BIAS);
    leastSlots = Math.max(diluting, Math.max(warmup / 2, 4 * plain.caveats().memory().time()));
    forTail = forTail(point);
    side = spec.fabric().lossScope();
  }

  /** Tells whether a run is after every level of the queues, and not after their loss. */
  static boolean forTail(Point point) {
    return point.run().forTail() || !((SlottedSpec) point.system()).fabric().canDrop();
  }

  /** Returns windows for all queues, then for those that they neglect, and so on. */
  List<WeightWindows> windows() {
    List<WeightWindows> all = new ArrayList<>();
    MetricPath target = requireNonNullElse(run.target(), MetricPath.whole(Metric.OCCUPANCY));
    int[] ports = IntStream.range(0, Coordinates.queues(spec.fabric())).toArray();
    int[] every = ports;
    List<Integer> classes = List.of();
    while (ports.length > 0 && all.size() < MOST_RUNS) {
      boolean targetHere =
          target.scope() == side && Arrays.stream(ports).anyMatch(port -> port == target.port());
      Trial trial =
          new WindowLearner(
                  catalog,
                  point,
                  ports,
                  forTail
                          && target.scope() == Scope.CLASS
                          && target.port() < spec.fabric().classes() - 1
                      ? target.port()
                      : -1,
                  new Window(warmup, 0, 0, deadline),
                  this::streams)
              .learn(all.isEmpty() || targetHere ? MOST_PILOT_WORK : MOST_PILOT_WORK / 3);
      int[] rest =
          forTail
                  || trial.windows().belowFloor()
                  || deadline.passed()
                  || (spec.fabric().isLone() && spec.pauses())
              ? new int[0]
              : neglected(trial);
      int[] served =
          Arrays.stream(ports).filter(port -> Arrays.binarySearch(rest, port) < 0).toArray();
      classes =
          all.isEmpty() && !forTail && !trial.windows().belowFloor()
              ? neglectedClasses(trial)
              : classes;
      boolean aimedAt =
          (target.scope() == Scope.WHOLE
                  || target.scope() == Scope.CLASS
                  || (side == Scope.LINK && target.scope() != side))
              ? all.isEmpty()
              : targetHere && Arrays.binarySearch(served, target.port()) >= 0;
      all.add(sized(trial, served, aimedAt));
      // Most links of a network never lose a cell, so only one that is asked about gets a run of
      // its own.
      ports =
          side != Scope.LINK
              ? rest
              : Arrays.stream(rest)
                  .filter(link -> targetHere && link == target.port() && all.size() == 1)
                  .toArray();
    }
    for (int each : classes) {
      if (!deadline.passed()) {
        all.add(
            sized(
                new WindowLearner(
                        catalog,
                        point,
                        every,
                        each,
                        new Window(warmup, 0, 0, deadline),
                        this::streams)
                    .learn(MOST_PILOT_WORK),
                new int[0],
                true));
      }
    }
    return List.copyOf(all);
  }

  /** Returns the classes that lose far less than the whole, the target's first. */
  private List<Integer> neglectedClasses(Trial trial) {
    MetricPath target = requireNonNull(run.target());
    double usual = trial.sample().ratio(Measure.of(Metric.LOSS)).value();
    return IntStream.range(0, spec.fabric().classes())
        .filter(each -> spec.any(group -> group.classes().share(each) > 0))
        .filter(
            each -> {
              Ratio loss = trial.sample().ratio(new Measure.Mean(Scope.CLASS, Metric.LOSS));
              return !(loss.top()[each] / loss.bottomAt(each)
                  >= 2 * WeightWindows.NEGLECTED * usual);
            })
        .boxed()
        .sorted(
            Comparator.comparing(each -> target.scope() != Scope.CLASS || each != target.port()))
        .toList();
  }

  /**
   * Makes a replication long enough to see the loss often, so that its estimate is not all skew.
   */
  private WeightWindows sized(Trial trial, int[] served, boolean aimedAt) {
    WeightWindows windows = trial.windows();
    double enough =
        windows.belowFloor()
            ? 0
            : aimedAt
                ? Math.min(MOST_WORK, PATHS_PER_REPLICATION * trial.workPerPath())
                : Math.min(MOST_WORK / 2, PATHS_PER_REPLICATION * trial.workPerPath());
    double slots =
        run.length() == RunSpec.AUTO
            ? Math.max(leastSlots, Math.max(LEAST_WORK, enough) / trial.workPerSlot())
            : run.length();

    return new WeightWindows(
        windows.ports(),
        served,
        windows.grid(),
        windows.bins(),
        windows.weights(),
        (long) Math.ceil(slots),
        windows.belowFloor(),
        List.of());
  }

  /**
   * Returns the ports that lose far less than the rest. Those that are fed alike are judged
   * together.
   */
  private int[] neglected(Trial trial) {
    Ratio loss = trial.sample().ratio(new Measure.Mean(side, Metric.LOSS));
    int[] ports = trial.windows().ports();
    ToDoubleFunction<List<Integer>> rate =
        some ->
            some.stream().mapToDouble(port -> loss.top()[port]).sum()
                / some.stream().mapToDouble(loss::bottomAt).sum();
    double usual = rate.applyAsDouble(Arrays.stream(ports).boxed().toList());
    List<List<Integer>> kinds =
        alikePorts(spec).stream()
            .map(
                kind ->
                    kind.stream().filter(port -> Arrays.binarySearch(ports, port) >= 0).toList())
            .toList();
    return kinds.stream()
        .filter(kind -> rate.applyAsDouble(kind) < 2 * WeightWindows.NEGLECTED * usual)
        .flatMap(List::stream)
        .mapToInt(port -> port)
        .sorted()
        .toArray();
  }

  private Rng.Streams streams() {
    return new Rng.Streams(run.seed(), Task.PILOT - ++runs, 0);
  }

  /** Returns the ports where cells queue, in sets that nothing in the scenario tells apart. */
  private static List<List<Integer>> alikePorts(SlottedSpec spec) {
    SwitchSpec fabric = spec.fabric();

    boolean atInputs = fabric.losesAtInputs();
    boolean known =
        spec.traffic().stream().allMatch(TrafficSpec::hasKnownLoad) && !fabric.hasPlugin();
    if (fabric.network() != null) {
      QueueGraph graph = new QueueGraph(spec);
      return known && graph.isRouted() && !fabric.layout().routesChange()
          ? graph.alikeOutputs()
          : IntStream.range(0, Coordinates.queues(fabric)).mapToObj(List::of).toList();
    }
    if (!known
        || (atInputs
            && (spec.sharesInputs()
                || fabric.traits().arbitration() == SwitchTraits.Arbitration.UNEVEN
                || spec.traffic().stream()
                    .map(group -> Patterns.of(group, fabric.outputs()))
                    .anyMatch(pattern -> !pattern.sameForAll() && !pattern.rotated())))) {
      return IntStream.range(0, atInputs ? fabric.inputs() : fabric.outputs())
          .mapToObj(List::of)
          .toList();
    }
    if (atInputs) {
      return spec.traffic().stream().map(TrafficSpec::inputs).toList();
    }
    int hot = fabric.traits().admission().singledOut();
    return new QueueGraph(spec)
        .alikeOutputs().stream()
            .flatMap(
                outputs ->
                    outputs.stream()
                        .collect(Collectors.partitioningBy(output -> output == hot))
                        .values()
                        .stream())
            .filter(kind -> !kind.isEmpty())
            .toList();
  }
}
