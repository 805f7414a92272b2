package org.cellsim.internal.model.flows;

import org.cellsim.spi.CongestionControl;

/** One sending of a packet, and then the news of its fate. */
final class Transmission extends Agenda.Item implements CongestionControl.Acknowledgement {
  final FlowSender flow;

  /** The packet's place in its flow. */
  final long number;

  final int size;
  private final long sent;

  /** Whether the sender takes it to be under way. */
  boolean awaited = true;

  /** Whether the packet has been sent before. */
  boolean again;

  // What the network has done with its cells so far.
  int cellsLeft;
  long lastFate;
  boolean marked;
  boolean lost;

  Transmission(FlowSender flow, long number, int size, long sent) {
    this.flow = flow;
    this.number = number;
    this.size = size;
    this.sent = sent;
  }

  @Override
  void happen(long slot) {
    flow.hear(this, slot);
  }

  @Override
  public long slot() {
    return due;
  }

  @Override
  public long sent() {
    return sent;
  }

  @Override
  public boolean marked() {
    return marked;
  }

  @Override
  public boolean recovering() {
    return flow.isRecovering();
  }

  @Override
  public boolean windowLimited() {
    return flow.wasHeldBackSince(sent);
  }
}
