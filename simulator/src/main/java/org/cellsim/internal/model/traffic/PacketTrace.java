package org.cellsim.internal.model.traffic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.IntSupplier;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.trace.Rows;
import org.jspecify.annotations.Nullable;

/** Replays a trace of packets. Each starts in its slot, or when its input's line is next free. */
final class PacketTrace implements Generator {
  private final Rows rows;
  private final Packets packets;
  private final PacketSenders senders;
  private final IntSupplier classes;

  /** By input: the packet that its line is sending, and those behind it. */
  private final int[] pending;

  /** By input; null until a packet has waited there. */
  private final @Nullable Waiting[] lines;

  private long due;
  private long hastened;

  /** Takes rows that stand at their first packet, if there is {@code any}. */
  PacketTrace(GeneratorSetup group, Rows rows, boolean any, boolean classed) {
    ClassMix mix = group.classes();
    classes = classed ? rows::trafficClass : () -> mix.draw(group.random());
    this.rows = rows;
    packets = requireNonNull(group.tags().packets());
    senders = new PacketSenders(group.tags());
    pending = new int[group.fabric().inputs()];
    lines = new Waiting[pending.length];
    due = any ? rows.slot() : Long.MAX_VALUE;
  }

  @Override
  public void emit(long slot, Arrivals out) {
    for (; due == slot; nextRow()) {
      int input = rows.input();
      int output = rows.output();
      int cells = rows.cells();
      int trafficClass = classes.getAsInt();
      if (pending[input]++ == 0) {
        senders.start(slot, input, input, output, cells, trafficClass);
      } else {
        line(input).add(output, cells, trafficClass);
      }
    }
    int ended = senders.emit(slot, out);
    for (int at = 0; at < ended; at++) {
      int input = senders.ended(at);
      if (--pending[input] > 0) {
        line(input).startNext(slot + 1, input, senders);
      }
    }
  }

  /**
   * Appends and closes the slots of a packet that begins in {@code slot}, if it has at most {@code
   * most} and shares none with another. Returns how many; after 0, {@link #emit} must follow.
   */
  int emitAlone(long slot, int most, Arrivals out) {
    if (senders.count() > 0 || due != slot) {
      return 0;
    }
    int input = rows.input();
    int output = rows.output();
    int cells = rows.cells();
    int trafficClass = classes.getAsInt();
    nextRow();
    if (cells > most || due < slot + cells) {
      pending[input]++;
      senders.start(slot, input, input, output, cells, trafficClass);
      return 0;
    }
    out.addTrain(packets.begin(slot, input, output, cells, trafficClass), cells);
    return cells;
  }

  private void nextRow() {
    due = rows.next() ? rows.slot() - hastened : Long.MAX_VALUE;
  }

  private Waiting line(int input) {
    Waiting line = lines[input];
    if (line == null) {
      line = new Waiting();
      lines[input] = line;
    }
    return line;
  }

  /**
   * Brings all packets forward by the silence from {@code slot} on, but by {@code most} slots at
   * most, and returns by how many.
   */
  int hasten(long slot, int most) {
    int slots = (int) Math.min(most, silentUntil(slot) - slot);
    hastened += slots;
    due -= slots;
    return slots;
  }

  /** Returns by how many slots the packets have been brought forward in all. */
  long hastened() {
    return hastened;
  }

  @Override
  public PacketSenders senders() {
    return senders;
  }

  @Override
  public long silentUntil(long slot) {
    return senders.count() > 0 ? slot : due;
  }

  @Override
  public void close() {
    rows.close();
  }

  @Override
  public void copyFrom(Generator twin) {
    throw new UnsupportedOperationException("a trace has only one future");
  }

  /**
   * The packets behind a busy line. A replay that is too fast for it leaves millions, so most take
   * one int.
   */
  private static final class Waiting {
    private static final int CELLS_SHIFT = Cell.PORT_BITS + 3;
    private static final int LONG = -1 >>> CELLS_SHIFT;
    private static final int PAGE = 256;

    private final Deque<int[]> pages = new ArrayDeque<>();
    private int head;
    private int tail = PAGE;

    void add(int output, int cells, int trafficClass) {
      put(Math.min(cells, LONG) << CELLS_SHIFT | trafficClass << Cell.PORT_BITS | output);
      if (cells >= LONG) {
        put(cells);
      }
    }

    void startNext(long slot, int input, PacketSenders senders) {
      int packet = take();
      int cells = packet >>> CELLS_SHIFT;
      senders.start(
          slot,
          input,
          input,
          packet & (Cell.MOST_PORTS - 1),
          cells == LONG ? take() : cells,
          packet >>> Cell.PORT_BITS & 7);
    }

    private void put(int value) {
      if (tail == PAGE) {
        pages.add(new int[PAGE]);
        tail = 0;
      }
      pages.getLast()[tail++] = value;
    }

    private int take() {
      int value = pages.getFirst()[head++];
      if (head == PAGE) {
        pages.remove();
        head = 0;
      }
      return value;
    }
  }
}
