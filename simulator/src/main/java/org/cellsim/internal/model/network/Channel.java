package org.cellsim.internal.model.network;

import java.util.Arrays;
import java.util.function.LongConsumer;

/** Cells or signals that are under way. Each has the slot in which it is due. */
final class Channel {
  long[] items = new long[4];
  long[] dues = new long[4];

  /** The index of the first item. */
  int head;

  private int tail;

  /** For {@link #gather}: the items that are not yet due, each with its slot. */
  private long[] aside = new long[0];

  int count() {
    return tail - head;
  }

  void add(long item, long due) {
    if (tail == items.length) {
      copyItems(this, 2 * count() + 4);
    }
    items[tail] = item;
    dues[tail++] = due;
  }

  /**
   * Moves the items that are due before {@code end} to the front, and returns the index after them.
   * Both they and the others keep their order.
   *
   * @param mostSkew no item is due more than so many slots before one that was added earlier
   */
  int gather(long end, int mostSkew) {
    int next = head;
    while (next < tail && dues[next] < end) {
      next++;
    }
    int passed = 0;
    for (int at = next; at < tail && dues[at] - mostSkew < end; at++) {
      if (dues[at] < end) {
        items[next] = items[at];
        dues[next++] = dues[at];
      } else {
        if (aside.length == passed) {
          aside = Arrays.copyOf(aside, 2 * passed + 8);
        }
        aside[passed++] = items[at];
        aside[passed++] = dues[at];
      }
    }
    for (int at = 0; at < passed / 2; at++) {
      items[next + at] = aside[2 * at];
      dues[next + at] = aside[2 * at + 1];
    }
    return next;
  }

  /** Removes the items before an index. */
  void removeUpTo(int index) {
    head = index;
    if (head == tail) {
      head = 0;
      tail = 0;
    }
  }

  /** Hands over and removes the items that are due before {@code end}. */
  void take(long end, int mostSkew, LongConsumer receiver) {
    int to = gather(end, mostSkew);
    for (int at = head; at < to; at++) {
      receiver.accept(items[at]);
    }
    removeUpTo(to);
  }

  void forEach(LongConsumer action) {
    Arrays.stream(items, head, tail).forEach(action);
  }

  void copyFrom(Channel from) {
    copyItems(from, from.count());
  }

  private void copyItems(Channel from, int room) {
    long[] oldItems = from.items;
    long[] oldDues = from.dues;
    if (items.length < room) {
      items = new long[2 * room];
      dues = new long[2 * room];
    }
    System.arraycopy(oldItems, from.head, items, 0, from.count());
    System.arraycopy(oldDues, from.head, dues, 0, from.count());
    tail = from.count();
    head = 0;
  }
}
