package org.cellsim.internal.model.switches.parts;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.cell.PacketView;
import org.cellsim.internal.run.Watcher;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.jspecify.annotations.Nullable;

/**
 * Outputs that store and forward, or whose lines are timed in bytes. A stored packet joins its
 * queue when its last cell has come, and is then sent to its end.
 *
 * <p>An output may send several cells in a slot, or none. So under same-slot timing the cells that
 * were held go before the arrivals, and new cells get the time that is left.
 */
final class PacketOutputs extends Outputs {
  private final PacketView packets;
  private final OutputLines lines;
  private final int classes;

  /** Null unless it stores packets. */
  private final @Nullable Reassembly reassembly;

  /** Null unless lines are timed in bytes. */
  private final @Nullable PacketOrder order;

  /** By output, the class of the last cell that it sent. */
  private final int[] lastClass;

  // The cells that take space and are in no queue, by queue, by output and in all: those of packets
  // that are not complete, and those that are leaving.
  private final int[] besideQueue;
  private final int[] besideOutput;
  private int beside;

  /** While cells arrive under arrivals-first: those that were sent in this slot. */
  private final Arrivals leaving = new Arrivals();

  /**
   * The stored cells of packets that have lost another. They are dropped when the outputs next
   * send.
   */
  private final Arrivals doomed = new Arrivals();

  private final int[] lengths;

  // The slot that is being run, how many of its cells have left at once, and whether any has joined
  // a queue.

  private long slot;
  private @Nullable Departures departures;
  private @Nullable Watcher watcher;
  private int passed;
  private boolean queued;

  PacketOutputs(ComponentSetup setup, Fifos queues) {
    super(setup, queues);
    SwitchSpec spec = setup.fabric();
    packets = setup.tags().packetView();
    lines = new OutputLines(spec, packets, turns);
    classes = queues.classes;
    reassembly = spec.storesPackets() ? new Reassembly(packets, spec.inputs()) : null;
    order = spec.units().framed() ? new PacketOrder(packets, spec.inputs(), reassembly) : null;
    lastClass = new int[spec.outputs()];
    besideQueue = new int[spec.outputs() * classes];
    besideOutput = new int[spec.outputs()];
    lengths = new int[spec.outputs()];
  }

  @Override
  public boolean allOpen() {
    return false;
  }

  @Override
  public void putInOrder(long[] cells, int from, int to) {
    if (order != null && to - from > 1) {
      order.restore(cells, from, to);
    }
  }

  /**
   * Returns a bit for each class that may send next. A packet that has begun is finished, even if
   * its output is closed.
   */
  private int candidates(int output) {
    int last = lastClass[output];
    int ready = queues.classesAt(output) & open[output];
    return reassembly != null
            && ready != 1 << last
            && queues.length(output, last) > 0
            && !packets.isFirst(queues.peek(output * classes + last, 0))
        ? 1 << last
        : ready;
  }

  private void moveTo(long now, Departures receiver, @Nullable Watcher listener) {
    slot = now;
    departures = receiver;
    watcher = listener;
    if (turns != null) {
      turns.moveTo(now);
    }
  }

  @Override
  public int send(long now, Departures receiver, @Nullable Watcher listener) {
    moveTo(now, receiver, listener);
    return sendAll(false);
  }

  private int sendAll(boolean keepSpace) {
    dropDoomed();
    int before = queues.total;
    for (int at = 0; at < queues.busyCount; at++) {
      int output = queues.busy[at];
      if (lines.goesOn(output, slot)) {
        continue;
      }
      for (int ready; lines.isUsable(output, slot) && (ready = candidates(output)) != 0; ) {
        int trafficClass = service.choose(output, ready);
        if (!lines.send(output, queues.peek(output * classes + trafficClass, 0), slot)) {
          break;
        }
        long cell = queues.removeHead(output, trafficClass);
        deliver(cell, trafficClass);
        if (keepSpace) {
          leaving.add(cell);
          countBeside(cell, 1);
        }
      }
    }
    if (queues.total < before) {
      queues.tidy();
    }
    return before - queues.total;
  }

  private void deliver(long cell, int trafficClass) {
    int output = Cell.output(cell);
    lastClass[output] = trafficClass;
    if (service.rule == Service.Rule.WEIGHTED && (reassembly == null || packets.isFirst(cell))) {
      service.charge(
          output,
          trafficClass,
          reassembly == null ? lines.timeOfCell(cell) : lines.timeOfPacket(cell));
    }
    requireNonNull(departures).deliver(cell, slot);
    if (watcher != null) {
      watcher.sent(cell, trafficClass);
    }
  }

  private void dropDoomed() {
    while (doomed.count > 0) {
      long cell = doomed.cells[--doomed.count];
      countBeside(cell, -1);
      if (watcher != null) {
        watcher.discarded(cell, queues.classOf(cell));
      }
      requireNonNull(departures).drop(cell, slot, DropCause.DISCARDED);
    }
  }

  private void countBeside(long cell, int change) {
    besideQueue[Cell.output(cell) * classes + queues.classOf(cell)] += change;
    besideOutput[Cell.output(cell)] += change;
    beside += change;
  }

  @Override
  public int beforeArrivals(long now, Departures receiver, @Nullable Watcher listener) {
    moveTo(now, receiver, listener);
    passed = 0;
    queued = false;
    return sendAll(timing == Timing.ARRIVALS_FIRST);
  }

  @Override
  public int afterArrivals(long now, Departures receiver, @Nullable Watcher listener) {
    while (leaving.count > 0) {
      countBeside(leaving.cells[--leaving.count], -1);
    }
    dropDoomed();
    return passed + (timing == Timing.SAME_SLOT && queued ? sendAll(false) : 0);
  }

  @Override
  public int passing(long cell) {
    int output = Cell.output(cell);
    boolean atOnce =
        timing == Timing.SAME_SLOT
            && candidates(output) == 0
            && (open[output] >> queues.classOf(cell) & 1) == 1
            && (reassembly == null || packets.length(cell) == 1)
            && lines.fits(output, cell, slot);
    return atOnce ? 1 : 0;
  }

  @Override
  public void push(long cell, int passing) {
    if (passing > 0) {
      lines.send(Cell.output(cell), cell, slot);
      deliver(cell, queues.classOf(cell));
      passed++;
    } else if (reassembly == null || packets.length(cell) == 1) {
      queues.push(Cell.output(cell), cell);
      queued = true;
    } else {
      countBeside(cell, 1);
      settle(reassembly, reassembly.store(cell));
    }
  }

  @Override
  public void pushAll(long[] cells, int count) {
    for (int at = 0; at < count; at++) {
      push(cells[at], 0);
    }
  }

  @Override
  public void miss(long cell) {
    if (reassembly != null) {
      settle(reassembly, reassembly.miss(cell));
    }
  }

  private void settle(Reassembly partials, Reassembly.Partial packet) {
    if (!packet.isComplete()) {
      return;
    }
    partials.close(packet);
    for (int at = 0; at < packet.stored; at++) {
      long cell = packet.cells[at];
      if (packet.isDamaged()) {
        doomed.add(cell);
      } else {
        countBeside(cell, -1);
        queues.push(Cell.output(cell), cell);
        queued = true;
      }
    }
  }

  @Override
  public int spaceTaken() {
    return queues.total + beside;
  }

  @Override
  public int spaceTaken(int output) {
    return queues.held[output] + besideOutput[output];
  }

  @Override
  public int spaceTaken(int output, int trafficClass) {
    return classes == 1
        ? spaceTaken(output)
        : queues.length(output, trafficClass) + besideQueue[output * classes + trafficClass];
  }

  @Override
  public int[] lengths() {
    Arrays.setAll(lengths, this::spaceTaken);
    return lengths;
  }

  @Override
  public void recordLengths(Histogram into) {
    if (beside == 0) {
      queues.recordLengths(into);
      return;
    }
    for (int output = 0; output < lengths.length; output++) {
      into.add(spaceTaken(output));
    }
  }

  @Override
  public void forEach(LongConsumer action) {
    queues.forEach(action);
    Arrays.stream(doomed.cells, 0, doomed.count).forEach(action);
    if (reassembly != null) {
      reassembly.forEach(action);
    }
  }

  @Override
  public void copyFrom(Outputs twin) {
    super.copyFrom(twin);
    PacketOutputs from = (PacketOutputs) twin;
    lines.copyFrom(from.lines);
    System.arraycopy(from.lastClass, 0, lastClass, 0, lastClass.length);
    System.arraycopy(from.besideQueue, 0, besideQueue, 0, besideQueue.length);
    System.arraycopy(from.besideOutput, 0, besideOutput, 0, besideOutput.length);
    beside = from.beside;
    doomed.count = 0;
    Arrays.stream(from.doomed.cells, 0, from.doomed.count).forEach(doomed::add);
    if (reassembly != null) {
      reassembly.copyFrom(requireNonNull(from.reassembly));
    }
  }
}
