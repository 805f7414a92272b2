package org.cellsim.internal.model.cell;

/**
 * What is known of a ticket, as one long, from the highest bit down:
 *
 * <pre>
 * offset 27 | first cell's phase modulo the span 9 | flags 8 | cells 10 | count 10
 * </pre>
 *
 * <p>The count rises with each cell that meets its fate, and starts so that it ends at {@link
 * Cell#SPAN}. One bit thus tells that all have.
 */
final class Ticket {
  private static final int COUNT_BITS = 10;
  private static final int COUNT = (1 << COUNT_BITS) - 1;

  /** Its packet may have several tickets. The other flags then count only in the first. */
  static final long CHAINED = 1 << 20;

  static final long DAMAGED = 1 << 21;
  static final long RESERVED = 1 << 22;

  private Ticket() {}

  /** Takes the ticket's first cell, and the slot that its phase counts from. */
  static long of(long first, long origin, int cells) {
    return withMore(Cell.later(Cell.withinSpan(first), -origin) + Cell.SPAN, cells);
  }

  static long withMore(long entry, int cells) {
    return entry + (long) cells * COUNT;
  }

  /** Returns what a plain cell gains with this ticket. */
  static long offset(long entry) {
    return Cell.spanPart(entry);
  }

  /** Returns how many cells of the ticket come before this one. */
  static int place(long entry, long cell) {
    return Cell.placeInBlock(cell, Cell.placeInBlock(entry, 0));
  }

  /** As {@link PacketView#claim}, without a branch. */
  static long claim(long entry, long cell) {
    long first = -Bits.isZero(place(entry, cell));
    long odd = ((entry | (first & RESERVED)) ^ RESERVED) & (CHAINED | DAMAGED | RESERVED);
    return odd << Short.SIZE | (cells(entry) & first);
  }

  static int cells(long entry) {
    return (int) entry >>> COUNT_BITS & COUNT;
  }

  /** Returns 1 if all its cells have met their fate, else 0. Each adds 1 to the entry. */
  static int settled(long entry) {
    return (int) entry >>> (COUNT_BITS - 1) & 1;
  }
}
