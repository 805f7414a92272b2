package org.cellsim.internal.model.cell;

import java.util.Arrays;
import org.cellsim.error.SimulationException;

/**
 * The packets that have a cell on its way or in a switch, by the tickets of their cells. A packet
 * is known by its first ticket, and its tickets are free again once all its cells have met their
 * fate.
 */
public final class Packets implements PacketView {
  private static final int NONE = -1;

  // A packet's state is two flags, its length, and its cells that have not met their fate.
  private static final long DAMAGED = 1L << 63;
  private static final long RESERVED = 1L << 62;
  private static final int LENGTH_SHIFT = 31;
  private static final long COUNT = (1L << LENGTH_SHIFT) - 1;

  /** By ticket: its offset, in the bits of a slot, and its packet, in those of the ports. */
  private long[] entries = new long[0];

  /** By ticket of a packet that has several: the next of them. */
  private int[] next = new int[0];

  // By packet.
  private long[] firstCells = new long[0];
  private long[] states = new long[0];

  private int[] free = new int[0];
  private int freeCount;
  private int used;

  /** Whether any packet has had several tickets. */
  private boolean chained;

  /** The first cells of the packets begun since {@link #takeBegun}. */
  private long[] begun = new long[16];

  private int begunCount;

  /** For {@link #deliver}: the index of each departure that ends a packet, above that packet. */
  private long[] ending = new long[0];

  private final int tickets;

  /** Whether a packet's cells can leave out of order. Each block is then one slot. */
  private final boolean reordered;

  public Packets(boolean classed, boolean reordered) {
    this.reordered = reordered;
    tickets = classed ? Cell.CLASSED_TICKETS : Cell.TICKETS;
  }

  /** Hears what becomes of packets. */
  public interface Fates {
    /** Takes a cell of a packet that has begun. */
    void offered(long cell);

    /** Takes the first cell that a packet loses. */
    void lost(long cell);

    /** Takes the {@link Cell#departureIn} of a packet's last cell, and its first cell. */
    void complete(long departure, int length, long first);
  }

  /** Begins a packet, and returns its first cell. */
  public long begin(long slot, int input, int output, int length, int trafficClass) {
    int packet = newTicket();
    long offset = Cell.later(Cell.classBits(trafficClass), Cell.offset(packet, slot));
    long cell = Cell.of(slot, input, output) + offset;
    entries[packet] = offset | packet;
    firstCells[packet] = cell;
    states[packet] = (long) length << LENGTH_SHIFT | length;
    if (begunCount == begun.length) {
      begun = Arrays.copyOf(begun, 2 * begunCount);
    }
    begun[begunCount++] = cell;
    return cell;
  }

  /** Returns the cell of {@code slot}, with a new ticket, for the packet of an earlier cell. */
  public long goOn(long earlier, long slot) {
    int packet = packet(earlier);
    int ticket = newTicket();
    chained = true;
    long offset = Cell.later(Cell.classBits(classOf(earlier)), Cell.offset(ticket, slot));
    entries[ticket] = offset | packet;
    next[ticket] = next[packet];
    next[packet] = ticket;
    return Cell.of(slot, Cell.input(earlier), Cell.output(earlier)) + offset;
  }

  private int newTicket() {
    return freeCount > 0 ? free[--freeCount] : unusedTicket();
  }

  private int unusedTicket() {
    if (used == entries.length) {
      grow(used + 1);
    }
    return used++;
  }

  private void grow(int least) {
    if (least > tickets) {
      throw new SimulationException(
          "the switch holds more than the limit of " + tickets + " packets");
    }
    int size = Math.min(tickets, Math.max(64, least + least / 2));
    entries = Arrays.copyOf(entries, size);
    next = Arrays.copyOf(next, size);
    Arrays.fill(next, used, size, NONE);
    firstCells = Arrays.copyOf(firstCells, size);
    states = Arrays.copyOf(states, size);
    free = Arrays.copyOf(free, size);
  }

  int packet(long cell) {
    return Cell.portPart(entries[Cell.ticket(cell) & (tickets - 1)]);
  }

  /** Returns a cell with its slot of arrival in place of its ticket. */
  public long plain(long cell) {
    return cell - Cell.slotPart(entries[Cell.ticket(cell) & (tickets - 1)]);
  }

  public int classOf(long cell) {
    return tickets == Cell.TICKETS ? 0 : Cell.trafficClass(cell);
  }

  @Override
  public boolean isFirst(long cell) {
    return firstCells[packet(cell)] == cell;
  }

  @Override
  public int length(long cell) {
    return lengthOf(states[packet(cell)]);
  }

  private static int lengthOf(long state) {
    return (int) (state >>> LENGTH_SHIFT & COUNT);
  }

  /** Changes the length of a packet that is still being sent. */
  public void resize(long cell, int length) {
    states[packet(cell)] += (length - length(cell)) * ((1L << LENGTH_SHIFT) + 1);
  }

  @Override
  public boolean isDamaged(long cell) {
    return (states[packet(cell)] & DAMAGED) != 0;
  }

  @Override
  public boolean isReserved(long cell) {
    return (states[packet(cell)] & RESERVED) != 0;
  }

  @Override
  public void setReserved(long cell) {
    states[packet(cell)] |= RESERVED;
  }

  /** Tells of the packets begun since the last call. */
  public void takeBegun(Fates fates) {
    for (int at = 0; at < begunCount; at++) {
      fates.offered(begun[at]);
    }
    begunCount = 0;
  }

  /** Settles a cell that is dropped. */
  public void drop(long cell, Fates fates) {
    int packet = packet(cell);
    if ((states[packet] & DAMAGED) == 0) {
      states[packet] |= DAMAGED;
      fates.lost(cell);
    }
    if ((--states[packet] & COUNT) == 0) {
      release(packet);
    }
  }

  /**
   * Settles the departures of the block that begins with {@code firstSlot}, and makes them plain.
   */
  public void deliver(long[] departures, int count, long firstSlot, Fates fates) {
    if (ending.length <= count) {
      ending = new long[2 * count + 1];
    }
    int ended = settle(departures, count, firstSlot);
    long[] ends = ending;
    for (int at = 0; at < ended; at++) {
      int packet = (int) ends[at];
      long state = states[packet];
      if ((state & DAMAGED) == 0) {
        long first = firstCells[packet];
        fates.complete(
            reordered
                ? Cell.departureIn(Cell.later(plain(first), lengthOf(state) - 1), firstSlot)
                : departures[(int) (ends[at] >>> Integer.SIZE)],
            lengthOf(state),
            first);
      }
      release(packet);
    }
  }

  /** Makes departures plain, lists without a branch those that end a packet, and counts them. */
  private int settle(long[] departures, int count, long firstSlot) {
    long[] known = entries;
    long[] open = states;
    long[] ends = ending;
    int mask = tickets - 1;
    int ended = 0;
    for (int at = 0; at < count; at++) {
      long departure = departures[at];
      long entry = known[Cell.ticketOfDeparture(departure, firstSlot) & mask];
      int packet = Cell.portPart(entry);
      departures[at] = departure + Cell.slotPart(entry);
      ends[ended] = (long) at << Integer.SIZE | packet;
      ended += Bits.isZero((int) (--open[packet] & COUNT));
    }
    return ended;
  }

  private void release(int packet) {
    free[freeCount++] = packet;
    for (int ticket = packet; chained && next[ticket] != NONE; ticket = free[freeCount - 1]) {
      free[freeCount++] = next[ticket];
      next[ticket] = NONE;
    }
  }

  /** Forgets all packets. */
  public void clear() {
    Arrays.fill(next, 0, chained ? used : 0, NONE);
    used = 0;
    freeCount = 0;
    begunCount = 0;
  }

  /** Takes on the packets of another, between two blocks. */
  public void copyFrom(Packets from) {
    if (entries.length < from.used) {
      grow(from.used);
    }
    clear();
    used = from.used;
    freeCount = from.freeCount;
    System.arraycopy(from.entries, 0, entries, 0, used);
    chained = from.chained;
    System.arraycopy(from.next, 0, next, 0, chained ? used : 0);
    System.arraycopy(from.firstCells, 0, firstCells, 0, used);
    System.arraycopy(from.states, 0, states, 0, used);
    System.arraycopy(from.free, 0, free, 0, freeCount);
  }
}
