package org.cellsim.internal.model.network;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Flights;
import org.cellsim.internal.model.cell.Packets;
import org.cellsim.internal.model.flows.FlowHosts;
import org.cellsim.internal.model.switches.parts.Overtaking;
import org.jspecify.annotations.Nullable;

/** The links that lead to the hosts. They hand the cells over once these have come. */
final class Exits {
  final Channels channels;

  private final Flights flights;
  private final Hosts[] hosts;
  private final boolean listens;
  private final @Nullable Marker marker;
  private final @Nullable FlowHosts flows;

  /** Null unless cells can overtake. */
  private final @Nullable Overtaking overtaking;

  Exits(
      ComponentSetup setup,
      Wiring wiring,
      List<Hosts> hosts,
      Flights flights,
      @Nullable Marker marker) {
    this.marker = marker;
    flows = hosts.get(0).flows;
    this.flights = flights;
    this.hosts = hosts.toArray(Hosts[]::new);
    listens = hosts.get(0).listens();
    channels =
        new Channels(
            IntStream.range(0, wiring.target.length)
                .filter(link -> wiring.target[link] < 0)
                .map(link -> wiring.latency[link]));
    overtaking =
        setup.fabric().reorders()
                || (setup.tags().families() != null && setup.fabric().reordersMulticast())
            ? new Overtaking(setup)
            : null;
  }

  /** Tells whether any source hears of its deliveries. */
  boolean listens() {
    return listens;
  }

  /** Learns of the cells that a group of hosts sends. */
  void expect(int group, Arrivals block) {
    if (overtaking != null && group == 0) {
      overtaking.enter(block);
    }
  }

  /**
   * Delivers the cells that come before {@code end}. Returns the slots from each one's delivery to
   * that end, added up.
   */
  long deliver(long end, int mostSkew, Departures outside) {
    long off = 0;
    for (Channel lane : channels.lanes) {
      int to = lane.gather(end, mostSkew);
      // This is a loop of its own, so that the look-ups of the flows overlap.
      for (int at = lane.head; overtaking != null && at < to; at++) {
        if (flights.group((int) lane.items[at]) == 0) {
          overtaking.watch(flights.cell((int) lane.items[at]), lane.dues[at], outside);
        }
      }
      for (int at = lane.head; at < to; at++) {
        deliver((int) lane.items[at], lane.dues[at], outside);
        off += end - lane.dues[at];
      }
      lane.removeUpTo(to);
    }
    return off;
  }

  private void deliver(int label, long slot, Departures outside) {
    boolean marked = marker != null && marker.isMarked(label);
    if (marked && flights.group(label) == 0) {
      outside.marked(flights.cell(label));
    }
    if (flows != null) {
      flows.settle(flights.cell(label), slot, false, marked);
    }
    if (listens) {
      hosts[flights.group(label)].delivered(flights.cell(label), slot, flights.travel(label, 0));
    }
    if (flights.group(label) > 0) {
      forget(label);
    } else {
      outside.deliver(flights.end(label), slot);
    }
  }

  /** Lets go of a cell that is lost. */
  void lose(int label, long slot, DropCause cause, Departures outside) {
    if (flights.group(label) > 0) {
      forget(label);
      return;
    }
    if (overtaking != null) {
      overtaking.lose(flights.cell(label));
    }
    if (flows != null) {
      flows.settle(flights.cell(label), slot, true, false);
    }
    outside.drop(flights.end(label), slot, cause);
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

  void copyFrom(Exits twin) {
    channels.copyFrom(twin.channels);
    if (overtaking != null) {
      overtaking.copyFrom(requireNonNull(twin.overtaking));
    }
  }
}
