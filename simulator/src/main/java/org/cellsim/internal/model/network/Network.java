package org.cellsim.internal.model.network;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ChanceEffect;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.Flights;
import org.cellsim.internal.model.cell.PortCounters;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.SameSlotArrivals;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.Deadlock;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.Topology;
import org.jspecify.annotations.Nullable;

/**
 * Elements and the channels between them, which together act as one switch between their hosts.
 *
 * <p>In a block, each bank that has work runs all of the block's slots in turn. That is right as
 * long as nothing that a bank does can reach an earlier one within the block: see {@link
 * #lookahead}.
 */
public final class Network implements Switch {
  /** Takes a cell that has come to an element by some input, or is on its way there. */
  public interface Visitor {
    void accept(int label, int input, int trafficClass, boolean arrived);
  }

  private final SwitchSpec spec;
  private final Wiring wiring;
  private final Flights flights;
  private final Bank[] banks;
  private final Transit transit;
  private final @Nullable Branching branching;
  private final Inbox inbox;
  private final boolean rests;
  private final int longestBlock;

  /** Null unless an element can await cells that never come. */
  private final @Nullable Truncations truncations;

  /** The cells that each further group of hosts sends in the next block. */
  private final List<Arrivals> crossTraffic = new ArrayList<>();

  /**
   * The most slots by which a cell in a channel can be due before one that was added earlier. A
   * bank hands over the cells of a block in no order, so this is one less than the longest block so
   * far.
   */
  private int mostSkew;

  private final long patience;
  private long nextSearch;
  private @Nullable Deadlock deadlock;

  /** Takes the setup of the whole, its hosts, and what builds an element. */
  public Network(
      ComponentSetup setup, List<Hosts> hosts, Function<ComponentSetup, Switch> factory) {
    spec = setup.fabric();
    NetworkSpec layout = spec.layout();
    wiring =
        new Wiring(
            spec,
            !spec.hasFlowControl()
                && setup.tags().families() == null
                && layout.isLayered()
                && !layout.routesChange()
                && spec.kinds().stream()
                    .allMatch(kind -> kind.queues(SwitchTraits.Queues.AT_OUTPUTS)));
    flights = new Flights(spec, hosts.stream().map(group -> group.tags).toList());
    branching = setup.tags().families() == null ? null : new Branching(flights, wiring);
    Tags inElements =
        new Tags(
            null, setup.tags().classed(), flights, branching == null ? null : branching.inElements);
    banks =
        wiring.banks.stream()
            .map(span -> Bank.of(wiring, span, setup, inElements, factory))
            .toArray(Bank[]::new);
    transit = new Transit(setup, wiring, hosts, flights, banks, branching);
    truncations = spec.packetRules().truncates() ? new Truncations(wiring, flights, banks) : null;
    if (truncations != null) {
      requireNonNull(flights.visits).tell(truncations);
    }
    // A policy that measures over time must see the slots in which only other elements have work.
    rests =
        Arrays.stream(banks).allMatch(bank -> bank.fabric.restsWhenEmpty())
            && (spec.isLone()
                || spec.kinds().stream().allMatch(kind -> kind.traits().admission().memory() == 0));
    // A crossbar's inputs do not compete for space, so their order matters only if it decides their
    // routes.
    inbox =
        new Inbox(
            transit.router.isAdaptive()
                || !spec.kinds().stream().allMatch(SwitchSpec::losesAtInputs),
            spec.units().framed());
    int inputBits = Arrays.stream(banks).mapToInt(bank -> bank.inputBits).max().orElseThrow();
    boolean slotBySlot =
        spec.hasFlowControl()
            || spec.units().framed()
            || truncations != null
            || transit.router.isAdaptive()
            || ((spec.reorders() || branching != null) && wiring.topology.isMultiHomed());
    longestBlock = slotBySlot ? 1 : Math.min(wiring.leastDelayBack, Inbox.MOST_PLACES >> inputBits);
    patience = patience(spec);
    nextSearch = spec.mayDeadlock() ? patience : Long.MAX_VALUE;
  }

  /**
   * Returns for how long nothing must have moved in some buffers before they count as deadlocked.
   */
  public static long patience(SwitchSpec spec) {
    return 2 * spec.signalDelay()
        + (long) ((32 + 2 * spec.arrangement().mostPorts()) * spec.rates().longestTurn());
  }

  /**
   * Returns the most slots that the block from {@code slot} on may have. It has one slot where
   * something acts from one slot to the next, as credits and adaptive routing do, where a link can
   * hand on several cells in a slot, and where the order of all deliveries or encounters is
   * watched.
   */
  public int lookahead(long slot) {
    return transit.encounters != null && transit.encounters.none
        ? 1
        : (int) Math.min(longestBlock, transit.router.slotsOfRoutes(slot));
  }

  /**
   * Takes the cells of the next group of hosts but the first, for the block that is about to run.
   */
  public void addCrossTraffic(Arrivals block) {
    crossTraffic.add(block);
  }

  @Override
  public void run(Arrivals block, Departures departures) {
    long end = block.firstSlot() + block.slots();
    mostSkew = Math.max(mostSkew, block.slots() - 1);
    transit.startBlock(block.firstSlot(), block.slots(), departures);
    if (truncations != null) {
      truncations.startSlot(block.firstSlot(), transit.busy);
    }
    transit.enter(0, block);
    for (int at = 0; at < crossTraffic.size(); at++) {
      transit.enter(1 + at, crossTraffic.get(at));
    }
    crossTraffic.clear();
    if (!rests) {
      transit.busy.set(0, banks.length);
    }
    for (int at = transit.busy.nextSetBit(0); at >= 0; at = transit.busy.nextSetBit(at + 1)) {
      Bank bank = banks[at];
      // News of a packet can free space in an empty element, and so end a pause.
      if (!rests || truncations != null || !bank.isIdleUntil(end, mostSkew)) {
        inbox.collect(bank, block.firstSlot(), block.slots(), mostSkew);
        transit.arrive(bank, inbox);
        if (transit.marker != null) {
          transit.marker.begin(at, inbox.block);
        }
        bank.fabric.run(inbox.block, transit);
        transit.passOn();
        if (transit.marker != null) {
          transit.marker.end();
        }
      }
      if (bank.isEmpty()) {
        transit.busy.clear(at);
      }
    }
    transit.endBlock(mostSkew);
    if (end >= nextSearch) {
      deadlock =
          new DeadlockSearch(wiring, requireNonNull(transit.control), banks)
              .find(this, end - patience)
              .orElse(null);
      nextSearch = deadlock == null ? end + patience : Long.MAX_VALUE;
    }
  }

  /** Returns the first deadlock that it has found. */
  public Optional<Deadlock> deadlock() {
    return Optional.ofNullable(deadlock);
  }

  /** Lets some links fail, and others work again, just before a slot. */
  public void changeLinks(List<Integer> fail, List<Integer> repair, long slot) {
    transit.router.change(fail, repair, slot);
  }

  @Override
  public void setOpen(int destination, int classes) {
    List<Topology.Link> links = wiring.topology.links();
    for (int link = 0; link < links.size(); link++) {
      if (links.get(link).to().equals(Topology.Port.host(destination))) {
        transit.gates.set(wiring.output[link], Gates.STOPPED, classes == 0);
      }
    }
    if (transit.encounters != null && classes == 0) {
      transit.encounters.none = false;
    }
  }

  @Override
  public int held() {
    return branching == null
        ? flights.count()
        : transit.onLinks() + transit.busy.stream().map(at -> banks[at].fabric.held()).sum();
  }

  /** Returns the cells in each element; for a single switch, those at each of its ports. */
  @Override
  public int[] queueLengths() {
    if (spec.isLone()) {
      return banks[0].fabric.queueLengths();
    }
    int[] held = new int[wiring.topology.elements().size()];
    forEachInElements(label -> held[wiring.source(flights.link(label))]++);
    return held;
  }

  @Override
  public int[] lengthsBehindFabric() {
    return spec.isLone() ? banks[0].fabric.lengthsBehindFabric() : new int[0];
  }

  private void forEachInElements(IntConsumer action) {
    forEachCell(
        (label, input, trafficClass, arrived) -> {
          if (arrived) {
            action.accept(label);
          }
        });
  }

  /** Goes through the cells that are in an element, or on their way to one. */
  public void forEachCell(Visitor visitor) {
    for (int at = transit.busy.nextSetBit(0); at >= 0; at = transit.busy.nextSetBit(at + 1)) {
      Bank bank = banks[at];
      LongConsumer coming =
          numbered -> visit(visitor, numbered, bank.firstInput + Cell.input(numbered), false);
      bank.fabric.forEachHeld(
          numbered -> visit(visitor, numbered, bank.firstInput + Cell.input(numbered), true));
      bank.fromLinks.forEach(coming);
      bank.fromHosts.forEach(coming);
    }
    FlowControl control = transit.control;
    if (control != null && control.waitingCount() > 0) {
      control
          .waiting(true)
          .forEach(numbered -> visit(visitor, numbered, control.inputOf(numbered), true));
    }
  }

  private void visit(Visitor visitor, long numbered, int input, boolean arrived) {
    visitor.accept(
        Cell.label(numbered), input, spec.classes() > 0 ? Cell.trafficClass(numbered) : 0, arrived);
  }

  /**
   * Returns the link that a cell is likely to take after some other, or -1 if that leads to a host.
   */
  public int linkAfter(int link, int label) {
    return wiring.target[link] < 0 ? -1 : transit.router.guess(wiring.target[link], label);
  }

  /** Returns the {@link Switch#pressure} of the output that a link leaves. */
  public double pressureAt(int link) {
    Bank bank = banks[wiring.bankOf[wiring.output[link]]];
    return bank.fabric.pressure(wiring.output[link] - bank.firstOutput);
  }

  /** Goes through the measured cells, as they came in. */
  @Override
  public void forEachHeld(LongConsumer action) {
    IntConsumer measured =
        label -> {
          for (int copy = label;
              flights.group(label) == 0 && copy != Branching.NONE;
              copy = transit.riderAfter(copy)) {
            action.accept(flights.cell(copy));
          }
        };
    forEachCell((label, input, trafficClass, arrived) -> measured.accept(label));
    transit.exits.channels.forEach(label -> measured.accept((int) label));
    if (transit.control != null) {
      transit.control.waiting(false).forEach(numbered -> measured.accept(Cell.label(numbered)));
    }
  }

  /** Returns the switch that runs an element's first output. */
  public Switch element(int element) {
    return banks[wiring.bankAt(element)].fabric;
  }

  public Flights flights() {
    return flights;
  }

  @Override
  public void countHops(PortCounters hops, long now, int sign) {
    if (hops.delivered.length > 0) {
      forEachInElements(label -> hops.hold(flights.link(label), now - flights.since(label), sign));
    }
  }

  @Override
  public boolean restsWhenEmpty() {
    return rests;
  }

  @Override
  public boolean isIdle() {
    return flights.count() == 0
        && (transit.control == null || !transit.control.isSignalling())
        && (truncations == null || !truncations.isSignalling());
  }

  /** Before slot 0: follows whether any cells meet. */
  public void watchChance() {
    transit.encounters = new Encounters(spec, wiring);
  }

  /** Returns what chance can have decided in the cells so far, which is little if none have met. */
  public ChanceEffect chanceSoFar() {
    return transit.encounters == null ? ChanceEffect.ANY : transit.encounters.chance();
  }

  /** Cells that have not met yet may meet later, so only a single switch can rule chance out. */
  @Override
  public ChanceEffect chance(SameSlotArrivals arrivals, boolean drew) {
    return spec.isLone() ? banks[0].fabric.chance(arrivals, drew) : ChanceEffect.ANY;
  }

  @Override
  public void copyFrom(Switch twin) {
    Network from = (Network) twin;
    for (int at = 0; at < banks.length; at++) {
      banks[at].copyFrom(from.banks[at]);
    }
    transit.copyFrom(from.transit);
    if (truncations != null) {
      truncations.copyFrom(requireNonNull(from.truncations));
    }
    mostSkew = from.mostSkew;
    nextSearch = from.nextSearch;
    deadlock = from.deadlock;
  }

  /** Returns all its random streams. The first is the one that its first element draws from. */
  public List<Rng> streams() {
    return Stream.concat(
            Arrays.stream(banks).flatMap(bank -> Stream.of(bank.arbitration, bank.order)),
            Stream.of(transit.random))
        .toList();
  }

  @Override
  public long fastSlots() {
    return Arrays.stream(banks).mapToLong(bank -> bank.fabric.fastSlots()).sum();
  }
}
