package org.cellsim.internal.model.flows;

import java.util.function.LongConsumer;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.spec.FlowSpec;
import org.cellsim.spi.CongestionControl;

/** The sender of one flow: what it may send, and what it makes of the news that it hears. */
final class FlowSender {
  static final long ENDLESS = Long.MAX_VALUE;

  /** RFC 6675's DupThresh: a packet is lost once so many later ones have arrived. */
  private static final int LATER_ARRIVALS = 3;

  final FlowEnds ends;
  final IdealPath path;
  final long size;

  /** Whether it is in its host's queue, or waits for its rate to let it back there. */
  boolean scheduled;

  private final FlowHosts hosts;
  private final FlowSpec.Recovery recovery;
  private final CongestionControl control;
  private final LongConsumer onCompletion;
  private final int packetSize;
  private final Scoreboard board = new Scoreboard();
  private final Timeout timeout;
  private long packets;

  /** The cells that it has sent, and the part of them that a time series has seen. */
  private long cellsSent;

  private long cellsSampled;

  /** The serial numbers of the latest transmissions that have arrived, in rising order. */
  private final long[] latest = new long[LATER_ARRIVALS];

  /** It is recovering until all packets before this have arrived. */
  private long recoveryEnd;

  /**
   * The serial number at which that began. RFC 5681 takes the loss of a later retransmission for a
   * new one.
   */
  private long recoveryStart;

  /** The first packet that is resent after a loss need not wait for the window. */
  private boolean resendsAtOnce;

  /** Under go-back-N: the missing packet for which the sender last went back. */
  private long lastGap = -1;

  /** Its transmissions whose fate it has yet to hear of. */
  private int unheard;

  private long heldBack = Long.MIN_VALUE;
  private double paceFrom = Double.NEGATIVE_INFINITY;

  // When the timeout ends, and when the agenda next looks at that.
  private long deadline = Long.MAX_VALUE;
  private long alarm = Long.MAX_VALUE;

  FlowSender(
      FlowHosts hosts,
      FlowSpec spec,
      FlowEnds ends,
      IdealPath path,
      long size,
      CongestionControl control,
      LongConsumer onCompletion) {
    this.hosts = hosts;
    this.ends = ends;
    this.path = path;
    this.size = size;

    this.control = control;
    this.onCompletion = onCompletion;
    recovery = spec.transport().recovery();
    packetSize = spec.packet();
    packets = size == ENDLESS ? ENDLESS : (size - 1) / packetSize + 1;
    timeout = new Timeout(spec.transport().leastTimeout(path.roundTrip()), path.roundTrip());
    control.begin(ends.start(), path);
  }

  boolean isRecovering() {
    return board.oldest < recoveryEnd;
  }

  boolean wasHeldBackSince(long slot) {
    return heldBack >= slot;
  }

  /** Returns its window or, if it has none, the packets that are under way. */
  double window() {
    return Double.isFinite(control.window()) ? control.window() : board.underWay;
  }

  /** Returns the cells that it has sent since the last call. */
  long takeSent() {
    long cells = cellsSent - cellsSampled;
    cellsSampled = cellsSent;
    return cells;
  }

  boolean isOver() {
    return board.oldest >= packets;
  }

  /** Lets an endless flow send nothing new. */
  void stop() {
    packets = board.highest;
  }

  /** Tells whether it has a packet to send, and its window lets it. */
  boolean canSend(long slot) {
    if (!board.hasLost() && board.next >= packets) {
      return false;
    }
    boolean open = resendsAtOnce || board.underWay == 0 || board.underWay + 1 <= control.window();
    heldBack = open ? heldBack : slot;
    return open;
  }

  /** Returns the first slot in which its rate lets it send. */
  long pacedUntil() {
    return (long) Math.ceil(paceFrom);
  }

  Transmission send(long slot) {
    long number = board.take();
    Transmission packet =
        new Transmission(
            this, number, (int) Math.min(packetSize, size - number * packetSize), slot);
    packet.serial = hosts.agenda.nextSerial();
    packet.again = number < board.highest;
    hosts.tally().sent(ends, packet.again);
    board.await(packet);
    unheard++;
    cellsSent += hosts.cells(packet.size);
    resendsAtOnce = false;
    double rate = control.rate(slot);
    if (!(rate > 0)) {
      throw new SimulationException(
          control.name() + " gave a flow the rate " + rate + ", but that must be above 0");
    }
    // Sending is rounded up to whole slots. Counting from the exact time keeps that from lowering
    // the rate.
    paceFrom =
        rate >= 1
            ? Double.NEGATIVE_INFINITY
            : Math.max(paceFrom, (double) slot - 1) + path.packetSlots() / rate;
    if (deadline == Long.MAX_VALUE) {
      restartTimer(slot);
    }
    return packet;
  }

  /** Takes the news of a packet. Only a sender that is told of losses acts on those. */
  void hear(Transmission packet, long slot) {
    unheard--;
    if (!packet.lost) {
      acknowledge(packet, slot);
    } else if (recovery == FlowSpec.Recovery.TOLD) {
      board.lose(packet);
    }
    hosts.wake(this, slot);
  }

  private void acknowledge(Transmission packet, long slot) {
    boolean wasAwaited = packet.awaited;
    board.settle(packet);
    boolean gap = recovery == FlowSpec.Recovery.GO_BACK_N && packet.number > board.oldest;
    boolean firstAck = !gap && board.arrive(packet.number);
    if (firstAck) {
      hosts.progress(this, packet.size, slot);
      timeout.measure((double) (slot - packet.sent()));
    } else {
      hosts.tally().wasted(ends, hosts.cells(packet.size));
    }
    control.acknowledged(packet);
    if (gap && wasAwaited && lastGap != board.oldest) {
      lastGap = board.oldest;
      board.goBack();
    } else if (recovery == FlowSpec.Recovery.SELECTIVE) {
      inferLosses(packet.serial, slot);
    }
    if (firstAck) {
      restartTimer(slot);
    }
    if (firstAck && board.oldest == packets && size != ENDLESS) {
      hosts.complete(this, slot);
      onCompletion.accept(slot);
    }
  }

  private void inferLosses(long serial, long slot) {
    latest[0] = Math.max(latest[0], serial);
    for (int at = 1; at < latest.length && latest[at - 1] > latest[at]; at++) {
      latest[at - 1] = latest[at];
      latest[at] = serial;
    }
    if (board.loseBefore(latest[0]) && (!isRecovering() || board.lostAgain > recoveryStart)) {
      beginRecovery();
      resendsAtOnce = true;
      control.lost(slot, board.highest - board.oldest);
    }
  }

  private void beginRecovery() {
    recoveryEnd = board.highest;
    recoveryStart = hosts.agenda.nextSerial();
  }

  private void restartTimer(long slot) {
    deadline =
        recovery == FlowSpec.Recovery.TOLD || board.underWay == 0
            ? Long.MAX_VALUE
            : slot + timeout.slots();
    setAlarm();
  }

  /**
   * The deadline moves with every acknowledgement, so an alarm is set again only once it has rung.
   */
  private void setAlarm() {
    if (deadline < alarm) {
      alarm = deadline;
      hosts.agenda.at(alarm, this::ring);
    }
  }

  private void ring(long slot) {
    if (slot != alarm) {
      return;
    }
    alarm = Long.MAX_VALUE;
    if (slot < deadline) {
      setAlarm();
      return;
    }
    // RoCE's timeouts are long beside any wait in a queue, so one ends only if no news is under
    // way, or if going back has not helped.
    if (board.underWay > 0
        && (recovery != FlowSpec.Recovery.GO_BACK_N || unheard == 0 || lastGap == board.oldest)) {
      timeOut(slot);
    }
    restartTimer(slot);
    hosts.wake(this, slot);
  }

  private void timeOut(long slot) {
    timeout.backOff(hosts.timeOut());
    beginRecovery();
    control.timedOut(slot, board.highest - board.oldest);
    if (recovery == FlowSpec.Recovery.GO_BACK_N) {
      board.goBack();
    } else {
      board.loseBefore(Long.MAX_VALUE);
    }
  }
}
