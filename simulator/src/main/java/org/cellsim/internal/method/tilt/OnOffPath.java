package org.cellsim.internal.method.tilt;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * The slots in which one geometric ON-OFF source switches, drawn so that it has given states in
 * some slots.
 *
 * <p>Such a source is the same as one that, in each slot and with one probability, forgets its
 * state and draws a new one from the steady state. That holds backwards in time too.
 */
final class OnOffPath {
  /** The share of the time that the source is ON. */
  final double busy;

  /** The logarithm of the chance that it does not forget its state in a slot. */
  final double logOfKeeping;

  /** The slots in which a burst begins, and those after its end, in turn. */
  int[] switches = new int[16];

  int count;

  OnOffPath(TrafficSpec source) {
    busy = source.meanOn() / (source.meanOn() + source.meanOff());
    logOfKeeping =
        FastMath.log1p(-1 / (1 + source.meanOff())) + FastMath.log1p(-1 / source.meanOn());
  }

  /** Returns the chance that it does not forget its state in so many slots. */
  double keeping(int slots) {
    return FastMath.exp(slots * logOfKeeping);
  }

  /** Starts a path that has a given state in a slot, by drawing its past. */
  void startAt(int slot, boolean on, Rng random) {
    count = 0;
    boolean state = on;
    for (long at = slot - gap(random); at >= 0; at -= gap(random)) {
      if (state != (random.nextDouble() < busy)) {
        state = !state;
        note((int) at + 1);
      }
    }
    if (state) {
      note(0);
    }
    for (int low = 0, high = count - 1; low < high; low++, high--) {
      int kept = switches[low];
      switches[low] = switches[high];
      switches[high] = kept;
    }
  }

  /**
   * Goes on from one slot to a later one, in which it has a given state.
   *
   * @param keeping what {@link #keeping} returns for the slots between them
   */
  void bridge(int from, int to, boolean on, double keeping, Rng random) {
    double forgets = (1 - keeping) * (on ? busy : 1 - busy);
    if (on == isOn() && random.nextDouble() * (keeping + forgets) < keeping) {
      return;
    }
    double early = FastMath.log1p(-random.nextDouble() * (1 - keeping)) / logOfKeeping;
    for (long at = Math.min(to, from + 1L + (long) early), next; at <= to; at = next) {
      next = at + gap(random);
      set((int) at, next > to ? on : random.nextDouble() < busy);
    }
  }

  /** Goes on freely from a slot, and ends the path before slot {@code end}. */
  void finish(int from, int end, Rng random) {
    for (long at = from + gap(random); at < end; at += gap(random)) {
      set((int) at, random.nextDouble() < busy);
    }
    set(end, false);
  }

  private long gap(Rng random) {
    return 1 + Group.failures(logOfKeeping, random);
  }

  private boolean isOn() {
    return count % 2 == 1;
  }

  private void set(int slot, boolean on) {
    if (on != isOn()) {
      note(slot);
    }
  }

  private void note(int slot) {
    if (count == switches.length) {
      switches = Arrays.copyOf(switches, 2 * count);
    }
    switches[count++] = slot;
  }
}
