package org.cellsim.internal.model.network;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Flights;
import org.cellsim.internal.model.cell.LinkCounters;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/**
 * Tells credits and pause what the cells do. A block then has one slot.
 *
 * <p>A claim is something that a cell holds while it is in an element, and that others can wait
 * for: a buffer with credits, or a lane with pause. The lanes are numbered on after the buffers.
 */
final class FlowControl {
  private final Wiring wiring;
  private final Flights flights;
  private final Bank[] banks;
  private final Router router;
  private final boolean classed;
  private final boolean hostsWait;
  private final @Nullable Credits credits;
  private final @Nullable Waiting waiting;
  private final @Nullable Pause pause;

  /** The waiting cells that have found space in this slot. */
  private final Arrivals released = new Arrivals();

  /** By claim, the last slot in which a cell gave it up. Empty unless a deadlock can form. */
  final long[] lastLeft;

  private final int firstLane;
  private long slot;

  FlowControl(
      SwitchSpec spec, Wiring wiring, Flights flights, Bank[] banks, Gates gates, Router router) {
    this.wiring = wiring;
    this.flights = flights;
    this.banks = banks;
    this.router = router;
    classed = spec.classes() > 0;
    hostsWait = spec.layout().hostsWait();
    credits = spec.layout().credits() && !spec.infinite() ? new Credits(spec, wiring, gates) : null;
    waiting = credits == null ? null : new Waiting(spec, wiring, flights, router, credits, gates);
    pause = spec.pauses() ? new Pause(spec, wiring, gates) : null;
    firstLane = credits == null ? 0 : credits.buffers();
    lastLeft =
        new long[spec.mayDeadlock() ? firstLane + (pause == null ? 0 : pause.laneCount()) : 0];
  }

  void startSlot(long now, LinkCounters links) {
    slot = now;
    if (credits != null) {
      credits.startSlot(now);
    }
    if (pause != null) {
      pause.countPaused(links.paused);
    }
  }

  /** Tells whether a host's cell goes on its link now. Otherwise it waits for a credit. */
  boolean letsEnter(int label) {
    return !hostsWait || waiting == null || waiting.sendsAtOnce(label, slot);
  }

  /**
   * Counts the cells that reach a bank. It drops those that find no headroom, and those from hosts
   * that do not wait if they find no space.
   */
  void arrive(Bank bank, Arrivals block, Transit transit) {
    if (pause != null) {
      pause.watch(bank);
    }
    int kept = 0;
    for (int at = 0; at < block.count; at++) {
      long numbered = block.cells[at];
      int input = bank.firstInput + Cell.input(numbered);
      if (credits != null
          && !hostsWait
          && wiring.isUplink(wiring.feeder[input])
          && !credits.take(credits.buffer(input, flights.link(Cell.label(numbered))))) {
        transit.refuse(numbered, slot, DropCause.OVERFLOW);
      } else if (pause != null && !pause.enter(input, classOf(numbered))) {
        bank.fabric.forgo(numbered);
        transit.drop(numbered, slot, DropCause.OVERFLOW);
      } else {
        block.cells[kept++] = numbered;
      }
    }
    block.reopen(kept);
    block.endSlot();
  }

  int classOf(long numbered) {
    return classed ? Cell.trafficClass(numbered) : 0;
  }

  /**
   * Keeps back the departures that must wait for a credit, moves the others to the front, and
   * returns how many those are.
   */
  int letGo(long[] departures, int count) {
    int going = 0;
    for (int at = 0; at < count; at++) {
      long numbered = Cell.ofDeparture(departures[at], slot);
      int link = flights.link(Cell.label(numbered));
      int next = wiring.input[link];
      if (credits != null && next >= 0 && !router.hasFailed(link)) {
        if (!credits.isByInput(next)) {
          requireNonNull(waiting).cells.add(numbered);
          continue;
        }
        credits.take(next);
      }
      release(numbered);
      departures[going++] = departures[at];
    }
    return going;
  }

  /** Returns the input by which a cell has come to its element. */
  int inputOf(long numbered) {
    return banks[wiring.bankOf[wiring.output[flights.link(Cell.label(numbered))]]].firstInput
        + Cell.input(numbered);
  }

  /** Learns that a cell has left its element, sent or dropped. */
  void release(long numbered) {
    int link = flights.link(Cell.label(numbered));
    int input = inputOf(numbered);
    if (credits != null) {
      credits.giveBack(credits.buffer(input, link), input, slot);
    }
    if (pause != null) {
      pause.leave(input, classOf(numbered));
    }
    if (lastLeft.length > 0) {
      noteLeft(bufferClaim(input, link));
      noteLeft(laneClaim(input, classOf(numbered)));
    }
  }

  private void noteLeft(int claim) {
    if (claim >= 0) {
      lastLeft[claim] = slot;
    }
  }

  /** Returns the buffer that a cell claims between an input and a link, or -1. */
  int bufferClaim(int input, int link) {
    return credits == null || (link < 0 && !credits.isByInput(input))
        ? -1
        : credits.buffer(input, link);
  }

  /** Returns the lane that a cell claims, or -1. */
  int laneClaim(int input, int trafficClass) {
    int lane = pause == null ? -1 : pause.lane(input, trafficClass);
    return lane < 0 ? -1 : firstLane + lane;
  }

  boolean isLane(int claim) {
    return claim >= firstLane;
  }

  /** Tells whether a claim keeps new cells out. */
  boolean isClosed(int claim) {
    return isLane(claim)
        ? requireNonNull(pause).waits(claim - firstLane)
        : requireNonNull(credits).isFull(claim);
  }

  /** Returns the buffer whose credit a link to an element needs next, or -1. */
  int neededBy(int link) {
    return credits == null
        ? -1
        : credits.isByInput(wiring.input[link])
            ? wiring.input[link]
            : requireNonNull(waiting).needed(wiring.output[link]);
  }

  /** Sends the slot's signals, and returns the waiting cells that may now go on. */
  Arrivals endSlot(Rng random, Departures outside) {
    released.clear(slot);
    if (waiting != null) {
      waiting.endSlot(slot, random, released);
    }
    for (int at = 0; at < released.count; at++) {
      if (!wiring.isUplink(flights.link(Cell.label(released.cells[at])))) {
        release(released.cells[at]);
      }
    }
    if (pause != null) {
      outside.paused(pause.endSlot(slot));
    }
    return released;
  }

  /** Returns the cells that wait for a credit at outputs, or else those at hosts. */
  LongStream waiting(boolean atOutputs) {
    return waiting == null
        ? LongStream.empty()
        : Arrays.stream(waiting.cells.cells, 0, waiting.cells.count)
            .filter(numbered -> wiring.isUplink(flights.link(Cell.label(numbered))) != atOutputs);
  }

  int waitingCount() {
    return waiting == null ? 0 : waiting.cells.count;
  }

  boolean isSignalling() {
    return pause != null && pause.isSignalling();
  }

  void copyFrom(FlowControl twin) {
    System.arraycopy(twin.lastLeft, 0, lastLeft, 0, lastLeft.length);
    if (credits != null) {
      credits.copyFrom(requireNonNull(twin.credits));
      requireNonNull(waiting).copyFrom(requireNonNull(twin.waiting));
    }
    if (pause != null) {
      pause.copyFrom(requireNonNull(twin.pause));
    }
  }
}
