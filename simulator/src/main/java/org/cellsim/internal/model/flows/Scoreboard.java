package org.cellsim.internal.model.flows;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Which of a flow's packets have arrived, which are under way, and which must be sent again. */
final class Scoreboard {
  /** The first packet that has not been acknowledged. */
  long oldest;

  /** The next packet to send, unless a lost one goes first. */
  long next;

  /** One more than the highest that has ever been sent. */
  long highest;

  int underWay;

  /** The serial number of the latest retransmission that was lost. */
  long lostAgain;

  /** In the order of their sending. The first is awaited. */
  private final ArrayDeque<Transmission> sent = new ArrayDeque<>(2);

  private @Nullable TreeSet<Long> lost;

  /**
   * The packets after the oldest that have been acknowledged, counted from {@link #base}. Null
   * while all come in order.
   */
  private @Nullable BitSet beyond;

  private long base;

  boolean hasLost() {
    return lost != null && !lost.isEmpty();
  }

  /** Returns the packet to send now. */
  long take() {
    return hasLost() ? requireNonNull(requireNonNull(lost).pollFirst()) : next++;
  }

  void await(Transmission packet) {
    highest = Math.max(highest, packet.number + 1);
    sent.add(packet);
    underWay++;
  }

  /** Stops waiting for a packet. */
  void settle(Transmission packet) {
    underWay -= packet.awaited ? 1 : 0;
    packet.awaited = false;
    while (!sent.isEmpty() && !sent.element().awaited) {
      sent.remove();
    }
  }

  private boolean hasArrived(long number) {
    return number < oldest || (beyond != null && beyond.get((int) (number - base)));
  }

  /** Notes that a packet has arrived, and tells whether that is news. */
  boolean arrive(long number) {
    if (hasArrived(number)) {
      return false;
    }
    if (hasLost()) {
      requireNonNull(lost).remove(number);
    }
    if (number > oldest) {
      if (beyond == null) {
        beyond = new BitSet();
        base = oldest;
      }
      beyond.set((int) (number - base));
      return true;
    }
    oldest++;
    if (beyond != null) {
      closeGap(beyond);
    }
    next = Math.max(next, oldest);
    return true;
  }

  /** Moves the oldest packet past those that have arrived, and forgets them. */
  private void closeGap(BitSet arrived) {
    int missing = arrived.nextClearBit((int) (oldest - base));
    oldest = base + missing;
    if (missing >= arrived.length()) {
      beyond = null;
    } else if (2 * missing > arrived.length()) {
      beyond = arrived.get(missing, arrived.length());
      base = oldest;
    }
  }

  /** Takes a packet for lost, and tells whether it must be sent again. */
  boolean lose(Transmission packet) {
    settle(packet);
    if (hasArrived(packet.number)) {
      return false;
    }
    lost = lost == null ? new TreeSet<>() : lost;
    lost.add(packet.number);
    lostAgain = packet.again ? packet.serial : lostAgain;
    return true;
  }

  /**
   * Takes all packets with a serial number below some other for lost, and tells whether any must be
   * sent again.
   */
  boolean loseBefore(long serial) {
    boolean any = false;
    while (!sent.isEmpty() && sent.element().serial < serial) {
      any |= lose(sent.element());
    }
    return any;
  }

  /** Gives up all that is under way, and goes on from the oldest packet. */
  void goBack() {
    while (!sent.isEmpty()) {
      settle(sent.element());
    }
    next = oldest;
  }
}
