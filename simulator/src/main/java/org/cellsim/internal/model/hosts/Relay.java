package org.cellsim.internal.model.hosts;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * Hands packets on from one stage of a host to the next, cell for cell and without delay. Each can
 * become any number of new packets.
 */
final class Relay {
  /** The first cells of the packets that one has become. */
  private static final class Copies {
    long[] firsts = new long[1];
    int count;
    int cellsLeft;
    long firstSlot;
  }

  private final Packets from;
  private final Packets to;
  private final boolean paced;
  private final boolean framed;

  /** By packet. */
  private final List<Copies> copies = new ArrayList<>();

  /** The packets of several cells that are under way. */
  private final BitSet open = new BitSet();

  Relay(SwitchSpec fabric, Tags from, Tags to) {
    this.from = requireNonNull(from.packets());
    this.to = requireNonNull(to.packets());
    paced = fabric.pacesInputs();
    framed = fabric.units().framed();
  }

  private Copies copiesOf(int packet, int count) {
    while (copies.size() <= packet) {
      copies.add(new Copies());
    }
    Copies made = copies.get(packet);
    made.firsts = made.firsts.length < count ? new long[count] : made.firsts;
    made.count = count;
    return made;
  }

  /**
   * Begins a new packet for each of some outputs, and returns their first cells. The cells of a
   * slot are in any order, so call this for all its first cells before {@link #pass}.
   */
  long[] begin(long first, long slot, int[] outputs, int count, int trafficClass) {
    Copies made = copiesOf(from.packet(first), count);
    made.cellsLeft = from.length(first);
    made.firstSlot = slot;
    for (int at = 0; at < count; at++) {
      made.firsts[at] =
          to.begin(slot, Cell.input(first), outputs[at], made.cellsLeft, trafficClass, 1);
    }
    if (made.cellsLeft > 1) {
      open.set(from.packet(first));
    }
    return made.firsts;
  }

  /** Adds the copies of a cell to a block. */
  void pass(long cell, long slot, Arrivals out) {
    Copies made = copies.get(from.packet(cell));
    boolean first = from.isFirst(cell);
    boolean last = --made.cellsLeft == 0;
    long[] cells = out.reserve(made.count);
    for (int at = 0; at < made.count; at++) {
      long copy = first ? made.firsts[at] : to.goOn(made.firsts[at], slot, 1);
      cells[out.count++] = copy;
      if (framed) {
        to.timing().setBytesLeft(copy, from.bytesLeft(cell));
      }
      if (paced && last) {
        to.timing().spread(copy, slot - made.firstSlot);
      }
    }
    if (last && from.length(cell) > 1) {
      open.clear(from.packet(cell));
    }
    from.forget(cell);
  }

  void copyFrom(Relay twin) {
    open.clear();
    open.or(twin.open);
    for (int packet = open.nextSetBit(0); packet >= 0; packet = open.nextSetBit(packet + 1)) {
      Copies original = twin.copies.get(packet);
      Copies own = copiesOf(packet, original.count);
      System.arraycopy(original.firsts, 0, own.firsts, 0, own.count);
      own.cellsLeft = original.cellsLeft;
      own.firstSlot = original.firstSlot;
    }
  }
}
