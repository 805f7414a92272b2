package org.cellsim.internal.model.switches.output;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Families;
import org.cellsim.internal.model.switches.parts.Outputs;
import org.cellsim.internal.spec.Timing;

/**
 * Counts the space of a shared buffer that keeps a multicast cell once. The queues hold a copy for
 * each output, and the cell takes space as long as any of them does.
 */
final class StoredOnce {
  private final Families families;
  private final Outputs outputs;

  /**
   * Under arrivals-first, a copy that has been sent takes space until the slot's cells have
   * arrived.
   */
  private final boolean lingers;

  /**
   * Under same-slot, one that is about to be sent takes none. A reserved cell cannot be refused, so
   * with classes it might push several back in.
   */
  private final boolean looksAhead;

  /** By family, the copies that take space. */
  private int[] copies = new int[0];

  private int cells;

  /** The families that linger. */
  private final Arrivals sent = new Arrivals();

  /** By output while cells arrive: the family of the copy that is about to be sent, or -1. */
  private final int[] leaving;

  /**
   * The families of which a copy has made or used a reservation in this slot. The other copies
   * share it.
   */
  private final BitSet reserving = new BitSet();

  /** The reserved places that are counted for more than one copy. */
  private int sharedPlaces;

  StoredOnce(ComponentSetup setup, Outputs outputs) {
    this.outputs = outputs;
    families = requireNonNull(setup.tags().families());
    lingers = setup.fabric().timing() == Timing.ARRIVALS_FIRST;
    looksAhead =
        setup.fabric().timing() == Timing.SAME_SLOT
            && (outputs.queues.classes == 1 || !setup.fabric().packetRules().reserves());
    leaving = new int[setup.outputs()];
    Arrays.fill(leaving, -1);
  }

  /** Returns the cells that take space. */
  int cells() {
    return cells;
  }

  int sharedPlaces() {
    return sharedPlaces;
  }

  private int copiesOf(int family) {
    return family < copies.length ? copies[family] : 0;
  }

  private void count(int family, int change) {
    if (family >= copies.length) {
      copies = Arrays.copyOf(copies, 2 * family + 2);
    }
    cells -= Bits.isPositive(copies[family]);
    copies[family] += change;
    cells += Bits.isPositive(copies[family]);
  }

  /**
   * Returns how much of the space that a new copy asks for it does not need, since its cell has it
   * already. It may ask for some later cells of its packet too.
   */
  int spares(long copy, int later) {
    int family = families.of(copy);
    int staying = looksAhead && outputs.overtakes(copy) ? leaving[Cell.output(copy)] : family;
    return Bits.isPositive(copiesOf(staying)) + (reserving.get(family) ? later : 0);
  }

  /** Learns that a copy has reserved so many places, or with -1 that it has used one. */
  void reserve(long copy, int places) {
    int family = families.of(copy);
    sharedPlaces += reserving.get(family) ? places : 0;
    reserving.set(family);
  }

  void beginArrivals() {
    for (int at = 0; looksAhead && at < outputs.queues.busyCount; at++) {
      lookAt(outputs.queues.busy[at]);
    }
  }

  /** Queues a copy that has been admitted. */
  void push(long copy, int passing) {
    count(families.of(copy), 1);
    outputs.push(copy, passing);
    if (looksAhead) {
      takeBack(Cell.output(copy));
      lookAt(Cell.output(copy));
    }
  }

  private void lookAt(int output) {
    int trafficClass = outputs.aboutToSend(output);
    if (trafficClass >= 0) {
      leaving[output] =
          families.of(outputs.queues.peek(output * outputs.queues.classes + trafficClass, 0));
      count(leaving[output], -1);
    }
  }

  private void takeBack(int output) {
    if (leaving[output] >= 0) {
      count(leaving[output], 1);
      leaving[output] = -1;
    }
  }

  void endArrivals() {
    for (int at = 0; looksAhead && at < outputs.queues.busyCount; at++) {
      takeBack(outputs.queues.busy[at]);
    }
    while (sent.count > 0) {
      count((int) sent.cells[--sent.count], -1);
    }
    reserving.clear();
  }

  void sent(long copy) {
    if (lingers) {
      sent.add(families.of(copy));
    } else {
      dropped(copy);
    }
  }

  void dropped(long copy) {
    count(families.of(copy), -1);
  }

  void copyFrom(StoredOnce twin) {
    copies = twin.copies.clone();
    cells = twin.cells;
    sharedPlaces = twin.sharedPlaces;
  }
}
