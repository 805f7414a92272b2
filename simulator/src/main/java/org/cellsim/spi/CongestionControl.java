package org.cellsim.spi;

/**
 * Decides how fast one flow may send. Each flow has an instance of its own, which hears what
 * becomes of its packets, and sets a window, a rate or both.
 *
 * <p>The host resends what is lost. It takes a packet for lost once three later ones have been
 * acknowledged, or after a timeout.
 */
public interface CongestionControl extends Component {
  /** What a flow knows of its way as it starts. */
  interface Path {
    /** Returns the slots from sending a packet until hearing of it, if it meets no queue. */
    double roundTrip();

    /** Returns the slots for which a full packet holds the host's line. */
    double packetSlots();

    /** Returns the seconds that a slot lasts; NaN if the scenario has no link. */
    double slotSeconds();
  }

  /** The news that one packet has arrived. It is valid only during the call that hands it over. */
  interface Acknowledgement {
    /** Returns the slot in which the sender hears it. */
    long slot();

    /** Returns the slot in which the packet was sent. */
    long sent();

    /** Tells whether a switch has marked the packet. */
    boolean marked();

    /** Tells whether the flow is still resending what it has lost. */
    boolean recovering();

    /**
     * Tells whether the window has held the flow back since the packet was sent. If not, a larger
     * one would be untested.
     */
    boolean windowLimited();
  }

  /** Called once, after {@link #start} and before the flow's first packet. */
  default void begin(long slot, Path path) {}

  /** Hears that a packet has arrived. */
  void acknowledged(Acknowledgement acknowledgement);

  /**
   * Hears of the first loss in a window of packets, and of the loss of a packet that was resent
   * since.
   *
   * @param outstanding the packets from the oldest that is not acknowledged up to the newest
   */
  default void lost(long slot, long outstanding) {}

  /**
   * Hears that nothing has been acknowledged for too long, so that all packets under way count as
   * lost.
   */
  default void timedOut(long slot, long outstanding) {
    lost(slot, outstanding);
  }

  /** Returns the most packets that may be under way. One always may. */
  default double window() {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * Called as each packet is sent. Returns the share of the host's line that the flow may use until
   * its next, above 0.
   */
  default double rate(long slot) {
    return 1;
  }
}
