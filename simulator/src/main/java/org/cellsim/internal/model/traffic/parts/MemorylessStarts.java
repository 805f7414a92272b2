package org.cellsim.internal.model.traffic.parts;

import org.cellsim.internal.model.cell.Rng;

/**
 * Sources that each start a burst with one probability in every silent slot, which can be raised.
 */
public abstract class MemorylessStarts implements BurstGenerator {
  private final int sources;
  private final double chance;
  private final BernoulliTrials starts;
  private BernoulliTrials forcedStarts;
  private boolean forced;

  /** The logarithm of forcing's odds, for one silent source in one slot. */
  private double ofStart;

  private double ofSilence;
  private int started;
  private long silentSlots;

  /** Whether the next start is drawn ahead, so that the silence before it can be leapt over. */
  private final boolean ahead;

  // With that: the trials that fail before the next start, or -1, and the slot that they count
  // from.
  private long failures = -1;
  private long nextSlot;

  public MemorylessStarts(GeneratorSetup group, double chance) {
    // A single switch runs an empty slot nearly as quickly as it leaps over one.
    ahead = group.alone() && group.spec().seldom() && !group.fabric().isLone();
    nextSlot = group.firstSlot();
    sources = group.inputs().length;
    this.chance = chance;
    starts = BernoulliTrials.of(chance, sources);
    forcedStarts = starts;
  }

  /** Writes which of so many silent sources start, from the last down, and returns how many. */
  protected final int drawStarts(long slot, int silent, int[] places, Rng random) {
    if (ahead) {
      return drawAhead(slot, silent, places, random);
    }
    BernoulliTrials trials = forced ? forcedStarts : starts;
    int count = 0;
    for (int at = trials.lastSuccess(silent, random);
        at >= 0;
        at = trials.lastSuccess(at, random)) {
      places[count++] = at;
    }
    started += count;
    silentSlots += silent - count;
    return count;
  }

  private int drawAhead(long slot, int silent, int[] places, Rng random) {
    failures = failures < 0 ? drawFailures(random) : failures - (slot - nextSlot) * sources;
    nextSlot = slot + 1;
    int count = 0;
    for (; failures < silent; failures += 1 + drawFailures(random)) {
      places[count++] = silent - 1 - (int) failures;
    }
    failures -= silent;
    return count;
  }

  private long drawFailures(Rng random) {
    return (long)
        Math.min(0x1p60, StrictMath.log(1 - random.nextDouble()) / StrictMath.log1p(-chance));
  }

  /** Tells whether every source is free to start in the next slot. */
  protected abstract boolean allFree();

  @Override
  public final long silentUntil(long slot) {
    return failures >= 0 && allFree() ? Math.max(slot, nextSlot + failures / sources) : slot;
  }

  @Override
  public final void prepareForcing(double startsPerSlot) {
    double raised = Math.max(chance, startsPerSlot / sources);
    forcedStarts = BernoulliTrials.of(raised, sources);
    ofStart = StrictMath.log(raised / chance);
    ofSilence = StrictMath.log1p(-raised) - StrictMath.log1p(-chance);
  }

  @Override
  public final void force(boolean on) {
    forced = on;
  }

  @Override
  public final int starts() {
    return started;
  }

  @Override
  public final double takeLogOdds() {
    double odds = started * ofStart + (double) silentSlots * ofSilence;
    started = 0;
    silentSlots = 0;
    return odds;
  }

  @Override
  public void copyFrom(Generator twin) {
    started = 0;
    silentSlots = 0;
  }
}
