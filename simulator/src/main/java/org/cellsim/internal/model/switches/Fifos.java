package org.cellsim.internal.model.switches;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.Histogram;

/** A FIFO of cells for each port, in rings that grow, and a list of those that are not empty. */
final class Fifos {
  private static final int FIRST_RING = 8;

  final int[] length;

  /** The queues that hold a cell, in no order, up to {@link #busyCount}. */
  final int[] busy;

  int busyCount;
  int total;

  private final long[][] rings;
  private final int[] head;

  Fifos(int queues) {
    length = new int[queues];
    busy = new int[queues + 1];
    rings = new long[queues][FIRST_RING];
    head = new int[queues];
  }

  void push(int queue, long cell) {
    int held = length[queue];
    long[] ring = rings[queue];
    if (held == ring.length) {
      ring = grow(queue);
    }
    ring[(head[queue] + held) & (ring.length - 1)] = cell;
    length[queue] = held + 1;
    busy[busyCount] = queue;
    busyCount += Bits.isZero(held);
    total++;
  }

  /**
   * Pushes cells, each to its input's or its output's queue, up to the first that finds its ring
   * full or more than {@code mostAhead} there; returns the index of that one, or {@code to}.
   */
  int pushAll(long[] cells, int from, int to, boolean byInput, int mostAhead) {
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
      int held = lengths[queue];
      long[] ring = all[queue];
      if (held == ring.length || held > mostAhead) {
        break;
      }
      ring[(heads[queue] + held) & (ring.length - 1)] = cell;
      lengths[queue] = held + 1;
      listed[count] = queue;
      count += Bits.isZero(held);
    }
    busyCount = count;
    total += at - from;
    return at;
  }

  /** Pushes every cell. */
  void pushAll(long[] cells, int from, int to, boolean byInput) {
    for (int at = pushAll(cells, from, to, byInput, Integer.MAX_VALUE); at < to; at++) {
      push(byInput ? Cell.input(cells[at]) : Cell.output(cells[at]), cells[at]);
    }
  }

  /** Returns the cell at {@code place} from the head. */
  long peek(int queue, int place) {
    long[] ring = rings[queue];
    return ring[(head[queue] + place) & (ring.length - 1)];
  }

  /**
   * Removes the cell at {@code place} from the head. {@link #tidy} must follow before the next
   * push.
   */
  long remove(int queue, int place) {
    long[] ring = rings[queue];
    int mask = ring.length - 1;
    int first = head[queue]++;
    long cell = ring[(first + place) & mask];
    for (int at = place; at > 0; at--) {
      ring[(first + at) & mask] = ring[(first + at - 1) & mask];
    }
    length[queue]--;
    total--;
    return cell;
  }

  /**
   * Removes 0 or 1 cells from the head, and returns the length. The caller keeps the busy list and
   * the total.
   */
  int skip(int queue, int cells) {
    head[queue] += cells;
    length[queue] -= cells;
    return length[queue];
  }

  /**
   * Removes the newest cell. If that empties the queue, {@link #tidy} must follow before the next
   * push.
   */
  long removeLast(int queue) {
    total--;
    return peek(queue, --length[queue]);
  }

  /** Takes emptied queues off the busy list. */
  void tidy() {
    int kept = 0;
    for (int at = 0; at < busyCount; at++) {
      int queue = busy[at];
      busy[kept] = queue;
      kept += Bits.isPositive(length[queue]);
    }
    busyCount = kept;
  }

  /** Delivers the head of every queue. */
  void deliverHeads(long slot, Departures departures) {
    int[] lengths = length;
    int[] heads = head;
    int[] listed = busy;
    long[][] all = rings;
    int count = busyCount;
    long[] out = departures.reserve(count);
    int first = departures.reserved();
    int kept = 0;
    for (int at = 0; at < count; at++) {
      int queue = listed[at];
      long[] ring = all[queue];
      out[first + at] = Cell.departureIn(ring[heads[queue]++ & (ring.length - 1)], slot);
      listed[kept] = queue;
      kept += Bits.isPositive(--lengths[queue]);
    }
    total -= count;
    busyCount = kept;
    departures.commit(count, slot);
  }

  void recordLengths(Histogram lengths) {
    lengths.addAll(length, busy, busyCount);
  }

  void forEach(LongConsumer action) {
    for (int at = 0; at < busyCount; at++) {
      for (int place = 0; place < length[busy[at]]; place++) {
        action.accept(peek(busy[at], place));
      }
    }
  }

  /**
   * Takes the cells of each busy queue, as many as its length, from {@code cells[from[queue]]} on.
   */
  void replace(long[] cells, int[] from) {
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

  private long[] grow(int queue) {
    long[] larger = new long[2 * length[queue]];
    Arrays.setAll(larger, place -> peek(queue, place));
    head[queue] = 0;
    rings[queue] = larger;
    return larger;
  }

  /** Copies only the cells that are held, however far the rings have grown. */
  void copyFrom(Fifos from) {
    for (int at = 0; at < busyCount; at++) {
      length[busy[at]] = 0;
    }
    busyCount = from.busyCount;
    total = from.total;
    for (int at = 0; at < busyCount; at++) {
      int queue = from.busy[at];
      int cells = from.length[queue];
      long[] ring = from.rings[queue];
      if (rings[queue].length < cells) {
        rings[queue] = new long[ring.length];
      }
      int first = from.head[queue] & (ring.length - 1);
      int straight = Math.min(cells, ring.length - first);
      System.arraycopy(ring, first, rings[queue], 0, straight);
      System.arraycopy(ring, 0, rings[queue], straight, cells - straight);
      busy[at] = queue;
      head[queue] = 0;
      length[queue] = cells;
    }
  }
}
