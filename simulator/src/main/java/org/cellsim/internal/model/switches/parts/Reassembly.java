package org.cellsim.internal.model.switches.parts;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.PacketView;
import org.jspecify.annotations.Nullable;

/** The packets of which a switch has some cells and awaits the others. */
final class Reassembly {
  /** The cells of one packet so far. */
  static final class Partial {
    long[] cells = new long[8];
    int stored;

    private int packet;

    /** Its cells that have neither come nor been lost. */
    private int awaited;

    private boolean damaged;
    private @Nullable Partial next;

    boolean isComplete() {
      return awaited == 0;
    }

    boolean isDamaged() {
      return damaged;
    }

    private void add(long cell) {
      if (stored == cells.length) {
        cells = Arrays.copyOf(cells, 2 * stored);
      }
      cells[stored++] = cell;
    }
  }

  private final PacketView packets;

  /** Chains of packets, by the last bits of their numbers. */
  private final @Nullable Partial[] table;

  private final Deque<Partial> spare = new ArrayDeque<>();
  private int open;

  Reassembly(PacketView packets, int inputs) {
    this.packets = packets;
    table = new Partial[4 * Integer.highestOneBit(inputs)];
  }

  /**
   * Adds a cell to its packet, and returns that. A complete one must then be given to {@link
   * #close}.
   */
  Partial store(long cell) {
    Partial partial = find(cell);
    partial.add(cell);
    partial.awaited--;
    return partial;
  }

  /** The same for a cell that is lost, and so will never come. */
  Partial miss(long cell) {
    Partial partial = find(cell);
    partial.damaged = true;
    partial.awaited--;
    return partial;
  }

  boolean hasBegun(long cell) {
    return known(packets.packet(cell)) != null;
  }

  private Partial find(long cell) {
    int packet = packets.packet(cell);
    Partial known = known(packet);
    return known != null ? known : begin(packet, packets.length(cell));
  }

  private @Nullable Partial known(int packet) {
    Partial known = table[packet & (table.length - 1)];
    while (known != null && known.packet != packet) {
      known = known.next;
    }
    return known;
  }

  private Partial begin(int packet, int awaited) {
    Partial partial = spare.isEmpty() ? new Partial() : spare.pop();
    partial.packet = packet;
    partial.awaited = awaited;
    partial.stored = 0;
    partial.damaged = false;
    partial.next = table[packet & (table.length - 1)];
    table[packet & (table.length - 1)] = partial;
    open++;
    return partial;
  }

  /** Forgets a packet. Its cells can be read until the next packet begins. */
  void close(Partial partial) {
    int chain = partial.packet & (table.length - 1);
    Partial before = requireNonNull(table[chain]);
    if (before.packet == partial.packet) {
      table[chain] = partial.next;
    } else {
      while (requireNonNull(before.next).packet != partial.packet) {
        before = requireNonNull(before.next);
      }
      before.next = partial.next;
    }
    spare.push(partial);
    open--;
  }

  private void forEachPartial(Consumer<Partial> action) {
    for (int chain = 0, left = open; left > 0; chain++) {
      for (Partial partial = table[chain]; partial != null; partial = partial.next) {
        left--;
        action.accept(partial);
      }
    }
  }

  void forEach(LongConsumer action) {
    forEachPartial(partial -> Arrays.stream(partial.cells, 0, partial.stored).forEach(action));
  }

  void copyFrom(Reassembly from) {
    forEachPartial(spare::push);
    Arrays.fill(table, null);
    open = 0;
    from.forEachPartial(
        original -> {
          Partial copy = begin(original.packet, original.awaited);
          copy.damaged = original.damaged;
          for (int at = 0; at < original.stored; at++) {
            copy.add(original.cells[at]);
          }
        });
  }
}
