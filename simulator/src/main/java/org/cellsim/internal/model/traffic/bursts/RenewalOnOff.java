package org.cellsim.internal.model.traffic.bursts;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.parts.CalendarQueue;
import org.cellsim.internal.model.traffic.parts.Generator;
import org.cellsim.internal.model.traffic.parts.GeneratorSetup;

/** ON-OFF sources whose bursts and silences have any law. */
final class RenewalOnOff implements Generator {
  /** Draws times in slots. */
  interface Lengths {
    /** Returns a burst, from 1 up. */
    long on();

    /** Returns a silence, from 0 up. */
    long off();

    /**
     * Returns what is left of the burst or silence that is under way at a random moment, from 1 up.
     */
    long remainder(boolean on);
  }

  private final BurstSenders bursts;
  private final CalendarQueue changes;
  private final Lengths lengths;
  private final int[] due;
  private final boolean verySlow;

  /** No source changes before this slot. It is kept up only for very slow sources. */
  private long quietUntil;

  RenewalOnOff(GeneratorSetup group, Lengths lengths) {
    this.lengths = lengths;
    verySlow = group.spec().verySlow();
    bursts = new BurstSenders(group);
    changes = new CalendarQueue(bursts.size());
    due = new int[bursts.size()];
    double share = group.spec().meanOn() / (group.spec().meanOn() + group.spec().meanOff());
    for (int source = 0; source < bursts.size(); source++) {
      boolean on = group.random().nextDouble() < share;
      if (on) {
        bursts.start(source, group.firstSlot());
      }
      changes.file(source, group.firstSlot() + lengths.remainder(on));
    }
  }

  @Override
  public void emit(long slot, Arrivals out) {
    if (slot >= quietUntil) {
      change(slot);
    }
    if (bursts.on() > 0) {
      bursts.emit(slot, out);
    }
  }

  @Override
  public long silentUntil(long slot) {
    return bursts.on() == 0 ? Math.max(slot, quietUntil) : slot;
  }

  private void change(long slot) {
    int count = changes.take(slot, due);
    for (int at = 0; at < count; at++) {
      int source = due[at];
      long silence = 0;
      if (bursts.isOn(source)) {
        bursts.stop(source);
        silence = lengths.off();
      }
      if (silence == 0) {
        bursts.start(source, slot);
      }
      changes.file(source, slot + (silence > 0 ? silence : lengths.on()));
    }
    quietUntil = verySlow ? changes.earliest() : 0;
  }

  @Override
  public void copyFrom(Generator twin) {
    RenewalOnOff from = (RenewalOnOff) twin;
    bursts.copyFrom(from.bursts);
    changes.copyFrom(from.changes);
    quietUntil = from.quietUntil;
  }

  @Override
  public boolean marksClasses() {
    return true;
  }

  @Override
  public long seedOfOutputs(int input, Rng unused) {
    return bursts.seedOfOutputs(input);
  }
}
