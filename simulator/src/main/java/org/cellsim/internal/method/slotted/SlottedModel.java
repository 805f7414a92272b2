package org.cellsim.internal.method.slotted;

import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.clock.Batches;
import org.cellsim.internal.method.clock.Model;
import org.cellsim.internal.method.clock.Odometer;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ChanceEffect;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.flows.FlowHosts;
import org.cellsim.internal.model.network.Hosts;
import org.cellsim.internal.model.network.Network;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.jspecify.annotations.Nullable;

/**
 * One replication of a switch, a line or a network. The warm-up's end, timed changes, samples,
 * phase draws and the ends of batches are DSOL events; each first lets the slot loop catch up with
 * it.
 */
public final class SlottedModel extends Model {
  /** The cells that an unstable switch may hold before its replication ends: some 50 MB. */
  private static final long MOST_HELD_IF_UNSTABLE = 1 << 21;

  public static final long MOST_HELD = 1 << 25;

  /** Far beyond any run, and near enough for a double to place a train to 1e-4 slots. */
  private static final long LONGEST_LEAD = 1L << 39;

  private final SlottedSpec spec;
  private final Driver driver;
  private final Observer subject;
  private final Window window;
  private final Odometer odometer = Odometer.ofThread();
  private final long length;
  private @Nullable PhaseDraws draws;
  private @Nullable TimeSeries series;
  private @Nullable Drain drain;
  private long restartAt = -1;
  private long mostHeld = MOST_HELD;
  private boolean arrivalsGiven;
  private boolean overloaded;
  private final long oldest;
  private long nextAgeCheck;

  /** The cells that are sure to find a ticket, and a number in a network. */
  private final long ticketed;

  private long warmupCut;
  private final Batches batches = new Batches();
  private long slot;
  private long measured;
  private boolean measuring;
  private long backlogStart;
  private long backlogEnd;
  private String overload = "";
  private boolean cutShort;

  private SlottedModel(
      Catalog catalog,
      SlottedSpec spec,
      Rng.Streams streams,
      Window window,
      @Nullable RunSpec extras,
      @Nullable CellLog log) {
    this.spec = spec;
    this.window = window;
    driver = Driver.ofPlainRun(catalog, spec, streams, (long) window.warmup() / 4);
    subject =
        new Observer(
            spec,
            driver,
            extras != null && extras.flows(),
            extras != null && extras.occupancyByClass(),
            log);
    length = (long) window.length();

    boolean classed = spec.fabric().classes() > 0;
    oldest = classed || spec.pauses() ? Cell.CLASSED_OLDEST : Cell.OLDEST;
    nextAgeCheck = oldest;
    long labels = spec.hasTickets() ? Cell.CLASSED_TICKETS : Cell.CLASSED_NUMBERS;
    boolean labelled = spec.hasTickets() || driver.fabric instanceof Network;
    ticketed = classed && labelled && spec.fabric().infinite() ? labels * 15 / 16 : Long.MAX_VALUE;
  }

  /** Runs a replication, and writes any logs. */
  public static Tally replicate(
      Catalog catalog, Point point, Plan plan, Rng.Streams streams, Window window, Logs logs) {
    SlottedModel model =
        new SlottedModel(
            catalog, (SlottedSpec) point.system(), streams, window, point.run(), logs.cells());
    if (logs.flows() != null) {
      model.subject.meter().flowCounters().logTo(logs.flows());
    }
    model.follow(point.run(), plan, streams);
    return model.tally();
  }

  private void follow(RunSpec run, Plan plan, Rng.Streams streams) {
    SwitchSpec fabric = spec.fabric();
    draws = PhaseDraws.of(spec, run, window);
    restartAt = run.warmup() == RunSpec.AUTO ? (long) window.warmup() - commonWarmup(spec) : -1;
    overloaded = !plan.overload().isEmpty() && !spec.scripted();
    resetBuckets(overloaded);
    if (!plan.overload().isEmpty()) {
      mostHeld =
          Math.max(
              MOST_HELD_IF_UNSTABLE,
              fabric.queuesByFlow() ? 8L * fabric.inputs() * fabric.outputs() : 0);
    }
    if (run.sample() > 0) {
      series = new TimeSeries(spec, subject.meter(), driver, run.sample(), length);
    }
    if (run.drain()) {
      drain = new Drain(spec, driver);
    }
    arrivalsGiven = plan.caveats().course() == Caveats.Course.GIVEN;
    if (arrivalsGiven) {
      driver.watchChance();
    } else if (plan.caveats().course() == Caveats.Course.STAGGERED) {
      // The warm-up is subtracted, so that points with different warm-ups measure the same
      // arrivals.
      long lead = randomLead(streams.of(Rng.Purpose.PHASES)) - (long) window.warmup();
      driver.lead(lead);
    }
  }

  /** Returns for how long staggered sources have run before slot 0. */
  public static long randomLead(Rng random) {
    return LONGEST_LEAD + random.nextLong(LONGEST_LEAD);
  }

  /**
   * Runs without a break, samples or flows: what a pilot run needs. It may do without the occupancy
   * by port.
   */
  public static Tally observe(
      Catalog catalog,
      SlottedSpec spec,
      Rng.Streams streams,
      Window window,
      long mostHeld,
      boolean byPort) {
    SlottedModel model = new SlottedModel(catalog, spec, streams, window, null, null);
    model.mostHeld = mostHeld;
    model.subject.byPort = byPort;
    // Pauses can keep up an overload that they would seldom start, so senders start with a backlog.
    for (Hosts group : model.driver.hosts()) {
      if (group.senders != null) {
        group.senders.holdUntil(256 + 4 * spec.fabric().signalDelay());
      }
    }
    model.resetBuckets(!spec.scripted());
    return model.tally();
  }

  private void resetBuckets(boolean emptyShapers) {
    driver.policers().forEach(policer -> policer.reset(slot, emptyShapers));
  }

  /**
   * Returns how many slots a run measures if it goes on until the cells of its traces have left.
   */
  public static long drainedLength(
      Catalog catalog, SlottedSpec spec, Rng.Streams streams, Window window) {
    SlottedModel model = new SlottedModel(catalog, spec, streams, window, null, null);
    model.drain = new Drain(spec, model.driver);
    model.tally();
    return Math.max(model.length, model.measured);
  }

  /**
   * Returns the last part of an automatic warm-up, which depends on the traffic alone and has the
   * measured cells' stream.
   */
  public static long commonWarmup(SlottedSpec spec) {
    return 256
        + (long)
            Math.min(
                1e7,
                20
                    * spec.traffic().stream()
                        .filter(TrafficSpec::bursty)
                        .mapToDouble(TrafficSpec::meanOn)
                        .max()
                        .orElse(0));
  }

  private Tally tally() {
    try {
      execute();
    } finally {
      driver.close();
    }
    Sample total =
        series == null ? subject.reading() : subject.reading().plus(series.asSample(), 1);
    FlowHosts flows = driver.hosts().get(0).flows;
    ChanceEffect chance =
        arrivalsGiven && (flows == null || !flows.hasTimedOut()) && overload.isEmpty() && !cutShort
            ? subject.chance()
            : ChanceEffect.ANY;
    Map<String, Double> facts =
        new TreeMap<>(
            Map.of(
                Sample.EXACT_BY_OUTPUT,
                chance == ChanceEffect.NONE || chance == ChanceEffect.AMONG_INPUTS ? 1.0 : 0,
                Sample.EXACT_BY_INPUT,
                chance == ChanceEffect.NONE ? 1.0 : 0,
                Sample.EXACT_END_TO_END,
                chance == ChanceEffect.AMONG_PATHS ? 1.0 : 0,
                Sample.WARMUP_CUT,
                (double) warmupCut));

    facts.put(Sample.FLOWS_UNFINISHED, flows == null ? 0.0 : flows.unfinished());
    facts.put(
        Sample.EXACT_AT_HOSTS,
        arrivalsGiven && spec.polices() && driver.policesExactly() && !cutShort ? 1.0 : 0);
    facts.put(Sample.DREW_AT_START, driver.hosts().get(0).traffic.drewAtStart() ? 1.0 : 0);
    facts.values().removeIf(value -> value == 0);
    driver.deadlock().ifPresent(deadlock -> facts.put(deadlock.key(), 1.0));
    return batches.tally(
        total.plus(Sample.ofTotals(facts), 1), backlogStart, backlogEnd, overload, cutShort);
  }

  @Override
  public void constructModel() {
    spec.events().forEach(event -> atSlot(event.at(), () -> driver.apply(event, slot)));
    if (restartAt >= 0) {
      atSlot(restartAt, () -> driver.restartTraffic(slot));
    }
    atSlot(
        Math.max((long) window.warmup(), draws == null ? 0 : draws.settle()),
        () -> {
          if (series != null) {
            series.begin();
          }
          scheduleSample();
          measurePiece();
        });
  }

  private void atSlot(long when, Runnable action) {
    at(
        (double) when,
        () -> {
          if (catchUp(when, mostHeld)) {
            action.run();
          } else {
            endEarly();
          }
        });
  }

  /** The slot loop. Returns false if it had to stop short. */
  private boolean catchUp(long target, long limit) {
    while (slot < target) {
      int slots = subject.advance(slot, target - slot, measuring);
      slot += slots;
      measured += measuring ? slots : 0;
      odometer.reached((double) slot, window);
      cutShort = window.deadline().passed();

      if (cutShort || driver.held() > Math.min(limit, ticketed)) {
        return false;
      }
      if (slot >= nextAgeCheck) {
        checkAges();
      }
    }
    return true;
  }

  private void checkAges() {
    nextAgeCheck = slot + oldest / 2;
    driver.forEachHeld(
        slot,
        (cell, trafficClass) -> {
          if (Cell.age(cell, slot) > oldest) {
            throw new SimulationException(
                "a cell of input "
                    + Cell.input(cell)
                    + " has waited for more than the limit of "
                    + oldest
                    + " slots; lower the load, or shorten run.slots");
          }
        });
  }

  private void scheduleSample() {
    if (series != null && !series.complete()) {
      TimeSeries samples = series;
      // Before the batch or the run that may end with the same slot.
      first(
          (double) (slot + samples.every()),
          () -> {
            if (catchUp((long) now(), mostHeld)) {
              samples.take();
              scheduleSample();
            } else {
              endEarly();
            }
          });
    }
  }

  /** Opens a window for one phase draw or one batch. */
  private void measurePiece() {
    long held = open();
    backlogStart += draws != null || measured == 0 ? held : 0;
    long piece =
        draws != null
            ? draws.measure()
            : window.batches() == 0
                ? length
                : Math.max(1, length * (batches.count() + 1) / window.batches() - measured);
    atSlot(slot + Math.min(piece, length - measured), this::endPiece);
  }

  private long open() {
    measuring = true;
    return subject.edge(slot, -1);
  }

  private void close(boolean last) {
    measuring = false;
    long held = subject.edge(slot, 1);
    backlogEnd += draws != null || last ? held : 0;
    if (window.batches() > 0
        && (last || measured >= length * (batches.count() + 1) / window.batches())) {
      batches.cut(subject.reading());
    }
  }

  private void endPiece() {
    long more = drain == null ? 0 : drain.slotsNeeded(slot);
    if (more > 0) {
      atSlot(slot + more, this::endPiece);
      return;
    }
    close(measured >= length);
    if (measured >= length) {
      end();
    } else if (draws == null) {
      measurePiece();
    } else {
      if (draws.quick()) {
        subject.empty();
      }
      driver.hosts().forEach(group -> group.traffic.redrawPhases(slot));
      resetBuckets(overloaded);
      atSlot(slot + draws.settle(), this::measurePiece);
    }
  }

  private void endEarly() {
    if (!cutShort
        && !spec.fabric().infinite()
        && !spec.fabric().holdsMore()
        && !spec.fabric().pauses()
        && !spec.shapes()
        && !spec.hasFlows()) {
      throw new SimulationException(
          "the buffers hold more than the limit of "
              + mostHeld
              + " cells; make them smaller, or \"infinite\"");
    }
    if (!measuring) {
      warmupCut = measured == 0 ? Math.max(0, (long) window.warmup() - slot) : 0;
      backlogStart += open();
      // Even a switch that overflows in its warm-up has a throughput.
      if (!cutShort && measured == 0) {
        catchUp(slot + length, mostHeld + MOST_HELD_IF_UNSTABLE);
      }
    }
    int[] backlogs = subject.backlogs();
    int fullest =
        IntStream.range(0, backlogs.length)
            .boxed()
            .max(Comparator.comparingInt(place -> backlogs[place]))
            .orElseThrow();
    overload =
        cutShort
            ? ""
            : "The backlog of "
                + spec.place(fullest).name()
                + " grew until the switch held the limit of "
                + mostHeld
                + " cells";
    close(true);
    end();
  }
}
