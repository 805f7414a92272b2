package org.cellsim.internal.model.traffic;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.traffic.parts.Generator;

/**
 * The generator of sources whose cells are made elsewhere: those of flows by the hosts, and those
 * of saturated queues by the switch.
 *
 * @param leaps whether slots may be leapt over as far as it is concerned
 */
record Silence(boolean leaps) implements Generator {
  @Override
  public void emit(long slot, Arrivals out) {}

  @Override
  public long silentUntil(long slot) {
    return leaps ? Long.MAX_VALUE : slot;
  }

  @Override
  public void copyFrom(Generator twin) {}
}
