package org.cellsim.internal.model.traffic.independent;

import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;

/** Poisson batches: one batch for the whole group, each cell of it at a random input. */
public final class Poisson implements Generator {
  private static final double TABULATED_MEAN = 500;

  private final int[] inputs;
  private final DiscreteSampler batch;
  private final Destinations destinations;
  private final Rng random;

  public Poisson(GeneratorSetup group) {
    inputs = group.inputs();
    destinations = group.destinations();
    random = group.random();
    batch = batches(group.spec().load() * inputs.length, random);
  }

  public static DiscreteSampler batches(double mean, Rng random) {
    return mean > TABULATED_MEAN
        ? PoissonSampler.of(random.provider(), mean)
        : GuideTableDiscreteSampler.of(random.provider(), weights(mean), 8);
  }

  /** The batch's law, unscaled, to beyond what a draw of 53 bits can reach. */
  private static double[] weights(double mean) {
    double[] weights = new double[(int) (mean + 10 * Math.sqrt(mean)) + 20];
    weights[0] = 1;
    for (int cells = 1; cells < weights.length; cells++) {
      weights[cells] = weights[cells - 1] * mean / cells;
    }
    return weights;
  }

  @Override
  public void emit(long slot, Arrivals out) {
    int size = batch.sample();
    long[] cells = out.reserve(size);
    for (int at = out.count; at < out.count + size; at++) {
      long bits = random.nextLong();
      int input = inputs[Bits.below((int) (bits >>> 32), inputs.length)];
      cells[at] = Cell.of(slot, input, destinations.pick(input, (int) bits));
    }
    out.count += size;
  }

  @Override
  public boolean fairlyOrdered() {
    return true;
  }

  @Override
  public void copyFrom(Generator twin) {
    // It remembers nothing.
  }
}
