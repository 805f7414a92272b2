package org.cellsim.internal.method.tilt;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * How rare it is that a window of slots brings some cells more than it can send, by Chernoff's
 * bound. A rarity is minus the logarithm of a probability. This only chooses the tilts: no estimate
 * comes from it.
 */
final class Rarities {
  /** Each is about √2 times the last. */
  static final int[] WINDOWS =
      IntStream.rangeClosed(0, 42)
          .map(at -> (int) StrictMath.pow(2, at / 2.0))
          .distinct()
          .toArray();

  private static final double[] STRENGTHS =
      DoubleStream.iterate(1e-8, each -> each < 20, each -> 1.06 * each).toArray();

  /** The likeliest way in which a window overflows a level. */
  record Way(int window, double strength, double rarity) {}

  private final double strayRate;

  /** By window and strength. */
  private final double[][] cumulants;

  Rarities(List<TrafficSpec> traffic) {
    List<Group> groups = traffic.stream().map(Group::of).toList();
    strayRate = groups.stream().mapToDouble(Group::strayRate).sum();
    cumulants = new double[WINDOWS.length][STRENGTHS.length];
    for (int at = 0; at < WINDOWS.length; at++) {
      for (int each = 0; each < STRENGTHS.length; each++) {
        cumulants[at][each] = strayRate * WINDOWS[at] * FastMath.expm1(STRENGTHS[each]);
        for (Group group : groups) {
          cumulants[at][each] += group.cumulant(STRENGTHS[each], WINDOWS[at]);
        }
      }
    }
  }

  /** Returns a way for each window, from the shortest up. */
  List<Way> ways(double level) {
    List<Way> ways = new ArrayList<>();
    for (int at = 0; at < WINDOWS.length; at++) {
      Way best = new Way(WINDOWS[at], 0, 0);
      for (int each = 0; each < STRENGTHS.length; each++) {
        double rarity = STRENGTHS[each] * (level + WINDOWS[at]) - cumulants[at][each];
        best = rarity > best.rarity() ? new Way(WINDOWS[at], STRENGTHS[each], rarity) : best;
      }
      ways.add(best);
    }
    return ways;
  }

  /** Returns the rarity of the likeliest way to a level. */
  double of(double level) {
    return ways(level).stream().mapToDouble(Way::rarity).min().orElseThrow();
  }

  /** Returns the least level of a given rarity, or {@code most} if that is less. */
  double levelOf(double rarity, double most) {
    double low = 0;
    double high = most;
    while (high - low > 0.5 + 0.01 * low) {
      double middle = Math.min((low + high) / 2, 1 + 4 * low);
      boolean rarer = of(middle) >= rarity;
      low = rarer ? low : middle;
      high = rarer ? middle : high;
    }
    return high;
  }

  /** Returns the part of a way's rarity that no tilt brings about. */
  double leftToChance(Way way) {
    return strayRate * way.window() * (1 + (way.strength() - 1) * FastMath.exp(way.strength()));
  }
}
