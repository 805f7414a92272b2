package org.cellsim.internal.model.switches;

import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.spec.ClassShares;
import org.jspecify.annotations.Nullable;

/**
 * A FIFO for each class at each output, in rings that grow, and a list of the outputs that hold a
 * cell.
 */
final class ClassQueues {
  private static final int FIRST_RING = 4;

  /** The cells of all classes, by output. */
  final int[] held;

  /** The outputs that have held a cell since the last {@link #tidy}, up to {@link #busyCount}. */
  final int[] busy;

  int busyCount;
  int total;

  private final int classes;
  private final int[] length;
  private final int[] head;
  private final long[][] rings;

  /** Beside each cell, its place in the order of all arrivals; no rings if nobody asks. */
  private final long[][] turns;

  /** By output, a bit for each class that has a cell, and {@link #LISTED}. */
  private final int[] waiting;

  private static final int LISTED = 1 << ClassShares.MOST;

  private long nextTurn;

  ClassQueues(int outputs, int classes, boolean ordered) {
    this.classes = classes;
    held = new int[outputs];
    busy = new int[outputs + 1];
    waiting = new int[outputs];
    length = new int[outputs * classes];
    head = new int[outputs * classes];
    rings = new long[outputs * classes][FIRST_RING];
    turns = new long[ordered ? rings.length : 0][FIRST_RING];
  }

  int length(int output, int trafficClass) {
    return length[output * classes + trafficClass];
  }

  /** Returns a bit for each class that has a cell at an output. */
  int classesAt(int output) {
    return waiting[output] & (LISTED - 1);
  }

  void push(long cell) {
    int output = Cell.output(cell);
    int trafficClass = Cell.trafficClass(cell);
    int queue = output * classes + trafficClass;
    int cells = length[queue];
    if (cells == rings[queue].length) {
      copy(this, queue, 2 * cells);
    }
    long[] ring = rings[queue];
    int place = (head[queue] + cells) & (ring.length - 1);
    ring[place] = cell;
    if (turns.length > 0) {
      turns[queue][place] = nextTurn++;
    }
    length[queue] = cells + 1;
    held[output]++;
    busy[busyCount] = output;
    busyCount += 1 - (waiting[output] >>> ClassShares.MOST);
    waiting[output] |= LISTED | 1 << trafficClass;
    total++;
  }

  /**
   * Pushes cells up to the first that finds its ring full or more than {@code mostAhead} at its
   * output; returns the index of that one, or {@code to}.
   */
  int pushAll(long[] cells, int from, int to, int mostAhead) {
    if (turns.length > 0) {
      return from;
    }
    int[] lengths = length;
    int[] heads = head;
    int[] listed = busy;
    int[] atOutput = held;
    int[] present = waiting;
    long[][] all = rings;
    int count = busyCount;
    int at = from;
    int kinds = classes;
    for (; at < to; at++) {
      long cell = cells[at];
      int output = Cell.output(cell);
      int queue = output * kinds + Cell.trafficClass(cell);
      int queued = lengths[queue];
      int ahead = atOutput[output];
      long[] ring = all[queue];
      if (queued == ring.length || ahead > mostAhead) {
        break;
      }
      ring[(heads[queue] + queued) & (ring.length - 1)] = cell;
      lengths[queue] = queued + 1;
      atOutput[output] = ahead + 1;
      present[output] |= LISTED | 1 << Cell.trafficClass(cell);
      listed[count] = output;
      count += Bits.isZero(ahead);
    }
    busyCount = count;
    total += at - from;
    return at;
  }

  /**
   * Delivers a cell from every output that has one: of the class that a service chooses, or without
   * one of the highest.
   */
  void deliverHeads(long slot, Departures departures, @Nullable Service service) {
    int[] lengths = length;
    int[] heads = head;
    int[] listed = busy;
    int[] atOutput = held;
    int[] present = waiting;
    long[][] all = rings;
    int count = busyCount;
    long[] out = departures.reserve(count);
    int first = departures.reserved();
    int kept = 0;
    for (int at = 0; at < count; at++) {
      int output = listed[at];
      int trafficClass =
          service == null ? Integer.numberOfTrailingZeros(present[output]) : service.send(output);
      int queue = output * classes + trafficClass;
      long[] ring = all[queue];
      out[first + at] = Cell.departureIn(ring[heads[queue]++ & (ring.length - 1)], slot);
      int stays = Bits.isPositive(--atOutput[output]);
      present[output] = (present[output] ^ Bits.isZero(--lengths[queue]) << trafficClass) & -stays;
      listed[kept] = output;
      kept += stays;
    }
    total -= count;
    busyCount = kept;
    departures.commit(count, slot);
  }

  long removeHead(int output, int trafficClass) {
    int queue = output * classes + trafficClass;
    long[] ring = rings[queue];
    shorten(output, trafficClass);
    return ring[head[queue]++ & (ring.length - 1)];
  }

  long removeLast(int output, int trafficClass) {
    int queue = output * classes + trafficClass;
    shorten(output, trafficClass);
    return rings[queue][place(queue, length[queue])];
  }

  private void shorten(int output, int trafficClass) {
    waiting[output] ^= Bits.isZero(--length[output * classes + trafficClass]) << trafficClass;
    held[output]--;
    total--;
  }

  private int place(int queue, int fromHead) {
    return (head[queue] + fromHead) & (rings[queue].length - 1);
  }

  long turnOfHead(int output, int trafficClass) {
    return turnOf(output, trafficClass, 0);
  }

  long turnOf(int output, int trafficClass, int fromHead) {
    int queue = output * classes + trafficClass;
    return turns[queue][place(queue, fromHead)];
  }

  /** Takes emptied outputs off the busy list. */
  void tidy() {
    int kept = 0;
    for (int at = 0; at < busyCount; at++) {
      int output = busy[at];
      int stays = Bits.isPositive(held[output]);
      busy[kept] = output;
      kept += stays;
      waiting[output] &= -stays;
    }
    busyCount = kept;
  }

  void forEach(LongConsumer action) {
    for (int at = 0; at < busyCount; at++) {
      for (int queue = busy[at] * classes; queue < (busy[at] + 1) * classes; queue++) {
        for (int cell = 0; cell < length[queue]; cell++) {
          action.accept(rings[queue][place(queue, cell)]);
        }
      }
    }
  }

  /** Copies a queue's cells to the start of rings that hold at least {@code room}. */
  private void copy(ClassQueues from, int queue, int room) {
    int cells = from.length[queue];
    int first = from.place(queue, 0);
    boolean larger = rings[queue].length < room;
    rings[queue] =
        straightened(from.rings[queue], first, cells, larger ? new long[room] : rings[queue]);
    if (turns.length > 0) {
      turns[queue] =
          straightened(from.turns[queue], first, cells, larger ? new long[room] : turns[queue]);
    }
    head[queue] = 0;
    length[queue] = cells;
  }

  private static long[] straightened(long[] ring, int first, int cells, long[] into) {
    int straight = Math.min(cells, ring.length - first);
    System.arraycopy(ring, first, into, 0, straight);
    System.arraycopy(ring, 0, into, straight, cells - straight);
    return into;
  }

  void copyFrom(ClassQueues from) {
    for (int queue = 0; queue < length.length; queue++) {
      length[queue] = 0;
      if (from.length[queue] > 0) {
        copy(from, queue, from.rings[queue].length);
      }
    }
    System.arraycopy(from.held, 0, held, 0, held.length);
    System.arraycopy(from.waiting, 0, waiting, 0, waiting.length);
    System.arraycopy(from.busy, 0, busy, 0, from.busyCount);
    busyCount = from.busyCount;
    total = from.total;
    nextTurn = from.nextTurn;
  }
}
