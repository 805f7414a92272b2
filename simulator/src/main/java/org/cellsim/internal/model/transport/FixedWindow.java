package org.cellsim.internal.model.transport;

import org.cellsim.spi.CongestionControl;

/** A window that never changes. An infinite one lets a flow send at the rate of its line. */
record FixedWindow(double window) implements CongestionControl {
  @Override
  public void acknowledged(Acknowledgement acknowledgement) {}
}
