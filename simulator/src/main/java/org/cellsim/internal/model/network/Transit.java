package org.cellsim.internal.model.network;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Families;
import org.cellsim.internal.model.cell.Flights;
import org.cellsim.internal.model.cell.LinkCounters;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.flows.FlowHosts;
import org.cellsim.internal.spec.PathRule;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Topology;
import org.jspecify.annotations.Nullable;

/** Takes cells in from hosts, and moves them over the links from element to element. */
final class Transit extends Departures {
  final Gates gates;
  final Router router;
  final Exits exits;
  final @Nullable FlowControl control;

  /** Null unless some element marks packets. */
  final @Nullable Marker marker;

  /** Null without multicast traffic. */
  private final @Nullable Branching branching;

  private final @Nullable Families families;

  /** Null unless flows between the same hosts can take different paths. */
  private final @Nullable FlowHosts hashedFlows;

  /** The banks that hold a cell, or have one on its way. */
  final BitSet busy = new BitSet();

  /** Null unless someone asks what chance has decided. */
  @Nullable Encounters encounters;

  /** Draws paths, and the order of cells that wait for credit. */
  final Rng random;

  private final Flights flights;
  private final Wiring wiring;
  private final Bank[] banks;
  private final Units units;

  // For each cell that is being moved: its label, the slot and the link by which it leaves its host
  // or element, and its next link.
  private int[] labels = new int[0];
  private long[] slots = new long[0];
  private int[] links = new int[0];
  private int[] nextLinks = new int[0];

  // The block that is being run.
  private Departures outside = this;
  private long firstSlot;
  private long endSlot;

  /** The cells on links, and the slots that cells have spent there in this block. */
  private int onLinks;

  private long slotsOnLinks;

  Transit(
      ComponentSetup setup,
      Wiring wiring,
      List<Hosts> hosts,
      Flights flights,
      Bank[] banks,
      @Nullable Branching branching) {
    super(null);
    SwitchSpec spec = setup.fabric();
    this.wiring = wiring;
    this.flights = flights;
    this.banks = banks;
    this.branching = branching;
    families = setup.tags().families();
    units = spec.units();
    random = setup.random().split();
    router = new Router(spec.layout(), flights, random);
    marker = spec.marks() ? new Marker(spec, wiring, flights, setup.random()) : null;
    hashedFlows = spec.layout().rule() == PathRule.ECMP ? hosts.get(0).flows : null;
    exits = new Exits(setup, wiring, hosts, flights, marker);
    gates = new Gates(wiring, banks, hosts, spec.pauses());
    control =
        spec.hasFlowControl() ? new FlowControl(spec, wiring, flights, banks, gates, router) : null;
    hops = new LinkCounters(wiring.output.length);
  }

  void startBlock(long slot, int length, Departures receiver) {
    outside = receiver;
    firstSlot = slot;
    endSlot = slot + length;
    lengths = receiver.lengths;
    hops = receiver.hops.delivered.length > 0 ? receiver.hops : hops;
    slotsOnLinks = (long) onLinks * length;
    if (control != null) {
      control.startSlot(slot, hops);
    }
  }

  /** Takes the cells that a group of hosts sends. */
  void enter(int group, Arrivals block) {
    Topology.Hosts attached = wiring.topology.hosts().get(group);
    flights.beginPackets(group, block, router.packetKeys);
    exits.expect(group, block);
    makeRoom(block.count);
    int going = 0;
    for (int index = 0, at = 0; index < block.slots(); index++) {
      for (long slot = firstSlot + index; at < block.end(index); at++) {
        long cell = block.cells[at];
        int destination = attached.firstDestination() + Cell.output(cell);
        int key =
            router.key(Cell.input(cell), destination)
                ^ (hashedFlows == null ? 0 : hashedFlows.hashOf(cell));
        int label = flights.begin(cell, group, destination, key);
        if (marker != null) {
          marker.enter(label);
        }
        int link = router.uplink(attached.host(Cell.input(cell)), label);
        flights.moveOn(label, slot, link);
        if (encounters != null) {
          encounters.enter(wiring.output[link], slot);
        }
        if (branching != null && (at == 0 || !areCopies(block.cells[at - 1], cell))) {
          branching.nextCell();
        }
        if ((branching == null || branching.board(label, link))
            && (control == null || control.letsEnter(label))) {
          labels[going] = label;
          slots[going] = slot;
          links[going++] = link;
        }
      }
    }
    cross(going);
  }

  private boolean areCopies(long cell, long other) {
    return families != null && families.of(cell) == families.of(other);
  }

  /** Returns the copy that rides after another, or {@link Branching#NONE}. */
  int riderAfter(int label) {
    return branching == null ? Branching.NONE : branching.after(label);
  }

  /** Returns the cells that are on links. */
  int onLinks() {
    return onLinks;
  }

  /** Takes a bank's cells off their links. */
  void arrive(Bank bank, Inbox inbox) {
    Arrivals block = inbox.block;
    onLinks -= block.count;
    slotsOnLinks -= inbox.slotsOffLinks;
    for (int at = 0; router.late && at < block.count; at++) {
      block.cells[at] = routed(bank, block.cells[at]);
    }
    for (int at = 0; encounters != null && encounters.none && at < block.count; at++) {
      encounters.arrive(flights.link(Cell.label(block.cells[at])), firstSlot);
    }
    if (branching != null) {
      branching.split(bank, block, router, marker);
    }
    if (control != null) {
      control.arrive(bank, block, this);
    }
  }

  /** Gives a cell its output, if it has none yet. */
  private long routed(Bank bank, long numbered) {
    int label = Cell.label(numbered);
    int link = flights.link(label);
    if (link < 0) {
      link =
          router.route(
              wiring.elementOf[bank.firstInput + Cell.input(numbered)],
              label,
              flights.visit(label));
      flights.moveOn(label, flights.since(label), link);
    }
    router.count(link, 1);
    return Cell.towards(numbered, wiring.output[link] - bank.firstOutput);
  }

  @Override
  protected void delivered(long[] departures, int all) {
    for (int at = 0; marker != null && at < all; at++) {
      int label = Cell.labelOfDeparture(departures[at], firstSlot);
      marker.leave(label, slotOf(departures[at], label), false);
    }
    for (int at = 0; branching != null && at < all; at++) {
      branching.leave(Cell.labelOfDeparture(departures[at], firstSlot));
    }
    int count = control == null ? all : control.letGo(departures, all);
    makeRoom(count);
    for (int at = 0; at < count; at++) {
      int label = Cell.labelOfDeparture(departures[at], firstSlot);
      labels[at] = label;
      links[at] = flights.link(label);
      slots[at] = slotOf(departures[at], label);
    }
    for (int at = 0; router.isAdaptive() && at < count; at++) {
      router.count(links[at], -1);
    }
    for (int at = 0; encounters != null && at < count; at++) {
      encounters.leave(slots[at] - flights.since(labels[at]), flights.count());
    }
    cross(count);
  }

  /**
   * Puts the cells that are being moved on their links. This takes several short loops, since in
   * one long loop each cell would wait for the stores of the one before.
   */
  private void cross(int all) {
    int count = router.anyFailed() ? loseOnFailedLinks(all) : all;
    long onTheirWay = 0;
    for (int at = 0; at < count; at++) {
      hops.deliver(links[at], slots[at] - flights.since(labels[at]));
      onTheirWay += endSlot - slots[at];
    }
    onLinks += count;
    slotsOnLinks += onTheirWay;
    for (int at = 0; units.framed() && at < count; at++) {
      hops.bytes[links[at]] += flights.lineBytes(labels[at], units);
    }
    for (int at = 0; exits.listens() && at < count; at++) {
      flights.travel(labels[at], wiring.latency[links[at]]);
    }
    for (int at = 0; flights.visits != null && at < count; at++) {
      for (int copy = labels[at]; copy != Branching.NONE; copy = riderAfter(copy)) {
        flights.leave(copy, wiring.target[links[at]] >= 0);
      }
    }
    for (int at = 0; at < count; at++) {
      int element = wiring.target[links[at]];
      nextLinks[at] =
          element < 0 || router.late
              ? flights.booked(labels[at])
              : router.route(element, labels[at], flights.visit(labels[at]));
    }
    for (int at = 0; at < count; at++) {
      if (wiring.target[links[at]] < 0) {
        exits.channels.add(labels[at], slots[at], wiring.latency[links[at]]);
      } else {
        hand(labels[at], slots[at], links[at], nextLinks[at]);
      }
    }
  }

  /** A departure has the stay modulo the span, and a block is no longer than that. */
  private long slotOf(long departure, int label) {
    return firstSlot
        + ((flights.since(label) + Cell.delayInBlock(departure) - firstSlot) & (Cell.SPAN - 1));
  }

  private int loseOnFailedLinks(int count) {
    int kept = 0;
    for (int at = 0; at < count; at++) {
      if (router.hasFailed(links[at])) {
        lose(labels[at], Math.min(slots[at], endSlot - 1), DropCause.FAILED);
      } else {
        labels[kept] = labels[at];
        slots[kept] = slots[at];
        links[kept++] = links[at];
      }
    }
    return kept;
  }

  /**
   * Puts a cell on its way to the bank that runs its next link, or its next element if that link is
   * -1.
   */
  private void hand(int label, long slot, int link, int next) {
    int output = next < 0 ? wiring.firstOutput[wiring.target[link]] : wiring.output[next];
    Bank bank = banks[wiring.bankOf[output]];
    long due = slot + wiring.latency[link];
    Channel channel =
        (wiring.isUplink(link) ? bank.fromHosts : bank.fromLinks).of(wiring.latency[link]);
    if (channel.count() == 0) {
      busy.set(wiring.bankOf[output]);
    }
    flights.moveOn(label, due, next);
    channel.add(
        Cell.numbered(
            label,
            due,
            wiring.input[link] - bank.firstInput,
            next < 0 ? 0 : output - bank.firstOutput),
        due);
  }

  private void makeRoom(int count) {
    if (labels.length < count) {
      labels = new int[2 * count];
      slots = new long[2 * count];
      links = new int[2 * count];
      nextLinks = new int[2 * count];
    }
  }

  @Override
  public void drop(long numbered, long slot, DropCause cause) {
    if (marker != null) {
      marker.leave(Cell.label(numbered), slot, true);
    }
    if (control != null) {
      control.release(numbered);
    }
    refuse(numbered, slot, cause);
  }

  @Override
  public void mark(long numbered) {
    requireNonNull(marker).mark(Cell.label(numbered));
  }

  /** Drops a cell for which flow control has not counted any space. */
  void refuse(long numbered, long slot, DropCause cause) {
    router.count(flights.link(Cell.label(numbered)), -1);
    if (branching != null) {
      branching.leave(Cell.label(numbered));
    }
    lose(Cell.label(numbered), slot, cause);
  }

  private void lose(int label, long slot, DropCause cause) {
    hops.drop(flights.link(label), slot - flights.since(label));

    if (encounters != null) {
      encounters.none = false;
    }
    for (int copy = label; copy != Branching.NONE; copy = riderAfter(copy)) {
      flights.lose(copy, cause != DropCause.FAILED);
      exits.lose(copy, slot, cause, outside);
    }
  }

  /** See {@link Channel#gather} for {@code mostSkew}. */
  void endBlock(int mostSkew) {
    if (control != null) {
      release(control.endSlot(random, outside));
      outside.holdBehindFabric(control.waitingCount());
    }
    int before = flights.count();
    slotsOnLinks -= exits.deliver(endSlot, mostSkew, outside);
    onLinks -= before - flights.count();
    outside.holdBehindFabric(slotsOnLinks);
  }

  /**
   * Sends on the cells that have got their credit. The elements have run this slot, so a host sends
   * in the next.
   */
  private void release(Arrivals released) {
    makeRoom(released.count);
    for (int at = 0; at < released.count; at++) {
      labels[at] = Cell.label(released.cells[at]);
      links[at] = flights.link(labels[at]);
      boolean ofHost = wiring.isUplink(links[at]);
      slots[at] = ofHost ? endSlot : firstSlot;
      slotsOnLinks += ofHost && !router.hasFailed(links[at]) ? 1 : 0;
      router.count(links[at], ofHost ? 0 : -1);
    }
    cross(released.count);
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
    router.copyFrom(twin.router);
    exits.copyFrom(twin.exits);
    if (marker != null) {
      marker.copyFrom(requireNonNull(twin.marker));
    }
    if (branching != null) {
      branching.copyFrom(requireNonNull(twin.branching));
    }
    busy.clear();
    busy.or(twin.busy);
    onLinks = twin.onLinks;
    if (control != null) {
      control.copyFrom(requireNonNull(twin.control));
    }
  }
}
