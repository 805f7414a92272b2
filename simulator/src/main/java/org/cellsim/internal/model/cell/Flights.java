package org.cellsim.internal.model.cell;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/**
 * The cells that are inside a network. Its elements see numbered cells with their own ports, and
 * this keeps the rest. A cell is known by its {@link Cell#label}.
 */
public final class Flights implements PacketView {
  // The fields of an entry, which stand side by side.
  private static final int CELL = 0;
  private static final int ROUTE = 1;
  private static final int SINCE = 2;
  private static final int LINK = 3;
  private static final int FIELDS = 4;

  /** Null unless the elements must know the packets. */
  public final @Nullable Visits visits;

  /** For each group of hosts, the tags of its cells. */
  private final Tags[] outer;

  private final int mask;

  /** By group and packet, its visit to its host. */
  private final int[][] firstVisits;

  private long[] entries = new long[0];

  // By cell: the visit of its packet, and the latency of the links that it has crossed.
  private int[] visitOf = new int[0];
  private int[] travelled = new int[0];

  private int[] free = new int[0];
  private int freeCount;
  private int used;

  public Flights(SwitchSpec spec, List<Tags> outer) {
    this.outer = outer.toArray(Tags[]::new);
    mask = (spec.classes() > 0 ? Cell.CLASSED_NUMBERS : Cell.NUMBERS) - 1;
    visits = spec.packetRules().follows() && outer.get(0).packets() != null ? new Visits() : null;
    firstVisits = new int[outer.size()][0];
  }

  /**
   * Begins the visits of the packets that begin in a group's block. The cells of one slot need not
   * be in the order of their packet.
   */
  public void beginPackets(int group, Arrivals block, IntSupplier keys) {
    Packets packets = outer[group].packets();
    for (int at = 0; visits != null && packets != null && at < block.count; at++) {
      long cell = block.cells[at];
      if (packets.isFirst(cell)) {
        int packet = packets.packet(cell);
        if (packet >= firstVisits[group].length) {
          firstVisits[group] = Arrays.copyOf(firstVisits[group], 2 * packet + 2);
        }
        firstVisits[group][packet] =
            visits.begin(packets.length(cell), packets.classOf(cell), keys.getAsInt(), Visits.NONE);
      }
    }
  }

  /**
   * Takes a cell in from a group of hosts, and returns its label. The key decides among its paths.
   */
  public int begin(long cell, int group, int destination, int key) {
    int number = freeCount > 0 ? free[--freeCount] : fresh();
    entries[FIELDS * number + CELL] = cell;
    entries[FIELDS * number + ROUTE] =
        (long) key << Integer.SIZE | (long) group << Short.SIZE | destination;
    travelled[number] = 0;
    if (visits != null) {
      visitOf[number] = firstVisits[group][packets(number).packet(cell)];
    }
    return number | Cell.label(Cell.classBits(outer[group].classOf(cell)));
  }

  /**
   * Returns a label that stands for a cell which will never come to a visit. It must be given to
   * {@link #end}.
   */
  public int standIn(int visit) {
    int number = freeCount > 0 ? free[--freeCount] : fresh();
    visitOf[number] = visit;
    return number | Cell.label(Cell.classBits(requireNonNull(visits).trafficClass(visit)));
  }

  private int fresh() {
    if (used > mask) {
      throw new SimulationException("the network holds more than the limit of " + used + " cells");
    }
    grow(used + 1);
    return used++;
  }

  private void grow(int least) {
    if (least > free.length) {
      free = new int[least + least / 2];
      entries = Arrays.copyOf(entries, FIELDS * free.length);
      visitOf = Arrays.copyOf(visitOf, free.length);
      travelled = Arrays.copyOf(travelled, free.length);
    }
  }

  /** Lets a cell go, and returns it as it came in. */
  public long end(int label) {
    free[freeCount++] = label & mask;
    return cell(label);
  }

  /** Returns a number for a cell that no other in the network has, and that stays small. */
  public int number(int label) {
    return label & mask;
  }

  private int at(int label) {
    return FIELDS * (label & mask);
  }

  /** Returns a cell as it came in. */
  public long cell(int label) {
    return entries[at(label) + CELL];
  }

  public int group(int label) {
    return (int) entries[at(label) + ROUTE] >>> Short.SIZE;
  }

  public int destination(int label) {
    return (char) entries[at(label) + ROUTE];
  }

  public int key(int label) {
    return (int) (entries[at(label) + ROUTE] >>> Integer.SIZE);
  }

  /**
   * Notes in which slot a cell reaches its next element, and by which link it will leave that; -1
   * if that is not yet decided.
   */
  public void moveOn(int label, long slot, int link) {
    entries[at(label) + SINCE] = slot;
    entries[at(label) + LINK] = Integer.toUnsignedLong(link);
  }

  public long since(int label) {
    return entries[at(label) + SINCE];
  }

  public int link(int label) {
    return (int) entries[at(label) + LINK];
  }

  /**
   * Notes the link by which a cell will leave the element after its own, where it has been given
   * space.
   */
  public void book(int label, int link) {
    entries[at(label) + LINK] |= (link + 1L) << Integer.SIZE;
  }

  /** Returns that link, or -1. */
  public int booked(int label) {
    return (int) (entries[at(label) + LINK] >>> Integer.SIZE) - 1;
  }

  /** Adds the latency of a link to those that a cell has crossed, and returns the sum. */
  public int travel(int label, int latency) {
    travelled[label & mask] += latency;
    return travelled[label & mask];
  }

  /** Returns a cell with the slot in which it reached its element. */
  long plain(long numbered) {
    return Cell.of(since(Cell.label(numbered)), Cell.input(numbered), Cell.output(numbered));
  }

  public int count() {
    return used - freeCount;
  }

  /** Returns the visit of a cell's packet, or {@link Visits#NONE}. */
  public int visit(int label) {
    return visits == null ? Visits.NONE : visitOf[label & mask];
  }

  /**
   * Where there are visits: learns that a cell has left its host or element, for another element or
   * for a host.
   */
  public void leave(int label, boolean forElement) {
    if (forElement) {
      visitOf[label & mask] = requireNonNull(visits).send(visit(label));
    } else {
      requireNonNull(visits).settle(visit(label), 1);
    }
  }

  /** Learns that a cell is lost. Its element knows of that, unless it is lost on a link. */
  public void lose(int label, boolean inElement) {
    if (visits != null) {
      if (inElement) {
        visits.damage(visit(label));
      }
      visits.settle(visit(label), 1);
    }
  }

  /** Where lines are timed in bytes: returns those for which a cell holds a line. */
  public int lineBytes(int label, Units units) {
    Packets packets = packets(label);
    return Math.min((int) units.payloadBytes(), packets.bytesLeft(cell(label)))
        + (packets.hasFirstTicket(cell(label)) ? (int) units.framing() : 0);
  }

  private Packets packets(int label) {
    return requireNonNull(outer[group(label)].packets());
  }

  @Override
  public boolean isFirst(long numbered) {
    return packets(Cell.label(numbered)).isFirst(cell(Cell.label(numbered)));
  }

  @Override
  public int packet(long numbered) {
    int label = Cell.label(numbered);
    return visits != null
        ? visit(label)
        : Math.addExact(
            Math.multiplyExact(packets(label).packet(cell(label)), outer.length), group(label));
  }

  @Override
  public int bytesLeft(long numbered) {
    return packets(Cell.label(numbered)).bytesLeft(cell(Cell.label(numbered)));
  }

  @Override
  public int length(long numbered) {
    int label = Cell.label(numbered);
    return visits != null ? visits.length(visit(label)) : packets(label).length(cell(label));
  }

  @Override
  public boolean isDamaged(long numbered) {
    return requireNonNull(visits).isDamaged(visit(Cell.label(numbered)));
  }

  @Override
  public boolean isReserved(long numbered) {
    return requireNonNull(visits).isReserved(visit(Cell.label(numbered)));
  }

  @Override
  public void setReserved(long numbered) {
    requireNonNull(visits).reserve(visit(Cell.label(numbered)));
  }

  public void copyFrom(Flights from) {
    grow(from.used);
    used = from.used;
    freeCount = from.freeCount;
    System.arraycopy(from.entries, 0, entries, 0, FIELDS * used);
    System.arraycopy(from.travelled, 0, travelled, 0, used);
    System.arraycopy(from.free, 0, free, 0, freeCount);
    if (visits != null) {
      visits.copyFrom(requireNonNull(from.visits));
      System.arraycopy(from.visitOf, 0, visitOf, 0, used);
      Arrays.setAll(firstVisits, group -> from.firstVisits[group].clone());
    }
  }
}
