package org.cellsim.audit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The chain of one finite FIFO on its length and the set of sources that are ON. Elimination after
 * Grassmann, Taksar and Heyman never subtracts, so rates of 1 and 1e-9 can stand side by side.
 */
final class OnOffChain {
  private static final double HUGE = 1e100;

  private final Model model;
  private final int output;
  private final Fifo fifo;
  private final List<Integer> bursty = new ArrayList<>();

  /** A phase has a bit for each ON-OFF source. A state is {@code q * phases + phase}. */
  private final int phases;

  OnOffChain(Model model, int output) {
    this.model = model;
    this.output = output;
    fifo = Fifo.of(model.design());
    for (int input = 0; input < model.sources().size(); input++) {
      if (model.sources().get(input) instanceof Source.OnOff) {
        bursty.add(input);
      }
    }
    phases = 1 << bursty.size();
  }

  /** Returns the law of the queue. */
  double[] tally(Tally tally) {
    double[] states = solve();
    double[] levels = new double[fifo.buffer() + 1];
    for (int phase = 0; phase < phases; phase++) {
      double[] found = new double[fifo.buffer() + 1];
      for (int q = 0; q < found.length; q++) {
        found[q] = states[q * phases + phase];
        levels[q] += found[q];
      }
      batch(phase).tally(fifo, found, output, tally);
    }
    return levels;
  }

  private double[] solve() {
    int count = (fifo.buffer() + 1) * phases;
    int down = 2 * phases;
    int up = batch(phases - 1).law().length * phases;
    double[][] band = transitions(count, down, up);
    double[] falling = new double[count];
    for (int last = count - 1; last > 0; last--) {
      int lowest = Math.max(0, last - down);
      for (int to = lowest; to < last; to++) {
        falling[last] += band[last][to - last + down];
      }
      for (int from = Math.max(0, last - up); from < last; from++) {
        double share = band[from][last - from + down] / falling[last];
        for (int to = lowest; share > 0 && to < last; to++) {
          band[from][to - from + down] += share * band[last][to - last + down];
        }
      }
    }
    double[] states = new double[count];
    states[0] = 1;
    for (int state = 1; state < count; state++) {
      for (int from = Math.max(0, state - up); from < state; from++) {
        states[state] += states[from] * band[from][state - from + down] / falling[state];
      }
      if (states[state] < 1 / HUGE / HUGE) {
        states[state] = 0;
      } else if (states[state] > HUGE) {
        for (int i = 0; i <= state; i++) {
          states[i] /= HUGE;
        }
      }
    }
    double sum = Arrays.stream(states).sum();
    return Arrays.stream(states).map(chance -> chance / sum).toArray();
  }

  /** Returns the chance of each step as {@code band[from][to - from + down]}. */
  private double[][] transitions(int count, int down, int up) {
    double[][] band = new double[count][down + up + 1];
    for (int phase = 0; phase < phases; phase++) {
      double[] law = batch(phase).law();
      for (int nextPhase = 0; nextPhase < phases; nextPhase++) {
        double change = change(phase, nextPhase);
        for (int q = 0; q <= fifo.buffer(); q++) {
          int from = q * phases + phase;
          for (int size = 0; size < law.length; size++) {
            int to = fifo.next(q, size) * phases + nextPhase;
            band[from][to - from + down] += law[size] * change;
          }
        }
      }
    }
    return band;
  }

  private double change(int phase, int nextPhase) {
    double chance = 1;
    for (int bit = 0; bit < bursty.size(); bit++) {
      Source.OnOff source = (Source.OnOff) model.sources().get(bursty.get(bit));
      double flip = isOn(phase, bit) ? source.toOff() : source.toOn();
      chance *= isOn(phase, bit) == isOn(nextPhase, bit) ? 1 - flip : flip;
    }
    return chance;
  }

  private Batch batch(int phase) {
    Batch batch = Batch.at(model, output);
    for (int bit = 0; bit < bursty.size(); bit++) {
      int input = bursty.get(bit);
      batch = batch.with(input, isOn(phase, bit) ? model.pattern().rows()[input][output] : 0);
    }
    return batch;
  }

  private static boolean isOn(int phase, int bit) {
    return ((phase >> bit) & 1) == 1;
  }
}
