package org.cellsim.internal.model.traffic.bursts;

import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SourceTraits;

/** Bursts and silences without memory, each drawn whole. */
record GeometricLengths(SourceTraits.Bursts bursts, Rng random) implements RenewalOnOff.Lengths {
  @Override
  public long on() {
    return 1 + random.failures(1 / bursts.meanOn());
  }

  @Override
  public long off() {
    return random.failures(1 / (1 + bursts.meanOff()));
  }

  @Override
  public long remainder(boolean on) {
    return on ? on() : 1 + off();
  }
}
