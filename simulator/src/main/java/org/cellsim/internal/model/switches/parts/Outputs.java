package org.cellsim.internal.model.switches.parts;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.spec.Timing;
import org.jspecify.annotations.Nullable;

/**
 * The queues in front of a switch's outputs, each of which sends one cell in each of its turns
 * while it is open.
 *
 * <p>While the cells of a slot arrive, the timing decides what becomes of the cell that an output
 * sends in that slot. Under same-slot it is still queued, so that a higher class can overtake it,
 * but takes no space. Under arrivals-first it has left its queue, but still takes space.
 */
public sealed class Outputs permits PacketOutputs {
  /** Hears of each cell that is sent. */
  public interface Watcher {
    void sent(long cell, int trafficClass);

    /** Takes a cell that had been given space, and gives it up without being sent. */
    void discarded(long cell, int trafficClass);
  }

  public final Fifos queues;
  public final Service service;
  final Timing timing;

  /** Null if every output has a turn in every slot. */
  final @Nullable OutputTurns turns;

  /** For each output, a bit for each class that may send. */
  final int[] open;

  /** The outputs at which some class may not. */
  private int closed;

  /** Whether cells are arriving under same-slot timing. */
  private boolean sendsLater;

  /**
   * While cells arrive under arrivals-first: for each output, the bit of the class that it sent.
   */
  private final int[] leaving;

  private final int[] senders;
  private int senderCount;

  public static Outputs of(ComponentSetup setup, Fifos queues) {
    return setup.fabric().knowsPackets()
        ? new PacketOutputs(setup, queues)
        : new Outputs(setup, queues);
  }

  Outputs(ComponentSetup setup, Fifos queues) {
    this.queues = queues;
    service = new Service(setup, queues);
    timing = setup.fabric().timing();
    turns = setup.fabric().rates().slowOutputs() ? new OutputTurns(setup.fabric()) : null;
    open = new int[queues.held.length];
    leaving = new int[open.length];
    senders = new int[open.length];
    Arrays.fill(open, Switch.ALL_CLASSES);
  }

  /** Tells whether every output that has a cell sends one in each of its turns. */
  public boolean allOpen() {
    return closed == 0;
  }

  public void setOpen(int output, int classes) {
    int next = queues.classes == 1 && classes != Switch.ALL_CLASSES ? 0 : classes;
    closed += (open[output] == Switch.ALL_CLASSES ? 1 : 0) - (next == Switch.ALL_CLASSES ? 1 : 0);
    open[output] = next;
  }

  /** Returns a bit for each class that has a cell at an output and may send it. */
  private int ready(int output) {
    return queues.classesAt(output) & openNow(output);
  }

  private int openNow(int output) {
    return turns == null ? open[output] : open[output] & -turns.of(output);
  }

  /** Tells whether every output that has a cell sends one in every slot. */
  public boolean sendAlways() {
    return closed == 0 && turns == null;
  }

  /** Returns 1 if an output has its turn in a slot, else 0. */
  public int turnOf(int output, long slot) {
    if (turns == null) {
      return 1;
    }
    turns.moveTo(slot);
    return turns.of(output);
  }

  /** Sends a cell from every output that can, and returns how many have. */
  public int send(long slot, Departures departures, @Nullable Watcher watcher) {
    if (turns != null) {
      turns.moveTo(slot);
    }
    if (closed > 0 || watcher != null) {
      return sendEach(slot, departures, watcher, false);
    }
    if (turns != null) {
      return queues.deliverHeads(slot, departures, service, turns);
    }
    int sent = queues.busyCount;
    queues.deliverHeads(slot, departures, service);
    return sent;
  }

  private int sendEach(
      long slot, Departures departures, @Nullable Watcher watcher, boolean keepSpace) {
    int before = queues.total;
    for (int at = 0; at < queues.busyCount; at++) {
      int output = queues.busy[at];
      int ready = ready(output);
      if (ready != 0) {
        int trafficClass = service.send(output, ready);
        long cell = queues.removeHead(output, trafficClass);
        departures.deliver(cell, slot);
        if (keepSpace) {
          leaving[output] = 1 << trafficClass;
          senders[senderCount++] = output;
        }
        if (watcher != null) {
          watcher.sent(cell, trafficClass);
        }
      }
    }
    queues.tidy();
    return before - queues.total;
  }

  /** Starts a slot, and returns how many cells have left before the new ones arrive. */
  public int beforeArrivals(long slot, Departures departures, @Nullable Watcher watcher) {
    if (turns != null) {
      turns.moveTo(slot);
    }
    if (timing != Timing.SAME_SLOT) {
      return timing == Timing.ARRIVALS_FIRST
          ? sendEach(slot, departures, watcher, true)
          : send(slot, departures, watcher);
    }
    sendsLater = true;
    senderCount = queues.busyCount;
    for (int at = 0; !sendAlways() && at < queues.busyCount; at++) {
      senderCount -= Bits.isZero(ready(queues.busy[at]));
    }
    return 0;
  }

  /** Ends a slot, and returns how many cells have left after the new ones arrived. */
  public int afterArrivals(long slot, Departures departures, @Nullable Watcher watcher) {
    if (sendsLater) {
      sendsLater = false;
      senderCount = 0;
      return send(slot, departures, watcher);
    }
    while (senderCount > 0) {
      leaving[senders[--senderCount]] = 0;
    }
    return 0;
  }

  /** Queues a cell that has been admitted, given what {@link #passing} says of it. */
  public void push(long cell, int passing) {
    senderCount += passing;
    queues.push(Cell.output(cell), cell);
  }

  /** Queues cells that need no space. */
  public void pushAll(long[] cells, int count) {
    queues.pushAll(cells, 0, count, false);
  }

  /** Puts the cells of a slot into an order in which they can be admitted. */
  public void putInOrder(long[] cells, int from, int to) {}

  /** Learns of a cell that is lost before it gets here. */
  public void miss(long cell) {}

  /** Between two slots: returns the cells that each output holds. */
  public int[] lengths() {
    return queues.held;
  }

  public void recordLengths(Histogram into) {
    queues.recordLengths(into);
  }

  public void forEach(LongConsumer action) {
    queues.forEach(action);
  }

  /** Returns 1 if a new cell would leave at once, and so needs no space; else 0. */
  public int passing(long cell) {
    int output = Cell.output(cell);
    if (sendsLater && sendAlways()) {
      return Bits.isZero(queues.held[output]);
    }
    return sendsLater ? Bits.isZero(ready(output)) & openNow(output) >> queues.classOf(cell) : 0;
  }

  /**
   * While cells arrive under same-slot timing: returns the class that an output is about to send,
   * or -1.
   */
  public int aboutToSend(int output) {
    return sendsLater && ready(output) != 0 ? service.choose(output, ready(output)) : -1;
  }

  /** Tells whether a new cell would be sent in place of that one. */
  public boolean overtakes(long cell) {
    int output = Cell.output(cell);
    int own = queues.classOf(cell);
    return aboutToSend(output) >= 0
        && service.rule != Service.Rule.FIFO
        && queues.length(output, own) == 0
        && service.choose(output, (ready(output) | 1 << own) & openNow(output)) == own;
  }

  /** Returns the cells that take space. Between two slots, those are all that it holds. */
  public int spaceTaken() {
    return queues.total + (sendsLater ? -senderCount : senderCount);
  }

  public int spaceTaken(int output) {
    int held = queues.held[output];
    return sendsLater
        ? held - Bits.isPositive(sendAlways() ? held : ready(output))
        : held + Bits.isPositive(leaving[output]);
  }

  public int spaceTaken(int output, int trafficClass) {
    if (queues.classes == 1) {
      return spaceTaken(output);
    }
    int cells = queues.length(output, trafficClass);
    if (!sendsLater) {
      return cells + (leaving[output] >> trafficClass & 1);
    }
    int ready = ready(output);
    return ready != 0 && service.choose(output, ready) == trafficClass ? cells - 1 : cells;
  }

  /** Returns the cells of a queue that can be pushed out. */
  public int waiting(int output, int trafficClass) {
    return Math.min(queues.length(output, trafficClass), spaceTaken(output, trafficClass));
  }

  public void copyFrom(Outputs from) {
    queues.copyFrom(from.queues);
    service.copyFrom(from.service);
  }
}
