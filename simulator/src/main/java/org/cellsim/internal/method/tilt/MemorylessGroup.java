package org.cellsim.internal.method.tilt;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.cellsim.internal.method.task.Tilt;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.TrafficSpec;

/** Bernoulli or Poisson sources. A tilt raises their load within its window. */
final class MemorylessGroup implements Group {
  private final int[] inputs;
  private final double load;
  private final boolean poisson;

  /** By slot, the cells that came before it in the last path. */
  private int[] before = new int[0];

  MemorylessGroup(TrafficSpec sources) {
    inputs = sources.inputs().stream().mapToInt(input -> input).toArray();
    load = sources.load();
    poisson = sources.batches();
  }

  @Override
  public double cumulant(double strength, int window) {
    double gain = load * FastMath.expm1(strength);
    return (double) inputs.length * window * (poisson ? gain : FastMath.log1p(gain));
  }

  @Override
  public double strayRate() {
    return 0;
  }

  @Override
  public Tilted under(Tilt tilt) {
    double odds = load * FastMath.exp(tilt.strength());
    double raised = poisson ? odds : odds / (odds + 1 - load);
    double cumulant = cumulant(tilt.strength(), tilt.window());
    return new Tilted() {
      @Override
      public void draw(Cells cells, int from, Rng random) {
        before = before.length > cells.slots ? before : new int[cells.slots + 1];
        Arrays.fill(before, 0);
        send(cells, 0, from, load, random);
        send(cells, from, from + tilt.window(), raised, random);
        send(cells, from + tilt.window(), cells.slots, load, random);
        for (int slot = 1; slot < before.length; slot++) {
          before[slot] += before[slot - 1];
        }
      }

      @Override
      public void addLogRatios(Windows windows, double[] sums) {
        for (int at = 0; at < windows.count(); at++) {
          int from = windows.from(at);
          sums[at] += tilt.strength() * (before[from + tilt.window()] - before[from]) - cumulant;
        }
      }
    };
  }

  /** Lays the trials of all inputs and slots end to end, and skips from one cell to the next. */
  private void send(Cells cells, int from, int to, double rate, Rng random) {
    double decay = poisson ? rate : -FastMath.log1p(-rate);
    double end = (double) to * inputs.length;
    double place = (double) from * inputs.length - FastMath.log(1 - random.nextDouble()) / decay;
    while (place < end) {
      long trial = (long) place;
      int slot = (int) (trial / inputs.length);
      cells.add(slot, inputs[(int) (trial % inputs.length)]);
      before[slot + 1]++;
      place =
          (poisson ? place : (double) (trial + 1)) - FastMath.log(1 - random.nextDouble()) / decay;
    }
  }
}
