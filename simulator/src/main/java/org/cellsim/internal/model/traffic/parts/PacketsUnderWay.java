package org.cellsim.internal.model.traffic.parts;

import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.spec.SizeLaw;
import org.jspecify.annotations.Nullable;

/** The packets that some sources have begun and not finished. */
public interface PacketsUnderWay {
  int count();

  /** Emits their cells of a slot of the link, once their sources are gone. */
  void finish(long slot, Arrivals out);

  /** Raises each input's entry to the turn of its line after its packets. */
  void markBusy(long[] until);

  /**
   * Adds the cells that are still to come, by input or by output, up to {@code most} of a packet.
   *
   * @param hidden the law of the sizes, if only what a packet has sent so far may be looked at
   */
  void countAhead(int[] counts, boolean byInput, int most, @Nullable SizeLaw hidden);

  void clear();
}
