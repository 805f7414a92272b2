package org.cellsim.internal.method.rare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.WeightWindows;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.PossibleArrivals;
import org.cellsim.internal.spec.SlottedSpec;

/**
 * What a plain run shows of some queues: the scale of their bins, and the bins that are the base.
 *
 * @param baseShare how often the plain path is in the base
 */
record GridSurvey(WeightWindows.Grid grid, int[] base, double baseShare) {
  private static final int LOOKS = 4096;
  private static final int LONGEST_INTERVAL = 64;
  private static final double BASE_SHARE = 0.4;
  private static final double CHECKED_SHARE = 0.05;

  /** A level is this share of the length by which a queue's tail falls to 1 / e. */
  private static final double WIDTH = 0.8;

  /** Between two looks a queue moves by this share of a level. */
  private static final double STEP = 0.7;

  /** A queue counts as long from so many of those lengths on. */
  private static final double KNEE = 2.5;

  static GridSurvey of(
      Catalog catalog,
      SlottedSpec spec,
      int[] ports,
      int trafficClass,
      Rng.Streams streams,
      Window window) {
    Paths plain =
        Paths.of(
            catalog, spec, streams, ports, new WeightWindows.Grid(1, 1, 0, 0, 0, trafficClass));
    // Long enough to see the queues rise and fall many times.
    int stride = (int) Math.max(1, Math.min(LONGEST_INTERVAL, window.warmup() / 256));
    long slot = advance(plain, 0, (long) window.warmup(), window.deadline());
    double usual = 0;
    for (int look = 0; look < LOOKS / 4; look++) {
      slot = advance(plain, slot, stride, window.deadline());
      usual += plain.meanLength() * 4 / LOOKS;
    }
    plain.rescale(new WeightWindows.Grid(1, 1, 0, usual, 0, trafficClass));
    int[] lengths = new int[LOOKS];

    double squaredStep = 0;
    for (int look = 0; look < LOOKS; look++) {
      slot = advance(plain, slot, stride, window.deadline());
      lengths[look] = plain.nearness(slot);

      squaredStep +=
          look == 0 ? 0 : Math.pow(lengths[look] - lengths[look - 1], 2) / LOOKS / stride;
    }
    Arrays.sort(lengths);
    int median = lengths[LOOKS / 2];
    double tail =
        Arrays.stream(lengths).filter(length -> length > median).average().orElse(median + 1)
            - median;
    int width =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.rint(WIDTH * tail),
                    spec.fabric().buffer() / 16.0 * spec.fabric().copies()));

    double toCross =
        width == 1
                && (spec.fabric().network() != null
                    || BatchTilts.suit(spec, Forcing.outputs(spec, ports), trafficClass))
            ? 1
            : Math.pow(STEP * Math.min(2 * width, WIDTH * tail), 2)
                / Math.max(0.25, squaredStep)
                / plain.queuesInPlay();
    int interval =
        (int)
            Math.max(
                1,
                Math.min(
                    toCross,
                    Math.min(LONGEST_INTERVAL, 1024 / PossibleArrivals.cellsPerSlot(spec))));
    WeightWindows.Grid grid =
        new WeightWindows.Grid(
            interval, width, (int) Math.ceil(KNEE * tail), usual, 0, trafficClass);

    plain.rescale(grid);
    Map<Integer, Integer> counts = new TreeMap<>();
    int[] levels = new int[LOOKS];
    for (int look = 0; look < LOOKS; look++) {
      slot = advance(plain, slot, stride, window.deadline());
      int bin = plain.bin(0, slot);
      levels[look] = Coordinates.level(bin);
      if (!plain.inSeldomBurst() || (look == LOOKS - 1 && counts.isEmpty())) {
        counts.merge(bin, 1, Integer::sum);
      }
    }
    List<Integer> base = new ArrayList<>();
    double share = 0;
    for (Map.Entry<Integer, Integer> bin :
        counts.entrySet().stream()
            .sorted(Map.Entry.<Integer, Integer>comparingByValue().reversed())
            .toList()) {
      if (share < BASE_SHARE) {
        base.add(bin.getKey());
        share += (double) bin.getValue() / LOOKS;
      }
    }
    Arrays.sort(levels);
    return new GridSurvey(
        new WeightWindows.Grid(
            grid.interval(),
            width,
            grid.knee(),
            usual,
            levels[(int) (LOOKS * (1 - CHECKED_SHARE))],
            trafficClass),
        base.stream().mapToInt(bin -> bin).toArray(),
        share);
  }

  private static long advance(Paths plain, long from, long slots, Deadline deadline) {
    long slot = from;
    while (slot < from + slots && !deadline.passed()) {
      slot += plain.pass(slot, from + slots - slot);
    }
    return slot;
  }
}
