package org.cellsim.internal.measure.meter;

import static java.util.Objects.requireNonNull;

import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.CellListener;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.cell.LinkCounters;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.PortCounters;
import org.cellsim.internal.model.network.Hosts;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/** Counts what a switch does. A warm-up is the same code with another meter. */
public final class Meter extends Departures {

  /** Up to date after {@link #flush}, as are the port counters. */
  public final Histogram delays = new Histogram();

  public final PortCounters byInput;
  public final PortCounters byOutput;

  private final long[] drops = new long[DropCause.values().length];

  final ClassCounters classes;

  /** Null unless lines are timed in bytes. */
  final @Nullable ByteCounters bytes;

  private final BatchCounters batches;
  private final @Nullable PacketCounters packets;
  private final boolean cellsArePackets;
  private final @Nullable SenderCounters senders;
  private final @Nullable FlowCounters flows;

  private final Hosts.Tallies ofHosts;

  /** Null unless there is multicast. */
  final @Nullable SourceCounters lastCopies;

  private long slots;
  private long offered;
  private long dropped;
  private long heldBehindFabric;
  private long unflushed;
  private long pauses;

  public Meter(SlottedSpec spec, @Nullable CellListener listener) {
    super(listener);
    int inputs = spec.fabric().measuredInputs();
    int outputs = spec.fabric().outputs();
    byInput = new PortCounters(inputs);
    byOutput = new PortCounters(outputs);
    packets =
        spec.measuresPackets()
            ? new PacketCounters(inputs, outputs, spec.fabric().classes())
            : null;
    cellsArePackets = spec.usesPackets() && packets == null;
    NetworkSpec network = spec.fabric().network();
    hops = new LinkCounters(network == null ? 0 : network.topology().linkCount());
    classes = new ClassCounters(spec.fabric().classes());
    bytes = spec.units().framed() ? new ByteCounters(spec.fabric()) : null;
    batches = new BatchCounters(inputs, outputs, spec.fabric().classes());
    senders = spec.pauses() || spec.polices() ? new SenderCounters(spec) : null;
    flows = spec.hasFlows() || spec.fabric().marks() ? new FlowCounters(spec) : null;
    ofHosts = new Hosts.Tallies(senders, senders, flows);
    lastCopies =
        spec.multicasts() ? new SourceCounters(Metric.LAST_COPY_DELAY, spec.fabric()) : null;
  }

  /** Adds the metrics of packets, classes and senders, where there are any. */
  void addOthers(Sample sample, SwitchSpec spec) {
    if (packets != null) {
      packets.addTo(sample, (double) slots);
    }
    if (lastCopies != null) {
      lastCopies.addTo(sample);
    }
    if (flows != null) {
      flows.addTo(sample);
    }
    if (spec.classes() > 0) {
      classes.addTo(sample, spec, (double) slots);
    }
    if (!spec.hasPlainLines()) {
      LineReadings.addTo(sample, spec, bytes, (double) slots);
    }
    if (cellsArePackets) {
      PacketCounters.addAsCells(sample);
    }
    if (spec.network() != null) {
      HopReadings.addTo(sample, hops, spec.network(), spec.units(), (double) slots);
    }
    if (senders != null) {
      senders.addTo(sample, spec, (double) slots);
      sample.totals().put(Sample.PAUSES, (double) pauses);
    }
  }

  /** Returns the counters of what the hosts do. */
  public Hosts.Tallies ofHosts() {
    return ofHosts;
  }

  /** For a system that has flows or marks. */
  public FlowCounters flowCounters() {
    return requireNonNull(flows);
  }

  public long droppedOfClass(int trafficClass) {
    return classes.cells.dropped[trafficClass];
  }

  Packets.Fates packets() {
    return packets == null ? Packets.UNCOUNTED : packets;
  }

  CellListener listener() {
    return requireNonNull(listener);
  }

  /** Counts a block of slots that the switch is about to run. */
  public void offer(Arrivals block) {
    count(block);

    if (listener != null) {
      for (int index = 0, at = 0; index < block.slots(); index++) {
        for (; at < block.end(index); at++) {
          listener.offered(block.cells[at], block.firstSlot() + index);
        }
      }
    }
  }

  void count(Arrivals block) {
    slots += block.slots();
    offered += block.count;
  }

  /** Counts slots in which the switch is empty and nothing comes. */
  public void idle(long count) {
    slots += count;
  }

  @Override
  public void offerRefill(long cell, long slot) {
    offered++;
    if (listener != null) {
      listener.offered(cell, slot);
    }
  }

  @Override
  protected void delivered(long[] cells, int count) {
    countEach(cells, batches.count(cells, count));
    counted(count);
  }

  /** Takes classed cells that have left within the span from {@code firstSlot} on. */
  void deliveredClassed(long[] cells, int count, long firstSlot) {
    int left = batches.countClassed(cells, count, firstSlot);
    Histogram[] byClass = classes.delays;
    for (int at = 0; at < left; at++) {
      long departure = cells[at];
      cells[at] = Cell.classless(departure);
      byClass[Cell.classOfDeparture(departure, firstSlot)].add((int) Cell.delay(cells[at]));
    }
    countEach(cells, left);
    counted(count);
  }

  private void countEach(long[] cells, int count) {
    long[] counts = delays.counts();
    long[] inputs = byInput.packed;
    long[] outputs = byOutput.packed;

    int late = 0;
    for (int at = 0; at < count; at++) {
      long cell = cells[at];
      long age = Cell.delay(cell);
      int delay = (int) age;
      if (age >= 0 && age < counts.length) {
        counts[delay]++;
        inputs[Cell.input(cell)] += PortCounters.pack(delay);
        outputs[Cell.output(cell)] += PortCounters.pack(delay);
      } else {
        cells[late++] = cell;
      }
    }
    for (int at = 0; at < late; at++) {
      delays.addAny(Cell.delay(cells[at]));
      byInput.deliver(Cell.input(cells[at]), Cell.delay(cells[at]));
      byOutput.deliver(Cell.output(cells[at]), Cell.delay(cells[at]));
    }
  }

  private void counted(int count) {
    unflushed += count;
    if (unflushed >= PortCounters.FLUSH_WITHIN / 2) {
      unpack();
    }
  }

  @Override
  public void drop(long cell, long slot, DropCause cause) {
    drops[cause.ordinal()]++;
    dropped++;
    byInput.drop(Cell.input(cell), Cell.age(cell, slot));
    byOutput.drop(Cell.output(cell), Cell.age(cell, slot));
    if (listener != null) {
      listener.dropped(cell, slot, cause);
    }
  }

  @Override
  public void reordered(long cell) {
    byInput.reordered[Cell.input(cell)]++;
    byOutput.reordered[Cell.output(cell)]++;
  }

  @Override
  public void paused(int count) {
    pauses += count;
  }

  @Override
  public void holdBehindFabric(long cells) {
    heldBehindFabric += cells;
  }

  /** Counts a cell held just before {@code slot}, where a window opens (-1) or closes (+1). */
  public void atEdge(long cell, int trafficClass, long slot, int sign) {
    if (classes.delays.length > 0) {
      classes.cells.hold(trafficClass, Cell.age(cell, slot), sign);
    }
    byInput.hold(Cell.input(cell), Cell.age(cell, slot), sign);
    byOutput.hold(Cell.output(cell), Cell.age(cell, slot), sign);
  }

  /** Brings the delays and the port counters up to date. */
  public void flush() {
    passOn();
    unpack();
  }

  private void unpack() {
    batches.moveTo(this);
    byInput.flush();
    byOutput.flush();
    unflushed = 0;
  }

  public long slots() {
    return slots;
  }

  public long offered() {
    return offered;
  }

  public long dropped() {
    return dropped;
  }

  public long drops(DropCause cause) {
    return drops[cause.ordinal()];
  }

  /** Returns the cells held at the ends of all slots, added up. */
  public double heldSum() {
    return lengths.sum() + (double) heldBehindFabric;
  }
}
