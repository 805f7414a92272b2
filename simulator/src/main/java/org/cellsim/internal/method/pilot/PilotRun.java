package org.cellsim.internal.method.pilot;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Ratio;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.measure.stats.Trend;
import org.cellsim.internal.method.forecast.Forecast;
import org.cellsim.internal.method.task.Caveats.Memory;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;

/** One pilot run from an empty start, in batches, and what it says about settling and growth. */
public final class PilotRun {
  static final int BATCHES = 64;

  /**
   * Neighbouring batches that correlate less than this are long compared with the queue's memory.
   */
  private static final double UNCORRELATED = 0.35;

  private static final double STANDARD_ERRORS = 5;

  /** With more loss than this, some buffer may be full all the time. */
  private static final double OVERLOAD = 1e-3;

  private static final double STAYS_PER_BATCH = 32;

  /** In a full queue that is served at random, some cells stay so much longer than the mean. */
  private static final double SLOWER_CELLS = 1.25;

  /**
   * In a run four times longer a backlog grows 4-fold under overload, and at most 2-fold up to the
   * limit.
   */
  private static final double LINEAR_GROWTH = 3.3;

  private final Dynamics dynamics;
  private final SystemSpec system;
  private final Tally tally;
  private final double batch;
  private final double[] occupancy;

  /** That of the delays in each batch, where it shows what the lengths do not; else zeros. */
  private final double[] spread;

  private final int cut;

  PilotRun(Dynamics dynamics, Tally tally, double span) {
    this.dynamics = dynamics;
    system = dynamics.system();
    this.tally = tally;
    batch = span / BATCHES;
    occupancy = batches().mapToDouble(this::occupancyOf).toArray();
    spread =
        fullOfRivals()
            ? batches().mapToDouble(Stays::spread).toArray()
            : new double[occupancy.length];
    cut =
        occupancy.length == 0 ? 0 : Math.max(Trend.truncation(occupancy), Trend.truncation(spread));
  }

  /**
   * Tells whether buffers at the inputs are overloaded. Their lengths then stand still, while the
   * shares of the outputs in them, and the order of their cells, drift for far longer.
   */
  private boolean fullOfRivals() {
    return dynamics.mixesRivals()
        && tally.total().total(Sample.DROPPED) > OVERLOAD * tally.total().total(Sample.OFFERED);
  }

  private double occupancyOf(Sample stretch) {
    if (dynamics.classes() == 0 && dynamics.transit() > 0) {
      return StatUtils.sum(stretch.ratio(new Measure.Mean(Scope.ELEMENT, Metric.OCCUPANCY)).top())
          / batch
          / ((SlottedSpec) system).fabric().buffers();
    }
    if (dynamics.classes() == 0) {
      return stretch.ratio(Measure.of(Metric.OCCUPANCY)).value();
    }
    double[] held = stretch.ratio(new Measure.Mean(Scope.CLASS, Metric.OCCUPANCY)).top();
    return IntStream.range(0, held.length)
        .mapToDouble(each -> (dynamics.classes() >> each & 1) * held[each] / batch)
        .sum();
  }

  /** Returns the whole batches; a run that held too many cells ends within one. */
  private Stream<Sample> batches() {
    return tally.batches().stream()
        .limit(Math.max(0, tally.batches().size() - (overfull().isEmpty() ? 0 : 1)));
  }

  String overfull() {
    return tally.overload();
  }

  private double[] backlog() {
    return tally.total().ratio(Measure.Auxiliary.BACKLOG).top();
  }

  private int fullest(boolean unlimited) {
    double[] backlog = backlog();
    return IntStream.range(0, backlog.length)
        .filter(place -> !unlimited || system.place(place).unlimited())
        .boxed()
        .max(Comparator.comparingDouble(place -> backlog[place]))
        .orElseThrow();
  }

  private double[] steps(int place) {
    return batches()
        .mapToDouble(each -> each.ratio(Measure.Auxiliary.BACKLOG).top()[place])
        .toArray();
  }

  private double[] levels(int place) {
    double[] levels = steps(place);
    Arrays.parallelPrefix(levels, Double::sum);
    return levels;
  }

  boolean settled() {
    return overfull().isEmpty()
        && cut < BATCHES / 4
        && Trend.correlation(occupancy, cut) < UNCORRELATED
        && Trend.correlation(spread, cut) < 2 * UNCORRELATED
        && (dynamics.classes() != 0
            || (Trend.correlation(levels(fullest(false)), cut) < 2 * UNCORRELATED
                && IntStream.range(0, backlog().length).noneMatch(this::creeps)));
  }

  /**
   * Tells whether a settled run may be too short to show a drift. Full queues that are served in
   * step hand the order of their cells on to the next ones, and forget it only over many stays.
   */
  boolean keepsOrder() {
    return fullOfRivals()
        && StatUtils.mean(spread, cut, BATCHES - cut) < Math.sqrt(stay()) / 4
        && batch < STAYS_PER_BATCH * stay();
  }

  /** A short queue that only grows can hide behind a long one that does not. */
  private boolean creeps(int place) {
    return backlog()[place] > STANDARD_ERRORS
        && Trend.growth(Arrays.copyOfRange(steps(place), cut, BATCHES)) > STANDARD_ERRORS / 2;
  }

  /** Returns the warm-up that a settled run asks for. */
  double warmup() {
    return batch * Math.max(2 * cut, BATCHES / 8);
  }

  /**
   * Returns when the cells that came before the lengths had settled have left. Until then, delays
   * read low.
   */
  double turnedOver() {
    return batch * cut + stay();
  }

  private double stay() {
    if (!system.countsSlots() || dynamics.classes() != 0) {
      return 0;
    }
    double longest =
        Stays.longest(batches().skip(cut).reduce((sum, each) -> sum.plus(each, 1)).orElseThrow());
    // All cells are equally slow on a link.
    return dynamics.transit() + SLOWER_CELLS * Math.max(0, longest - dynamics.transit());
  }

  /**
   * Returns the bias that the empty start leaves after a warm-up, as the time for which an empty
   * queue would cause as much.
   */
  double lag(double warmup) {
    double ofLengths = Math.max(lag(occupancy, warmup), lag(spread, warmup));
    // Where the lengths show no transient, only the first cells have stayed too briefly.
    return Math.max(
        ofLengths, (ofLengths > 0 && system.countsSlots() ? turnedOver() : stay()) - warmup);
  }

  private double lag(double[] values, double warmup) {
    double mean = StatUtils.mean(values, cut, BATCHES - cut);
    double lacking =
        IntStream.range(0, cut)
            .mapToDouble(
                at ->
                    (mean - values[at])
                        * Math.max(0, Math.min(1, at + 1 - (warmup - dynamics.transit()) / batch)))
            .sum();
    double noise = Math.sqrt(cut * variance(values));
    return Math.abs(lacking) > 3 * noise && mean > 0 ? batch * Math.abs(lacking) / mean : 0;
  }

  /**
   * Returns the longest memory among the queues of a settled run: the variance of a batch's mean
   * length, times the batch, over twice that of the length at one moment.
   *
   * @param buffers what the occupancy is counted per
   * @param grain the least change of the occupancy
   * @param inStep whether batches end at the same place in a period, where lengths may hardly vary
   */
  Memory memory(int buffers, double grain, boolean inStep) {
    if (dynamics.classes() != 0) {
      // Backlogs are not counted by class, but batches that do not correlate outlast the memory.
      return new Memory(
          batch / 4,
          "The queues of the stable classes take up to "
              + Numerals.brief(batch / 4)
              + " slots to rise and fall");
    }
    double[] total = new double[BATCHES];
    double longest = 0;
    int slowest = fullest(false);
    for (int index = 0; index < backlog().length; index++) {
      double[] levels = levels(index);
      SystemSpec.Place place = system.place(index);
      Arrays.setAll(total, at -> total[at] + (place.sender() ? 0 : levels[at]) / buffers);
      MetricPath held = place.held();
      Measure name = held == null ? null : new Measure.Mean(held.scope(), held.metric());
      Ratio row = tally.total().ratios().get(name);
      if (held != null && row != null && held.port() < row.top().length) {
        double memory =
            memory(
                batches()
                    .mapToDouble(
                        each -> each.ratio(requireNonNull(name)).top()[held.port()] / batch)
                    .toArray(),
                variance(levels),
                1,
                inStep);
        slowest = memory > longest ? index : slowest;
        longest = Math.max(longest, memory);
      }
    }
    double ofAll = memory(occupancy, variance(total), inStep ? 1 : grain, inStep);
    return new Memory(
        Math.max(ofAll, longest),
        "The queue of "
            + system.place(ofAll >= longest ? fullest(false) : slowest).name()
            + " takes "
            + Forecast.about(Math.max(ofAll, longest))
            + " slots to rise and fall");
  }

  private double memory(double[] means, double momentary, double grain, boolean inStep) {
    double mean = StatUtils.mean(means, cut, BATCHES - cut);
    // A queue that is seldom used may have been empty at the end of every batch.
    double least = inStep ? mean : grain * Math.min(1, mean);
    return mean == 0 ? 0 : batch * Math.min(1, variance(means) / (2 * Math.max(momentary, least)));
  }

  private double variance(double[] values) {
    return StatUtils.variance(values, cut, BATCHES - cut);
  }

  /**
   * Returns which unlimited queue grows in proportion to time, and beyond what a stable one can
   * gather by chance; or an empty string.
   *
   * @param variance per slot of the arrivals that one port's backlog is made of
   * @param trains the cells that periodic sources can bring at once
   */
  String overload(double variance, double trains) {
    int place = fullest(true);
    double[] levels = levels(place);
    int quarter = levels.length / 4;
    if (quarter < 2) {
      return "";
    }
    double backlog = levels[4 * quarter - 1];
    double slots = 4 * quarter * batch;
    boolean grows =
        backlog > LINEAR_GROWTH * levels[quarter - 1]
            && Trend.growth(steps(place)) > STANDARD_ERRORS
            && backlog > 3 * Math.sqrt(variance * slots) + trains;
    return grows
        ? "The backlog of "
            + system.place(place).name()
            + " grows without bound, by about "
            + Numerals.brief(Numerals.rounded(backlog / slots, 2))
            + " cells a slot."
            + alike(place)
        : "";
  }

  private String alike(int fullest) {
    double[] backlog = backlog();
    long others = Arrays.stream(backlog).filter(cells -> cells > backlog[fullest] / 2).count() - 1;
    return others < 1
        ? ""
        : others == 1
            ? " One other queue grows about as fast."
            : " Another " + others + " queues grow about as fast.";
  }
}
