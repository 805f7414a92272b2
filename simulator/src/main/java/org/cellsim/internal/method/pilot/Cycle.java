package org.cellsim.internal.method.pilot;

import java.util.Arrays;
import java.util.List;
import org.cellsim.internal.format.text.Fractions;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.method.continuous.ContinuousModel;
import org.cellsim.internal.method.forecast.Forecast;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.method.slotted.SlottedModel;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.ChanceEffect;
import org.cellsim.internal.model.cell.PortCounters;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.laws.TimeLaws;
import org.cellsim.internal.model.traffic.periodic.Periods;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.jspecify.annotations.Nullable;

/**
 * The rhythm that a system with periodic arrivals falls into.
 *
 * @param start when it has begun
 * @param length after how long it repeats
 */
public record Cycle(double start, double length) {
  private static final int FEWEST_PERIODS = 8;
  private static final int MOST_PERIODS = 1 << 21;

  /** No call of the slot loop that is not a leap over idle slots runs more than this. */
  private static final int BLOCK_SLOTS = 512;

  /** Returns the cycle of a queue or route without randomness that is not overloaded. */
  static Cycle of(SystemSpec system, Forecast forecast) {
    double gap = TimeLaws.mean(ContinuousModel.interarrival(system));
    if (!(system instanceof QueueSpec queue)) {
      // A short last packet can hold up the next message, once at each link.
      return new Cycle(
          Fractions.roundUp(forecast.filling(), gap) + gap * ((RouteSpec) system).links().size(),
          gap);
    }
    double load = TimeLaws.mean(queue.service()) / gap;
    // With no room to wait, a server waits for the next arrival; with some it never rests.
    boolean keepsUp = Fractions.roundUp(load, 1) <= queue.servers();
    boolean noRoom = queue.capacity() == queue.servers();
    double arrivals = keepsUp ? 1 : noRoom ? Fractions.roundUp(load, 1) : Fractions.of(load).top();
    double firstRound = gap * (queue.servers() == 1 ? 1 : Fractions.roundUp(load, 1));
    return new Cycle(
        keepsUp || noRoom ? firstRound : Fractions.roundUp(forecast.filling(), gap),
        arrivals * gap);
  }

  /**
   * Runs a switch period by period, until the later half of them repeat in what they leave behind,
   * deliver and drop. Returns null if that takes more than {@code budget}.
   */
  static @Nullable Cycle find(
      Catalog catalog, SlottedSpec spec, Forecast forecast, double budget, Deadline deadline) {
    double period = Periods.of(spec).common();
    // Short periods are taken many at a time while a large buffer fills.
    double step = period * Math.ceil(Math.max(1, 16 * forecast.filling() / period / MOST_PERIODS));
    double trains =
        spec.traffic().stream()
            .mapToDouble(group -> group.load() * group.inputs().size() / group.burst())
            .sum();
    double leastWork =
        FEWEST_PERIODS * step * Math.min(1, trains * BLOCK_SLOTS / 2) * forecast.cost();
    if (step > 0x1p44
        || leastWork > budget
        || spec.fabric().hasPlugin()
        || spec.fabric().traits().admission().remembers()) {
      return null;
    }
    SwitchSpec fabric = spec.fabric();
    try (Driver driver = new Driver(catalog, spec, new Rng.Streams(0, Task.PILOT, 0))) {
      driver.watchChance();
      Meter meter = new Meter(spec, null);
      // An arbiter that moves on by itself can favour the same input for many periods.
      int turns =
          driver.fabric.restsWhenEmpty() && !fabric.hasPaths()
              ? 0
              : 4 * Math.max(fabric.inputs(), fabric.outputs());
      int fewest =
          (int)
              Math.min(
                  MOST_PERIODS,
                  Math.max(
                      Math.max(FEWEST_PERIODS, turns),
                      Math.max(1024, 2 * forecast.filling()) / step));
      long[] byOutput = new long[0];
      long[] byBoth = new long[0];
      long slot = 0;
      double work = 0;
      for (int count = fewest; count <= MOST_PERIODS; count *= 2) {
        int done = byOutput.length;
        byOutput = Arrays.copyOf(byOutput, count);
        byBoth = Arrays.copyOf(byBoth, count);
        for (int at = done; at < count; at++) {
          long outputs = digest(meter.byOutput);
          long inputs = digest(meter.byInput);
          for (long end = slot + (long) step; slot < end; ) {
            int slots = driver.advance(slot, end - slot, meter);
            slot += slots;
            work += Math.min(slots, BLOCK_SLOTS) * forecast.cost();
            if (work > budget || driver.held() > SlottedModel.MOST_HELD / 2 || deadline.passed()) {
              return null;
            }
          }
          meter.flush();
          work += fabric.inputs() + fabric.outputs();
          byOutput[at] = digest(meter.byOutput) - outputs + driver.held();
          byBoth[at] =
              mix(byOutput[at], driver.fabric.queueLengths()) + digest(meter.byInput) - inputs;
        }
        Cycle cycle = repeating(driver.chance() == ChanceEffect.NONE ? byBoth : byOutput, step);
        if (cycle != null || driver.chance() == ChanceEffect.ANY) {
          return cycle;
        }
      }
    }
    return null;
  }

  /**
   * Returns the largest share of a port's waiting or loss in a window that falls before the rhythm,
   * if the window begins with {@code warmup} and then holds {@code whole} slots of cycles. It is 1
   * where only the start has any.
   */
  double shareOfStart(Catalog catalog, SlottedSpec spec, double warmup, double whole) {
    try (Driver driver = new Driver(catalog, spec, new Rng.Streams(0, Task.PILOT, 0))) {
      driver.watchChance();
      run(driver, spec, 0, (long) warmup);
      Meter first = run(driver, spec, (long) warmup, (long) start);
      Meter cycle = run(driver, spec, (long) start, (long) (start + length));
      double ofOutputs = share(first.byOutput, cycle.byOutput, whole / length);
      return driver.chance() == ChanceEffect.NONE
          ? Math.max(ofOutputs, share(first.byInput, cycle.byInput, whole / length))
          : ofOutputs;
    }
  }

  private static Meter run(Driver driver, SlottedSpec spec, long from, long to) {
    Meter meter = new Meter(spec, null);
    for (long slot = from; slot < to; ) {
      slot += driver.advance(slot, to - slot, meter);
    }
    meter.flush();
    return meter;
  }

  private static double share(PortCounters first, PortCounters cycle, double cycles) {
    double most = 0;
    for (int port = 0; port < first.dropped.length; port++) {
      most =
          Math.max(
              most,
              Math.max(
                  share(first.delaySum[port], cycle.delaySum[port], cycles),
                  share(first.dropped[port], cycle.dropped[port], cycles)));
    }
    return most;
  }

  private static double share(long first, long ofCycle, double cycles) {
    return first == 0 ? 0 : (double) first / ((double) first + (double) ofCycle * cycles);
  }

  /**
   * Returns a weighted sum of the counters, so that a difference stands for a period's own counts.
   */
  private static long digest(PortCounters ports) {
    long sum = 0;
    for (long[] counts : List.of(ports.delivered, ports.delaySum, ports.dropped)) {
      for (long count : counts) {
        sum = (sum + count) * 0x9E3779B97F4A7C15L;
      }
    }
    return sum;
  }

  private static long mix(long hash, int[] values) {
    return Arrays.stream(values)
            .asLongStream()
            .reduce(hash, (sum, value) -> (sum + value) * 0xBF58476D1CE4E5B9L)
        * 31;
  }

  /**
   * Finds the shortest period of the later half, by the failure function of Knuth, Morris and
   * Pratt.
   */
  private static @Nullable Cycle repeating(long[] values, double step) {
    int from = values.length / 2;
    int[] border = new int[values.length - from];
    for (int at = 1, matched = 0; at < border.length; at++) {
      while (matched > 0 && values[from + at] != values[from + matched]) {
        matched = border[matched - 1];
      }
      matched += values[from + at] == values[from + matched] ? 1 : 0;
      border[at] = matched;
    }
    int period = border.length - border[border.length - 1];
    while (from > 0 && values[from - 1] == values[from - 1 + period]) {
      from--;
    }
    return 3 * period > border.length ? null : new Cycle(from * step, period * step);
  }
}
