package org.cellsim.internal.model.flows;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What is due in later slots. Within a slot, things are due in the order of their serial numbers,
 * so blocks do not matter. Most are due within a round trip, and wait in a timing wheel with a list
 * for each slot.
 */
final class Agenda {
  private static final int WHEEL = 1 << 12;

  /** The low bits of a sorting key, which hold an item's place among those of its slot. */
  private static final int PLACE_BITS = 25;

  /** Something that happens once. */
  abstract static class Item {
    long due;
    long serial;
    private @Nullable Item next;

    abstract void happen(long slot);
  }

  private final @Nullable Item[] wheel = new Item[WHEEL];
  private final PriorityQueue<Item> distant =
      new PriorityQueue<>(Comparator.comparingLong(item -> item.due));

  /** The first slot that has not been run. */
  private long now;

  /** No item in the wheel is due before this. */
  private long soonest = Long.MAX_VALUE;

  private int inWheel;
  private long serials;
  private Item[] ofSlot = new Item[16];
  private long[] keys = new long[16];

  long nextSerial() {
    return serials++;
  }

  /** Takes an item that has its serial number. */
  void add(Item item, long due) {
    item.due = Math.max(due, now);
    if (item.due - now >= WHEEL) {
      distant.add(item);
      return;
    }
    int at = (int) item.due & (WHEEL - 1);
    item.next = wheel[at];
    wheel[at] = item;
    inWheel++;
    soonest = Math.min(soonest, item.due);
  }

  void at(long due, LongConsumer action) {
    Item item =
        new Item() {
          @Override
          void happen(long slot) {
            action.accept(slot);
          }
        };
    item.serial = nextSerial();
    add(item, due);
  }

  long next() {
    while (inWheel > 0 && wheel[(int) soonest & (WHEEL - 1)] == null) {
      soonest++;
    }
    return Math.min(
        inWheel > 0 ? soonest : Long.MAX_VALUE,
        distant.isEmpty() ? Long.MAX_VALUE : distant.element().due);
  }

  void runUntil(long slot) {
    for (long due = next(); due <= slot; due = next()) {
      now = due;
      while (!distant.isEmpty() && distant.element().due == due) {
        add(distant.remove(), due);
      }
      int count = takeDue();
      for (int at = 0; at < count; at++) {
        ofSlot[(int) keys[at] & ((1 << PLACE_BITS) - 1)].happen(slot);
      }
    }
    now = slot + 1;
  }

  /** Takes the current slot's items off the wheel, sorts their keys, and counts them. */
  private int takeDue() {
    int at = (int) now & (WHEEL - 1);
    int count = 0;
    for (Item item = wheel[at]; item != null; item = item.next) {
      if (count == keys.length) {
        keys = Arrays.copyOf(keys, 2 * count);
        ofSlot = Arrays.copyOf(ofSlot, 2 * count);
      }
      keys[count] = (item.serial - serials) << PLACE_BITS | count;
      ofSlot[count++] = item;
    }
    for (int each = 0; each < count; each++) {
      ofSlot[each].next = null;
    }
    wheel[at] = null;
    inWheel -= count;
    soonest = inWheel == 0 ? Long.MAX_VALUE : soonest;
    if (count > 1) {
      Arrays.sort(keys, 0, count);
    }
    return count;
  }
}
