package org.cellsim.internal.model.switches.parts;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.Histogram;

/**
 * A FIFO of cells for each class at each port, in rings that grow, and a list of the ports that
 * hold a cell. With one class, it ignores the classes of cells, and a queue's number is its port's.
 */
public final class Fifos {
  private static final int FIRST_RING = 8;

  public final int classes;

  /** The cells at each port. */
  public final int[] held;

  /**
   * The ports that hold a cell, in no order, up to {@link #busyCount}. After a removal has emptied
   * a port, {@link #tidy} must come before the next push.
   */
  public final int[] busy;

  public int busyCount;
  public int total;

  /** The cells in each queue. With one class, this is the same array as {@link #held}. */
  private final int[] length;

  private final int[] head;
  private final long[][] rings;

  /** For each port, a bit for each class that has a cell there. Empty with one class. */
  private final int[] present;

  /** Beside each cell, its number in the order of all arrivals. Empty unless that is asked for. */
  private final long[][] turns;

  private long nextTurn;

  private int[] aside = new int[0];

  public Fifos(int ports) {
    this(ports, 1, false);
  }

  /** Takes whether anyone will ask which of two cells in different queues came first. */
  public Fifos(int ports, int classes, boolean ordered) {
    this.classes = classes;
    held = new int[ports];
    busy = new int[ports + 1];
    length = classes == 1 ? held : new int[ports * classes];
    head = new int[length.length];
    rings = new long[length.length][FIRST_RING];
    present = new int[classes == 1 ? 0 : ports];
    turns = new long[ordered && classes > 1 ? rings.length : 0][FIRST_RING];
  }

  public int classOf(long cell) {
    return classes == 1 ? 0 : Cell.trafficClass(cell);
  }

  public int length(int port, int trafficClass) {
    return length[port * classes + trafficClass];
  }

  /** Returns a bit for each class that has a cell at a port. */
  public int classesAt(int port) {
    return classes == 1 ? Bits.isPositive(held[port]) : present[port];
  }

  public void push(int port, long cell) {
    int queue = port * classes + classOf(cell);
    int cells = length[queue];
    if (cells == rings[queue].length) {
      copyQueue(this, queue, 2 * cells);
    }
    int place = place(queue, cells);
    rings[queue][place] = cell;
    busy[busyCount] = port;
    busyCount += Bits.isZero(held[port]++);
    total++;
    if (classes > 1) {
      length[queue]++;
      present[port] |= 1 << Cell.trafficClass(cell);
      if (turns.length > 0) {
        turns[queue][place] = nextTurn++;
      }
    }
  }

  /** Pushes every cell to the queue at its input, or else at its output. */
  public void pushAll(long[] cells, int from, int to, boolean byInput) {
    for (int at = pushAll(cells, from, to, byInput, Integer.MAX_VALUE); at < to; at++) {
      push(Cell.port(cells[at], Cell.side(byInput)), cells[at]);
    }
  }

  /**
   * Pushes cells until one finds its ring full or more than {@code mostAhead} cells at its port.
   * Returns the index of that one, or {@code to}.
   */
  public int pushAll(long[] cells, int from, int to, boolean byInput, int mostAhead) {
    if (classes > 1) {
      return turns.length > 0 ? from : pushByClass(cells, from, to, Cell.side(byInput), mostAhead);
    }
    int[] lengths = length;
    int[] heads = head;
    int[] listed = busy;
    long[][] all = rings;
    int side = Cell.side(byInput);
    int count = busyCount;
    int at = from;
    for (; at < to; at++) {
      long cell = cells[at];
      int queue = Cell.port(cell, side);
      int ahead = lengths[queue];
      long[] ring = all[queue];
      if (ahead == ring.length || ahead > mostAhead) {
        break;
      }
      ring[(heads[queue] + ahead) & (ring.length - 1)] = cell;
      lengths[queue] = ahead + 1;
      listed[count] = queue;
      count += Bits.isZero(ahead);
    }
    busyCount = count;
    total += at - from;
    return at;
  }

  private int pushByClass(long[] cells, int from, int to, int side, int mostAhead) {
    int count = busyCount;
    int at = from;
    for (; at < to; at++) {
      long cell = cells[at];
      int port = Cell.port(cell, side);
      int queue = port * classes + Cell.trafficClass(cell);
      int queued = length[queue];
      int ahead = held[port];
      long[] ring = rings[queue];
      if (queued == ring.length || ahead > mostAhead) {
        break;
      }
      ring[(head[queue] + queued) & (ring.length - 1)] = cell;
      length[queue] = queued + 1;
      held[port] = ahead + 1;
      present[port] |= 1 << Cell.trafficClass(cell);
      busy[count] = port;
      count += Bits.isZero(ahead);
    }
    busyCount = count;
    total += at - from;
    return at;
  }

  /** Delivers a cell from every port that has one, of the class that the service chooses. */
  public void deliverHeads(long slot, Departures departures, Service service) {
    int count = busyCount;
    long[] out = departures.reserve(count);
    int first = departures.reserved();
    busyCount = classes == 1 ? takeHeads(slot, out, first) : takeByClass(slot, out, first, service);
    total -= count;
    departures.commit(count, slot);
  }

  /**
   * With one class: delivers what each port sends in so many slots without arrivals, port by port.
   */
  public void deliverFor(long firstSlot, int slots, Departures departures) {
    for (int at = 0; at < busyCount; at++) {
      int port = busy[at];
      int count = Math.min(slots, length[port]);
      long[] ring = rings[port];
      long[] out = departures.reserve(count);
      for (int index = 0, first = departures.reserved(), from = head[port];
          index < count;
          index++) {
        out[first + index] =
            Cell.departure(ring[(from + index) & (ring.length - 1)], firstSlot + index);
      }
      departures.commit(count, firstSlot);
      skip(port, count);
      total -= count;
    }
    tidy();
  }

  /** Delivers a cell from each port that has its turn, and returns how many they are. */
  int deliverHeads(long slot, Departures departures, Service service, OutputTurns turns) {
    if (turns.none()) {
      return 0;
    }
    int waiting = turns.all() ? 0 : putAside(turns);
    int sent = busyCount;
    deliverHeads(slot, departures, service);
    System.arraycopy(aside, 0, busy, busyCount, waiting);
    busyCount += waiting;
    return sent;
  }

  /**
   * Moves the ports that do not have their turn off the busy list, and returns how many they are.
   */
  private int putAside(OutputTurns turns) {
    if (aside.length == 0) {
      aside = new int[busy.length];
    }
    int kept = 0;
    int count = busyCount;
    for (int at = 0; at < count; at++) {
      int port = busy[at];
      aside[at - kept] = port;
      busy[kept] = port;
      kept += turns.of(port);
    }
    busyCount = kept;
    return count - kept;
  }

  /** Writes the departures from {@code first} on, and returns how many ports stay busy. */
  private int takeHeads(long slot, long[] out, int first) {
    int[] lengths = length;
    int[] heads = head;
    int[] listed = busy;
    long[][] all = rings;
    int kept = 0;
    for (int at = 0, count = busyCount; at < count; at++) {
      int queue = listed[at];
      long[] ring = all[queue];
      out[first + at] = Cell.departure(ring[heads[queue]++ & (ring.length - 1)], slot);
      listed[kept] = queue;
      kept += Bits.isPositive(--lengths[queue]);
    }
    return kept;
  }

  private int takeByClass(long slot, long[] out, int first, Service service) {
    int kept = 0;
    for (int at = 0, count = busyCount; at < count; at++) {
      int port = busy[at];
      int trafficClass = service.send(port, present[port]);
      int queue = port * classes + trafficClass;
      long[] ring = rings[queue];
      out[first + at] = Cell.departure(ring[head[queue]++ & (ring.length - 1)], slot);
      present[port] ^= Bits.isZero(--length[queue]) << trafficClass;
      busy[kept] = port;
      kept += Bits.isPositive(--held[port]);
    }
    return kept;
  }

  private int place(int queue, int fromHead) {
    return (head[queue] + fromHead) & (rings[queue].length - 1);
  }

  public long peek(int queue, int fromHead) {
    return rings[queue][place(queue, fromHead)];
  }

  /** Returns the number of a cell in the order of all arrivals. */
  public long turnOf(int port, int trafficClass, int fromHead) {
    int queue = port * classes + trafficClass;
    return turns[queue][place(queue, fromHead)];
  }

  public long removeHead(int port, int trafficClass) {
    int queue = shorten(port, trafficClass);
    return rings[queue][head[queue]++ & (rings[queue].length - 1)];
  }

  public long removeLast(int port, int trafficClass) {
    int queue = shorten(port, trafficClass);
    return peek(queue, length[queue]);
  }

  /** With one class: removes a cell from the middle of a queue. */
  public long remove(int port, int fromHead) {
    long cell = peek(port, fromHead);
    for (int at = fromHead; at > 0; at--) {
      rings[port][place(port, at)] = peek(port, at - 1);
    }
    removeHead(port, 0);
    return cell;
  }

  /** Counts one cell less, and returns the number of its queue. */
  private int shorten(int port, int trafficClass) {
    int queue = port * classes + trafficClass;
    held[port]--;
    total--;
    if (classes > 1) {
      present[port] ^= Bits.isZero(--length[queue]) << trafficClass;
    }
    return queue;
  }

  /**
   * With one class: removes 0 or 1 cells from the head, and returns how many are left. The caller
   * keeps the busy list and the total up to date.
   */
  public int skip(int port, int cells) {
    head[port] += cells;
    length[port] -= cells;
    return length[port];
  }

  /** Takes emptied ports off the busy list. */
  public void tidy() {
    int kept = 0;
    for (int at = 0; at < busyCount; at++) {
      int port = busy[at];
      busy[kept] = port;
      kept += Bits.isPositive(held[port]);
    }
    busyCount = kept;
  }

  public void recordLengths(Histogram lengths) {
    lengths.addAll(held, busy, busyCount);
  }

  public void forEach(LongConsumer action) {
    for (int at = 0; at < busyCount; at++) {
      for (int queue = busy[at] * classes; queue < (busy[at] + 1) * classes; queue++) {
        for (int place = 0; place < length[queue]; place++) {
          action.accept(peek(queue, place));
        }
      }
    }
  }

  /** With one class: fills each busy queue to its length, from {@code cells[from[queue]]} on. */
  public void replace(long[] cells, int[] from) {
    total = 0;
    for (int at = 0; at < busyCount; at++) {
      int queue = busy[at];
      if (rings[queue].length < length[queue]) {
        rings[queue] = new long[2 * Integer.highestOneBit(length[queue])];
      }
      System.arraycopy(cells, from[queue], rings[queue], 0, length[queue]);
      head[queue] = 0;
      total += length[queue];
    }
  }

  /** Copies only the cells that are held, however far the rings have grown. */
  public void copyFrom(Fifos from) {
    for (int at = 0; at < busyCount; at++) {
      held[busy[at]] = 0;
    }
    if (classes > 1) {
      Arrays.fill(length, 0);
      System.arraycopy(from.present, 0, present, 0, present.length);
    }
    busyCount = from.busyCount;
    total = from.total;
    nextTurn = from.nextTurn;
    for (int at = 0; at < busyCount; at++) {
      int port = from.busy[at];
      busy[at] = port;
      held[port] = from.held[port];
      for (int queue = port * classes; queue < (port + 1) * classes; queue++) {
        copyQueue(from, queue, from.rings[queue].length);
      }
    }
  }

  /** Copies a queue's cells to the start of a ring of at least this size. */
  private void copyQueue(Fifos from, int queue, int size) {
    int cells = from.length[queue];
    int first = from.place(queue, 0);
    rings[queue] = unrolled(from.rings[queue], first, cells, rings[queue], size);
    if (turns.length > 0) {
      turns[queue] = unrolled(from.turns[queue], first, cells, turns[queue], size);
    }
    head[queue] = 0;
    length[queue] = cells;
  }

  private static long[] unrolled(long[] ring, int first, int cells, long[] spare, int size) {
    long[] into = spare.length < size ? new long[size] : spare;
    int straight = Math.min(cells, ring.length - first);
    System.arraycopy(ring, first, into, 0, straight);
    System.arraycopy(ring, 0, into, straight, cells - straight);
    return into;
  }
}
