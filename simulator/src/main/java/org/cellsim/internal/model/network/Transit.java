package org.cellsim.internal.model.network;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Flights;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.cell.PortCounters;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.switches.parts.Overtaking;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Topology;
import org.jspecify.annotations.Nullable;

/**
 * Takes cells in from hosts, moves them from element to element, and lets them out at their exits.
 */
final class Transit extends Departures {
  final Gates gates;
  final @Nullable FlowControl control;

  /** The banks that hold a cell, or have one on its way. */
  final BitSet busy = new BitSet();

  /** Null unless someone asks what chance has decided. */
  @Nullable Encounters encounters;

  /** Draws paths, and the order of cells that wait for credit. */
  final Rng random;

  private final Flights flights;
  private final NetworkSpec layout;
  private final Wiring wiring;
  private final Routing routing;
  private final Hosts[] hosts;
  private final Bank[] banks;
  private final Channel[] hostChannels;
  private final Channel[] linkChannels;
  private final @Nullable Overtaking overtaking;

  private final Channel leaving = new Channel();

  // For each cell that is being moved: its label, the slot and the link by which it leaves its
  // element, and its next link. Once it has left, the slot is that of its arrival at the next
  // element, and its input there takes the place of the link.
  private int[] labels = new int[0];
  private long[] slots = new long[0];
  private int[] links = new int[0];
  private int[] nextLinks = new int[0];
  private long[] cells = new long[0];

  // The block that is being run.
  private Departures outside = this;
  private long firstSlot;
  private long endSlot;

  /** The cells on links, and the slots that cells have spent there in this block. */
  private int onLinks;

  private long slotsOnLinks;

  Transit(ComponentSetup setup, Wiring wiring, List<Hosts> hosts, Flights flights, Bank[] banks) {
    super(null);
    SwitchSpec spec = setup.fabric();
    this.wiring = wiring;
    this.hosts = hosts.toArray(Hosts[]::new);
    this.flights = flights;
    this.banks = banks;
    hostChannels = Arrays.stream(banks).map(bank -> bank.fromHosts).toArray(Channel[]::new);
    linkChannels = Arrays.stream(banks).map(bank -> bank.fromLinks).toArray(Channel[]::new);
    layout = spec.layout();
    routing = Routing.of(layout);
    random = setup.random().split();
    gates = new Gates(wiring, banks, spec.pauses());
    control =
        FlowControl.isNeeded(spec)
            ? new FlowControl(spec, wiring, hosts, flights, banks, gates)
            : null;
    overtaking = spec.reorders() ? new Overtaking(setup) : null;
    hops = new PortCounters(wiring.bankOf.length);
  }

  void startBlock(long slot, int length, Departures receiver) {
    outside = receiver;
    firstSlot = slot;
    endSlot = slot + length;
    lengths = receiver.lengths;
    hops = receiver.hops.delivered.length > 0 ? receiver.hops : hops;
    slotsOnLinks = (long) onLinks * length;
    if (control != null) {
      control.startSlot(slot);
    }
  }

  /** Takes the cells that a group of hosts sends. */
  void enter(int group, Arrivals block) {
    Topology.Hosts attached = wiring.topology.hosts().get(group);
    int paths = wiring.topology.paths();
    int going = 0;
    makeRoom(block.count);
    for (int index = 0, at = 0; index < block.slots(); index++) {
      for (long slot = firstSlot + index; at < block.end(index); at++) {
        long cell = block.cells[at];
        Topology.Port entry = attached.entry(Cell.input(cell));
        int destination = attached.firstDestination() + Cell.output(cell);
        int path =
            paths == 1
                ? 0
                : switch (layout.rule()) {
                  case PER_CELL -> random.below(paths);
                  case BY_DESTINATION -> destination % paths;
                  case BY_SOURCE -> Cell.input(cell) % paths;
                };
        int label = flights.begin(cell, group, destination, path);
        int link = routing.link(entry.element(), destination, path);
        int input = wiring.inputOf(entry);
        if (encounters != null) {
          encounters.enter(input, slot);
        }
        if (control == null || control.admits(input, link)) {
          labels[going] = label;
          slots[going] = slot;
          links[going] = input;
          nextLinks[going++] = link;
        } else {
          flights.moveOn(label, slot, link);
          lose(label, slot, DropCause.OVERFLOW);
        }
      }
    }
    hand(going, true);
  }

  /** Puts the cells that are being moved on their way to the banks that run their next links. */
  private void hand(int count, boolean fromHosts) {
    for (int at = 0; at < count; at++) {
      int output = wiring.output[nextLinks[at]];
      int bank = wiring.bankOf[output];
      flights.moveOn(labels[at], slots[at], nextLinks[at]);
      cells[at] =
          Cell.numbered(
              labels[at],
              slots[at],
              links[at] - banks[bank].firstInput,
              output - banks[bank].firstOutput);
      nextLinks[at] = bank;
    }
    Channel[] channels = fromHosts ? hostChannels : linkChannels;
    for (int at = 0; at < count; at++) {
      Channel channel = channels[nextLinks[at]];
      if (channel.count() == 0) {
        busy.set(nextLinks[at]);
      }
      channel.add(cells[at], slots[at]);
    }
  }

  /** Takes a bank's cells off their links. */
  void arrive(Bank bank, Inbox inbox) {
    Arrivals block = inbox.block;
    onLinks -= inbox.fromLinks;
    slotsOnLinks -= inbox.slotsOffLinks;
    for (int at = 0; encounters != null && encounters.none && at < block.count; at++) {
      encounters.arrive(flights.link(Cell.label(block.cells[at])), firstSlot);
    }
    if (control != null) {
      control.arrive(bank, block, this);
    }
  }

  @Override
  protected void delivered(long[] departures, int count) {
    forward(departures, control == null ? count : control.letGo(departures, count));
  }

  private int linkFrom(int element, int label) {
    return routing.link(element, flights.destination(label), flights.path(label));
  }

  /**
   * Takes cells out of their elements, to the next ones or to their exits. This takes several short
   * loops, since in one long loop each cell would wait for the stores of the one before.
   */
  private void forward(long[] departures, int count) {
    makeRoom(count);
    for (int at = 0; at < count; at++) {
      int label = Cell.labelOfDeparture(departures[at], firstSlot);
      // The departure has the stay modulo the span, and a block is no longer than that.
      long slot =
          firstSlot
              + ((flights.since(label) + Cell.delayInBlock(departures[at]) - firstSlot)
                  & (Cell.SPAN - 1));
      int link = flights.link(label);
      labels[at] = label;
      slots[at] = slot;
      links[at] = link;
      departures[at] = slot - flights.since(label);
      nextLinks[at] = wiring.target[link] < 0 ? -1 : linkFrom(wiring.target[link], label);
    }
    for (int at = 0; at < count; at++) {
      hops.deliver(wiring.output[links[at]], departures[at]);
    }
    for (int at = 0; encounters != null && at < count; at++) {
      encounters.leave(departures[at]);
    }
    int going = 0;
    long onTheirWay = 0;
    for (int at = 0; at < count; at++) {
      int link = links[at];
      if (nextLinks[at] < 0) {
        exit(labels[at], slots[at]);
        continue;
      }
      onTheirWay += endSlot - slots[at];
      labels[going] = labels[at];
      slots[going] = slots[at] + wiring.latency[link];
      links[going] = wiring.input[link];
      nextLinks[going++] = nextLinks[at];
    }
    onLinks += going;
    slotsOnLinks += onTheirWay;
    hand(going, false);
  }

  private void makeRoom(int count) {
    if (labels.length < count) {
      labels = new int[2 * count];
      slots = new long[2 * count];
      links = new int[2 * count];
      nextLinks = new int[2 * count];
      cells = new long[2 * count];
    }
  }

  private void exit(int label, long slot) {
    Hosts sender = hosts[flights.group(label)];
    if (sender.listens()) {
      sender.delivered(flights.cell(label), slot, latencyOf(label));
    }
    if (flights.group(label) > 0) {
      forget(label);
      return;
    }
    leaving.add(flights.end(label), slot);
  }

  /** Hands the cells over together, so that the look-ups of their flows overlap. */
  private void deliverLeaving() {
    for (int at = 0; overtaking != null && at < leaving.count(); at++) {
      overtaking.watch(leaving.items[at], leaving.dues[at], outside);
    }
    for (int at = 0; at < leaving.count(); at++) {
      outside.deliver(leaving.items[at], leaving.dues[at]);
    }
    leaving.removeUpTo(leaving.count());
  }

  /** Returns the latency of all links on a cell's path. */
  private int latencyOf(int label) {
    Topology.Hosts attached = wiring.topology.hosts().get(flights.group(label));
    int sum = 0;
    for (int element = attached.entry(Cell.input(flights.cell(label))).element(); element >= 0; ) {
      int link = linkFrom(element, label);
      sum += wiring.latency[link];
      element = wiring.target[link];
    }
    return sum;
  }

  @Override
  public void drop(long numbered, long slot, DropCause cause) {
    if (control != null) {
      control.release(numbered);
    }
    lose(Cell.label(numbered), slot, cause);
  }

  private void lose(int label, long slot, DropCause cause) {
    hops.drop(wiring.output[flights.link(label)], slot - flights.since(label));
    flights.damage(label);
    if (encounters != null) {
      encounters.none = false;
    }
    if (flights.group(label) > 0) {
      forget(label);
    } else {
      outside.drop(flights.end(label), slot, cause);
    }
  }

  /** Lets go of a cell that is not measured. */
  private void forget(int label) {
    Packets packets = hosts[flights.group(label)].tags.packets();
    long cell = flights.end(label);
    if (packets != null) {
      packets.takeBegun(Packets.UNCOUNTED);
      packets.drop(cell, Packets.UNCOUNTED);
    }
  }

  void endBlock() {
    if (control != null) {
      Arrivals released = control.endSlot(random, outside);
      forward(released.cells, released.count);
      outside.holdBehindFabric(control.waitingCount());
    }
    deliverLeaving();
    outside.holdBehindFabric(slotsOnLinks);
  }

  @Override
  public void offerRefill(long cell, long slot) {
    throw new IllegalStateException("only a single switch refills its queues");
  }

  @Override
  public void holdBehindFabric(long cells) {
    outside.holdBehindFabric(cells);
  }

  void copyFrom(Transit twin) {
    flights.copyFrom(twin.flights);
    gates.copyFrom(twin.gates);
    busy.clear();
    busy.or(twin.busy);
    onLinks = twin.onLinks;
    if (control != null) {
      control.copyFrom(requireNonNull(twin.control));
    }
    if (overtaking != null) {
      overtaking.copyFrom(requireNonNull(twin.overtaking));
    }
  }
}
