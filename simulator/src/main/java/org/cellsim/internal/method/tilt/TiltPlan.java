package org.cellsim.internal.method.tilt;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cellsim.internal.method.task.Tilt;
import org.cellsim.internal.model.traffic.PossibleArrivals;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * The tilts for a multiplexer of slow ON-OFF sources. Its queue grows only while unusually many of
 * them are ON, which splitting would have to wait for, one burst after another.
 *
 * @param warmup the slots from which a busy period no longer matters
 * @param belowFloor whether the loss is rarer than the run looks for
 */
public record TiltPlan(List<Tilt> tilts, int warmup, boolean belowFloor) {
  /** Splitting is as quick for shorter bursts, or for fewer sources at full speed. */
  private static final double SLOW = 20;

  private static final int MANY = 16;
  private static final int LONGEST = Rarities.WINDOWS[Rarities.WINDOWS.length - 1];

  // All of these are rarities.
  private static final double BETWEEN_LEVELS = 3;
  private static final double AS_LIKELY = 2.5;
  private static final double NEGLIGIBLE = 8;
  private static final double WITHIN_CHANCE = 3;

  /** Crowded phases lose far more cells, for their rarity, than crowded bursts do. */
  private static final double OTHER_WAY = 12;

  /**
   * Returns nothing if the point is not such a multiplexer, or no path of a bearable length
   * settles.
   */
  public static Optional<TiltPlan> of(SlottedSpec spec, RunSpec run) {
    if (!suits(spec)) {
      return Optional.empty();
    }
    Rarities rarities = new Rarities(spec.traffic());
    double full = Math.min(1e9, spec.fabric().buffer() + 1.0);
    // A rarity is that of a slot, and under light traffic few slots have a cell.
    double floor = -StrictMath.log(run.floor() * Math.min(1, PossibleArrivals.cellsPerSlot(spec)));
    boolean forLoss = !run.forTail() && spec.fabric().canDrop();
    // Beyond its period a source counts as a fluid, which hides some cells of the queue.
    double hidden = Math.min(full / 2, 2 * Math.sqrt(spec.fabric().inputs()));
    boolean belowFloor = forLoss && rarities.of(full - hidden) > floor;
    double top = forLoss && !belowFloor ? full : rarities.levelOf(floor, full);
    List<Double> levels = new ArrayList<>(List.of(top));
    for (double rarity = rarities.of(top) - BETWEEN_LEVELS; rarity > 1; rarity -= BETWEEN_LEVELS) {
      levels.add(rarities.levelOf(rarity, top));
    }
    List<Rarities.Way> ways =
        levels.stream()
            .flatMap(level -> likeliest(rarities.ways(level), level == top).stream())
            .distinct()
            .toList();
    int warmup =
        IntStream.concat(
                levels.stream().mapToInt(level -> longestWindow(rarities.ways(level))),
                ways.stream().mapToInt(Rarities.Way::window))
            .max()
            .orElseThrow();
    List<Rarities.Way> brought =
        ways.stream().filter(way -> rarities.leftToChance(way) < WITHIN_CHANCE).toList();
    if (warmup == LONGEST || (brought.size() < ways.size() && !belowFloor)) {
      return Optional.empty();
    }
    List<Rarities.Way> toLoss =
        forLoss && !belowFloor ? likeliest(rarities.ways(top), true) : brought;
    double third = (1 - TiltedArrivals.PLAIN) / 3;
    List<Tilt> tilts =
        brought.stream()
            .map(
                way ->
                    new Tilt(
                        third / brought.size()
                            + (toLoss.contains(way) ? 2 * third / toLoss.size() : 0),
                        way.window(),
                        way.strength()))
            .toList();
    double cellScale =
        64
            + 2
                * spec.traffic().stream()
                    .filter(TrafficSpec::bursty)
                    .mapToDouble(TrafficSpec::period)
                    .max()
                    .orElseThrow();
    double asked = Math.min(run.warmup(), LONGEST);
    return Optional.of(
        new TiltPlan(tilts, (int) Math.max(cellScale, Math.max(warmup, asked)), belowFloor));
  }

  /** Tells whether a system is a multiplexer of slow ON-OFF sources, which can be tilted. */
  public static boolean suits(SlottedSpec spec) {
    SwitchSpec fabric = spec.fabric();
    return fabric.isLone()
        && fabric.hasPlainLines()
        && fabric.outputs() == 1
        && !fabric.queuesAtInputs()
        && !fabric.hasPlugin()
        && !fabric.pauses()
        && !spec.hasHostRules()
        && fabric.classes() == 0
        && !spec.usesPackets()
        && !fabric.admits(SwitchTraits.Admission.Rule.AT_THRESHOLD)
        && spec.traffic().stream().allMatch(group -> group.memoryless() || isSlow(group))
        && spec.any(group -> group.bursty() && (group.period() >= 2 || fabric.inputs() >= MANY));
  }

  private static boolean isSlow(TrafficSpec group) {
    return group.bursty()
        && Math.min(group.meanOn(), group.meanOff()) >= SLOW
        && group.period() < 1e6;
  }

  /**
   * Returns the ways that are likelier than their neighbours, and if asked those that are nearly as
   * likely.
   */
  private static List<Rarities.Way> likeliest(List<Rarities.Way> ways, boolean widely) {
    double least = ways.stream().mapToDouble(Rarities.Way::rarity).min().orElseThrow();
    List<Rarities.Way> chosen = new ArrayList<>();
    for (int at = 0; at < ways.size(); at++) {
      double rarity = ways.get(at).rarity();
      boolean lowest =
          (at == 0 || rarity < ways.get(at - 1).rarity())
              && (at + 1 == ways.size() || rarity <= ways.get(at + 1).rarity());
      if ((lowest && rarity < least + OTHER_WAY)
          || (widely && at % 3 == 0 && rarity < least + AS_LIKELY)) {
        chosen.add(ways.get(at));
      }
    }
    return chosen;
  }

  private static int longestWindow(List<Rarities.Way> ways) {
    double least = ways.stream().mapToDouble(Rarities.Way::rarity).min().orElseThrow();
    return Rarities.WINDOWS[
        Math.min(
            ways.size() - 1,
            1
                + IntStream.range(0, ways.size())
                    .filter(at -> ways.get(at).rarity() < least + NEGLIGIBLE)
                    .max()
                    .orElseThrow())];
  }
}
