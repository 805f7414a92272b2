package org.cellsim.internal.model.traffic.framed;

import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.cellsim.internal.model.traffic.independent.Poisson;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.spec.PacketSizes;

/** Packets start as a Poisson process, and may overlap at an input. */
final class FramedPoisson extends FramedSource {
  private final DiscreteSampler batch;

  FramedPoisson(GeneratorSetup group, PacketSizes sizes) {
    super(group, sizes);
    batch =
        Poisson.batches(
            inputs.length * group.spec().load() * turns.share() / sizes.meanTurns(), random);
  }

  @Override
  void start(long slot) {
    for (int left = batch.sample(); left > 0; left--) {
      int input = inputs[random.below(inputs.length)];
      wires.sendAfter(slot, 0, input, drawOutput(input), drawSize(), drawClass());
    }
  }
}
