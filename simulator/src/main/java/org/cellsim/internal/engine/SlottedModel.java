package org.cellsim.internal.engine;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.catalog.Catalog;
import org.cellsim.internal.cell.Cell;
import org.cellsim.internal.cell.Rng;
import org.cellsim.internal.clock.Batches;
import org.cellsim.internal.clock.Model;
import org.cellsim.internal.clock.Window;
import org.cellsim.internal.spec.EventSpec;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.internal.stats.Sample;
import org.cellsim.internal.work.Tally;
import org.jspecify.annotations.Nullable;

/**
 * One replication of a switch or a line. The warm-up's end, timed changes, samples, phase draws and
 * the ends of batches are DSOL events; each first lets the slot loop catch up with it.
 */
public final class SlottedModel extends Model {
  /** The cells that an overloaded switch may hold before its replication ends: some 50 MB. */
  private static final long MOST_HELD = 1 << 21;

  private static final long MOST_HELD_IF_FINITE = 1 << 25;

  private final SlottedSpec spec;
  private final Subject subject;
  private final List<Machine> machines;
  private final Window window;
  private final @Nullable PhaseDraws draws;
  private final @Nullable TimeSeries series;
  private final long restartAt;
  private final long length;
  private final long mostHeld;
  private final Batches batches = new Batches();
  private long slot;
  private long measured;
  private boolean measuring;
  private long backlogStart;
  private long backlogEnd;
  private String overload = "";
  private boolean cutShort;

  private SlottedModel(
      SlottedSpec spec,
      RunSpec run,
      Subject subject,
      Window window,
      @Nullable PhaseDraws draws,
      long restartAt) {
    this.spec = spec;
    this.subject = subject;
    this.window = window;
    this.draws = draws;
    this.restartAt = restartAt;
    machines = subject.machines();
    length = (long) window.length();
    SwitchSpec fabric = spec.fabric();
    mostHeld =
        unlimited()
            ? Math.max(
                MOST_HELD,
                fabric.settings().is("voq") ? 8L * fabric.inputs() * fabric.outputs() : 0)
            : MOST_HELD_IF_FINITE;
    series =
        run.sample() > 0 && subject instanceof SingleSwitch single
            ? new TimeSeries(fabric, single.meter(), machines.get(0).fabric, run.sample(), length)
            : null;
  }

  /** Runs a replication, and logs its cells if there is a log. */
  public static Tally replicate(
      Catalog catalog,
      SlottedSpec spec,
      RunSpec run,
      Rng.Streams streams,
      Window window,
      @Nullable CellLog log) {
    long restartAt =
        run.warmup() == RunSpec.AUTO ? (long) window.warmup() - commonWarmup(spec) : -1;
    return new SlottedModel(
            spec,
            run,
            subject(catalog, spec, streams, run.flows(), log),
            window,
            PhaseDraws.of(spec, run, window),
            restartAt)
        .tally();
  }

  /** Runs without a break, samples or flows: what a pilot run needs. */
  public static Tally observe(
      Catalog catalog, SlottedSpec spec, Rng.Streams streams, Window window) {
    RunSpec bare =
        new RunSpec(window.length(), 0, 1, streams.seed(), 0.95, 0, "", 0, false, 0, 0, false);
    return new SlottedModel(
            spec, bare, subject(catalog, spec, streams, false, null), window, null, -1)
        .tally();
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
                        .filter(group -> group.is("on-off"))
                        .mapToDouble(TrafficSpec::meanOn)
                        .max()
                        .orElse(0));
  }

  private static Subject subject(
      Catalog catalog,
      SlottedSpec spec,
      Rng.Streams streams,
      boolean flows,
      @Nullable CellLog log) {
    SlottedSpec.Line line = spec.line();
    return line != null
        ? new Line(catalog, spec, line, streams)
        : new SingleSwitch(spec.fabric(), new Machine(catalog, spec, streams), flows, log);
  }

  private boolean unlimited() {
    return spec.fabric().infinite() || spec.fabric().speedup() > 1;
  }

  private Tally tally() {
    try {
      execute();
    } finally {
      machines.forEach(Machine::close);
    }
    Sample total =
        series == null ? subject.reading() : subject.reading().plus(series.asSample(), 1);
    return batches.tally(total, backlogStart, backlogEnd, overload, cutShort);
  }

  @Override
  public void constructModel() {
    spec.events().forEach(event -> atSlot(event.at(), () -> apply(event)));
    if (restartAt >= 0) {
      atSlot(restartAt, () -> machines.forEach(machine -> machine.restartTraffic(slot)));
    }
    atSlot(
        Math.max((long) window.warmup(), draws == null ? 0 : draws.settle()),
        () -> {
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
      cutShort = window.deadline().passed();
      long held = 0;
      for (int at = 0; at < machines.size(); at++) {
        held += machines.get(at).fabric.held();
      }
      if (cutShort || held > limit) {
        return false;
      }
    }
    return true;
  }

  private void apply(EventSpec event) {
    Machine machine = machines.get(0);
    machine.traffic.change(event.traffic(), slot);
    event.stop().forEach(output -> machine.fabric.setStopped(output, true));
    event.resume().forEach(output -> machine.fabric.setStopped(output, false));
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
    close(measured == length);
    if (measured == length) {
      end();
    } else if (draws == null) {
      measurePiece();
    } else {
      if (draws.quick()) {
        subject.empty();
      }
      machines.forEach(
          machine -> machine.traffic.randomPhases().forEach(sources -> sources.redraw(slot)));
      atSlot(slot + draws.settle(), this::measurePiece);
    }
  }

  private void endEarly() {
    if (!cutShort && !unlimited()) {
      throw new SimulationException(
          "the buffers hold more than the limit of "
              + mostHeld
              + " cells; make them smaller, or \"infinite\"");
    }
    if (!measuring) {
      backlogStart += open();
      // Even a switch that overflows in its warm-up has a throughput.
      if (!cutShort && measured == 0) {
        catchUp(slot + length, 2 * mostHeld);
      }
    }
    overload =
        cutShort
            ? ""
            : "The backlog of "
                + fullestPort()
                + " grew until the switch held "
                + mostHeld
                + " cells.";
    close(true);
    end();
  }

  private String fullestPort() {
    int[] lengths = machines.get(0).fabric.queueLengths();
    int port =
        IntStream.range(0, lengths.length)
            .boxed()
            .max(Comparator.comparingInt(at -> lengths[at]))
            .orElseThrow();
    if (spec.fabric().queuesAtInputs()
        && 2L * Arrays.stream(lengths).sum() > machines.get(0).fabric.held()) {
      return "input " + port;
    }
    int[] byOutput = new int[spec.fabric().outputs()];
    machines.get(0).fabric.forEachHeld(cell -> byOutput[Cell.output(cell)]++);
    return "output "
        + IntStream.range(0, byOutput.length)
            .boxed()
            .max(Comparator.comparingInt(at -> byOutput[at]))
            .orElseThrow();
  }
}
