package org.cellsim.internal.method.rare;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.task.WeightWindows;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.PossibleArrivals;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.SlottedSpec;

/**
 * Learns the weight windows for some queues from pilot runs, each of which sees a little beyond the
 * last.
 */
final class WindowLearner {
  /**
   * The share of the work that is spread evenly: while the loss is sought, and once it is found.
   */
  private static final double EVEN_SEEKING = 0.5;

  private static final double EVEN = 0.1;
  private static final double SCOUTING = 0.4;

  /** Work is counted in about 10 ns. */
  private static final double LOOK_COST = 12;

  private static final int LOOKS_PER_BIN = 30;
  private static final int LEAST_LOOKS = 4000;

  /** Early pilot runs read far too low, so a loss is sought this far under the floor. */
  private static final double MARGIN = 0.01;

  /** Learning ends once a run has seen the loss on so many independent paths. */
  private static final double ENOUGH_PATHS = 10;

  /**
   * Windows, and how their last run did.
   *
   * @param workPerSlot of the plain path
   * @param workPerPath for one independent path to the loss
   */
  record Trial(WeightWindows windows, Sample sample, double workPerSlot, double workPerPath) {}

  private final Catalog catalog;
  private final SlottedSpec spec;
  private final int[] ports;
  private final Window window;
  private final Supplier<Rng.Streams> streams;
  private final boolean forTail;
  private final GridSurvey survey;
  private final BinChain chain;
  private final double slotCost;
  private final double lookCost;

  /** The least that is sought, per excursion. */
  private final double floor;

  private Allocation allocation = Allocation.NONE;

  /** Prepares for runs that have the warm-up and the deadline of {@code window}. */
  WindowLearner(
      Catalog catalog,
      Point point,
      int[] ports,
      int trafficClass,
      Window window,
      Supplier<Rng.Streams> streams) {
    this.catalog = catalog;
    this.ports = ports;
    this.window = window;
    this.streams = streams;
    spec = (SlottedSpec) point.system();
    forTail = WindowSearch.forTail(point);
    survey = GridSurvey.of(catalog, spec, ports, trafficClass, streams.get(), window);
    chain = new BinChain(survey.base());
    double cells = PossibleArrivals.cellsPerSlot(spec);
    slotCost =
        (2 + cells * (spec.fabric().queuesAtInputs() ? 4 : 1.5))
            * (spec.fabric().isLone() && !spec.pauses()
                ? 1
                : 3 * spec.fabric().layout().paths().longest());
    lookCost = LOOK_COST + Coordinates.queues(spec.fabric()) + survey.grid().interval() * slotCost;
    floor =
        (forTail ? 1 : MARGIN)
            * point.run().floor()
            * Math.min(1, Math.max(1e-9, cells * survey.grid().interval() / 2));
  }

  Trial learn(double mostWork) {
    double looks = LEAST_LOOKS;
    double spent = 0;
    for (int sightings = 0; ; ) {
      Allocation before = allocation;
      Splitting run = run(looks);
      double work = (double) run.looks() * lookCost;
      double paths = run.evidence().paths();
      spent += work + window.warmup() * slotCost;
      sightings = before.loss() > 0 && !forTail ? sightings + 1 : 0;
      allocation =
          Allocation.of(chain, sightings > 0 ? EVEN : EVEN_SEEKING, SCOUTING, floor, forTail);

      boolean done =
          sightings > 0
              ? sightings >= 2
                  && paths >= ENOUGH_PATHS
                  && !run.abandoned()
                  && allocation.hidden() <= allocation.loss() / 4
              : (forTail || allocation.loss() == 0) && exhausted(before, looks);
      boolean under =
          !forTail
              && (allocation.loss() == 0
                  ? done
                  : sightings >= 2
                      && allocation.loss() + allocation.hidden() < floor * (done ? 3 : 0.1));
      if (done || under || spent > mostWork || window.deadline().passed()) {
        allocation =
            Allocation.of(
                chain, allocation.loss() > 0 || forTail ? EVEN : EVEN_SEEKING, 0, floor, forTail);
        return new Trial(
            windows(under),
            run.reading(),
            looksPerPlainLook() * lookCost / survey.grid().interval(),
            work / (forTail ? ENOUGH_PATHS : Math.max(0.5, paths)));
      }
      boolean stalled = sightings > 0 || allocation.relevant() <= before.relevant() * 1.02;
      looks =
          Math.max(
              Math.max(LEAST_LOOKS, LOOKS_PER_BIN * allocation.relevant()),
              stalled ? Math.min(2 * looks, mostWork / 4 / lookCost) : 0);
    }
  }

  /** Tells whether no bin above the floor is left to find. */
  private boolean exhausted(Allocation before, double looks) {
    boolean deep =
        Arrays.stream(allocation.visits()).anyMatch(visits -> visits > 0 && visits < floor);
    return before.unexplored() <= before.relevant() / 20
        && allocation.relevant() <= before.relevant() * 1.02
        && (deep || looks >= 64 * LEAST_LOOKS)
        && (!forTail || looks >= 8 * LOOKS_PER_BIN * allocation.relevant());
  }

  private double looksPerPlainLook() {
    return 1 + survey.baseShare() * allocation.looks();
  }

  private Splitting run(double looks) {
    double plainLooks = Math.ceil(looks / looksPerPlainLook());
    double[] visits = allocation.visits();
    chain.expect(
        visits,
        IntStream.range(0, visits.length)
            .mapToDouble(
                bin ->
                    bin == 0
                        ? 0
                        : survey.baseShare() * plainLooks * visits[bin] / allocation.weights()[bin])
            .toArray());
    Window length =
        new Window(window.warmup(), plainLooks * survey.grid().interval(), 0, window.deadline());
    return new Splitting(
            catalog, spec, streams.get(), length, windows(false), chain, (long) (3 * looks))
        .run();
  }

  private WeightWindows windows(boolean belowFloor) {
    int known = allocation.weights().length;
    return new WeightWindows(
        ports,
        ports,
        survey.grid(),
        IntStream.concat(Arrays.stream(survey.base()), IntStream.range(1, known).map(chain::key))
            .toArray(),
        DoubleStream.concat(
                Arrays.stream(new double[survey.base().length]),
                Arrays.stream(allocation.weights(), 1, known))
            .toArray(),
        0,
        belowFloor,
        List.of());
  }
}
