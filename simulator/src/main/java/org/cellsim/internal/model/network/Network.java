package org.cellsim.internal.model.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Choice;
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
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;

/**
 * Elements and the channels between them, which together act as one switch between their hosts.
 *
 * <p>In a block, each bank that has work runs all of the block's slots in turn. That is right as
 * long as nothing that a bank does can reach an earlier one within the block: see {@link
 * #lookahead}.
 */
public final class Network implements Switch {
  private final SwitchSpec spec;
  private final Wiring wiring;
  private final Flights flights;
  private final Bank[] banks;
  private final Transit transit;
  private final Inbox inbox;
  private final boolean rests;
  private final int longestBlock;

  /** The cells that each further group of hosts sends in the next block. */
  private final List<Arrivals> crossTraffic = new ArrayList<>();

  /** Takes the setup of the whole, its hosts, and what builds an element. */
  public Network(
      ComponentSetup setup, List<Hosts> hosts, Function<ComponentSetup, Switch> factory) {
    spec = setup.fabric();
    SwitchSpec element = spec.element();
    boolean controlled = FlowControl.isNeeded(spec);
    boolean joined = !element.shared() && !element.queuesByFlow() && !element.hasPaths();
    wiring =
        new Wiring(
            spec.layout().topology(),
            joined,
            !controlled && element.queues(SwitchTraits.Queues.AT_OUTPUTS));
    flights = new Flights(spec, hosts.stream().map(group -> group.tags).toList(), wiring.stage);
    banks = wiring.banks.stream().map(span -> bank(span, setup, factory)).toArray(Bank[]::new);
    transit = new Transit(setup, wiring, hosts, flights, banks);
    rests = Arrays.stream(banks).allMatch(bank -> bank.fabric.restsWhenEmpty());
    // A crossbar's inputs do not compete for space, so their order does not matter.
    inbox = new Inbox(!element.losesAtInputs(), wiring.latencySpread, spec.units().framed());
    int inputBits = Arrays.stream(banks).mapToInt(bank -> bank.inputBits).max().orElseThrow();
    longestBlock =
        controlled || spec.units().framed()
            ? 1
            : Math.min(wiring.leastDelayBack, Inbox.MOST_PLACES >> inputBits);
  }

  private Bank bank(
      Wiring.Span span, ComponentSetup whole, Function<ComponentSetup, Switch> factory) {
    Choice keys = keysOf(span.first(), whole.choice());
    SwitchSpec joined =
        spec.element(
            wiring.firstInput[span.end()] - wiring.firstInput[span.first()],
            wiring.firstOutput[span.end()] - wiring.firstOutput[span.first()],
            keys);
    Tags tags = new Tags(null, whole.tags().classed(), flights);
    return new Bank(
        wiring,
        span,
        new ComponentSetup(keys, joined, whole.random().split(), tags),
        whole.random().split(),
        factory);
  }

  /** A policy's hot output is a host, so each element takes the output that leads there. */
  private Choice keysOf(int element, Choice keys) {
    int hot = spec.layout().element().admission().singledOut();
    if (hot < 0) {
      return keys;
    }
    int link = Routing.of(spec.layout()).link(element, hot, hot % wiring.topology.paths());
    return keys.with(
        "policy",
        keys.choice("policy").with("hotOutput", wiring.output[link] - wiring.firstOutput[element]));
  }

  /**
   * Returns the most slots that the next block may have. Credits and pauses act from one slot to
   * the next, lines that are timed in bytes hand on several cells in one, and encounters are
   * watched in the order of the slots.
   */
  public int lookahead() {
    return transit.encounters != null && transit.encounters.none ? 1 : longestBlock;
  }

  /**
   * Takes the cells of the next group of hosts but the first, for the block that is about to run.
   */
  public void addCrossTraffic(Arrivals block) {
    crossTraffic.add(block);
  }

  @Override
  public void run(Arrivals block, Departures departures) {
    transit.startBlock(block.firstSlot(), block.slots(), departures);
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
      inbox.collect(bank, block.firstSlot(), block.slots());
      transit.arrive(bank, inbox);
      bank.fabric.run(inbox.block, transit);
      transit.passOn();
      if (bank.isEmpty()) {
        transit.busy.clear(at);
      }
    }
    transit.endBlock();
  }

  @Override
  public void setOpen(int destination, int classes) {
    transit.gates.set(wiring.output[wiring.exits[destination]], Gates.STOPPED, classes == 0);
    if (transit.encounters != null && classes == 0) {
      transit.encounters.none = false;
    }
  }

  @Override
  public int held() {
    return flights.count();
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
    LongConsumer byLabel = numbered -> action.accept(Cell.label(numbered));
    transit.busy.stream().forEach(at -> banks[at].fabric.forEachHeld(byLabel));
    if (transit.control != null) {
      transit.control.waiting().forEach(byLabel);
    }
  }

  /** Goes through the measured cells, as they came in. */
  @Override
  public void forEachHeld(LongConsumer action) {
    IntConsumer measured =
        label -> {
          if (flights.group(label) == 0) {
            action.accept(flights.cell(label));
          }
        };
    forEachInElements(measured);
    transit.busy.stream()
        .forEach(
            at -> banks[at].fromLinks.forEach(numbered -> measured.accept(Cell.label(numbered))));
  }

  /** Returns the switch that runs an element's first output. */
  public Switch element(int element) {
    return banks[wiring.bankOf[wiring.firstOutput[element]]].fabric;
  }

  public Flights flights() {
    return flights;
  }

  @Override
  public void countHops(PortCounters hops, long now, int sign) {
    if (hops.delivered.length > 0) {
      forEachInElements(
          label -> hops.hold(wiring.output[flights.link(label)], now - flights.since(label), sign));
    }
  }

  @Override
  public boolean restsWhenEmpty() {
    return rests;
  }

  @Override
  public boolean isIdle() {
    return held() == 0 && (transit.control == null || !transit.control.isSignalling());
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
    inbox.copyFrom(from.inbox);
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
