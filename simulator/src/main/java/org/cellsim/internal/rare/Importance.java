package org.cellsim.internal.rare;

import java.util.Arrays;
import java.util.List;
import org.cellsim.internal.engine.Machine;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * How near a switch is to losing a cell: a weighted sum of its longest queue, of all its queues, of
 * their excess over a knee, and of the queues that it is not after, which may take the space. It
 * reads only queue lengths and bursts, so it serves any type. The estimate is unbiased whatever the
 * weights; they decide only how soon it is precise.
 */
final class Importance {
  /** Weights: longest, total, excess, its knee, other queues, and cells to a burst. */
  static final int WEIGHTS = 6;

  /** Steps of importance to a cell, so that fractional weights have room. */
  private static final int STEPS = 4;

  private final int[] ports;
  private final double longestWeight;
  private final double totalWeight;
  private final double excessWeight;
  private final int knee;
  private final double cellsPerBurst;
  private final double othersWeight;
  private final boolean atInputs;
  private final int[] bursts;

  Importance(SwitchSpec spec, int[] ports, double[] weights) {
    this.ports = ports;
    longestWeight = STEPS * weights[0];
    totalWeight = STEPS * weights[1];
    excessWeight = STEPS * weights[2];
    knee = (int) weights[3];
    othersWeight = STEPS * weights[4];
    cellsPerBurst = weights[5];
    atInputs = atInputs(spec);
    bursts = new int[queues(spec)];
  }

  static boolean atInputs(SwitchSpec spec) {
    return spec.queuesAtInputs() || spec.settings().is("unbuffered");
  }

  static int queues(SwitchSpec spec) {
    return atInputs(spec) ? spec.inputs() : spec.outputs();
  }

  /**
   * Returns the weights worth trying, the likeliest first.
   *
   * @param meanLength of one of the queues
   */
  static List<double[]> candidates(SlottedSpec spec, double meanLength) {
    double knee = Math.ceil(2 * meanLength + 1);
    List<double[]> shapes;
    if (queues(spec.fabric()) == 1 || spec.fabric().settings().is("output-buffered")) {
      shapes = List.of(new double[] {1, 0, 0, 0, 0});
    } else if (atInputs(spec.fabric())) {
      shapes =
          List.of(
              new double[] {1, 0.25, 0, 0, 0},
              new double[] {1, 0, 0, 0, 0},
              new double[] {0.25, 0.5, 0, 0, 0});
    } else if (spec.fabric().settings().choice("policy").type().endsWith("threshold")) {
      // A threshold stops one long queue, the sooner the more the others hold.
      shapes =
          List.of(
              new double[] {0.6, 0.4, 0, 0, 0.4},
              new double[] {1, 0, 0, 0, 0},
              new double[] {0, 0.35, 0.65, knee, 0});
    } else { // A shared buffer fills through a few long queues; many short ones drain too fast to
      // count in
      // full.
      shapes =
          List.of(
              new double[] {0, 0.35, 0.65, knee, 0},
              new double[] {0.75, 0.25, 0, 0, 0},
              new double[] {0.6, 0.4, 0, 0, 0.4},
              new double[] {0, 1, 0, 0, 0});
    }
    double burst =
        spec.traffic().stream()
            .filter(
                group ->
                    group.is("on-off")
                        && (atInputs(spec.fabric())
                            || spec.fabric().outputs() == 1
                            || group.settings().text("destination").equals("per-burst")))
            .mapToDouble(group -> (group.meanOn() - 1) / group.period())
            .max()
            .orElse(0);
    double[] shares = burst == 0 ? new double[] {0} : new double[] {0.3, 0};
    return Arrays.stream(shares)
        .boxed()
        .flatMap(
            share ->
                shapes.stream()
                    .map(
                        shape ->
                            new double[] {
                              shape[0],
                              shape[1],
                              shape[2],
                              shape[3],
                              shape[4],
                              Math.min(share * burst, spec.fabric().buffer() / 8.0)
                            }))
        .toList();
  }

  /** Returns the length that one queue needs to have this importance on its own. */
  static int cells(int importance, double[] weights) {
    return (int) ((double) importance / STEPS / (weights[0] + weights[1] + weights[2]));
  }

  int of(Machine machine) {
    int[] lengths = machine.fabric.queueLengths();
    if (cellsPerBurst > 0) {
      machine.traffic.countBursts(bursts, atInputs);
    }
    int longest = 0;
    int total = 0;
    int excess = 0;
    for (int port : ports) {
      int length =
          cellsPerBurst > 0 ? lengths[port] + (int) (cellsPerBurst * bursts[port]) : lengths[port];
      longest = Math.max(longest, length);
      total += length;
      excess += Math.max(0, length - knee);
    }
    int others = othersWeight > 0 ? Math.max(0, machine.fabric.held() - total) : 0;
    return (int)
        (longestWeight * longest
            + totalWeight * total
            + excessWeight * excess
            + othersWeight * others);
  }
}
