package org.cellsim.internal.method.continuous;

import java.util.Map;
import java.util.TreeMap;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.measure.stats.Counted;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Ratio;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.clock.Batches;
import org.cellsim.internal.method.clock.Model;
import org.cellsim.internal.method.clock.Odometer;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.laws.TimeLaws;
import org.cellsim.internal.spec.Count;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.internal.spec.SystemSpec;

/**
 * What queues and routes have in common: the measured window, and customers that enter, wait and
 * leave. A window holds the events of its last instant, but not those of its first. The clock runs
 * in {@link Ticks}.
 */
public abstract class ContinuousModel extends Model {
  private static final int EVENTS_PER_CHECK = 4096;

  final Ticks ticks;
  private final Window window;
  private final double delayUnit;
  private final Batches batches = new Batches();
  private final Histogram delays = new Histogram();
  private boolean measuring;
  private double opened;
  private double lastChange;
  private long held;
  private long backlogStart;
  private long offered;
  private long delivered;
  private long dropped;
  private double delaySum;
  private double longestDelay;
  private double heldArea;
  private int untilCheck;
  private String overload = "";
  private boolean cutShort;
  private double closed;

  ContinuousModel(SystemSpec spec, Window window) {
    this.window = window;
    ticks = Ticks.of(spec);
    delayUnit = ticks.ofDrawn(delayUnit(spec));
  }

  /** Runs one replication of a queue or a route. */
  public static Tally replicate(SystemSpec spec, Rng.Streams streams, Window window) {
    ContinuousModel model =
        spec instanceof QueueSpec queue
            ? new QueueModel(queue, streams, window)
            : new RouteModel((RouteSpec) spec, streams, window);
    model.execute();
    Map<String, Double> facts = new TreeMap<>();
    if (nothingRandom(spec) && model.overload.isEmpty() && !model.cutShort) {
      facts.put(Sample.EXACT_BY_OUTPUT, 1.0);
    }
    if (model.opened < model.ticks.of(window.warmup())) {
      facts.put(Sample.WARMUP_CUT, window.warmup() - model.ticks.toTime(model.opened));
    }
    return model.batches.tally(
        model.reading(model.closed).plus(Sample.ofTotals(facts), 1),
        model.backlogStart,
        model.held,
        model.overload,
        model.cutShort);
  }

  public static Choice interarrival(SystemSpec spec) {
    return spec instanceof QueueSpec queue
        ? queue.interarrival()
        : ((RouteSpec) spec).interarrival();
  }

  public static boolean nothingRandom(SystemSpec spec) {
    return TimeLaws.isFixed(interarrival(spec))
        && (spec instanceof QueueSpec queue
            ? TimeLaws.isFixed(queue.service())
            : ((RouteSpec) spec).links().stream().allMatch(link -> link.crossLoad() == 0));
  }

  /** Returns the step to which delays are rounded for their percentiles; 1 for slots. */
  public static double delayUnit(SystemSpec spec) {
    if (spec instanceof RouteSpec route) {
      return route.links().stream()
              .mapToDouble(link -> link.propagation() + route.message() / link.rate())
              .max()
              .orElseThrow()
          / 1024;
    }
    return spec instanceof QueueSpec queue ? TimeLaws.mean(queue.service()) / 128 : 1;
  }

  /** Schedules the first arrivals. */
  abstract void start();

  /**
   * Lets a model with a loop of its own catch up with a time. Returns false if it was stopped
   * before.
   */
  boolean runUntil(double time) {
    return true;
  }

  /** Returns the time that the model has reached. */
  double clock() {
    return now();
  }

  /** Ends the replication before its window does. */
  void stop() {
    at(now(), this::close);
  }

  /**
   * Adds this system's own ratios, for a window of which {@code pending} has passed since the last
   * change.
   */
  abstract void report(Map<Measure, Ratio> ratios, double elapsed, double pending);

  /** Adds what only this kind of system counts. */
  void addCounts(Counted counts) {}

  /** Tells whether the backlog takes more memory than an overloaded system may. */
  abstract boolean overfull();

  /** Learns that {@code held} customers were in the system for a measured time. */
  void stayed(long customers, double time) {}

  @Override
  public final void constructModel() {
    double from = ticks.of(window.warmup());
    double length = ticks.of(window.length());
    atEdge(from, this::open);
    for (int batch = 1; batch < window.batches(); batch++) {
      atEdge(from + length * batch / window.batches(), () -> batches.cut(reading(clock())));
    }
    atEdge(from + length, this::close);
    start();
  }

  private void atEdge(double time, Runnable action) {
    last(
        time,
        () -> {
          if (runUntil(time)) {
            action.run();
          } else {
            close();
          }
        });
  }

  private void open() {
    if (!measuring) {
      measuring = true;
      opened = clock();
      lastChange = opened;
      backlogStart = held;
    }
  }

  private void close() {
    open();
    closed = clock();
    if (window.batches() > 0) {
      batches.cut(reading(closed));
    }
    end();
  }

  final boolean measuring() {
    return measuring;
  }

  final long held() {
    return held;
  }

  /** Called from every recurring event, so that a run can always be stopped. */
  final void checkLimits() {
    if (overfull() && overload.isEmpty() && measuring) {
      overload = "The backlog outgrew the memory set aside for it";
      stop();
    } else if (--untilCheck < 0) {
      untilCheck = EVENTS_PER_CHECK;
      Odometer.ofThread().reached(ticks.toTime(clock()), window);
      cutShort = window.deadline().passed();
      if (cutShort) {
        stop();
      }
    }
  }

  /** An overloaded system ends its warm-up early, to have room left for a measurement. */
  final void hurry() {
    open();
  }

  final void enter() {
    change(1);
    offered += measuring ? 1 : 0;
  }

  final void refuse() {
    offered += measuring ? 1 : 0;
    dropped += measuring ? 1 : 0;
  }

  final void leave(double entered) {
    change(-1);
    if (measuring) {
      double delay = clock() - entered;
      delivered++;
      delaySum += delay;
      longestDelay = Math.max(longestDelay, delay);
      delays.addAny((long) (delay / delayUnit + 0.5));
    }
  }

  private void change(int step) {
    if (measuring) {
      double time = clock();
      heldArea += (double) held * (time - lastChange);
      stayed(held, ticks.toTime(time - lastChange));
      lastChange = time;
    }
    held += step;
  }

  private Sample reading(double time) {
    double elapsed = ticks.toTime(time - opened);
    Counted counts =
        new Counted()
            .with(Count.OFFERED, (double) offered)
            .with(Count.DELIVERED, (double) delivered)
            .with(Count.DROPPED, (double) dropped)
            .with(Count.DELAY, ticks.toTime(delaySum))
            .with(Count.HELD, ticks.toTime(heldArea + (double) held * (time - lastChange)))
            .with(Count.OUTPUT_TIME, elapsed)
            .with(Count.BUFFER_TIME, elapsed);
    addCounts(counts);
    Sample sample = Sample.of(counts, ticks.toTime(longestDelay));
    sample.totals().put(Sample.DROPS + DropCause.OVERFLOW.key(), (double) dropped);

    sample
        .ratios()
        .put(Measure.Variable.DELAY.law(), Ratio.of(delays.toArray(), (double) delivered));
    sample.ratios().put(Measure.Auxiliary.BACKLOG, Ratio.of((double) (held - backlogStart), 1));
    report(sample.ratios(), elapsed, ticks.toTime(time - lastChange));
    return sample;
  }
}
