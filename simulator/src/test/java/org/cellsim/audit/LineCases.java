package org.cellsim.audit;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Ports of several rates, stored packets and lines that are timed in bytes. Their truth is the
 * naive simulator's.
 */
final class LineCases {
  private static final long BATCH = 15_000;

  private LineCases() {}

  static Case rated(Dice dice) {
    return of(lines(dice, false, -1, dice.chance(0.6) ? List.of() : sizes(dice)), dice);
  }

  static Case ofPackets(Dice dice) {
    boolean stores = dice.chance(0.6);
    return of(
        lines(
            dice, stores, stores && dice.chance(0.4) ? -1 : dice.pick(0, 20, 24, 100), sizes(dice)),
        dice);
  }

  private static List<Integer> sizes(Dice dice) {
    return IntStream.range(0, dice.between(2, 3))
        .mapToObj(at -> dice.count(10, 600))
        .distinct()
        .sorted()
        .toList();
  }

  private static List<Integer> shares(Dice dice, int most) {
    return IntStream.range(0, dice.between(1, most))
        .mapToObj(port -> dice.pick(60, 60, 45, 30, 24, 20, 15, 6))
        .toList();
  }

  private static Lines lines(Dice dice, boolean stores, int framing, List<Integer> sizes) {
    List<Integer> inputs = shares(dice, 5);
    List<Integer> outputs = shares(dice, 3);
    Timing timing = dice.timing();
    // The naive simulator does not follow the space of a stored packet that leaves in the slot of
    // its completion.
    boolean infinite = dice.chance(0.3) || (stores && timing == Timing.SAME_SLOT);
    double full =
        (double) Collections.min(outputs)
            * outputs.size()
            / inputs.stream().mapToInt(share -> share).sum();
    double load = Math.min(0.95, full * dice.uniform(0.1, infinite ? 0.9 : 1.3));
    return new Lines(
        inputs,
        outputs,
        dice.chance(0.5),
        infinite ? Design.INFINITE : dice.count(stores ? 10 : 1, 100),
        timing,
        stores,
        framing,
        sizes,
        dice.chance(0.4),
        Dice.round(load, 3));
  }

  private static Case of(Lines lines, Dice dice) {
    long seed = dice.seed();
    return Case.of(lines.json(), Run.brief(dice), true, () -> steady(lines, seed));
  }

  private static Truth steady(Lines lines, long seed) {
    NaiveLines naive = new NaiveLines(lines, new SplittableRandom(seed));
    naive.run(4 * BATCH);
    List<Map<String, Tally.Ratio>> batches =
        Stream.generate(() -> naive.run(BATCH)).limit(Truth.BATCHES).toList();
    return NaiveTruth.remembers(batches, name -> name.equals("delay"))
        ? Truth.NONE
        : Truth.ofFigures(batches);
  }
}
