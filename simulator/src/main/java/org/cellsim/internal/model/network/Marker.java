package org.cellsim.internal.model.network;

import java.util.Arrays;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Flights;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.jspecify.annotations.Nullable;

/**
 * Marks packets by the length of the queue that their first cell finds. A mark matters only once
 * its cell has left the network. So this goes through the arrivals and departures of a bank after
 * the bank has run its block, and works for every kind of switch.
 */
final class Marker {
  /** The keys of {@code switch.ecn} in one bank, and how its queues are counted. */
  private record Rule(
      double min,
      double max,
      double probability,
      boolean byClass,
      boolean leavesFirst,
      Rng random) {
    boolean marks(int found) {
      return found >= max
          || (found >= min && random.nextDouble() * (max - min) < probability * (found - min));
    }
  }

  private static final int REFUSED = -1;

  private final Flights flights;
  private final int classes;

  /** By bank; null where it marks nothing. */
  private final @Nullable Rule[] rules;

  /** By link and class. */
  private final int[] lengths;

  // By the number of a cell: one more than its queue, or 0, or REFUSED; and whether it is marked.
  private int[] queueOf = new int[0];
  private boolean[] marked = new boolean[0];

  // The bank that is being run, its arrivals, and the slots and numbers of the cells that have left
  // it.
  private @Nullable Rule rule;
  private final Arrivals arrivals = new Arrivals();
  private final Arrivals left = new Arrivals();
  private boolean leftInOrder;

  Marker(SwitchSpec spec, Wiring wiring, Flights flights, Rng random) {
    this.flights = flights;
    classes = Math.max(1, spec.classes());
    lengths = new int[wiring.output.length * classes];
    rules = new Rule[wiring.banks.size()];
    for (int bank = 0; bank < rules.length; bank++) {
      SwitchSpec kind = wiring.kind(wiring.banks.get(bank).first());
      if (kind.settings().has("ecn")) {
        Choice keys = kind.settings().choice("ecn");
        rules[bank] =
            new Rule(
                keys.number("min"),
                keys.numberOr("max", keys.number("min")),
                keys.number("probability"),
                !kind.servesInOrder() || kind.pauses(),
                kind.timing() == Timing.DEPARTURES_FIRST,
                random.split());
      }
    }
  }

  /**
   * Takes the cells that a bank is about to run. Each is kept as its queue, whether it begins a
   * packet, and its number.
   */
  void begin(int bank, Arrivals block) {
    Rule next = rules[bank];
    rule = next;
    arrivals.clear(block.firstSlot());
    left.count = 0;
    leftInOrder = true;
    for (int index = 0, at = 0; next != null && index < block.slots(); index++) {
      for (; at < block.end(index); at++) {
        long cell = block.cells[at];
        int number = flights.number(Cell.label(cell));
        long queue =
            (long) flights.link(Cell.label(cell)) * classes
                + (next.byClass() && classes > 1 ? Cell.trafficClass(cell) : 0);
        arrivals.add((2 * queue + (flights.isFirst(cell) ? 1 : 0)) << Integer.SIZE | number);
      }
      arrivals.endSlot();
    }
  }

  private void grow(int size) {
    queueOf = Arrays.copyOf(queueOf, size);
    marked = Arrays.copyOf(marked, size);
  }

  /** Learns that a cell has left its queue, or is dropped. Call this before the cell moves on. */
  void leave(int label, long slot, boolean dropped) {
    int number = flights.number(label);
    if (rule == null || number >= queueOf.length) {
      return;
    }
    if (dropped && flights.since(label) == slot) {
      queueOf[number] = REFUSED;
    } else {
      long index = slot - arrivals.firstSlot();
      leftInOrder &= left.count == 0 || left.cells[left.count - 1] >> Integer.SIZE <= index;
      left.add(index << Integer.SIZE | number);
    }
  }

  /** Goes through the block that the bank has run. */
  void end() {
    Rule now = rule;
    rule = null;
    if (now == null) {
      return;
    }
    if (!leftInOrder) {
      Arrays.sort(left.cells, 0, left.count);
    }
    int gone = 0;
    for (int index = 0, at = 0; index < arrivals.slots(); index++) {
      gone = removeUpTo(now.leavesFirst() ? index : index - 1, gone);
      for (; at < arrivals.end(index); at++) {
        arrive(arrivals.cells[at], now);
      }
    }
    removeUpTo(arrivals.slots(), gone);
  }

  private int removeUpTo(int index, int from) {
    int at = from;
    for (; at < left.count && left.cells[at] >> Integer.SIZE <= index; at++) {
      int number = (int) left.cells[at];
      if (queueOf[number] > 0) {
        lengths[queueOf[number] - 1]--;
      }
      queueOf[number] = 0;
    }
    return at;
  }

  private void arrive(long arrival, Rule now) {
    int number = (int) arrival;
    int queue = (int) (arrival >>> (Integer.SIZE + 1));
    if (queueOf[number] == REFUSED) {
      queueOf[number] = 0;
      return;
    }
    if ((arrival >>> Integer.SIZE & 1) == 1 && now.marks(lengths[queue])) {
      marked[number] = true;
    }
    lengths[queue]++;
    queueOf[number] = queue + 1;
  }

  /** Learns that a cell enters the network. */
  void enter(int label) {
    int number = flights.number(label);
    if (number >= marked.length) {
      grow(2 * number + 2);
    }
    marked[number] = false;
  }

  /** Marks a cell for a buffer policy. */
  void mark(int label) {
    marked[flights.number(label)] = true;
  }

  boolean isMarked(int label) {
    return marked[flights.number(label)];
  }

  void copyFrom(Marker twin) {
    System.arraycopy(twin.lengths, 0, lengths, 0, lengths.length);
    queueOf = twin.queueOf.clone();
    marked = twin.marked.clone();
  }
}
