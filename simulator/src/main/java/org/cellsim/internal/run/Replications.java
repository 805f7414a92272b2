package org.cellsim.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.measure.stats.Scale;
import org.cellsim.internal.measure.stats.Summary;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.continuous.ContinuousModel;
import org.cellsim.internal.method.forecast.Draws;
import org.cellsim.internal.method.slotted.Logs;
import org.cellsim.internal.method.slotted.SlottedModel;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.periodic.Periods;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Advice;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.TrafficSpec;

/** Plain replications, and the parts or repeats that show their spread where they are few. */
final class Replications {
  /** The repeats of a lone replication, itself included: many if they are cheap. */
  private static final int MANY_REPEATS = 20;

  private static final int FEW_REPEATS = 5;
  private static final double CHEAP_CELLS = 1e6;

  /** Beyond the number of any replication. */
  private static final long FIRST_REPEAT = 1L << 40;

  /** A batch of so many periods is hardly moved by the part of one at its edge. */
  private static final double PERIODS_PER_BATCH = 50;

  /** Fewer replications than this agree closely by chance too often. */
  private static final int FEW_REPLICATIONS = 8;

  /**
   * A run that only measures the spread lasts for so many memories, and for at least this share of
   * the length.
   */
  private static final double GAUGING_MEMORIES = 1000;

  private static final double GAUGING_SHARE = 0.1;

  /** A replication that starts at a random time has at least so many to choose from. */
  private static final double FEWEST_STARTS = 16;

  private Replications() {}

  /**
   * Adds the spread of an extra, shorter replication to the plan of a point that has only a few.
   */
  static Plan withDeviations(Catalog catalog, Point point, Plan plan, Deadline deadline) {
    RunSpec run = point.run();
    boolean few =
        run.replications() > 1 && run.replications() < FEW_REPLICATIONS && run.precision() == 0;
    double needed = Caveats.Memory.FEWEST * plan.caveats().memory().time();
    if (!few
        || !plan.overload().isEmpty()
        || !plan.caveats().doubt().isEmpty()
        || plan.length() * run.replications() < needed) {
      return plan;
    }
    boolean whole =
        point.system() instanceof SlottedSpec spec
            && (partsDiffer(spec, run, plan) || spec.any(TrafficSpec::periodic));
    double length =
        whole
            ? plan.length()
            : Math.min(
                plan.length(),
                Math.ceil(
                    Math.max(
                        GAUGING_SHARE * plan.length(),
                        GAUGING_MEMORIES * (1 + plan.caveats().memory().time()))));
    Plan shorter = Plan.of(plan.warmup(), length, "", plan.caveats());
    Tally tally =
        run(
            catalog,
            point,
            shorter,
            new Task(0, FIRST_REPEAT, shorter, true, length, deadline),
            Logs.NONE);
    if (tally.cutShort()) {
      return plan.outOfTime(
          "The time limit ran out during the extra run that checks the spread of so few replications. "
              + Advice.seconds(5 * run.timeLimit()));
    }
    Summary parts = new Summary();
    parts.add(tally.total(), tally.batches(), List.of());
    double factor =
        Math.sqrt(
            tally.total().total(Sample.REPEATED) > 0
                ? tally.batches().size()
                : length / plan.length());
    Map<Measure, double[]> deviations = new LinkedHashMap<>();
    for (Measure name : parts.moments().keySet()) {
      if (Stream.of(
              Scope.WHOLE,
              Scope.INPUT,
              Scope.OUTPUT,
              Scope.CLASS,
              Scope.STAGE,
              Scope.ELEMENT,
              Scope.LINK)
          .anyMatch(name::in)) {
        deviations.put(
            name,
            Arrays.stream(parts.estimates(name, Scale.DIFFERENCE, run.confidence(), false).errors())
                .map(error -> factor * error)
                .toArray());
      }
    }
    return plan.with(deviations);
  }

  static Tally run(Catalog catalog, Point point, Plan plan, Task task, Logs logs) {
    Rng.Streams streams = new Rng.Streams(point.run().seed(), task.replication(), 0);
    if (!(point.system() instanceof SlottedSpec spec)) {
      return ContinuousModel.replicate(
          point.system(),
          streams,
          new Window(
              plan.warmup(), plan.length(), task.batched() ? Tally.BATCHES : 0, task.deadline()));
    }
    // With several replications, the batches of the first are used only if all give the same value.
    boolean lone = point.run().replications() == 1 || task.replication() == FIRST_REPEAT;
    boolean repeated =
        task.batched()
            && (plan.caveats().course() == Caveats.Course.MAYBE_ALIKE
                ? lone && Draws.keepsAnyForAReplication(spec)
                : partsDiffer(spec, point.run(), plan));
    double delay = randomDelay(spec, point.run(), plan, streams);
    Window window =
        new Window(
            plan.warmup() + delay,
            plan.length(),
            task.batched() && !repeated ? Tally.BATCHES : 0,
            task.deadline());
    Tally first = SlottedModel.replicate(catalog, point, plan, streams, window, logs);
    if (!repeated) {
      return delay == 0
          ? first
          : new Tally(
              first.total().plus(Sample.ofTotals(Map.of(Sample.WARMUP_CUT, delay)), -1),
              first.batches(),
              first.overload(),
              first.cutShort());
    }
    boolean cheap =
        first.total().total(Sample.OFFERED)
                + (isCapture(spec)
                    ? 0
                    : first.total().ratio(Measure.of(Metric.THROUGHPUT)).bottom()[0])
            < CHEAP_CELLS;
    // A long run is not repeated only to give the inputs their intervals.
    boolean exact =
        first
                .total()
                .total(
                    cheap || spec.usesPackets() || spec.fabric().classes() > 1
                        ? Sample.EXACT_BY_INPUT
                        : Sample.EXACT_BY_OUTPUT)
            > 0;

    List<Sample> repeats = new ArrayList<>(List.of(first.total()));
    for (int repeat = 1; !exact && repeat < (cheap ? MANY_REPEATS : FEW_REPEATS); repeat++) {
      Rng.Streams others = new Rng.Streams(point.run().seed(), FIRST_REPEAT + repeat, 0);
      Tally next = SlottedModel.replicate(catalog, point, plan, others, window, Logs.NONE);
      if (next.cutShort()) {
        return new Tally(first.total(), List.of(), first.overload(), true);
      }
      repeats.add(next.total());
    }
    return first.withRepeats(repeats);
  }

  /** The idle slots of a capture cost nothing. */
  private static boolean isCapture(SlottedSpec spec) {
    return spec.traffic().stream().allMatch(group -> group.recorded() && group.hasPackets());
  }

  /**
   * Flow control and flows keep up a rhythm of their own, and a user's source may have a period
   * that nobody has stated. Windows that begin at random times do not all cut it at the same place.
   */
  private static double randomDelay(SlottedSpec spec, RunSpec run, Plan plan, Rng.Streams streams) {
    if (run.warmup() != RunSpec.AUTO || run.sample() > 0 || !plan.overload().isEmpty()) {
      return 0;
    }
    Rng random = streams.of(Rng.Purpose.PHASES);
    if (!spec.traffic().stream().allMatch(TrafficSpec::hasKnownLoad)) {
      return (double) random.nextLong((long) plan.length());
    }
    if (!spec.fabric().hasFlowControl() || plan.caveats().course() == Caveats.Course.GIVEN) {
      return 0;
    }
    // The warm-up holds many turns of that rhythm. Steps of a whole period let the points of a
    // sweep see the same cells.
    double period = Periods.of(spec).common();
    double step = FEWEST_STARTS * period <= plan.length() ? period : 1;
    double span = Math.min(plan.length(), Math.max(plan.warmup(), FEWEST_STARTS * step));
    return step * (double) random.nextLong((long) (span / step));
  }

  /** Tells whether the batches of one replication are no samples of the same thing. */
  private static boolean partsDiffer(SlottedSpec spec, RunSpec run, Plan plan) {
    boolean oneDraw =
        run.sample() > 0 && spec.traffic().stream().anyMatch(TrafficSpec::randomPhase);
    return spec.scripted()
        || Draws.keepsAnyForAReplication(spec)
        || oneDraw
        || plan.length() < Tally.BATCHES * PERIODS_PER_BATCH * Periods.of(spec).longest();
  }
}
