package org.cellsim.internal.method.continuous;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import java.util.PriorityQueue;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.cellsim.internal.measure.stats.Counted;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Ratio;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.Count;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * Servers and a FIFO. Its arrivals and departures run in a loop, to save the cost of an event for
 * each.
 */
final class QueueModel extends ContinuousModel {
  private static final int MOST_WAITING = 1 << 20;

  private final int capacity;
  private final int servers;
  private final ContinuousSampler interarrival;
  private final ContinuousSampler service;
  private final Deque<Double> arrivalTimes = new ArrayDeque<>();
  private final Histogram seenByArrivals = new Histogram();
  private final Histogram leftByDepartures = new Histogram();
  private double[] timeAt = new double[0];

  private final PriorityQueue<Departure> inService = new PriorityQueue<>();
  private double clock;
  private double nextArrival;
  private long served;
  private boolean stopped;
  private double waitSum;

  /** Customers who are done at the same time leave in the order in which their service began. */
  private record Departure(double time, long order, double arrived, double waited)
      implements Comparable<Departure> {
    @Override
    public int compareTo(Departure other) {
      return time == other.time
          ? Long.compare(order, other.order)
          : Double.compare(time, other.time);
    }
  }

  QueueModel(QueueSpec spec, Rng.Streams streams, Window window) {
    super(spec, window);
    capacity = spec.capacity();
    servers = spec.servers();
    interarrival = ticks.sampler(spec.interarrival(), streams.of(Rng.Purpose.TRAFFIC));
    service = ticks.sampler(spec.service(), streams.of(Rng.Purpose.SERVICE));
  }

  @Override
  void start() {
    nextArrival = interarrival.sample();
  }

  /** At a tie the departure comes first, so that a customer who is done takes no space. */
  @Override
  boolean runUntil(double time) {
    while (!stopped) {
      Departure next = inService.peek();
      if (next != null && next.time() <= Math.min(nextArrival, time)) {
        clock = inService.remove().time();
        depart(next.arrived(), next.waited());
      } else if (nextArrival <= time) {
        clock = nextArrival;
        arrive();
      } else {
        clock = time;
        return true;
      }
    }
    return false;
  }

  @Override
  double clock() {
    return clock;
  }

  @Override
  void stop() {
    stopped = true;
  }

  private void arrive() {
    if (measuring()) {
      seenByArrivals.add((int) held());
    }
    if (held() >= capacity) {
      refuse();
    } else {
      enter();
      arrivalTimes.add(clock);
      if (held() <= servers) {
        serve();
      }
    }
    nextArrival = clock + interarrival.sample();
    if (capacity == SwitchSpec.INFINITE && held() > MOST_WAITING / 2) {
      hurry();
    }
    checkLimits();
  }

  private void serve() {
    double arrived = arrivalTimes.remove();
    inService.add(new Departure(clock + service.sample(), served++, arrived, clock - arrived));
  }

  private void depart(double arrived, double wait) {
    leave(arrived);
    if (measuring()) {
      waitSum += wait;
      leftByDepartures.add((int) held());
    }
    if (held() >= servers) {
      serve();
    }
  }

  @Override
  void stayed(long customers, double time) {
    timeAt = withTime(timeAt, customers, time);
  }

  private static double[] withTime(double[] times, long customers, double time) {
    int index = Histogram.index(customers);
    double[] grown = index < times.length ? times : Arrays.copyOf(times, index + 1);
    grown[index] += time;
    return grown;
  }

  @Override
  boolean overfull() {
    return capacity == SwitchSpec.INFINITE && held() > MOST_WAITING;
  }

  @Override
  void report(Map<Measure, Ratio> ratios, double elapsed, double pending) {

    ratios.put(
        Measure.Variable.OCCUPANCY.law(),
        Ratio.of(withTime(timeAt.clone(), held(), pending), elapsed));
    ratios.put(Measure.Variable.OCCUPANCY_AT_ARRIVALS.law(), law(seenByArrivals));
    ratios.put(Measure.Variable.OCCUPANCY_AT_DEPARTURES.law(), law(leftByDepartures));
  }

  @Override
  void addCounts(Counted counts) {
    counts.with(Count.WAIT, ticks.toTime(waitSum));
  }

  private static Ratio law(Histogram histogram) {
    double[] counts = histogram.toArray();
    return Ratio.of(counts, Arrays.stream(counts).sum());
  }
}
