package org.cellsim.internal.model.network;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Flights;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Topology;
import org.jspecify.annotations.Nullable;

/**
 * Tells credits and pause what the cells do, and passes their signals on. A block then has one
 * slot.
 */
final class FlowControl {
  private final Wiring wiring;
  private final Routing routing;
  private final Flights flights;
  private final List<Hosts> hosts;
  private final Bank[] banks;
  private final Gates gates;
  private final @Nullable Credits credits;
  private final @Nullable Pause pause;
  private final LongPredicate sendWaiting = this::sendWaiting;

  /**
   * By input that a host feeds: the host's group times {@link Cell#MOST_PORTS}, plus its number.
   */
  private final int[] hostAt;

  /** The departures of the waiting cells that have found space in this slot. */
  private final Arrivals released = new Arrivals();

  private long slot;

  FlowControl(
      SwitchSpec spec,
      Wiring wiring,
      List<Hosts> hosts,
      Flights flights,
      Bank[] banks,
      Gates gates) {
    this.wiring = wiring;
    this.hosts = hosts;
    this.flights = flights;
    this.banks = banks;
    this.gates = gates;
    routing = Routing.of(spec.layout());
    credits =
        spec.layout().credits() && !spec.infinite()
            ? new Credits(wiring, gates, spec.element())
            : null;
    pause = spec.pauses() ? new Pause(spec, wiring, this::hear) : null;
    hostAt = new int[wiring.feeder.length];
    for (int group = 0; group < hosts.size(); group++) {
      Topology.Hosts attached = wiring.topology.hosts().get(group);
      for (int at = 0; at < attached.entries().size(); at++) {
        hostAt[wiring.inputOf(attached.entries().get(at))] =
            group * Cell.MOST_PORTS + attached.firstInput() + at;
      }
    }
  }

  static boolean isNeeded(SwitchSpec spec) {
    return spec.pauses() || (spec.layout().credits() && !spec.infinite());
  }

  private void hear(int input, int classes, boolean wait) {
    if (wiring.feeder[input] >= 0) {
      gates.pause(wiring.output[wiring.feeder[input]], classes, wait);
    } else {
      requireNonNull(hosts.get(hostAt[input] / Cell.MOST_PORTS).senders)
          .hear(hostAt[input] % Cell.MOST_PORTS, classes, wait);
    }
  }

  void startSlot(long now) {
    slot = now;
    if (credits != null) {
      credits.startSlot(now);
    }
  }

  /** Tells whether a host's cell finds space between an input and a link. */
  boolean admits(int input, int link) {
    return credits == null || credits.take(input, wiring.output[link]);
  }

  /** Counts the cells that reach a bank, and drops those that find no headroom. */
  void arrive(Bank bank, Arrivals block, Departures departures) {
    if (pause == null) {
      return;
    }
    pause.watch(bank);
    int kept = 0;
    for (int at = 0; at < block.count; at++) {
      long numbered = block.cells[at];
      if (pause.enter(bank.firstInput + Cell.input(numbered), numbered)) {
        block.cells[kept++] = numbered;
      } else {
        bank.fabric.forgo(numbered);
        departures.drop(numbered, slot, DropCause.OVERFLOW);
      }
    }
    block.reopen(kept);
    block.endSlot();
  }

  /**
   * Keeps back the departures that must wait for a credit, moves the others to the front, and
   * returns how many those are.
   */
  int letGo(long[] departures, int count) {
    int going = 0;
    for (int at = 0; at < count; at++) {
      long numbered = Cell.ofDeparture(departures[at], slot);
      int next = wiring.input[flights.link(Cell.label(numbered))];
      if (credits != null && next >= 0) {
        if (!credits.byInput) {
          credits.waiting.add(numbered);
          continue;
        }
        credits.take(next, 0);
      }
      release(numbered);
      departures[going++] = departures[at];
    }
    return going;
  }

  /** Learns that a cell has left its element, sent or dropped. */
  void release(long numbered) {
    int output = wiring.output[flights.link(Cell.label(numbered))];
    int input = banks[wiring.bankOf[output]].firstInput + Cell.input(numbered);
    if (credits != null) {
      credits.giveBack(input, output, slot);
    }
    if (pause != null) {
      pause.leave(input, numbered);
    }
  }

  private boolean sendWaiting(long numbered) {
    int label = Cell.label(numbered);
    int link = flights.link(label);
    if (!admits(
        wiring.input[link],
        routing.link(wiring.target[link], flights.destination(label), flights.path(label)))) {
      return false;
    }
    release(numbered);
    released.add(Cell.departure(numbered, slot));
    return true;
  }

  /**
   * Sends the slot's signals, and returns the departures of the waiting cells that may now go on.
   */
  Arrivals endSlot(Rng random, Departures outside) {
    released.clear(slot);
    if (credits != null) {
      credits.endSlot(flights, random, sendWaiting);
    }
    if (pause != null) {
      outside.paused(pause.endSlot(slot));
    }
    return released;
  }

  /** Returns the cells that wait for a credit at outputs. */
  LongStream waiting() {
    return credits == null
        ? LongStream.empty()
        : Arrays.stream(credits.waiting.cells, 0, credits.waiting.count);
  }

  int waitingCount() {
    return credits == null ? 0 : credits.waiting.count;
  }

  boolean isSignalling() {
    return pause != null && pause.isSignalling();
  }

  void copyFrom(FlowControl twin) {
    if (credits != null) {
      credits.copyFrom(requireNonNull(twin.credits));
    }
    if (pause != null) {
      pause.copyFrom(requireNonNull(twin.pause));
    }
  }
}
