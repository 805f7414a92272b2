package org.cellsim.internal.engine;

import java.util.function.Supplier;
import org.cellsim.internal.catalog.Catalog;
import org.cellsim.internal.cell.Arrivals;
import org.cellsim.internal.cell.Meter;
import org.cellsim.internal.cell.Rng;
import org.cellsim.internal.copy.StateCopier;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.switches.Switch;
import org.cellsim.internal.traffic.Traffic;
import org.jspecify.annotations.Nullable;

/** A switch with its sources: all the state of a slotted run. */
public final class Machine implements AutoCloseable {
  public final Traffic traffic;
  public final Switch fabric;

  private final transient Arrivals block = new Arrivals();
  private final transient Rng.Streams streams;
  private final transient Supplier<Switch> empty;
  private transient @Nullable StateCopier emptier;

  public Machine(Catalog catalog, SlottedSpec spec, Rng.Streams streams) {
    this.streams = streams;
    empty = () -> catalog.newSwitch(spec, streams);
    traffic = catalog.newTraffic(spec, streams);
    fabric = empty.get();
  }

  /**
   * Runs at least one and at most {@code most} slots from {@code slot} on, and returns how many.
   */
  public int advance(long slot, long most, Meter meter) {
    traffic.fill(block, slot, most);
    run(block, meter);
    return block.slots();
  }

  void run(Arrivals arrivals, Meter meter) {
    meter.offer(arrivals);
    fabric.run(arrivals, meter);
  }

  /** Moves the sources on to the stream of the measured cells. */
  void restartTraffic(long slot) {
    traffic.restart(streams.of(Rng.Purpose.MEASURED_TRAFFIC), slot);
  }

  /** Puts the switch back as it was built. */
  public void emptySwitch() {
    if (emptier == null) {
      emptier = new StateCopier(empty.get(), fabric);
    }
    emptier.copy();
  }

  @Override
  public void close() {
    traffic.close();
  }
}
