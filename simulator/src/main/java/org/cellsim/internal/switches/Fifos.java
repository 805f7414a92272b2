package org.cellsim.internal.switches;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.cellsim.internal.cell.Bits;
import org.cellsim.internal.cell.Histogram;
import org.cellsim.internal.cell.Meter;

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
  void deliverHeads(long slot, Meter meter) {
    int count = busyCount;
    int kept = 0;
    for (int at = 0; at < count; at++) {
      int queue = busy[at];
      long[] ring = rings[queue];
      meter.deliver(ring[head[queue]++ & (ring.length - 1)], slot);
      busy[kept] = queue;
      kept += Bits.isPositive(--length[queue]);
    }
    total -= count;
    busyCount = kept;
  }

  void recordLengths(Histogram lengths) {
    for (int at = 0; at < busyCount; at++) {
      lengths.add(length[busy[at]]);
    }
  }

  void forEach(LongConsumer action) {
    for (int at = 0; at < busyCount; at++) {
      for (int place = 0; place < length[busy[at]]; place++) {
        action.accept(peek(busy[at], place));
      }
    }
  }

  private long[] grow(int queue) {
    long[] larger = new long[2 * length[queue]];
    Arrays.setAll(larger, place -> peek(queue, place));
    head[queue] = 0;
    rings[queue] = larger;
    return larger;
  }
}
