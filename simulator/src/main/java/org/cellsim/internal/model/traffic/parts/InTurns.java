package org.cellsim.internal.model.traffic.parts;

import java.util.function.IntToDoubleFunction;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.cell.TurnClock;
import org.cellsim.internal.spec.Turns;
import org.jspecify.annotations.Nullable;

/**
 * Runs a generator on a slow line. It is asked only in the line's turns, and takes their numbers
 * for slots.
 */
public final class InTurns implements Generator {
  private final Generator source;
  private final Turns turns;
  private final TurnClock clock;

  /** Whether its cells have the number of their turn in place of their slot. Tickets never do. */
  private final boolean plain;

  private final boolean classed;

  public InTurns(Generator source, Turns turns, Tags tags) {
    this.source = source;
    this.turns = turns;
    clock = new TurnClock(turns);
    plain = !source.givesTickets();
    classed = tags.classed() && source.marksClasses();
  }

  @Override
  public void emit(long slot, Arrivals out) {
    if (clock.turnIn(slot) == 1) {
      int from = out.count;
      source.emit(clock.turn(), out);
      if (plain) {
        postpone(out.cells, from, out.count, slot - clock.turn());
      }
    }
  }

  private void postpone(long[] cells, int from, int to, long slots) {
    for (int at = from; at < to; at++) {
      long later = Cell.later(cells[at], slots);
      cells[at] = classed ? Cell.classed(later, Cell.trafficClass(cells[at])) : later;
    }
  }

  @Override
  public long silentUntil(long slot) {
    return turns.slotOf(source.silentUntil(turns.before(slot)));
  }

  @Override
  public boolean fairlyOrdered() {
    return source.fairlyOrdered();
  }

  @Override
  public void copyFrom(Generator twin) {
    source.copyFrom(((InTurns) twin).source);
  }

  @Override
  public @Nullable PacketsUnderWay senders() {
    return source.senders();
  }

  @Override
  public boolean marksClasses() {
    return source.marksClasses();
  }

  @Override
  public void acknowledge(long cell) {
    source.acknowledge(cell);
  }

  @Override
  public void rephase(long slot, IntToDoubleFunction phases) {
    source.rephase(turns.before(slot), phases);
  }

  @Override
  public Generator origin() {
    return source.origin();
  }

  @Override
  public void close() {
    source.close();
  }
}
