package org.cellsim.internal.model.cell;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.format.schema.Units;
import org.jspecify.annotations.Nullable;

/**
 * The packets that have a cell on its way or in a switch, by the tickets of their cells. A packet
 * is known by its first ticket, which is free again once all its cells have met their fate.
 */
public final class Packets implements PacketView {
  /**
   * By ticket: its {@link Ticket} entry. The length is a power of two, so that masking a cell's
   * ticket with it also removes the class.
   */
  private long[] entries = new long[64];

  /** By chained ticket: its packet. */
  private int[] owners = new int[0];

  // By chained packet: its length, and the cells whose tickets are still in use.
  private int[] lengths = new int[0];
  private int[] unsettled = new int[0];

  /** By packet, inside a host: the note that says which rules it is under. */
  private long[] notes = new long[0];

  /** Whether any ticket has been chained. */
  private boolean chained;

  private int[] free = new int[entries.length];
  private int freeCount;
  private int used;

  /** The first cells of the packets begun since {@link #takeBegun}. */
  private long[] begun = new long[16];

  private int begunCount;

  /** For {@link #deliver}: the departures that settle a ticket. The length is a power of two. */
  private long[] ending = new long[1];

  private final int tickets;

  /** Whether a packet's cells can leave out of order. Each block is then one slot. */
  private final boolean reordered;

  /** Null if the cells of every packet come in consecutive slots. */
  private final @Nullable PacketTiming timing;

  /** Takes the units if the cells of a packet need not come in consecutive slots. */
  public Packets(boolean classed, boolean reordered, @Nullable Units paced) {
    timing = paced == null ? null : new PacketTiming(this, paced, entries.length);
    this.reordered = reordered;
    tickets = classed ? Cell.CLASSED_TICKETS : Cell.TICKETS;
  }

  /** Hears what becomes of packets. */
  public interface Fates {
    /** Takes a cell of a packet that has begun. */
    default void offered(long cell) {}

    /** Takes the first cell that a packet loses. */
    default void lost(long cell) {}

    /** Takes the {@link Cell#departure} of a packet's last cell, and any class. */
    default void complete(long departure, int length, int trafficClass) {}
  }

  /** For packets that nobody counts. */
  public static final Fates UNCOUNTED = new Fates() {};

  /** Begins a packet, and returns its first cell. */
  public long begin(long slot, int input, int output, int length, int trafficClass) {
    return begin(slot, input, output, length, trafficClass, Cell.SPAN);
  }

  /** The same for a packet of which only so many cells come within one span. */
  public long begin(long slot, int input, int output, int length, int trafficClass, int perTicket) {
    reserve(1);
    int packet = free[--freeCount];
    long cell = Cell.ticketed(head(slot, 0, input, output, trafficClass), packet);
    issue(packet, cell, slot & -Cell.SPAN, length, perTicket);
    begun[begunCount++] = cell;
    return cell;
  }

  /** Begins a packet whose cells may come in any slots. Each later one needs {@link #goOn}. */
  public long beginSpread(long slot, int input, int output, int length, int trafficClass) {
    long cell = begin(slot, input, output, 1, trafficClass);
    chain(ticket(cell), length);
    return cell;
  }

  /** Returns the first cell, short of its ticket, of a packet in a block's slot {@code start}. */
  public static long head(long firstSlot, int start, int input, int output, int trafficClass) {
    return Cell.of((firstSlot & (Cell.SPAN - 1)) + start, input, output)
        | Cell.classBits(trafficClass);
  }

  /** Begins some packets of one block, and turns each {@link #head} into the first cell. */
  public void beginAll(long firstSlot, long[] heads, int[] sizes, int count) {
    reserve(count);
    int[] spare = free;
    long origin = firstSlot & -Cell.SPAN;
    freeCount -= count;
    for (int at = 0, from = freeCount; at < count; at++) {
      int packet = spare[from + at];
      heads[at] = Cell.ticketed(heads[at], packet);
      issue(packet, heads[at], origin, sizes[at], Cell.SPAN);
    }
    System.arraycopy(heads, 0, begun, begunCount, count);
    begunCount += count;
  }

  private void issue(int packet, long first, long origin, int length, int perTicket) {
    if (timing != null) {
      timing.reset(packet);
    }
    if (length <= perTicket) {
      entries[packet & (entries.length - 1)] = Ticket.of(first, origin, length);
    } else {
      entries[packet] = Ticket.of(first, origin, perTicket);
      chain(packet, length);
    }
  }

  private void chain(int packet, int length) {
    chained = true;
    growChains();
    entries[packet] |= Ticket.CHAINED;
    owners[packet] = packet;
    lengths[packet] = length;
    unsettled[packet] = length;
  }

  /**
   * Returns the cell of {@code slot}, with a new ticket, for a packet that has so many cells to
   * send. The earlier cell is its first, or one that has not met its fate.
   */
  public long goOn(long earlier, long slot, int toSend) {
    reserve(1);
    int ticket = free[--freeCount];
    long head = head(slot, 0, Cell.input(earlier), Cell.output(earlier), classOf(earlier));
    long cell = Cell.ticketed(head, ticket);
    entries[ticket] =
        Ticket.of(cell, slot & -Cell.SPAN, Math.min(toSend, Cell.SPAN)) | Ticket.CHAINED;
    owners[ticket] = packet(earlier);
    return cell;
  }

  /** Makes room for so many new packets. */
  private void reserve(int count) {
    if (freeCount < count || begunCount + count > begun.length) {
      makeRoom(count);
    }
  }

  private void makeRoom(int count) {
    grow(used + count - freeCount);
    while (freeCount < count) {
      free[freeCount++] = used++;
    }
    if (begunCount + count > begun.length) {
      begun = Arrays.copyOf(begun, 2 * (begunCount + count));
    }
  }

  private void grow(int least) {
    if (least > tickets) {
      throw new SimulationException(
          "the switch holds more than the limit of " + tickets + " packets");
    }
    if (least > entries.length) {
      entries = Arrays.copyOf(entries, 2 * Integer.highestOneBit(least - 1));
      free = Arrays.copyOf(free, entries.length);
    }
    if (timing != null) {
      timing.grow(entries.length);
    }
    growChains();
  }

  public PacketTiming timing() {
    return requireNonNull(timing);
  }

  /**
   * Adds to the departure of a packet's last cell the slots that a slow line has put between its
   * cells.
   */
  private long stretched(long departure, int packet) {
    return timing == null ? departure : Cell.later(departure, timing.extraSlots[packet]);
  }

  private void growChains() {
    if (chained && owners.length < entries.length) {
      owners = Arrays.copyOf(owners, entries.length);
      lengths = Arrays.copyOf(lengths, entries.length);
      unsettled = Arrays.copyOf(unsettled, entries.length);
    }
  }

  public int ticket(long cell) {
    return Cell.ticket(cell) & (entries.length - 1);
  }

  @Override
  public int packet(long cell) {
    return owner(ticket(cell));
  }

  private int owner(int ticket) {
    return isChained(ticket) ? owners[ticket] : ticket;
  }

  private boolean isChained(int ticket) {
    return (entries[ticket] & Ticket.CHAINED) != 0;
  }

  /** Returns a cell with its slot of arrival in place of its ticket. */
  public long plain(long cell) {
    return cell - Ticket.offset(entries[ticket(cell)]);
  }

  public int classOf(long cell) {
    return tickets == Cell.TICKETS ? 0 : Cell.trafficClass(cell);
  }

  @Override
  public boolean isFirst(long cell) {
    return Ticket.place(entries[ticket(cell)], cell) == 0 && packet(cell) == ticket(cell);
  }

  public boolean hasFirstTicket(long cell) {
    return packet(cell) == ticket(cell);
  }

  @Override
  public int length(long cell) {
    return lengthOf(packet(cell));
  }

  private int lengthOf(int packet) {
    return isChained(packet) ? lengths[packet] : Ticket.cells(entries[packet]);
  }

  /** Changes the length of a packet that has sent so many cells, and sends this one next. */
  public void resize(long cell, int sent, int length, int perTicket) {
    int ticket = ticket(cell);
    if (length > perTicket && !isChained(ticket)) {
      chain(ticket, length);
    } else if (isChained(ticket)) {
      unsettled[owners[ticket]] += length - lengths[owners[ticket]];
      lengths[owners[ticket]] = length;
    }
    int cells = Math.min(perTicket, length - sent / perTicket * perTicket);
    entries[ticket] = Ticket.withMore(entries[ticket], cells - Ticket.cells(entries[ticket]));
  }

  @Override
  public boolean isDamaged(long cell) {
    return (entries[ticket(cell)] & (Ticket.CHAINED | Ticket.DAMAGED)) != 0
        && (entries[packet(cell)] & Ticket.DAMAGED) != 0;
  }

  @Override
  public int bytesLeft(long cell) {
    return timing().bytesLeft(cell);
  }

  @Override
  public boolean isReserved(long cell) {
    return (entries[packet(cell)] & Ticket.RESERVED) != 0;
  }

  @Override
  public void setReserved(long cell) {
    entries[packet(cell)] |= Ticket.RESERVED;
  }

  @Override
  public long claim(long cell) {
    return Ticket.claim(entries[ticket(cell)], cell);
  }

  public void setNote(long first, long note) {
    if (notes.length < entries.length) {
      notes = Arrays.copyOf(notes, entries.length);
    }
    notes[ticket(first)] = note;
  }

  /** Returns the note of the packet that a cell begins, or 0, and forgets it. */
  public long takeNote(long first) {
    int packet = ticket(first);
    if (packet >= notes.length) {
      return 0;
    }
    long note = notes[packet];
    notes[packet] = 0;
    return note;
  }

  /** Settles a cell that goes no further than its host, so that nobody counts it. */
  public void forget(long cell) {
    begunCount = 0;
    drop(cell, UNCOUNTED);
  }

  /** Forgets a packet of one cell that has begun since {@link #takeBegun}. */
  void withdraw(long cell) {
    int at = begunCount - 1;
    while (begun[at] != cell) {
      at--;
    }
    begun[at] = begun[--begunCount];
    free[freeCount++] = ticket(cell);
  }

  /** Tells of the packets begun since the last call. */
  public void takeBegun(Fates fates) {
    for (int at = 0; at < begunCount; at++) {
      fates.offered(begun[at]);
    }
    begunCount = 0;
  }

  /** Makes {@link #takeBegun} leave out the packets of the inputs from {@code inputs} on. */
  public void keepBegunBelow(int inputs) {
    int kept = 0;
    for (int at = 0; at < begunCount; at++) {
      begun[kept] = begun[at];
      kept += Bits.isLess(Cell.input(begun[at]), inputs);
    }
    begunCount = kept;
  }

  /** Settles a cell that is dropped. */
  public void drop(long cell, Fates fates) {
    if (!isDamaged(cell)) {
      entries[packet(cell)] |= Ticket.DAMAGED;
      fates.lost(cell);
    }
    if (Ticket.settled(++entries[ticket(cell)]) == 1) {
      release(ticket(cell));
    }
  }

  /**
   * Settles the departures of the block that begins with {@code firstSlot}, and makes them plain.
   */
  public void deliver(long[] departures, int count, long firstSlot, Fates fates) {
    if (ending.length <= count) {
      ending = new long[2 * Integer.highestOneBit(count)];
    }
    int ended = settle(departures, count, firstSlot);
    for (int at = completeSimple(0, ended, firstSlot, fates);
        at < ended;
        at = completeSimple(at + 1, ended, firstSlot, fates)) {
      complete(ending[at], firstSlot, fates);
    }
  }

  /** Lists without a branch the departures that settle a ticket, and counts them. */
  private int settle(long[] departures, int count, long firstSlot) {
    long[] known = entries;
    long[] ends = ending;
    int ended = 0;
    for (int at = 0; at < count; at++) {
      long departure = departures[at];
      long entry = ++known[Cell.ticketOfDeparture(departure, firstSlot) & (known.length - 1)];
      departures[at] = departure + Ticket.offset(entry);
      ends[ended & (ends.length - 1)] = departure;
      ended += Ticket.settled(entry);
    }
    return ended;
  }

  /** Completes the listed tickets up to one that is no whole packet, and returns its index. */
  private int completeSimple(int from, int to, long firstSlot, Fates fates) {
    long[] known = entries;
    long[] ends = ending;
    int[] spare = free;
    int shift = freeCount - from;
    int at = from;
    for (; at < to && !reordered; at++) {
      long departure = ends[at];
      int ticket = Cell.ticketOfDeparture(departure, firstSlot) & (known.length - 1);
      long entry = known[ticket];
      if ((entry & (Ticket.CHAINED | Ticket.DAMAGED)) != 0) {
        break;
      }
      spare[(at + shift) & (spare.length - 1)] = ticket;
      fates.complete(
          stretched(departure + Ticket.offset(entry), ticket),
          Ticket.cells(entry),
          Cell.classOfDeparture(departure, firstSlot));
    }
    freeCount = at + shift;
    return at;
  }

  private void complete(long departure, long firstSlot, Fates fates) {
    int ticket = Cell.ticketOfDeparture(departure, firstSlot) & (entries.length - 1);
    int packet = owner(ticket);
    if (!release(ticket) || (entries[packet] & Ticket.DAMAGED) != 0) {
      return;
    }
    int trafficClass = tickets == Cell.TICKETS ? 0 : Cell.classOfDeparture(departure, firstSlot);
    long last = stretched(departure + Ticket.offset(entries[ticket]), packet);
    if (reordered) {
      int phase = Cell.placeInBlock(entries[packet], 0);
      long head = head(phase, 0, Cell.input(departure), Cell.output(departure), trafficClass);
      long first = plain(Cell.ticketed(head, packet));
      last = Cell.departure(Cell.later(first, lengthOf(packet) - 1), firstSlot);
    }
    fates.complete(last, lengthOf(packet), trafficClass);
  }

  /** Frees what it can of a ticket that is settled, and tells whether its packet now is. */
  private boolean release(int ticket) {
    int packet = owner(ticket);
    if (ticket != packet) {
      free[freeCount++] = ticket;
    }
    if (isChained(packet)) {
      unsettled[packet] -= Ticket.cells(entries[ticket]);
      if (unsettled[packet] > 0) {
        return false;
      }
    }
    free[freeCount++] = packet;
    return true;
  }

  /** Forgets all packets. */
  public void clear() {
    used = 0;
    freeCount = 0;
    begunCount = 0;
  }

  /** Takes on the packets of another, between two blocks. */
  public void copyFrom(Packets from) {
    chained = from.chained;
    grow(from.used);
    used = from.used;
    freeCount = from.freeCount;
    begunCount = 0;
    System.arraycopy(from.entries, 0, entries, 0, used);
    System.arraycopy(from.free, 0, free, 0, freeCount);
    Arrays.fill(notes, 0);
    if (timing != null) {
      timing.copyFrom(from.timing(), used);
    }
    if (chained) {
      System.arraycopy(from.owners, 0, owners, 0, used);
      System.arraycopy(from.lengths, 0, lengths, 0, used);
      System.arraycopy(from.unsettled, 0, unsettled, 0, used);
    }
  }
}
