package org.cellsim.internal.spec;

/**
 * How a group of sources stands to the line that it sends on. Its generator counts that line's
 * turns as slots; all else reads the group's traits, which are in slots of the link.
 *
 * @param traits those that its generator has, in turns
 */
public record SourceLine(Turns turns, SourceTraits traits) {
  /** Returns the traits in cells and slots. */
  public SourceTraits inSlots() {
    if (turns.isFull()) {
      return traits;
    }
    double share = turns.share();
    SourceTraits.Trains trains = traits.trains();
    SourceTraits.Bursts bursts = traits.bursts();
    return new SourceTraits(
        traits.supply(),
        traits.load() * share,
        traits.batches(),
        trains == null
            ? null
            : new SourceTraits.Trains(
                trains.period() * (double) turns.bottom() / (double) turns.top(),
                trains.cells(),
                (trains.latestPhase() + 1) / share - 1,
                trains.paced()),
        bursts == null
            ? null
            : new SourceTraits.Bursts(
                bursts.meanOn() / share,
                bursts.meanOff() / share,
                bursts.period() / share,
                bursts.whole(),
                bursts.tailIndex(),
                bursts.lengths()),
        traits.packets(),
        traits.end(),
        traits.recordedCells(),
        traits.adjusted(),
        traits.roundTrip());
  }

  /** Returns the cells a slot while the line is busy. */
  public double peak() {
    return turns.share();
  }
}
