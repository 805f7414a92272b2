package org.cellsim.internal.model.network;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Flights;
import org.cellsim.internal.model.cell.Visits;

/**
 * Tells elements that the rest of a packet will never come, so that they give up the space that
 * they have reserved for it. The news follows the packet's last cell over the link, one slot later.
 * A block then has one slot.
 */
final class Truncations implements Visits.Truncation {
  private final Wiring wiring;
  private final Flights flights;
  private final Visits visits;
  private final Bank[] banks;

  /** Each item is a visit, and below it the cells that are missing. */
  private final Channels news;

  private long slot;

  Truncations(Wiring wiring, Flights flights, Bank[] banks) {
    this.wiring = wiring;
    this.flights = flights;
    this.banks = banks;
    visits = requireNonNull(flights.visits);
    news = new Channels(Arrays.stream(wiring.latency).map(latency -> latency + 1));
  }

  @Override
  public void cut(int visit, int cells) {
    news.add(
        (long) visit << Integer.SIZE | cells, slot, wiring.latency[visits.linkBefore(visit)] + 1);
  }

  /** Delivers the news that is due, and marks the banks that have had some. */
  void startSlot(long now, BitSet told) {
    slot = now;
    if (news.mayBeDue(now + 1, 0)) {
      // What they hear can make more news, so it is taken off the channels first.
      List<Long> due = new ArrayList<>();
      news.take(now + 1, due::add);
      due.forEach(item -> told.set(tell((int) (item >>> Integer.SIZE), item.intValue())));
    }
  }

  private int tell(int visit, int cells) {
    int output = wiring.output[visits.link(visit)];
    Bank bank = banks[wiring.bankOf[output]];
    int label = flights.standIn(visit);
    long cell =
        Cell.numbered(
            label,
            slot,
            wiring.input[visits.linkBefore(visit)] - bank.firstInput,
            output - bank.firstOutput);
    visits.damage(visit);
    for (int left = cells; left > 0; left--) {
      bank.fabric.forgo(cell);
    }
    flights.end(label);
    visits.settle(visit, cells);
    return wiring.bankOf[output];
  }

  boolean isSignalling() {
    return news.count() > 0;
  }

  void copyFrom(Truncations twin) {
    news.copyFrom(twin.news);
  }
}
