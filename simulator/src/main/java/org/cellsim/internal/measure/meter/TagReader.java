package org.cellsim.internal.measure.meter;

import static java.util.Objects.requireNonNull;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.CellListener;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Families;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.spec.SlottedSpec;
import org.jspecify.annotations.Nullable;

/**
 * Stands between a switch whose cells carry tags and a meter. It counts packets and classes, and
 * passes plain cells on.
 */
public final class TagReader extends Departures implements CellListener {
  private final Tags tags;
  private final @Nullable Packets packets;

  private byte[] classes = new byte[0];
  private int[] familyOf = new int[0];
  private Meter meter;
  private long firstSlot;

  public TagReader(SlottedSpec spec, Tags tags) {
    super(null);
    this.tags = tags;

    packets = tags.packets();
    meter = new Meter(spec, null);
  }

  /** Counts a block that the switch is about to run. {@link #passOn} must follow that. */
  public void offer(Arrivals block, Meter counting) {
    meter = counting;
    firstSlot = block.firstSlot();
    lengths = meter.lengths;
    hops = meter.hops;
    listener = meter.needsOrder() ? this : null;
    meter.count(block);
    for (int index = 0, at = 0; listener != null && index < block.slots(); index++) {
      for (; at < block.end(index); at++) {
        meter.listener().offered(announce(block.cells[at], firstSlot + index), firstSlot + index);
      }
    }
    if (packets != null) {
      packets.takeBegun(meter.packets());
      if (meter.bytes != null) {
        meter.bytes.offer(block, packets);
      }
    }
  }

  /** Tells any listener a cell's class, and returns it as a plain one. */
  private long announce(long cell, long slot) {
    if (listener != null) {
      meter.listener().inClass(tags.classOf(cell));
    }
    return tags.plain(cell, slot);
  }

  @Override
  protected void delivered(long[] cells, int count) {
    if (classes.length < count) {
      classes = new byte[2 * count];
    }
    if (tags.classed() && packets == null) {
      meter.deliveredClassed(cells, count, firstSlot);
      return;
    }
    byte[] of = classes;
    for (int at = 0; tags.classed() && at < count; at++) {
      of[at] = (byte) Cell.classOfDeparture(cells[at], firstSlot);
    }
    Families families = tags.families();
    if (families != null && familyOf.length < count) {
      familyOf = new int[2 * count];
    }
    for (int at = 0; families != null && at < count; at++) {
      familyOf[at] = families.of(Cell.slotless(cells[at], firstSlot));
    }
    if (packets != null) {
      for (int at = 0; meter.bytes != null && at < count; at++) {
        meter.bytes.deliver(Cell.slotless(cells[at], firstSlot), packets);
      }
      packets.deliver(cells, count, firstSlot, meter.packets());
    }
    Histogram[] delays = meter.classes.delays;
    for (int at = 0; tags.classed() && at < count; at++) {
      cells[at] = Cell.classless(cells[at]);
      delays[of[at]].add((int) Cell.delay(cells[at]));
    }

    for (int at = 0; families != null && at < count; at++) {
      countLastCopy(
          families.leave(familyOf[at], Cell.delay(cells[at])), Cell.input(cells[at]), of[at]);
    }
    meter.delivered(cells, count);
  }

  private void countLastCopy(long delay, int input, int trafficClass) {
    if (delay >= 0) {
      requireNonNull(meter.lastCopies).add(input, trafficClass, (double) delay, 1);
    }
  }

  @Override
  public void delivered(long cell, long slot) {
    meter.listener().delivered(announce(cell, slot), slot);
  }

  @Override
  public void drop(long cell, long slot, DropCause cause) {
    meter.drop(announce(cell, slot), slot, cause);
    if (tags.classed()) {
      meter.classes.cells.drop(tags.classOf(cell), tags.age(cell, slot));
    }

    Families families = tags.families();
    if (families != null) {
      countLastCopy(families.leave(families.of(cell), -1), Cell.input(cell), tags.classOf(cell));
    }
    if (packets != null) {
      packets.drop(cell, meter.packets());
    }
  }

  @Override
  public void dropped(long cell, long slot, DropCause cause) {
    // The meter tells its own listener.
  }

  @Override
  public void offerRefill(long cell, long slot) {
    meter.offerRefill(announce(cell, slot), slot);
    if (packets != null) {
      packets.takeBegun(meter.packets());
    }
  }

  @Override
  public void reordered(long cell) {
    meter.reordered(cell);
    if (tags.classed()) {
      meter.classes.cells.reordered[Cell.trafficClass(cell)]++;
    }
  }

  @Override
  public void marked(long cell) {
    meter.flowCounters().marked(Cell.input(cell), Cell.output(cell), tags.classOf(cell));
  }

  @Override
  public void paused(int count) {
    meter.paused(count);
  }

  @Override
  public void holdBehindFabric(long cells) {
    meter.holdBehindFabric(cells);
  }
}
