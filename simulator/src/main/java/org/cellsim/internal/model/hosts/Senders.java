package org.cellsim.internal.model.hosts;

import static java.util.Objects.requireNonNull;

import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.switches.parts.Fifos;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.jspecify.annotations.Nullable;

/**
 * The queues of hosts that can be told to wait. Each host sends a cell a slot, of its highest class
 * that is not paused, and finishes a packet that it has begun.
 */
public final class Senders {
  /** Counts what the senders do. */
  public interface Tally {
    /** Takes cells that have each waited so long at their sender. */
    void sent(int input, int output, int trafficClass, int cells, long wait);

    /** Takes a slot in which some classes of an input, given as bits, are paused. */
    void paused(int input, int classes);
  }

  private static final int SATURATED_PACKETS = 32;

  private final Tags ofSources;

  private final Rng random;

  private final boolean framed;
  private final boolean byClass;

  private final PacketLines lines;

  /** The first cell of each packet that waits, and in the second queues the packet's size. */
  private final Fifos waiting;

  private final Fifos lengths;

  /** Likewise the notes, if there is multicast. */
  private final @Nullable Fifos notes;

  // By input.
  private final int[] paused;
  private final int[] backlog;

  private final boolean[] saturated;

  private int queued;
  private int pausedInputs;

  public Senders(SlottedSpec system, Tags ofSources, Tags ofSent, Rng random) {
    SwitchSpec fabric = system.fabric();
    this.ofSources = ofSources;

    this.random = random;

    framed = fabric.units().framed();
    lines = new PacketLines(fabric, ofSent);
    int classes = !fabric.pauses() || fabric.pause().classes().isEmpty() ? 1 : fabric.classes();
    byClass = classes > 1;
    waiting = new Fifos(fabric.inputs(), classes, false);
    lengths = new Fifos(fabric.inputs(), classes, false);
    paused = new int[fabric.inputs()];
    backlog = new int[fabric.inputs()];
    notes = system.multicasts() ? new Fifos(fabric.inputs(), classes, false) : null;
    saturated = new boolean[fabric.inputs()];
    system.traffic().stream()
        .filter(TrafficSpec::onDemand)
        .forEach(group -> group.inputs().forEach(input -> saturated[input] = true));
  }

  /** Queues the cells of a block of one slot, and replaces them with those that are sent in it. */
  public void exchange(Arrivals cells, @Nullable Tally tally) {
    long slot = cells.firstSlot();
    for (int at = 0; at < cells.count; at++) {
      queue(cells.cells[at], slot);
    }
    cells.clear(slot);
    for (int input = 0; tally != null && pausedInputs > 0 && input < paused.length; input++) {
      if (paused[input] != 0) {
        tally.paused(input, paused[input]);
      }
    }
    for (int at = 0; at < waiting.busyCount; at++) {
      int input = waiting.busy[at];
      while (ready(input) != 0 && lines.isFree(input, slot)) {
        send(input, Integer.numberOfTrailingZeros(ready(input)), cells, tally);
      }
    }
    waiting.tidy();
    lengths.tidy();
    if (notes != null) {
      notes.tidy();
    }
    lines.finish(slot, cells);
    cells.shuffleQuicklyFrom(0, random);
    cells.endSlot();
  }

  /** Returns a bit for each class that waits at an input, and is not paused. */
  private int ready(int input) {
    return waiting.classesAt(input) & ~paused[input];
  }

  /** A packet waits as one entry, and gets new tickets when it is sent. */
  private void queue(long cell, long slot) {
    Packets known = ofSources.packets();
    int input = Cell.input(cell);
    long first = Cell.classed(Cell.of(slot, input, Cell.output(cell)), ofSources.classOf(cell));
    // A saturated source needs only enough backlog to last while it makes a packet that is left
    // out.
    boolean spare =
        saturated[input]
            && waiting.length(input, waiting.classOf(first))
                >= (known == null ? 1 : SATURATED_PACKETS);
    if ((known == null || known.isFirst(cell)) && !spare) {
      int length = known == null ? 1 : known.length(cell);
      int size = framed ? requireNonNull(known).bytesLeft(cell) : length;
      waiting.push(input, first);
      lengths.push(input, Cell.classed(size, Cell.trafficClass(first)));
      if (notes != null) {
        notes.push(
            input, Cell.classed(requireNonNull(known).takeNote(cell), Cell.trafficClass(first)));
      }
      backlog[input] += length;
      queued += length;
    }
    if (known != null) {
      known.forget(cell);
    }
  }

  private void send(int input, int queue, Arrivals out, @Nullable Tally tally) {
    long slot = out.firstSlot();
    long cell = waiting.removeHead(input, queue);
    int size = (int) lengths.removeHead(input, queue);
    int length = lines.cells(size);
    lines.send(
        cell, size, notes == null ? 0 : Cell.classless(notes.removeHead(input, queue)), slot, out);
    backlog[input] -= length;
    queued -= length;
    if (tally != null) {
      tally.sent(
          input,
          Cell.output(cell),
          Cell.trafficClass(cell),
          length,
          Cell.age(Cell.plain(cell, slot), slot));
    }
  }

  /** Hears which classes of an input, given as bits, must wait. */
  public void setPaused(int input, int classes) {
    pausedInputs += Bits.isPositive(classes) - Bits.isPositive(paused[input]);
    paused[input] = classes;
  }

  /** Returns a bit for each class of an input that must wait. */
  public int pausedClasses(int input) {
    return byClass || paused[input] == 0 ? paused[input] : Switch.ALL_CLASSES;
  }

  /** Lets no sender begin before this slot. */
  public void holdUntil(long slot) {
    lines.holdUntil(slot);
  }

  /** Returns the cells that wait at all senders. */
  public int queued() {
    return queued;
  }

  /** Returns the live counts of the cells at each sender. */
  public int[] backlogs() {
    return backlog;
  }

  /** Tells whether a sender is in the middle of a packet. */
  public boolean isSending() {
    return lines.isSending();
  }

  /** Goes through the first cells of what waits, as plain ones. */
  public void forEachWaiting(long slot, LongConsumer action) {
    waiting.forEach(cell -> action.accept(Cell.plain(cell, slot)));
  }

  public void copyFrom(Senders twin) {
    waiting.copyFrom(twin.waiting);
    lengths.copyFrom(twin.lengths);
    System.arraycopy(twin.paused, 0, paused, 0, paused.length);
    System.arraycopy(twin.backlog, 0, backlog, 0, backlog.length);

    queued = twin.queued;
    pausedInputs = twin.pausedInputs;
    lines.copyFrom(twin.lines);
    if (notes != null) {
      notes.copyFrom(requireNonNull(twin.notes));
    }
    ofSources.copyFrom(twin.ofSources);
  }

  public void followStreamOf(Senders twin) {
    random.continueAs(twin.random);
  }
}
