package org.cellsim.internal.method.slotted;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.meter.TagReader;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ChanceEffect;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.SameSlotArrivals;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.hosts.Policer;
import org.cellsim.internal.model.network.Hosts;
import org.cellsim.internal.model.network.Network;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.model.traffic.Traffic;
import org.cellsim.internal.model.traffic.replay.PacketTrace;
import org.cellsim.internal.spec.Deadlock;
import org.cellsim.internal.spec.DiscardRule;
import org.cellsim.internal.spec.EventSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.jspecify.annotations.Nullable;

/**
 * Runs hosts and their switch or network, a block of slots at a time. No result depends on where
 * the blocks end.
 */
public final class Driver implements AutoCloseable {
  private static final int LONGEST_LEAP = 1 << 30;

  /** A flow takes about the memory of so many cells. */
  private static final int CELLS_PER_FLOW = 16;

  /** The sources whose cells are measured. */
  public final Traffic traffic;

  /** A {@link Network}, unless a single switch can take the hosts' cells as they are. */
  public final Switch fabric;

  private final Catalog catalog;
  private final SlottedSpec spec;
  private final Rng.Streams streams;
  private final long patternSeed;

  /** The measured hosts, and then those of any cross traffic. Each group has a block. */
  private final List<Hosts> hosts;

  private final Arrivals[] blocks;
  private final Hosts measured;
  private final Arrivals block;
  private final List<Rng> arbitration;

  /** Null if the switch can hand its cells straight to a meter. */
  private final @Nullable TagReader reader;

  /** The empty slots that may be leapt over come in multiples of this; 0 if each must be run. */
  private final int leap;

  /** The delay of a packet whose cells leave out of order needs the slot of each. */
  private final boolean slotBySlot;

  private @Nullable PacketTrace dense;
  private @Nullable Driver asBuilt;
  private @Nullable SameSlotArrivals coincidences;

  public Driver(Catalog catalog, SlottedSpec spec, Rng.Streams streams) {
    this(catalog, spec, streams, false, 0);
  }

  /** Returns a driver that is never copied, and whose sources are never forced. */
  public static Driver ofPlainRun(Catalog catalog, SlottedSpec spec, Rng.Streams streams) {
    return ofPlainRun(catalog, spec, streams, 0);
  }

  /** The same, with so many slots for the random starts of any endless flows. */
  static Driver ofPlainRun(Catalog catalog, SlottedSpec spec, Rng.Streams streams, long spread) {
    return new Driver(catalog, spec, streams, true, spread);
  }

  private Driver(
      Catalog catalog, SlottedSpec given, Rng.Streams streams, boolean plainRun, long spread) {
    this.catalog = catalog;
    patternSeed = given.draws() ? streams.of(Rng.Purpose.PATTERN).nextLong() : 0;
    SlottedSpec spec = given.drawn(patternSeed);
    this.spec = spec;
    this.streams = streams;
    SwitchSpec whole = spec.fabric();
    hosts =
        IntStream.range(0, streamParts(spec))
            .mapToObj(
                group ->
                    new Hosts(
                        spec,
                        group,
                        partOf(group),
                        tags -> catalog.newTraffic(spec, partOf(group), tags, plainRun),
                        catalog.transports()))
            .toList();
    blocks = Stream.generate(Arrivals::new).limit(hosts.size()).toArray(Arrivals[]::new);
    measured = hosts.get(0);
    block = blocks[0];
    traffic = measured.traffic;
    if (measured.flows != null) {
      measured.flows.change(spec.traffic(), 0, spread);
    }
    Tags tags = measured.tags;
    reader = tags.packets() == null && !tags.classed() ? null : new TagReader(spec, tags);
    slotBySlot = spec.hasTickets() && whole.reordersWithinPackets();
    ComponentSetup setup =
        new ComponentSetup(whole.settings(), whole, streams.of(Rng.Purpose.ARBITRATION), tags);
    fabric =
        whole.isLone() && !whole.pauses() && spec.roundTrip() == 0 && !whole.marks()
            ? catalog.newSwitch(setup, spec.traffic())
            : new Network(setup, hosts, element -> catalog.newSwitch(element, List.of()));
    arbitration = fabric instanceof Network network ? network.streams() : List.of(setup.random());
    // A built-in scheduler that moves on in empty slots comes round once it has passed all ports.
    boolean comesRound =
        spec.any(group -> group.recorded() && group.hasPackets())
            && !whole.hasPlugin()
            && whole.isLone();
    leap = fabric.restsWhenEmpty() ? 1 : comesRound ? roundOf(whole) : 0;
  }

  /**
   * Returns the slots in which a fabric has a turn for each port; 0 if they are too many to leap
   * over.
   */
  private static int roundOf(SwitchSpec whole) {
    long slots = Math.max(whole.inputs(), whole.outputs()) * whole.rates().fabric().bottom();
    return slots < LONGEST_LEAP ? (int) slots : 0;
  }

  /** Returns how many parts of its streams a driver takes: one for each group of hosts. */
  public static int streamParts(SlottedSpec spec) {
    return spec.fabric().isLone() ? 1 : spec.fabric().layout().topology().hosts().size();
  }

  private Rng.Streams partOf(int group) {
    return streams.forPart(streams.part() + group);
  }

  /**
   * Before slot 0: allows the switch a clock of its own, without the silences of a trace. Listeners
   * then hear the right ages, but not the right slots.
   */
  public void skipSilences() {
    if (fabric.sendsSteadily()
        && spec.events().isEmpty()
        && !slotBySlot
        && !measured.changesCells()) {
      dense = traffic.loneTrace().orElse(null);
    }
  }

  /**
   * Runs at least one and at most {@code most} slots from {@code slot} on, and returns how many.
   */
  public int advance(long slot, long most, Meter meter) {
    if (dense != null) {
      int slots = dense.fillDensely(block, slot, (int) Math.min(most, LONGEST_LEAP), fabric.held());
      meter.idle(slots - block.slots());
      runBlock(meter);
      return slots;
    }
    if (most > 1 && leap > 0 && (traffic.isRecorded() || (block.count == 0 && block.slots() > 0))) {
      long idle = Math.min(Math.min(most, LONGEST_LEAP), idleUntil(slot) - slot) / leap * leap;
      if (idle > 0) {
        meter.idle(idle);
        return (int) idle;
      }
    }
    measured.fill(block, slot, slotBySlot ? 1 : most, leap > 0 ? held() : Cell.SPAN);

    runBlock(meter);
    return block.slots();
  }

  /** Returns the first slot from {@code slot} on in which anything may happen. */
  long idleUntil(long slot) {
    long first = fabric.isIdle() ? Long.MAX_VALUE : slot;
    for (int group = 0; group < blocks.length && first > slot; group++) {
      first = Math.min(first, hosts.get(group).silentUntil(slot));
    }
    return first;
  }

  private void runBlock(Meter meter) {
    if (coincidences != null && traffic.shuffled()) {
      coincidences.watch(block);
    }
    run(block, meter);
  }

  /** Runs a block of the measured sources' cells, in as few steps as the network allows. */
  public void run(Arrivals arrivals, Meter meter) {
    if (!(fabric instanceof Network network)) {
      send(arrivals, 0, arrivals.slots(), meter);
      return;
    }
    for (int group = 1; group < blocks.length; group++) {
      hosts.get(group).fillExactly(blocks[group], arrivals.firstSlot(), arrivals.slots());
    }
    for (int index = 0, slots; index < arrivals.slots(); index += slots) {
      slots = Math.min(network.lookahead(arrivals.firstSlot() + index), arrivals.slots() - index);
      for (int group = 1; group < blocks.length; group++) {
        network.addCrossTraffic(
            hosts.get(group).send(blocks[group], index, slots, Hosts.Tallies.NONE));
      }
      send(arrivals, index, slots, meter);
    }
  }

  private void send(Arrivals arrivals, int index, int slots, Meter meter) {
    Arrivals sent = measured.send(arrivals, index, slots, meter.ofHosts());
    if (coincidences != null && measured.changesCells()) {
      coincidences.watch(sent);
    }
    if (reader == null) {
      meter.offer(sent);
      fabric.run(sent, meter);
    } else {
      reader.offer(sent, meter);
      fabric.run(sent, reader);
      reader.passOn();
    }
  }

  /** Returns a cell that no source has sent, for a block that is about to run. */
  public long lone(long slot, int input, int output, int trafficClass) {
    return traffic.tags().cell(slot, input, output, trafficClass);
  }

  /**
   * Goes through the measured cells that are held before {@code slot}, as plain ones, with their
   * classes.
   */
  public void forEachHeld(long slot, HeldCell action) {
    long behind = dense == null ? 0 : dense.skipped();
    Tags tags = measured.tags;
    fabric.forEachHeld(
        cell ->
            action.accept(Cell.later(tags.plain(cell, slot - behind), behind), tags.classOf(cell)));
  }

  /** Takes a plain cell. */
  public interface HeldCell {
    void accept(long cell, int trafficClass);
  }

  /**
   * Returns the cells in the network and at its senders, and some for each flow that is under way.
   */
  public int held() {
    int held =
        fabric.held() + (measured.flows == null ? 0 : CELLS_PER_FLOW * measured.flows.unfinished());
    for (int group = 0; measured.changesCells() && group < blocks.length; group++) {
      held += hosts.get(group).queued();
    }
    return held;
  }

  /** Returns every group of hosts, the measured one first. */
  public List<Hosts> hosts() {
    return hosts;
  }

  /** Returns the cells that wait at the hosts of each input; none if no cell can wait there. */
  int[] senderBacklogs() {
    int[] sum =
        new int
            [spec.pauses() || spec.shapes() || measured.flows != null ? spec.fabric().inputs() : 0];
    Arrays.setAll(sum, input -> hosts.stream().mapToInt(group -> group.backlog(input)).sum());
    return sum;
  }

  /**
   * Before slot 0: follows what chance decides, which is worth it only if the arrivals are given.
   */
  public void watchChance() {
    if (spec.fabric().isLone()) {
      coincidences = new SameSlotArrivals(spec);
    } else {
      ((Network) fabric).watchChance();
    }
  }

  /** Returns what chance may have decided so far. */
  public ChanceEffect chance() {
    // Under a discard rule, the order of a slot's cells decides which packets go on, and under
    // pause which senders do.
    if (coincidences == null
        || ((spec.fabric().discard() != DiscardRule.CELL
                || measured.senders != null
                || measured.flows != null)
            && (coincidences.rivalInputs() || coincidences.splitInput()))) {
      return ChanceEffect.ANY;
    }
    Rng unused = streams.of(Rng.Purpose.ARBITRATION);
    return fabric.chance(
        coincidences,
        !arbitration.get(0).isAt(fabric instanceof Network ? unused.split() : unused));
  }

  /** Tells whether chance has had no say in what the buckets did with the cells that came. */
  boolean policesExactly() {
    return policers().noneMatch(Policer::hadTies);
  }

  Stream<Policer> policers() {
    return hosts.stream().map(group -> group.policer).filter(Objects::nonNull);
  }

  /** Makes an event's changes. */
  public void apply(EventSpec event, long slot) {
    List<TrafficSpec> next = event.drawn(patternSeed).traffic();
    hosts.forEach(group -> group.traffic.change(next, slot));
    policers().forEach(policer -> policer.change(next, slot));
    if (measured.flows != null) {
      measured.flows.change(next, slot, 0);
    }
    event.stop().forEach(output -> fabric.setOpen(output, 0));
    event.resume().forEach(output -> fabric.setOpen(output, Switch.ALL_CLASSES));
    if (spec.fabric().layout().fails()) {
      ((Network) fabric).changeLinks(event.fail(), event.repair(), slot);
    }
  }

  /** Returns the first deadlock that has been found. */
  Optional<Deadlock> deadlock() {
    return fabric instanceof Network network ? network.deadlock() : Optional.empty();
  }

  /** Moves the sources on to the stream of the measured cells. */
  void restartTraffic(long slot) {
    for (int group = 0; group < blocks.length; group++) {
      hosts.get(group).traffic.restart(partOf(group).of(Rng.Purpose.MEASURED_TRAFFIC), slot);
    }
  }

  /** Before slot 0: lets the CBR sources with given phases have run for so many slots. */
  public void lead(long slots) {
    hosts.forEach(group -> group.traffic.lead(slots));
  }

  /** Throws away the cells that the network holds, and puts it back as it was built. */
  public void empty() {
    if (asBuilt == null) {
      asBuilt = new Driver(catalog, spec, streams);
    }
    fabric.copyFrom(asBuilt.fabric);
    for (Hosts group : hosts) {
      Packets packets = group.tags.packets();
      if (packets != null) {
        packets.clear();
        group.traffic.dropPackets();
      }
    }
  }

  /**
   * Takes on the state of a driver that was built the same way, but keeps its own random streams.
   */
  public void copyFrom(Driver twin) {
    for (int group = 0; group < blocks.length; group++) {
      hosts.get(group).copyFrom(twin.hosts.get(group));
    }
    fabric.copyFrom(twin.fabric);
  }

  /** Goes on with the random numbers that a twin is about to draw. */
  public void followStreamsOf(Driver twin) {
    IntStream.range(0, blocks.length)
        .forEach(group -> hosts.get(group).followStreamsOf(twin.hosts.get(group)));
    IntStream.range(0, arbitration.size())
        .forEach(at -> arbitration.get(at).continueAs(twin.arbitration.get(at)));
  }

  @Override
  public void close() {
    hosts.forEach(group -> group.traffic.close());
  }
}
