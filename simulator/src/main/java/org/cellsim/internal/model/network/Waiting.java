package org.cellsim.internal.model.network;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Flights;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Visits;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * The cells that wait for a credit. One that waits at an output keeps its old space. It holds up
 * its output or its host, and gets a credit before any cell that has waited less.
 */
final class Waiting {
  /** The longest there first. The first {@link #blocking} have closed their gates. */
  final Arrivals cells = new Arrivals();

  private final Wiring wiring;
  private final Flights flights;
  private final Router router;
  private final Credits credits;
  private final Gates gates;
  private final PortRates hostRates;
  private int blocking;

  // By output or host: the cells that have closed its gate, the buffer that the first of them
  // needs, and the last slot in which it has sent or tried to.
  private final int[] blocked;
  private final int[] needed;
  private final long[] lastTry;

  /** By buffer, the last slot in which a cell had to stay for want of it. */
  private final long[] lastWanted;

  Waiting(
      SwitchSpec spec,
      Wiring wiring,
      Flights flights,
      Router router,
      Credits credits,
      Gates gates) {
    this.wiring = wiring;
    this.flights = flights;
    this.router = router;
    this.credits = credits;
    this.gates = gates;
    hostRates = spec.rates();
    blocked = new int[wiring.senders()];
    needed = new int[blocked.length];
    lastTry = new long[blocked.length];
    lastWanted = new long[credits.buffers()];
    Arrays.fill(lastTry, -1);
    Arrays.fill(lastWanted, -2);
  }

  /** Tells whether a host's new cell can be sent in its own slot. Otherwise it waits. */
  boolean sendsAtOnce(int label, long slot) {
    int host = wiring.output[flights.link(label)];
    if (blocked[host] == 0 && lastTry[host] < slot && book(label, slot - 1)) {
      return true;
    }
    cells.add(Cell.numbered(label, 0, 0, 0));
    return false;
  }

  /**
   * Takes a cell's place in the next element, unless there is none or another cell has wanted it
   * since some slot. A failed link needs none.
   */
  private boolean book(int label, long wantedSince) {
    int link = flights.link(label);
    if (router.hasFailed(link)) {
      return true;
    }
    Visits visits = flights.visits;
    int next =
        credits.isByInput(wiring.input[link])
            ? -1
            : router.route(
                wiring.target[link],
                label,
                visits == null ? Visits.NONE : visits.next(flights.visit(label)));
    int buffer = credits.buffer(wiring.input[link], next);
    needed[wiring.output[link]] = buffer;
    if (lastWanted[buffer] >= wantedSince || !credits.take(buffer)) {
      return false;
    }
    flights.book(label, next);
    return true;
  }

  /**
   * Moves the cells that get a credit to {@code released}, and closes the gates of those that must
   * stay.
   */
  void endSlot(long slot, Rng random, Arrivals released) {
    cells.shuffleFrom(blocking, random);
    int kept = 0;
    for (int at = 0; at < cells.count; at++) {
      long numbered = cells.cells[at];
      int sender = wiring.output[flights.link(Cell.label(numbered))];
      boolean gone = tries(sender, slot) && goes(Cell.label(numbered), sender, slot);
      if (gone == (at < blocking)) {
        blocked[sender] += gone ? -1 : 1;
        gates.set(sender, Gates.NO_CREDIT, blocked[sender] > 0);
      }
      if (gone) {
        released.add(numbered);
      } else {
        cells.cells[kept++] = numbered;
      }
    }
    cells.count = kept;
    blocking = kept;
  }

  /** A host sends in the next slot, if that is its turn, and only its first cell. */
  private boolean tries(int sender, long slot) {
    int host = sender - wiring.bankOf.length;
    if (host < 0) {
      return true;
    }
    boolean first = lastTry[sender] <= slot && hostRates.input(host).has(slot + 1);
    lastTry[sender] = slot + 1;
    return first;
  }

  private boolean goes(int label, int sender, long slot) {
    boolean booked = book(label, Long.MAX_VALUE);
    if (!booked) {
      lastWanted[needed[sender]] = slot;
    }
    return booked;
  }

  /** Returns the buffer that holds up an output, or -1. */
  int needed(int output) {
    return blocked[output] > 0 ? needed[output] : -1;
  }

  void copyFrom(Waiting twin) {
    cells.count = 0;
    Arrays.stream(twin.cells.cells, 0, twin.cells.count).forEach(cells::add);
    blocking = twin.blocking;
    System.arraycopy(twin.blocked, 0, blocked, 0, blocked.length);
    System.arraycopy(twin.needed, 0, needed, 0, needed.length);
    System.arraycopy(twin.lastTry, 0, lastTry, 0, lastTry.length);
    System.arraycopy(twin.lastWanted, 0, lastWanted, 0, lastWanted.length);
  }
}
