package org.cellsim.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Random graphs under sprayed, hashed and adaptive routing. Their truth is the naive simulator's.
 */
final class GraphCases {
  /** A batch has so many runs, each with a hash of its own. */
  private static final int RUNS = 12;

  private static final int SLOTS = 1000;

  private GraphCases() {}

  static Case any(Dice dice) {
    int size = dice.between(3, 6);
    List<Mesh.Cable> cables = new ArrayList<>();
    for (int element = 1; element < size; element++) {
      cables.add(new Mesh.Cable(element, dice.between(0, element - 1), dice.count(1, 30)));
    }
    for (int more = dice.between(1, 5); more > 0; more--) {
      int from = dice.between(0, size - 1);
      cables.add(
          new Mesh.Cable(from, (from + dice.between(1, size - 1)) % size, dice.count(1, 30)));
    }
    Mesh mesh =
        new Mesh(
            cables,
            dice.pick(0, 0, 1, 7),
            dice.pick("per-cell", "ecmp", "ecmp", "adaptive"),
            dice.count(1, 12),
            dice.memoryless(size, size * dice.uniform(0.15, 0.8)),
            dice.pattern(size, size));
    long seed = dice.seed();
    return Case.of(
        mesh.json(), Run.brief(dice), true, () -> truth(mesh, new SplittableRandom(seed)));
  }

  private static Truth truth(Mesh mesh, SplittableRandom random) {
    Design ends = Design.outputBuffered(mesh.elements(), mesh.elements(), Timing.SAME_SLOT, 0);
    List<Map<String, Tally.Ratio>> batches = new ArrayList<>();
    while (batches.size() < Truth.BATCHES) {
      Tally tally = new Tally(ends);
      for (int run = 0; run < RUNS; run++) {
        NaiveMesh naive = new NaiveMesh(mesh, random);
        naive.run(SLOTS, new Tally(ends));
        naive.run(SLOTS, tally);
      }
      batches.add(tally.figures());
    }
    batches.forEach(figures -> figures.keySet().removeIf(name -> name.endsWith("occupancy")));
    return Truth.ofFigures(batches);
  }
}
