package org.cellsim.internal.method.rare;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cellsim.internal.format.text.Fractions;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.pilot.Pilot;
import org.cellsim.internal.method.slotted.PhaseDraws;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.method.task.WeightWindows;
import org.cellsim.internal.method.tilt.TiltPlan;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.periodic.Periods;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;

/**
 * The rare-event method: splitting for random sources, tilting for many slow ones, and biased
 * phases for CBR.
 */
public final class RareEvents {
  private static final double LONGEST_PERIOD = 1e8;
  private static final int DRAWS = 500;
  private static final int TILTED_PATHS = 128;
  private static final double PILOT_SHARE = 0.5;

  /** Sets the streams of one splitting run apart from those of the copies of another. */
  private static final long PARTS_PER_RUN = 1 << 16;

  /** A run is given up after so many steps, and so many more for each of its plain path. */
  private static final long MOST_LOOKS = 20_000_000;

  private static final long MOST_LOOKS_PER_PLAIN = 2000;

  private RareEvents() {}

  public static Plan plan(Catalog catalog, Point point, Deadline deadline) {
    SlottedSpec spec = (SlottedSpec) point.system();
    RunSpec run = point.run();
    CopyProof.require(catalog, spec);
    if (byPhases(spec)) {
      PhaseDraws draws = BiasedPhases.draws(spec);
      return Plan.of(
          (double) draws.settle(),
          run.length() == RunSpec.AUTO ? (double) DRAWS * (double) draws.measure() : run.length(),
          "",
          Caveats.NONE);
    }
    TiltPlan tilted = TiltPlan.of(spec, run).orElse(null);
    if (tilted != null) {
      double length =
          run.length() == RunSpec.AUTO
              ? (double) TILTED_PATHS * tilted.warmup()
              : Fractions.roundUp(run.length(), tilted.warmup());
      return new Plan(
          tilted.warmup(),
          length,
          "",
          Caveats.NONE,
          List.of(WeightWindows.tilted(tilted.tilts(), (long) length, tilted.belowFloor())),
          Map.of(),
          false);
    }
    // The replications need the rest of the time.
    Deadline half = deadline.share(PILOT_SHARE);
    Plan plain =
        Pilot.plan(catalog, point, run.length() == RunSpec.AUTO ? 100_000 : run.length(), half);
    if (!plain.overload().isEmpty()) {
      return plain;
    }
    List<WeightWindows> windows = new WindowSearch(catalog, point, plain, half).windows();
    int parts = run.replications() == 1 && run.precision() == 0 ? Tally.BATCHES : 1;
    double part = partLength(spec, plain.caveats(), windows.get(0), parts);
    // The plain plan has weighed its warm-up against a window of another length.
    double bias = plain.caveats().bias() * plain.length() / part;
    Caveats caveats =
        bias > Caveats.MOST_BIAS
            ? plain.caveats().doubted(plain.caveats().advice())
            : plain.caveats().biased(bias, plain.caveats().advice());
    double length =
        Math.max(
            (double) windows.get(0).slots(),
            part > Math.ceil((double) windows.get(0).slots() / parts) ? part * parts : 0);
    return new Plan(plain.warmup(), length, "", caveats, windows, Map.of(), half.passed());
  }

  /**
   * Every part starts at the same slot, so each must hold whole periods, unless the sources are
   * staggered.
   */
  private static double partLength(
      SlottedSpec spec, Caveats caveats, WeightWindows windows, int parts) {
    double period = Periods.of(spec).common();
    boolean whole = caveats.course() != Caveats.Course.STAGGERED && period <= LONGEST_PERIOD;
    return Fractions.roundUp(Math.ceil((double) windows.slots() / parts), whole ? period : 1);
  }

  /** Runs a replication; one that must give its own interval is made of independent short ones. */
  public static Tally replicate(Catalog catalog, Point point, Plan plan, Task task) {
    int parts = task.batched() ? Tally.BATCHES : 1;
    List<Sample> samples = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      samples.add(
          sample(
              catalog,
              point,
              plan,
              new Rng.Streams(
                  point.run().seed(), task.replication(), part * PARTS_PER_RUN * PARTS_PER_RUN),
              parts,
              task.deadline()));
    }
    return new Tally(
        samples.stream().reduce(Sample.EMPTY, (sum, sample) -> sum.plus(sample, 1)),
        task.batched() ? samples : List.of(),
        "",
        task.deadline().passed());
  }

  private static boolean byPhases(SlottedSpec spec) {
    return spec.traffic().get(0).randomPhase();
  }

  private static Sample sample(
      Catalog catalog, Point point, Plan plan, Rng.Streams streams, int parts, Deadline deadline) {
    SlottedSpec spec = (SlottedSpec) point.system();
    if (byPhases(spec)) {
      return new BiasedPhases(
              catalog,
              spec,
              point.run(),
              streams,
              new Window(0, plan.length() / parts, 0, deadline))
          .run();
    }
    if (!plan.windows().get(0).splits()) {
      return new TiltedPaths(
              catalog,
              spec,
              plan.windows().get(0).tilts(),
              streams,
              new Window(plan.warmup(), plan.length() / parts, 0, deadline))
          .run();
    }
    List<Metric> losses = Metric.of(spec).stream().filter(Metric::isLoss).toList();
    Sample result = Sample.EMPTY;
    for (int index = 0; index < plan.windows().size(); index++) {
      WeightWindows windows = plan.windows().get(index);
      Window window =
          new Window(plan.warmup(), partLength(spec, plan.caveats(), windows, parts), 0, deadline);
      Splitting run =
          new Splitting(
              catalog,
              spec,
              streams.forPart(streams.part() + index * PARTS_PER_RUN),
              window,
              windows,
              null,
              MOST_LOOKS
                  + MOST_LOOKS_PER_PLAIN * (long) (window.length() / windows.grid().interval()));
      if (plan.caveats().course() == Caveats.Course.STAGGERED) {
        run.stagger();
      }
      run.run();
      Sample sample = run.reading();
      boolean late = run.abandoned() && deadline.passed();
      result =
          (index == 0 ? sample : result)
              .plus(run.evidence().asSample(index, late, run.abandoned() && !late), 1);
      int trafficClass = windows.grid().trafficClass();
      for (int port :
          index == 0 ? new int[0] : trafficClass < 0 ? windows.ports() : new int[] {trafficClass}) {
        for (Metric loss :
            trafficClass < 0 && spec.fabric().network() != null ? List.of(Metric.LOSS) : losses) {
          Measure name =
              new Measure.Mean(trafficClass < 0 ? spec.fabric().lossScope() : Scope.CLASS, loss);
          result.ratio(name).top()[port] = sample.ratio(name).top()[port];
          result.ratio(name).bottom()[port] = sample.ratio(name).bottom()[port];
        }
      }
    }
    return result;
  }
}
