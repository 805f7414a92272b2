package org.cellsim.internal.model.flows;

import java.util.PriorityQueue;
import java.util.function.LongConsumer;

/**
 * What is due in later slots. Within a slot, things are due in the order of their serial numbers,
 * so blocks do not matter.
 */
final class Agenda {
  /** Something that happens once. */
  abstract static class Item {
    long due;
    long serial;

    abstract void happen(long slot);
  }

  private final PriorityQueue<Item> items =
      new PriorityQueue<>(
          (first, second) ->
              first.due != second.due
                  ? Long.compare(first.due, second.due)
                  : Long.compare(first.serial, second.serial));
  private long serials;

  long nextSerial() {
    return serials++;
  }

  /** Takes an item that has its serial number. */
  void add(Item item, long due) {
    item.due = due;
    items.add(item);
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
    return items.isEmpty() ? Long.MAX_VALUE : items.element().due;
  }

  void runUntil(long slot) {
    while (next() <= slot) {
      items.remove().happen(slot);
    }
  }
}
