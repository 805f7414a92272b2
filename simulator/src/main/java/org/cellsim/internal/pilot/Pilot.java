package org.cellsim.internal.pilot;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.catalog.Catalog;
import org.cellsim.internal.cell.Rng;
import org.cellsim.internal.clock.Window;
import org.cellsim.internal.continuous.ContinuousModel;
import org.cellsim.internal.continuous.Laws;
import org.cellsim.internal.engine.PhaseDraws;
import org.cellsim.internal.engine.SlottedModel;
import org.cellsim.internal.spec.EventSpec;
import org.cellsim.internal.spec.Point;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.internal.stats.Sample;
import org.cellsim.internal.stats.Trend;
import org.cellsim.internal.text.Numerals;
import org.cellsim.internal.work.Deadline;
import org.cellsim.internal.work.Plan;
import org.cellsim.internal.work.Tally;
import org.cellsim.internal.work.Task;

/**
 * Finds out whether a system settles and how long that takes, from runs four times longer each
 * time. They have streams of their own, so the cut is independent of what the replications then
 * measure.
 */
public final class Pilot {
  private static final int BATCHES = 64;
  private static final double FIRST_LENGTH = 4096;

  /**
   * Neighbouring batches that correlate less than this are long compared with the queue's memory.
   */
  private static final double UNCORRELATED = 0.35;

  private static final double STANDARD_ERRORS = 5;

  /**
   * In a run four times longer a backlog grows 4-fold under overload, and at most 2-fold up to the
   * limit.
   */
  private static final double LINEAR_GROWTH = 3;

  private final Catalog catalog;
  private final SystemSpec system;
  private final RunSpec run;
  private final double length;
  private final Deadline deadline;
  private final boolean scripted;

  private Pilot(Catalog catalog, Point point, double length, Deadline deadline) {
    this.catalog = catalog;
    this.run = point.run();
    this.length = length;
    this.deadline = deadline;
    scripted =
        point.system() instanceof SlottedSpec spec
            && (spec.has("trace") || !spec.events().isEmpty());
    system =
        point.system() instanceof SlottedSpec spec
            ? asItEnds(spec, run.warmup() + length)
            : point.system();
  }

  /** Plans replications that measure {@code length} slots or units of time. */
  public static Plan plan(Catalog catalog, Point point, double length, Deadline deadline) {
    return new Pilot(catalog, point, length, deadline).plan();
  }

  /** Stability is a matter of the traffic that a run ends with. */
  private static SlottedSpec asItEnds(SlottedSpec spec, double end) {
    List<EventSpec> reached =
        spec.events().stream().filter(event -> (double) event.at() < end).toList();
    List<TrafficSpec> last =
        reached.isEmpty() ? spec.traffic() : reached.get(reached.size() - 1).traffic();
    List<TrafficSpec> endless = last.stream().filter(group -> !group.is("trace")).toList();
    return new SlottedSpec(
        spec.fabric(),
        endless,
        reached.stream()
            .map(event -> new EventSpec(0, endless, event.stop(), event.resume()))
            .toList(),
        spec.line());
  }

  private Plan plan() {
    String overload = Capacity.overload(system);
    boolean stable =
        Capacity.isConclusive(system)
            || (system instanceof SlottedSpec spec && spec.traffic().isEmpty());
    if (!overload.isEmpty() || (stable && run.warmup() != RunSpec.AUTO)) {
      return result(unit() * FIRST_LENGTH / 4, overload, List.of());
    }
    PhaseDraws draws =
        system instanceof SlottedSpec spec && !scripted ? PhaseDraws.quick(spec) : null;
    if (draws != null && stable) {
      return Plan.of((double) draws.settle(), length, "", List.of());
    }
    double longest = Math.max(4 * length, stable ? 64 * FIRST_LENGTH * unit() : 0x1p26 / ports());
    double[] earlier = new double[0];
    for (int round = 0; ; round++) {
      double span = Math.scalb(FIRST_LENGTH * unit(), 2 * round);
      Tally tally = observe(span);
      if (tally.cutShort()) {
        return new Plan(warmup(span / 4), length, "", List.of(), List.of(), true);
      }
      if (!tally.overload().isEmpty()) {
        return result(unit() * FIRST_LENGTH / 4, tally.overload(), List.of());
      }
      double[] backlog = tally.total().ratio(Sample.BACKLOG).top();
      int fullest =
          IntStream.range(0, backlog.length)
              .filter(this::canGrow)
              .boxed()
              .max(Comparator.comparingDouble(port -> backlog[port]))
              .orElseThrow();
      double[] steps =
          tally.batches().stream()
              .mapToDouble(batch -> batch.ratio(Sample.BACKLOG).top()[fullest])
              .toArray();
      double[] occupancy =
          tally.batches().stream().mapToDouble(batch -> batch.ratio("occupancy").value()).toArray();
      int cut = Trend.truncation(occupancy);
      if (cut < BATCHES / 4
          && Trend.correlation(occupancy, cut) < UNCORRELATED
          && Trend.correlation(levels(steps), cut) < 2 * UNCORRELATED) {
        return result(span * Math.max(2 * cut, BATCHES / 8) / BATCHES, "", List.of());
      }
      boolean last = 2 * span > longest && round > 0;
      boolean linear =
          round > 0
              && backlog[fullest] > LINEAR_GROWTH * earlier[fullest]
              && Trend.growth(steps) > STANDARD_ERRORS;
      if (!stable && linear && (last || span >= shortestProof())) {
        return result(
            unit() * FIRST_LENGTH / 4,
            "The backlog of "
                + name(fullest)
                + " grows without bound, by about "
                + Numerals.brief(Numerals.rounded(backlog[fullest] / span, 2))
                + " cells a slot.",
            List.of());
      }
      if (last) {
        return result(
            span / 4,
            "",
            List.of(
                "The queues had not settled after "
                    + Numerals.brief(span)
                    + (system instanceof SlottedSpec ? " slots" : " units of time")
                    + ": the system is at or near its limit, or its bursts are very long. Delay and occupancy may read low; a longer run will tell."));
      }
      earlier = backlog;
    }
  }

  /** Each round repeats the one before and goes on, so their backlogs lie on one path. */
  private Tally observe(double span) {
    Rng.Streams streams = new Rng.Streams(run.seed(), Task.PILOT, 0);
    Window window = new Window(0, span, BATCHES, deadline);
    return system instanceof SlottedSpec spec
        ? SlottedModel.observe(catalog, spec, streams, window)
        : ContinuousModel.replicate(system, streams, window);
  }

  private static double[] levels(double[] steps) {
    double[] levels = steps.clone();
    Arrays.parallelPrefix(levels, Double::sum);
    return levels;
  }

  /**
   * Returns the time in which the traffic changes: a slot, a part of a burst, or the time between
   * arrivals.
   */
  private double unit() {
    if (system instanceof SlottedSpec spec) {
      return Math.max(1, Math.floor((double) SlottedModel.commonWarmup(spec) / 320));
    }
    if (system instanceof RouteSpec route) {
      return Laws.mean(route.interarrival()) * Math.max(1.0 / 64, route.packet() / route.message());
    }
    return Laws.mean(((QueueSpec) system).interarrival());
  }

  /**
   * A stable switch with many queues fills them for a long time, and one heavy-tailed burst can
   * last any time.
   */
  private double shortestProof() {
    boolean heavy =
        system instanceof SlottedSpec spec
            && spec.traffic().stream().anyMatch(TrafficSpec::heavyTailed);
    return heavy
        ? Double.POSITIVE_INFINITY
        : Math.max(16 * FIRST_LENGTH * unit(), 16.0 * ports() * ports());
  }

  private int ports() {
    return system instanceof SlottedSpec spec
        ? Math.max(4, Math.max(spec.fabric().inputs(), spec.fabric().outputs()))
        : 1;
  }

  /** A backlog is laid at the door of the port where it waits. */
  private boolean canGrow(int index) {
    if (!(system instanceof SlottedSpec spec)
        || spec.line() != null
        || spec.fabric().speedup() > 1) {
      return true;
    }
    return spec.fabric().queuesAtInputs() == (index < spec.fabric().inputs());
  }

  private String name(int index) {
    SlottedSpec spec = (SlottedSpec) system;
    if (spec.line() != null) {
      return "hop " + index;
    }
    return index < spec.fabric().inputs()
        ? "input " + index
        : "output " + (index - spec.fabric().inputs());
  }

  private double warmup(double found) {
    if (run.warmup() != RunSpec.AUTO) {
      return run.warmup();
    }
    return system instanceof SlottedSpec spec
        ? Math.ceil(found) + (double) SlottedModel.commonWarmup(spec)
        : found;
  }

  private Plan result(double found, String overload, List<String> notes) {
    return Plan.of(warmup(found), length, overload, scripted ? List.of() : notes);
  }
}
