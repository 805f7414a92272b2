package org.cellsim.internal.model.traffic.bursts;

import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SourceTraits;

/** Bursts and silences without memory, each drawn whole. */
record GeometricLengths(SourceTraits.Bursts bursts, Rng random) implements RenewalOnOff.Lengths {
  @Override
  public long on() {
    return 1 + failures(1 / bursts.meanOn(), random);
  }

  @Override
  public long off() {
    return failures(1 / (1 + bursts.meanOff()), random);
  }

  @Override
  public long remainder(boolean on) {
    return on ? on() : 1 + off();
  }

  /** Draws how many trials fail before the first succeeds. */
  static long failures(double chance, Rng random) {
    return (long) (StrictMath.log1p(-random.nextDouble()) / StrictMath.log1p(-chance));
  }
}
