package org.cellsim.internal.spec;

import org.jspecify.annotations.Nullable;

/**
 * How a group of sources stands to the line that it sends on. Its generator counts that line's
 * turns as slots; all else reads the group's traits, which are in cells and in slots of the link.
 *
 * @param traits those that its generator has. Where lines are timed in bytes, they count line time
 *     as if it were cells.
 * @param sizes those of its packets, where lines are timed in bytes; null also for a trace
 * @param fill where they are not, the share of its cells' bytes that are the packets' own
 */
public record SourceLine(
    Turns turns, SourceTraits traits, @Nullable PacketSizes sizes, double fill) {
  /** Returns the turns for which one of its cells holds a line, on average. */
  public double weight() {
    return sizes == null ? 1 : sizes.meanTurns() / sizes.cells().mean();
  }

  /** Returns the cells a slot while the line is busy. */
  public double peak() {
    return turns.share() / weight();
  }

  /** Returns the traits in cells and slots. */
  public SourceTraits inSlots() {
    if (turns.isFull() && sizes == null) {
      return traits;
    }
    SourceTraits.Trains trains = traits.trains();
    SourceTraits.Bursts bursts = traits.bursts();
    return new SourceTraits(
        traits.supply(),
        traits.load() * peak(),
        traits.batches(),
        trains == null ? null : inSlots(trains),
        bursts == null ? null : inSlots(bursts),
        sizes == null ? traits.packets() : sizes.cells(),
        traits.end(),
        traits.recordedCells(),
        traits.longestRun(),
        traits.adjusted(),
        traits.roundTrip(),
        traits.flows());
  }

  private SourceTraits.Trains inSlots(SourceTraits.Trains trains) {
    return new SourceTraits.Trains(
        slots(trains.period()) * (trains.paced() ? weight() : 1),
        trains.paced() ? 1 : (int) Math.max(1, Math.rint(trains.cells() / weight())),
        slots(trains.latestPhase() + 1) - 1,
        trains.paced());
  }

  private SourceTraits.Bursts inSlots(SourceTraits.Bursts bursts) {
    return new SourceTraits.Bursts(
        slots(bursts.meanOn()),
        slots(bursts.meanOff()),
        slots(bursts.period()) * weight(),
        bursts.whole(),
        bursts.tailIndex(),
        sizes != null && sizes.turns().equals(bursts.lengths()) ? sizes.cells() : bursts.lengths());
  }

  private double slots(double count) {
    return count * (double) turns.bottom() / (double) turns.top();
  }
}
