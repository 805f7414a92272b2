package org.cellsim.internal.model.cell;

/**
 * A cell as one long. This class alone knows the layout, from the highest bit down:
 *
 * <pre>
 * plain     arrival slot 36      | input 14 | output 14
 * ticketed  ticket 25 | phase 11 | input 14 | output 14
 * classed   class 3 | 0 | slot 32 | input 14 | output 14
 * numbered  class 3 | number 23 | phase 10 | input 14 | output 14
 * </pre>
 *
 * <p>A scenario with packets has ticketed cells. The ticket names up to {@link #SPAN} consecutive
 * cells of one packet in {@link Packets}. The phase counts the slots from the start of the span in
 * which their first block began. So a switch can treat both kinds alike, and a scenario without
 * packets pays nothing. With classes too, the class takes the top of the ticket. Inside a network,
 * a cell has the number of its entry in {@link Flights}, and its phase is the slot in which it
 * reached its element, modulo the span. Without classes, that number can take their bits too.
 */
public final class Cell {
  public static final int PORT_BITS = 14;
  public static final int MOST_PORTS = 1 << PORT_BITS;

  /**
   * The oldest that a cell may get. Its slot bits wrap round, so an age can be told only up to
   * twice this.
   */
  public static final long OLDEST = 1L << 34;

  private static final int PORT_MASK = MOST_PORTS - 1;
  private static final int SLOT_SHIFT = 2 * PORT_BITS;
  private static final long PORTS = (1L << SLOT_SHIFT) - 1;

  /** The most slots in a block of arrivals, and the most cells with one ticket. */
  public static final int SPAN = 512;

  static final int TICKETS = 1 << 25;

  /** The limits on tickets and on ages where cells have a class. */
  public static final int CLASSED_TICKETS = TICKETS >> 3;

  public static final long CLASSED_OLDEST = 1L << 30;

  private static final int CLASS_SHIFT = 61;
  private static final long CLASSLESS = (1L << (CLASS_SHIFT - 1)) - 1;

  private static final int PHASE_BITS = 11;
  private static final int NUMBER_SHIFT = SLOT_SHIFT + 10;

  /** The most cells inside a network, and that limit where cells have a class. */
  static final int NUMBERS = 1 << (Long.SIZE - NUMBER_SHIFT);

  public static final int CLASSED_NUMBERS = NUMBERS >> 3;

  private Cell() {}

  public static long of(long slot, int input, int output) {
    return slot << SLOT_SHIFT | (long) input << PORT_BITS | output;
  }

  public static int input(long cell) {
    return (int) cell >>> PORT_BITS & PORT_MASK;
  }

  public static int output(long cell) {
    return (int) cell & PORT_MASK;
  }

  /** Returns what {@link #port} takes to read the input, or else the output, without a branch. */
  public static int side(boolean input) {
    return input ? PORT_BITS : 0;
  }

  public static int port(long cell, int side) {
    return (int) (cell >>> side) & PORT_MASK;
  }

  /** Returns the slots since its arrival; right also when the slot's bits have wrapped round. */
  public static long age(long cell, long slot) {
    return delay(departure(cell, slot));
  }

  /**
   * Returns the departure of a cell that leaves in {@code slot}. A departure is the word that a
   * switch hands over: it has the cell's ports, and its delay in place of its arrival slot.
   */
  public static long departure(long cell, long slot) {
    return ((slot << SLOT_SHIFT) - (cell & ~PORTS)) | (cell & PORTS);
  }

  /** Turns a departure back into its cell, given the slot in which it left. */
  public static long ofDeparture(long departure, long slot) {
    return departure(departure, slot);
  }

  public static long delay(long departure) {
    return departure >> SLOT_SHIFT;
  }

  /** Returns the delay of a cell of any kind that has come and left within one block. */
  public static int delayInBlock(long departure) {
    return (int) delay(departure) & (SPAN - 1);
  }

  /** Returns in which slot of a block one of its cells has arrived. */
  public static int placeInBlock(long cell, long firstSlot) {
    return (int) ((cell >>> SLOT_SHIFT) - firstSlot) & (SPAN - 1);
  }

  /** Adds some slots to a cell's arrival, or to a departure's delay. */
  public static long later(long cell, long slots) {
    return cell + (slots << SLOT_SHIFT);
  }

  /** Gives a plain cell a class. */
  public static long classed(long cell, int trafficClass) {
    return (cell & CLASSLESS) | classBits(trafficClass);
  }

  static long classBits(int trafficClass) {
    return (long) trafficClass << CLASS_SHIFT;
  }

  public static int trafficClass(long classed) {
    return (int) (classed >>> CLASS_SHIFT);
  }

  /** Returns the class of a cell that has left within the span from {@code firstSlot} on. */
  public static int classOfDeparture(long departure, long firstSlot) {
    return trafficClass(tagsOfDeparture(departure, firstSlot));
  }

  /** Returns a word that has the class and the ticket of such a cell, but not its slot or ports. */
  private static long tagsOfDeparture(long departure, long firstSlot) {
    return ((firstSlot + SPAN) << SLOT_SHIFT | PORTS) - departure;
  }

  /**
   * Returns a word that has the class, the ticket and the ports of such a cell, but not its slot.
   */
  public static long slotless(long departure, long firstSlot) {
    return (tagsOfDeparture(departure, firstSlot) & ~PORTS) | (departure & PORTS);
  }

  /** Returns the departure of a classed cell as that of a plain one. */
  public static long classless(long departure) {
    return departure & CLASSLESS;
  }

  /** Returns a classed cell as a plain one, in any slot after its arrival. */
  public static long plain(long classed, long slot) {
    return ofDeparture(classless(departure(classed, slot)), slot);
  }

  /** Gives a ticket to a cell that has its class and its phase. */
  static long ticketed(long cell, int ticket) {
    return later(cell, (long) ticket << PHASE_BITS);
  }

  /** Returns a ticket's first cell without its ports, and with its phase modulo the span. */
  static long withinSpan(long first) {
    return first & ~(later(0, SPAN) | PORTS);
  }

  static int ticket(long cell) {
    return (int) (cell >>> (SLOT_SHIFT + PHASE_BITS));
  }

  /**
   * Returns the ticket of a cell that has left within the span from {@code firstSlot} on. The last
   * quarter of the phases is spare for that.
   */
  static int ticketOfDeparture(long departure, long firstSlot) {
    return ticket(tagsOfDeparture(departure, firstSlot));
  }

  /** Returns a numbered cell. Its label is the bits of its class and its number. */
  public static long numbered(int label, long arrival, int input, int output) {
    return (long) label << NUMBER_SHIFT | of(arrival & (SPAN - 1), input, output);
  }

  /** Gives a cell whose output is 0 another. */
  public static long towards(long cell, int output) {
    return cell | output;
  }

  public static int label(long numbered) {
    return (int) (numbered >>> NUMBER_SHIFT);
  }

  /** Returns the label of a cell that has left within the span from {@code firstSlot} on. */
  public static int labelOfDeparture(long departure, long firstSlot) {
    return label(tagsOfDeparture(departure, firstSlot));
  }

  /** Returns a word without the bits of the ports, and with its slot rounded down to a span. */
  static long spanPart(long word) {
    return word & (long) -SPAN << SLOT_SHIFT;
  }
}
