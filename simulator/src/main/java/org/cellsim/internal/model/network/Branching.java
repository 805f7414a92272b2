package org.cellsim.internal.model.network;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Families;
import org.cellsim.internal.model.cell.Flights;
import org.jspecify.annotations.Nullable;

/**
 * Lets the copies of a multicast cell travel as one until their paths part. One of them, the
 * carrier, is what links and queues see, and the others ride with it. At each element, every link
 * that some of them need gets a carrier of its own.
 */
final class Branching {
  static final int NONE = -1;

  /** The carriers that one cell has in one element. */
  final Families inElements;

  private final Flights flights;
  private final Wiring wiring;

  /** By the number of a copy: the label of the next one that rides with its carrier. */
  private int[] next = new int[0];

  /** For the cell that is being split: by link its carrier, and the links that have one. */
  private final int[] carrierOn;

  private final int[] usedLinks;
  private int used;
  private final IntPredicate hasCarrier;
  private final Arrivals split = new Arrivals();

  Branching(Flights flights, Wiring wiring) {
    this.flights = flights;
    this.wiring = wiring;
    inElements = new Families(numbered -> flights.number(Cell.label(numbered)));
    carrierOn = new int[wiring.output.length];
    usedLinks = new int[carrierOn.length];
    Arrays.fill(carrierOn, NONE);
    hasCarrier = link -> carrierOn[link] != NONE;
  }

  /** Starts on the copies of another cell. */
  void nextCell() {
    while (used > 0) {
      carrierOn[usedLinks[--used]] = NONE;
    }
  }

  /** Puts a copy on a link, and tells whether it is the carrier there. */
  boolean board(int label, int link) {
    int number = flights.number(label);
    if (number >= next.length) {
      next = Arrays.copyOf(next, 2 * number + 2);
    }
    int carrier = carrierOn[link];
    if (carrier == NONE) {
      carrierOn[link] = label;
      usedLinks[used++] = link;
      next[number] = NONE;
    } else {
      next[number] = after(carrier);
      next[flights.number(carrier)] = label;
    }
    return carrier == NONE;
  }

  /** Returns the copy that rides after another, or {@link #NONE}. */
  int after(int label) {
    return next[flights.number(label)];
  }

  /** Adds the new carriers to a block of cells that have reached a bank and have their outputs. */
  void split(Bank bank, Arrivals block, Router router, @Nullable Marker marker) {
    split.clear(block.firstSlot());
    for (int index = 0, at = 0; index < block.slots(); index++) {
      for (; at < block.end(index); at++) {
        int from = split.count;
        splitCell(block.cells[at], bank, router, marker);
        inElements.create(split.cells, from, split.count);
      }
      split.endSlot();
    }
    block.clear(split.firstSlot());
    block.append(split, 0, split.slots(), 0, Cell.MOST_PORTS);
  }

  private void splitCell(long numbered, Bank bank, Router router, @Nullable Marker marker) {
    int carrier = Cell.label(numbered);
    int element = wiring.elementOf[bank.firstInput + Cell.input(numbered)];
    int rider = after(carrier);
    nextCell();
    board(carrier, flights.link(carrier));
    split.add(numbered);
    while (rider != NONE) {
      int following = after(rider);
      int link = router.routeAlong(element, rider, hasCarrier);
      flights.moveOn(rider, flights.since(carrier), link);
      if (marker != null && marker.isMarked(carrier)) {
        marker.mark(rider);
      }
      if (board(rider, link)) {
        router.count(link, 1);
        split.add(
            Cell.numbered(
                rider,
                flights.since(carrier),
                Cell.input(numbered),
                wiring.output[link] - bank.firstOutput));
      }
      rider = following;
    }
  }

  /** Learns that a carrier has left its element, sent or dropped. */
  void leave(int label) {
    inElements.leave(inElements.of(Cell.numbered(label, 0, 0, 0)), -1);
  }

  void copyFrom(Branching twin) {
    next = twin.next.clone();
    inElements.copyFrom(twin.inElements);
  }
}
