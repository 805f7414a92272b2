package org.cellsim.internal.model.switches.parts;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.Tags;

/** Tells the cells that leave after a later one of their flow and class. */
public final class Overtaking {
  /**
   * The most flows times classes that can be followed without being told of each cell's arrival.
   */
  public static final long MOST_FLOWS = 1 << 24;

  /** A network with more keeps only the flows that have a cell inside it. */
  private static final long MOST_LISTED = 1 << 20;

  /** A flow with so many cells under way. */
  private record Active(int cells, long latest) {}

  private final Tags tags;
  private final int inputs;
  private final int classes;

  /**
   * By flow, the latest slot of arrival among the cells that have left. Empty where {@link #active}
   * has them.
   */
  private final long[] latest;

  private final Map<Long, Active> active = new HashMap<>();

  public Overtaking(ComponentSetup setup) {
    tags = setup.tags();
    inputs = setup.inputs();
    classes = Math.max(1, setup.fabric().classes());
    long flows = (long) inputs * setup.outputs() * classes;
    latest = new long[flows > MOST_LISTED && setup.fabric().network() != null ? 0 : (int) flows];
  }

  private long flow(long cell) {
    return ((long) Cell.output(cell) * inputs + Cell.input(cell)) * classes + tags.classOf(cell);
  }

  /** Learns of a block of cells that enter a network. */
  public void enter(Arrivals block) {
    for (int at = 0; latest.length == 0 && at < block.count; at++) {
      active.merge(
          flow(block.cells[at]),
          new Active(1, 0),
          (known, one) -> new Active(known.cells() + 1, known.latest()));
    }
  }

  /** Learns of a cell that a network loses. */
  public void lose(long cell) {
    if (latest.length == 0) {
      leave(flow(cell), 0);
    }
  }

  private long leave(long flow, long arrival) {
    Active known = requireNonNull(active.remove(flow));
    if (known.cells() > 1) {
      active.put(flow, new Active(known.cells() - 1, Math.max(known.latest(), arrival)));
    }
    return known.latest();
  }

  /** Follows a cell that is about to be delivered. */
  public void watch(long cell, long slot, Departures departures) {
    long flow = flow(cell);
    long arrival = slot - tags.age(cell, slot);
    long before;
    if (latest.length == 0) {
      before = leave(flow, arrival);
    } else {
      before = latest[(int) flow];
      latest[(int) flow] = Bits.max(before, arrival);
    }
    if (arrival < before) {
      departures.reordered(cell);
    }
  }

  public void copyFrom(Overtaking from) {
    System.arraycopy(from.latest, 0, latest, 0, latest.length);
    active.clear();
    active.putAll(from.active);
  }
}
