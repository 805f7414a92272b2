package org.cellsim.internal.run.estimates;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cellsim.internal.measure.stats.Estimates;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Scale;
import org.cellsim.internal.measure.stats.SplittingChecks;
import org.cellsim.internal.measure.stats.Summary;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.WeightWindows;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.result.Estimate;
import org.jspecify.annotations.Nullable;

/** Decides which estimates of a rare-event run have been sampled well enough for an interval. */
final class SplittingVerdict {
  /** Weighted samples that spread more than this are too skewed for their spread to be believed. */
  private static final double MOST_RELATIVE_ERROR = 0.3;

  /** Phases that are crowded towards a loss leave all rarer backlogs than this to chance. */
  private static final double REACH_OF_PHASES = 1e-3;

  /** Rarer than this, the short plain path of a splitting run does not show a probability. */
  private static final double REACH_OF_CHANCE = 1e-2;

  /** Ports that lose their cells one at a time need so many paths each. */
  private static final double PATHS_PER_PORT = 20;

  private final Point point;
  private final double length;
  private final List<WeightWindows> windows;
  private final List<SplittingChecks> checks;
  private final Scope queueScope;
  private final boolean forLoss;
  private final boolean losesTogether;

  /** Whether the paths were steered by something that says little about the distributions. */
  private final boolean onlyLosses;

  private final @Nullable MetricPath target;

  /** The smallest probability that the first run's paths were steered to. */
  private final double reach;

  SplittingVerdict(Point point, Plan plan, Summary summary) {
    SwitchSpec fabric = ((SlottedSpec) point.system()).fabric();
    this.point = point;
    length = plan.length();
    windows = plan.windows();
    checks =
        IntStream.range(0, windows.size())
            .mapToObj(run -> new SplittingChecks(summary, run))
            .toList();
    queueScope = fabric.lossScope();
    forLoss = !point.run().forTail() && fabric.canDrop();
    target = point.run().target();
    onlyLosses = fabric.network() != null || fabric.pauses() || fabric.dropsByAverage();
    double loss =
        summary.estimates(Measure.of(Metric.LOSS), Scale.DIFFERENCE, 0.5, false).means()[0];
    losesTogether = fabric.shared() && !fabric.admits(SwitchTraits.Admission.Rule.AT_THRESHOLD);
    reach =
        forLoss && windows.isEmpty()
            ? REACH_OF_PHASES
            : WeightWindows.NEGLECTED * (forLoss && loss > 0 ? loss : point.run().floor());
  }

  /** Returns why the loss that the run aims at has no interval, or an empty string. */
  String weakness() {
    if (!forLoss || windows.isEmpty() || target == null || !target.metric().isLoss()) {
      return "";
    }
    boolean ofQueue = target.scope() == queueScope;
    int run =
        ofQueue
            ? serving(target.port())
            : target.scope() == Scope.CLASS ? servingClass(target.port()) : 0;
    return run < 0
        ? "The rare-event method did not get to the loss of that port, so it has no interval. "
            + SplittingChecks.more(point.run(), 5)
        : flaw(run);
  }

  private String flaw(int run) {
    String fault = checks.get(run).fault(point, length);
    return fault.isEmpty() ? checks.get(run).weakness(point.run()) : fault;
  }

  private int servingClass(int trafficClass) {
    return IntStream.range(0, windows.size())
        .filter(run -> windows.get(run).grid().trafficClass() == trafficClass)
        .findFirst()
        .orElse(0);
  }

  private int serving(int port) {
    return IntStream.range(0, windows.size())
        .filter(run -> Arrays.binarySearch(windows.get(run).served(), port) >= 0)
        .findFirst()
        .orElse(-1);
  }

  /** Returns a row without the intervals that cannot be believed. */
  Estimates judged(Measure measure, Estimates row) {
    // A switch that has lost nothing at all has the bound of a plain run.
    if (row.scale().exact()
        || (measure.isLoss() && measure.in(Scope.WHOLE) && row.means()[0] == 0)) {
      return row;
    }
    double[] errors = row.errors().clone();
    BitSet open = new BitSet();
    for (int at = 0; at < row.size(); at++) {
      double mean = row.means()[at];
      if (measure.isLoss() && !windows.isEmpty()) {
        double paths = pathsBehind(measure, row, at);
        open.set(at, paths == 0);
        // Replications can agree by chance; the many excursions in them hardly do.
        errors[at] = paths == 0 ? errors[at] : Math.max(errors[at], mean / Math.sqrt(paths));
      } else if (measure instanceof Measure.Probabilities law) {
        // Next to 1, the spread of a weighted probability is lost in rounding.
        open.set(
            at,
            (mean > 0 && (mean < reach || (errors[at] == 0 && mean < 1)))
                || (isLeftToChance(law) && mean < REACH_OF_CHANCE));
      }
      if (errors[at] > MOST_RELATIVE_ERROR * mean) {
        open.set(at);
      }
    }
    return row.withErrors(errors, open);
  }

  /** Paths that are steered to the tail of one class leave that of the others to chance. */
  private boolean isLeftToChance(Measure.Probabilities law) {
    int steered = windows.isEmpty() ? -1 : windows.get(0).grid().trafficClass();
    return onlyLosses || (steered >= 0 && steered != law.trafficClass());
  }

  /**
   * Returns on how many independent paths one loss rests; 0 if that is too few, or none was steered
   * to it.
   */
  private double pathsBehind(Measure measure, Estimates row, int port) {
    double mean = row.means()[port];
    boolean ofQueue = measure.in(queueScope);
    int run = forLoss && ofQueue ? serving(port) : measure.in(Scope.CLASS) ? servingClass(port) : 0;
    // Under the floor, the pilot has not looked for every way to a loss.
    if (run < 0
        || !(mean > (run == 0 ? reach : 0))
        || windows.get(run).belowFloor()
        || !flaw(run).isEmpty()) {
      return 0;
    }
    double paths = checks.get(run).paths();
    if (queueScope == Scope.LINK && !measure.in(Scope.WHOLE) && !measure.in(Scope.CLASS)) {
      // The parts of a network lose their cells on different paths.
      double own =
          paths
              * share(
                  row,
                  port,
                  ofQueue
                      ? Arrays.stream(windows.get(run).served())
                      : IntStream.range(0, row.size()));
      return own < PATHS_PER_PORT ? 0 : own;
    }
    if (!ofQueue || losesTogether) {
      return paths;
    }
    int[] served = windows.get(run).served();
    return paths < PATHS_PER_PORT * served.length
        ? 0
        : paths * share(row, port, Arrays.stream(served));
  }

  /** Returns the share that a port has of the cells which some ports lose. */
  private static double share(Estimates row, int port, IntStream ports) {
    IntToDoubleFunction lost = each -> row.means()[each] * row.observations()[each];
    return lost.applyAsDouble(port) / ports.filter(row::has).mapToDouble(lost).sum();
  }

  /**
   * Tells whether the loss that a run aims at is known to lie under the floor, given its estimate.
   */
  static boolean belowFloor(RunSpec run, List<WeightWindows> windows, Optional<Estimate> loss) {
    double mean = loss.map(Estimate::mean).orElse(0.0);
    return windows.isEmpty()
        ? mean == 0 || loss.orElseThrow().high() < run.floor()
        : mean < run.floor() && aimedAt(windows, requireNonNull(run.target())).belowFloor();
  }

  private static WeightWindows aimedAt(List<WeightWindows> windows, MetricPath target) {
    int trafficClass = target.scope() == Scope.CLASS ? target.port() : -1;
    return windows.stream()
        .filter(each -> each.grid().trafficClass() == trafficClass)
        .reduce((first, last) -> last)
        .orElse(windows.get(0));
  }
}
