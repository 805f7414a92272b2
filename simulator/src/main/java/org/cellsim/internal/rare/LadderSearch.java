package org.cellsim.internal.rare;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.catalog.Catalog;
import org.cellsim.internal.cell.Rng;
import org.cellsim.internal.clock.Window;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.stats.Moments;
import org.cellsim.internal.stats.Ratio;
import org.cellsim.internal.stats.Sample;
import org.cellsim.internal.stats.Scale;
import org.cellsim.internal.work.Deadline;
import org.cellsim.internal.work.Ladder;
import org.cellsim.internal.work.Task;
import org.cellsim.result.Estimate;
import org.jspecify.annotations.Nullable;

/** Finds an importance function and its levels by pilot runs, so that the user tunes nothing. */
final class LadderSearch {
  private static final int MOST_LADDERS = 3;
  private static final int ENOUGH_LOSSES = 100;
  private static final int TRIALS = 16;
  private static final long FIRST_SLOTS = 4096;

  /** Slots on all paths together, at which a search that makes no headway gives up. */
  private static final long MOST_WORK = 6_000_000;

  /** The least work of a replication, beside which its warm-up and its report are small. */
  private static final double LEAST_WORK = 60_000;

  /** A port whose loss is this far below the others' is out of their ladder's reach. */
  private static final double NEGLECTED = 0.05;

  private final Catalog catalog;
  private final SlottedSpec spec;
  private final RunSpec run;
  private final double warmup;
  private final Deadline deadline;
  private final boolean forTail;
  private final String side;
  private long runs;
  private long spent;

  /**
   * A ladder and how it did.
   *
   * @param cost the work for a relative variance of 1
   * @param workPerSlot of the unsplit path
   */
  private record Trial(Ladder ladder, Sample total, double loss, double cost, double workPerSlot) {}

  LadderSearch(Catalog catalog, SlottedSpec spec, RunSpec run, double warmup, Deadline deadline) {
    this.catalog = catalog;
    this.spec = spec;
    this.run = run;
    this.warmup = warmup;
    this.deadline = deadline;
    forTail = run.target().equals("tail") || spec.fabric().infinite();
    side = Importance.atInputs(spec.fabric()) ? Sample.INPUT : Sample.OUTPUT;
  }

  /** Returns a ladder for all queues, then one for those that it neglects, and so on. */
  List<Ladder> ladders() {
    List<Ladder> ladders = new ArrayList<>();
    int[] ports = IntStream.range(0, Importance.queues(spec.fabric())).toArray();
    Ratio lengths =
        splitting(
                new Ladder(
                    ports, new double[Importance.WEIGHTS], new int[0], 4 * FIRST_SLOTS, false),
                null,
                MOST_WORK)
            .run()
            .ratio(side + "occupancy");
    while (ports.length > 0 && ladders.size() < MOST_LADDERS) {
      double meanLength =
          Arrays.stream(ports)
              .mapToDouble(port -> lengths.top()[port] / Math.max(1, lengths.bottomAt(port)))
              .average()
              .orElseThrow();
      // The first ladder serves the totals; the others matter only to a target at one port.
      boolean aimedAt = ladders.isEmpty() != run.target().contains("[");
      Trial best = race(ports, meanLength, aimedAt || ladders.isEmpty());
      ladders.add(sized(best, aimedAt));
      ports = forTail || best.loss() == 0 || deadline.passed() ? new int[0] : neglected(best);
    }
    return List.copyOf(ladders);
  }

  /**
   * Tries importance functions until one is so good that trying more would cost more than it can
   * save.
   */
  private Trial race(int[] ports, double meanLength, boolean thorough) {
    Trial best = null;
    for (double[] weights : Importance.candidates(spec, meanLength)) {
      long before = spent;
      Trial trial = trial(climb(ports, weights));
      // A poor function mostly misses the paths that matter, and then looks steady. So it must win
      // twice.
      if (best == null || (beats(trial, best) && beats(trial(trial.ladder()), best))) {
        best = trial;
      }
      double workToTenPercent = 400 * best.cost();
      if (!thorough
          || workToTenPercent < 4.0 * (double) (spent - before)
          || trial.ladder().belowFloor()
          || deadline.passed()) {
        break;
      }
    }
    return requireNonNull(best);
  }

  /**
   * Costs are rough, so a later candidate must be clearly cheaper; and reading low counts against
   * either.
   */
  private static boolean beats(Trial challenger, Trial holder) {
    if (challenger.loss() == 0 || holder.loss() == 0) {
      return challenger.loss() > 0;
    }
    double ratio = challenger.loss() / holder.loss();
    return 2 * challenger.cost() * Math.max(1, 0.5 / ratio)
        < holder.cost() * Math.max(1, 0.5 * ratio);
  }

  /**
   * Builds a ladder upwards: each run splits at the levels known, and sees some way beyond them.
   */
  private Ladder climb(int[] ports, double[] weights) {
    int[] levels = new int[0];
    int highest = 0;
    long slots = Math.max(FIRST_SLOTS, 4 * (long) warmup);
    double leastTail = run.floor() / 8;
    for (long start = spent; spent - start < 4 * MOST_WORK && !deadline.passed(); ) {
      Climb climb = new Climb();
      Splitting splitting =
          splitting(
              new Ladder(ports, weights, levels, slots, false),
              climb,
              8 * slots * (levels.length + 1));
      splitting.run();
      spent += splitting.work();
      if (splitting.abandoned()) {
        levels = Arrays.copyOf(levels, Math.max(0, levels.length - 4));
        continue;
      }
      if (!forTail && climb.lossSlots() >= ENOUGH_LOSSES) {
        // States rarer than a loss are not worth a level.
        int[] enough = climb.levels(climb.lossChance());
        return new Ladder(ports, weights, enough, slots, false);
      }
      int[] found = climb.levels(leastTail);
      if (Climb.tailAt(found.length) < leastTail) {
        return new Ladder(ports, weights, found, slots, climb.lossSlots() == 0 && !forTail);
      }
      if (found.length < highest + 2) {
        if (splitting.work() > (forTail ? MOST_WORK / 8 : MOST_WORK / 2)) {
          return new Ladder(
              ports, weights, found.length > levels.length ? found : levels, slots, false);
        }
        slots *= 2;
      }
      // A run that died out early says nothing against the levels above.
      levels = found.length >= levels.length ? found : levels;
      highest = Math.max(highest, found.length);
    }
    return new Ladder(ports, weights, levels, slots, false);
  }

  private Trial trial(Ladder ladder) {
    Ladder shorter =
        new Ladder(
            ladder.ports(),
            ladder.weights(),
            ladder.levels(),
            ladder.slots() / 4,
            ladder.belowFloor());
    Moments moments = new Moments();
    Sample total = Sample.EMPTY;
    long work = 1;
    int count = ladder.belowFloor() ? 1 : TRIALS;
    for (int at = 0; at < count; at++) {
      Splitting splitting = splitting(shorter, null, 4 * MOST_WORK / TRIALS);
      Sample sample = splitting.run();
      work += splitting.work();
      total = total.plus(sample, 1);
      moments.add(forTail ? deepestTail(sample, ladder) : lossOf(sample, ladder.ports()));
    }
    spent += work;
    Estimate loss = moments.estimates(Scale.amount(1), 0.95, false).get(0);
    boolean seen = loss.mean() > 0;
    double cost =
        seen
            ? Math.pow(loss.standardError() / loss.mean(), 2) * (double) work
            : Double.POSITIVE_INFINITY;
    return new Trial(
        ladder,
        total,
        seen ? loss.mean() : 0,
        cost,
        (double) work / (double) (count * shorter.slots()));
  }

  /**
   * Stands in for the loss where the tail is wanted: the probability of the occupancies that are
   * rarer than the top levels.
   */
  private static Ratio deepestTail(Sample sample, Ladder ladder) {
    Ratio law = sample.ratio(Sample.LAW + "occupancy");
    int from =
        ladder.levels().length == 0
            ? 0
            : Importance.cells(
                ladder.levels()[Math.max(0, ladder.levels().length - 3)], ladder.weights());
    return Ratio.of(Arrays.stream(law.top()).skip(from).sum(), law.bottom()[0]);
  }

  private Ratio lossOf(Sample sample, int[] ports) {
    Ratio loss = sample.ratio(side + "loss");
    return Ratio.of(
        Arrays.stream(ports).mapToDouble(port -> loss.top()[port]).sum(),
        Arrays.stream(ports).mapToDouble(loss::bottomAt).sum());
  }

  /**
   * Makes a replication long enough to see the loss a few times, so that its estimate is not all
   * skew.
   */
  private Ladder sized(Trial trial, boolean aimedAt) {
    Ladder ladder = trial.ladder();
    double enough =
        aimedAt && Double.isFinite(trial.cost()) ? Math.min(MOST_WORK / 2.0, 4 * trial.cost()) : 0;
    double work = Math.max(LEAST_WORK, enough);
    long slots =
        run.length() == RunSpec.AUTO
            ? (long) Math.max(warmup, Math.ceil(work / trial.workPerSlot()))
            : (long) run.length();
    return new Ladder(
        ladder.ports(), ladder.weights(), ladder.levels(), Math.max(1, slots), ladder.belowFloor());
  }

  private int[] neglected(Trial trial) {
    Ratio loss = trial.total().ratio(side + "loss");
    int[] ports = trial.ladder().ports();
    int[] rare =
        Arrays.stream(ports)
            .filter(
                port ->
                    loss.bottomAt(port) > 0
                        && loss.top()[port] < NEGLECTED * trial.loss() * loss.bottomAt(port))
            .toArray();
    // Among many ports that are alike, some see no loss by chance alone.
    Ratio lengths = trial.total().ratio(side + "occupancy");
    java.util.DoubleSummaryStatistics held =
        Arrays.stream(ports).mapToDouble(port -> lengths.top()[port]).summaryStatistics();
    boolean alike =
        held.getMax() <= 1.25 * held.getMin() && !spec.fabric().settings().has("policy");
    return alike ? new int[0] : rare;
  }

  private Splitting splitting(Ladder ladder, @Nullable Climb climb, long mostWork) {
    return new Splitting(
        catalog,
        spec,
        new Rng.Streams(run.seed(), Task.PILOT - ++runs, 0),
        new Window(warmup, (double) ladder.slots(), 0, deadline),
        ladder,
        climb,
        mostWork);
  }
}
