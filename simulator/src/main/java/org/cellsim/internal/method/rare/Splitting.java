package org.cellsim.internal.method.rare;

import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.clock.Model;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.slotted.SlottedModel;
import org.cellsim.internal.method.task.WeightWindows;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SlottedSpec;
import org.jspecify.annotations.Nullable;

/**
 * Splitting and Russian roulette by weight windows. A plain path runs on, and whenever it is in a
 * bin of the base, a copy of it starts an excursion, which ends on its return there. A path that
 * weighs too much for its bin is split, and one that weighs too little survives only by chance and
 * then weighs more. Neither changes the mean of anything counted.
 */
final class Splitting extends Model {
  /** A weight may be off by this factor before anything is done. */
  private static final double TOLERANCE = 2;

  /**
   * The most copies in one split. They are correlated, so a larger excess of weight is split over
   * later steps.
   */
  private static final int MOST_COPIES = 32;

  private static final int DEEPEST = 600;
  private static final int LOOKS_PER_CHECK = 256;

  /** Sees every step of a pilot run. */
  interface Observer {
    /**
     * A path has gone from one bin to the next.
     *
     * @param trust how typical the path was of its bin, by its weight
     * @param share of its weight that goes with this outcome
     */
    void step(int from, int to, double trust, double share, long lost);

    /**
     * Returns by how much to raise the weights in a bin that has had more than its share of the
     * work.
     */
    double crowding(int bin);
  }

  private final Window window;
  private final WeightWindows windows;
  private final BinTable bins;
  private final Paths paths;
  private final @Nullable Observer observer;
  private final long mostLooks;
  private final Rng random;

  private final Evidence evidence = new Evidence();

  private long looks;
  private boolean abandoned;

  /** Prepares a run that gives up after {@code mostLooks} steps on all paths together. */
  Splitting(
      Catalog catalog,
      SlottedSpec spec,
      Rng.Streams streams,
      Window window,
      WeightWindows windows,
      @Nullable Observer observer,
      long mostLooks) {
    this.window = window;
    this.windows = windows;
    this.observer = observer;
    this.mostLooks = mostLooks;
    bins = BinTable.of(windows.bins());
    paths = Paths.of(catalog, spec, streams, windows.ports(), windows.grid());
    random = streams.of(Rng.Purpose.PHASES);
  }

  /** Before the run: starts the periodic sources at a random time. */
  void stagger() {
    paths.lead(SlottedModel.randomLead(random));
  }

  Splitting run() {
    execute();
    return this;
  }

  Sample reading() {
    return paths.reading();
  }

  Evidence evidence() {
    return evidence;
  }

  long looks() {
    return looks;
  }

  boolean abandoned() {
    return abandoned;
  }

  @Override
  public void constructModel() {
    at(window.warmup(), this::followPlainPath);
  }

  private void followPlainPath() {

    long start = (long) now();
    long slot = 0;
    while (slot < start && !abandoned) {
      slot += paths.pass(slot, start - slot);
      abandoned = window.deadline().passed();
    }
    for (long end = start + (long) window.length();
        slot < end && !abandoned;
        slot += paths.slots()) {
      int bin = paths.bin(0, slot);
      evidence.plainLook(Coordinates.level(bin) >= windows.grid().checked());
      if (target(bin) == 0) {
        paths.copyInto(1);
        follow(1, slot, bin, 1, false);
        evidence.endExcursion();
      }
      paths.draw(0, slot, false, random);
      paths.run(0, slot, 1, random);
      count();
    }
    evidence.forced(paths.leastForced());
  }

  /** Returns the weight that a path should have in a bin: 0 in the base, NaN if the bin is new. */
  private double target(int bin) {
    int known = bins.find(bin);
    if (known < 0) {
      return Double.NaN;
    }
    return observer == null
        ? windows.weights()[known]
        : Math.min(1, windows.weights()[known] * observer.crowding(bin));
  }

  /** Runs the path at one depth, and all its copies, until they end. */
  private void follow(
      int depth, long start, int firstBin, double firstWeight, boolean forcedFirst) {

    long slot = start;
    int bin = firstBin;
    double weight = firstWeight;
    double target = target(bin);
    for (boolean forced = forcedFirst; !abandoned; forced = false) {
      // Nothing thins the copies out in a new bin, so forced ones would multiply there.
      boolean forcible =
          paths.forcingChance() > 0 && (forced || (depth < DEEPEST && !Double.isNaN(target)));
      if (forcible && !forced && random.nextDouble() < paths.forcingChance()) {
        paths.copyInto(depth + 1);
        follow(depth + 1, slot, bin, weight, true);
      }
      double odds = paths.draw(depth, slot, forced, random);
      if (Double.isNaN(odds) && !forced) {
        throw new IllegalStateException("a path has no weight in slot " + slot);
      }
      if (Double.isNaN(odds)) {
        return;
      }
      double share = forcible ? odds : 1;
      double trust = target > 0 ? Math.min(TOLERANCE, weight / target) : 1;
      weight *= share;
      long lost = paths.run(depth, slot, weight, random);
      slot += paths.slots();
      int next = paths.bin(depth, slot);
      evidence.look(weight, Coordinates.level(next) >= windows.grid().checked(), lost);
      if (observer != null) {
        observer.step(bin, next, trust, share, lost);
      }
      count();
      bin = next;
      target = target(bin);
      if (target == 0 || weight < WeightedMeters.LEAST) {
        return;
      }
      if (weight * TOLERANCE < target) {
        if (random.nextDouble() * target >= weight) {
          return;
        }
        weight = target;
      } else if (weight > target * TOLERANCE && depth < DEEPEST) {
        int copies = (int) Math.min(MOST_COPIES, Math.rint(weight / target));
        weight /= copies;
        for (int copy = 1; copy < copies && !abandoned; copy++) {
          paths.copyInto(depth + 1);
          follow(depth + 1, slot, bin, weight, false);
        }
      }
    }
  }

  private void count() {
    if (++looks % LOOKS_PER_CHECK == 0) {
      abandoned = window.deadline().passed() || looks > mostLooks;
    }
  }
}
