package org.cellsim.internal.model.traffic.parts;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.Turns;
import org.jspecify.annotations.Nullable;

/**
 * The packets that some sources are sending, each a cell a slot. On a slow line, the slots that it
 * is given and keeps are turns.
 */
public final class PacketSenders implements PacketsUnderWay {
  private final Packets packets;
  private final Turns turns;

  /**
   * The cells that come within one span, and so can share a ticket. Beside multicast none do, since
   * a ticket then tells the copies of one cell from other cells.
   */
  private final int perTicket;

  /** The cell that each packet's current ticket would give in slot 0. */
  private long[] cells = new long[0];

  /** The last slot of that ticket. */
  private long[] lastSlots = new long[0];

  /** The cells that follow that slot in the upper half, and the source in the lower. */
  private long[] rests = new long[0];

  private int[] ended = new int[0];
  private int count;
  private long nextSlot;

  public PacketSenders(Tags tags, Turns turns) {
    this.turns = turns;
    perTicket = tags.families() != null ? 1 : (int) Math.max(1, turns.before(Cell.SPAN));
    packets = requireNonNull(tags.packets());
  }

  @Override
  public int count() {
    return count;
  }

  /**
   * Begins a packet, before the cells of its first slot are emitted, and returns its first cell.
   */
  public long start(long slot, int source, int input, int output, int length, int trafficClass) {
    long cell = packets.begin(turns.slotOf(slot), input, output, length, trafficClass, perTicket);
    noteSpread(cell, slot, length);
    takeOver(slot, source, cell, length, perTicket);
    return cell;
  }

  private void noteSpread(long cell, long firstTurn, int length) {
    if (!turns.isFull()) {
      packets.timing().spread(cell, turns.slotOf(firstTurn + length - 1) - turns.slotOf(firstTurn));
    }
  }

  /** Goes on with a packet from its cell of {@code slot}, whose ticket covers so many more. */
  void takeOver(long slot, int source, long cell, int toSend, int ofTicket) {
    if (count == cells.length) {
      grow(count + 1);
    }
    nextSlot = slot;
    cells[count] = Cell.later(cell, -turns.slotOf(slot));
    schedule(count++, slot, source, toSend, ofTicket);
  }

  private void schedule(int at, long slot, int source, int toSend, int ofTicket) {
    int now = Math.min(toSend, ofTicket);
    lastSlots[at] = slot + now - 1;
    rests[at] = (long) (toSend - now) << Integer.SIZE | source;
  }

  private int toSend(int at) {
    return (int) (lastSlots[at] + 1 - nextSlot + (rests[at] >>> Integer.SIZE));
  }

  private long nextCell(int at) {
    return Cell.later(cells[at], turns.slotOf(nextSlot));
  }

  private void grow(int least) {
    cells = Arrays.copyOf(cells, 2 * least);
    lastSlots = Arrays.copyOf(lastSlots, 2 * least);
    rests = Arrays.copyOf(rests, 2 * least);
    ended = Arrays.copyOf(ended, 2 * least);
  }

  /**
   * Emits a cell of each packet, and returns how many packets that ends; {@link #ended} tells their
   * sources.
   */
  public int emit(long slot, Arrivals out) {
    long[] going = cells;
    long[] last = lastSlots;
    long[] into = out.reserve(count);
    int first = out.count;
    out.count += count;
    long stamp = Cell.of(turns.slotOf(slot), 0, 0);
    long next = slot + 1;
    nextSlot = next;
    int done = 0;
    // From the end, so that the packet which takes the place of an ended one has had its turn.
    for (int to = count; to > 0; to -= Long.SIZE) {
      int from = Math.max(0, to - Long.SIZE);
      long ending = 0;
      for (int at = from; at < to; at++) {
        into[first + at] = going[at] + stamp;
        ending = 2 * ending + ((last[at] - next) >>> 63);
      }
      for (; ending != 0; ending &= ending - 1) {
        int at = to - 1 - Long.numberOfTrailingZeros(ending);
        long rest = rests[at];
        if (rest >>> Integer.SIZE == 0) {
          ended[done++] = (int) rest;
          going[at] = going[--count];
          last[at] = last[count];
          rests[at] = rests[count];
        } else {
          int toSend = (int) (rest >>> Integer.SIZE);
          long due = turns.slotOf(next);
          going[at] =
              Cell.later(packets.goOn(into[first + at], due, Math.min(toSend, perTicket)), -due);
          schedule(at, next, (int) rest, toSend, perTicket);
        }
      }
    }
    return done;
  }

  @Override
  public void finish(long slot, Arrivals out) {
    if (turns.has(slot)) {
      emit(turns.before(slot), out);
    }
  }

  public int ended(int index) {
    return ended[index];
  }

  @Override
  public void markBusy(long[] until) {
    for (int at = 0; at < count; at++) {
      until[Cell.input(cells[at])] = Math.max(until[Cell.input(cells[at])], nextSlot + toSend(at));
    }
  }

  /** Adds the packets under way to {@code counts}, by input or by output. */
  public void count(int[] counts, boolean byInput) {
    for (int at = 0; at < count; at++) {
      counts[Cell.port(cells[at], Cell.side(byInput))]++;
    }
  }

  @Override
  public void countAhead(int[] counts, boolean byInput, int most, @Nullable SizeLaw hidden) {
    for (int at = 0; at < count; at++) {
      counts[Cell.port(cells[at], Cell.side(byInput))] +=
          Math.min(
              most,
              hidden == null
                  ? toSend(at)
                  : hidden.expectedRest(packets.length(nextCell(at)) - toSend(at)));
    }
  }

  /** Draws the size of each packet again, given what it has sent. */
  public void redraw(SizeLaw sizes, Rng random) {
    for (int at = 0; at < count; at++) {
      int sent = packets.length(nextCell(at)) - toSend(at);
      int length = sizes.quantileAbove(sent, random.nextDouble());
      packets.resize(nextCell(at), sent, length, perTicket);
      noteSpread(nextCell(at), nextSlot - sent, length);
      schedule(at, nextSlot, (int) rests[at], length - sent, perTicket - sent % perTicket);
    }
  }

  @Override
  public void clear() {
    count = 0;
  }

  public void copyFrom(PacketSenders from) {
    if (cells.length < from.count) {
      grow(from.count);
    }
    count = from.count;
    nextSlot = from.nextSlot;
    System.arraycopy(from.cells, 0, cells, 0, count);
    System.arraycopy(from.lastSlots, 0, lastSlots, 0, count);
    System.arraycopy(from.rests, 0, rests, 0, count);
  }
}
