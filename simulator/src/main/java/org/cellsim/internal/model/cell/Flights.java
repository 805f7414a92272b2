package org.cellsim.internal.model.cell;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.spec.DiscardRule;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * The cells that are inside a network. Its elements see numbered cells with their own ports, and
 * this keeps the rest. A cell is known by its {@link Cell#label}.
 */
public final class Flights implements PacketView {
  // The fields of an entry, which stand side by side.
  private static final int CELL = 0;
  private static final int ROUTE = 1;
  private static final int SINCE = 2;
  private static final int LINK = 3;
  private static final int FIELDS = 4;

  // What an element notes about a packet.
  private static final int DAMAGED = 0;
  private static final int RESERVED = 1;

  /** For each group of hosts, the tags of its cells. */
  private final Tags[] outer;

  private final int[] stageOfLink;
  private final int stages;
  private final int mask;

  /** For each group: two bits for each packet and stage. Empty if there is no discard rule. */
  private final BitSet[] notes;

  private long[] entries = new long[0];
  private int[] free = new int[0];
  private int freeCount;
  private int used;

  public Flights(SwitchSpec spec, List<Tags> outer, int[] stageOfLink) {
    this.outer = outer.toArray(Tags[]::new);
    this.stageOfLink = stageOfLink;
    stages = spec.arrangement().stages();
    mask = (spec.classes() > 0 ? Cell.CLASSED_NUMBERS : Cell.NUMBERS) - 1;
    notes =
        Stream.generate(BitSet::new)
            .limit(spec.discard() == DiscardRule.CELL ? 0 : outer.size())
            .toArray(BitSet[]::new);
  }

  /** Takes a cell in from a group of hosts, and returns its label. */
  public int begin(long cell, int group, int destination, int path) {
    int number = freeCount > 0 ? free[--freeCount] : fresh();
    entries[FIELDS * number + CELL] = cell;
    entries[FIELDS * number + ROUTE] =
        (long) group << Integer.SIZE | (long) path << Short.SIZE | destination;
    if (notes.length > 0 && packets(number).isFirst(cell)) {
      notes[group].clear(firstNote(number), firstNote(number) + 2 * stages);
    }
    return number | Cell.label(Cell.classBits(outer[group].classOf(cell)));
  }

  private int fresh() {
    if (used > mask) {
      throw new SimulationException("the network holds more than the limit of " + used + " cells");
    }
    grow(used + 1);
    return used++;
  }

  private void grow(int least) {
    if (least > free.length) {
      free = new int[least + least / 2];
      entries = Arrays.copyOf(entries, FIELDS * free.length);
    }
  }

  /** Lets a cell go, and returns it as it came in. */
  public long end(int label) {
    free[freeCount++] = label & mask;
    return cell(label);
  }

  private int at(int label) {
    return FIELDS * (label & mask);
  }

  /** Returns a cell as it came in. */
  public long cell(int label) {
    return entries[at(label) + CELL];
  }

  public int group(int label) {
    return (int) (entries[at(label) + ROUTE] >>> Integer.SIZE);
  }

  public int destination(int label) {
    return (char) entries[at(label) + ROUTE];
  }

  public int path(int label) {
    return (int) entries[at(label) + ROUTE] >>> Short.SIZE;
  }

  /** Notes in which slot a cell reaches its next element, and by which link it will leave that. */
  public void moveOn(int label, long slot, int link) {
    entries[at(label) + SINCE] = slot;
    entries[at(label) + LINK] = link;
  }

  public long since(int label) {
    return entries[at(label) + SINCE];
  }

  public int link(int label) {
    return (int) entries[at(label) + LINK];
  }

  /** Returns a cell with the slot in which it reached its element. */
  long plain(long numbered) {
    return Cell.of(since(Cell.label(numbered)), Cell.input(numbered), Cell.output(numbered));
  }

  public int count() {
    return used - freeCount;
  }

  /** Learns that a cell's element drops it. */
  public void damage(int label) {
    if (notes.length > 0) {
      notes[group(label)].set(note(label, DAMAGED));
    }
  }

  private Packets packets(int label) {
    return requireNonNull(outer[group(label)].packets());
  }

  private int firstNote(int label) {
    return Math.multiplyExact(2 * stages, packets(label).packet(cell(label)));
  }

  private int note(int label, int kind) {
    return firstNote(label) + 2 * stageOfLink[link(label)] + kind;
  }

  private boolean has(int label, int kind) {
    return notes[group(label)].get(note(label, kind));
  }

  @Override
  public boolean isFirst(long numbered) {
    return packets(Cell.label(numbered)).isFirst(cell(Cell.label(numbered)));
  }

  @Override
  public int packet(long numbered) {
    int label = Cell.label(numbered);
    return Math.addExact(
        Math.multiplyExact(packets(label).packet(cell(label)), outer.length), group(label));
  }

  @Override
  public int bytesLeft(long numbered) {
    return packets(Cell.label(numbered)).bytesLeft(cell(Cell.label(numbered)));
  }

  @Override
  public int length(long numbered) {
    return packets(Cell.label(numbered)).length(cell(Cell.label(numbered)));
  }

  @Override
  public boolean isDamaged(long numbered) {
    return has(Cell.label(numbered), DAMAGED);
  }

  @Override
  public boolean isReserved(long numbered) {
    return has(Cell.label(numbered), RESERVED);
  }

  @Override
  public void setReserved(long numbered) {
    notes[group(Cell.label(numbered))].set(note(Cell.label(numbered), RESERVED));
  }

  public void copyFrom(Flights from) {
    grow(from.used);
    used = from.used;
    freeCount = from.freeCount;
    System.arraycopy(from.entries, 0, entries, 0, FIELDS * used);
    System.arraycopy(from.free, 0, free, 0, freeCount);
    Arrays.setAll(notes, group -> (BitSet) from.notes[group].clone());
  }
}
