package org.cellsim.internal.model.traffic.bursts;

import static java.util.Objects.requireNonNull;

import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;
import org.cellsim.internal.spec.SizeLaw;

/** Bursts whose cells are drawn from a table, and geometric silences. */
record TableLengths(SizeLaw cells, double period, double meanOff, Rng random)
    implements RenewalOnOff.Lengths {
  static TableLengths of(GeneratorSetup group) {
    SizeLaw cells = requireNonNull(group.spec().bursts().lengths());
    return new TableLengths(
        cells,
        group.spec().period(),
        group.spec().meanOff() * cells.mean() / cells.likeBursts(),
        group.random());
  }

  @Override
  public long on() {
    return (long) (cells.draw(random.nextLong()) * period + random.nextDouble());
  }

  @Override
  public long off() {
    return random.failures(1 / (1 + meanOff));
  }

  @Override
  public long remainder(boolean on) {
    return 1
        + (on
            ? (long)
                ((cells.residualQuantile(random.nextDouble()) - 1 + random.nextDouble()) * period)
            : off());
  }
}
