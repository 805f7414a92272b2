package org.cellsim.internal.spec;

import java.util.Arrays;
import java.util.List;
import org.cellsim.internal.format.schema.Choice;

/**
 * When a switch makes the senders at its inputs wait.
 *
 * @param above the fixed threshold; {@link SwitchSpec#INFINITE} where it is dynamic
 * @param alpha the dynamic threshold over the pool's free space; 0 where it is fixed
 * @param offset by how many cells an input must fall below the dynamic threshold to go on
 * @param headroom the cells that an input may hold beyond its threshold, or {@link
 *     SwitchSpec#INFINITE}
 * @param sharesHeadroom whether that is one headroom for all inputs
 * @param classes those that are counted and paused, each by itself; empty for whole inputs
 */
public record PauseSpec(
    int above,
    int below,
    double alpha,
    int offset,
    long delay,
    int headroom,
    boolean sharesHeadroom,
    List<Integer> classes) {
  /** Takes the checked keys of {@code switch.pause}. */
  public static PauseSpec of(Choice keys) {
    return new PauseSpec(
        (int) keys.numberOr("above", SwitchSpec.INFINITE),
        (int) keys.numberOr("below", SwitchSpec.INFINITE),
        keys.numberOr("alpha", 0),
        (int) keys.numberOr("offset", 0),
        (long) keys.number("delay"),
        (int) keys.numberOr("headroom", keys.numberOr("sharedHeadroom", SwitchSpec.INFINITE)),
        keys.has("sharedHeadroom"),
        keys.has("classes")
            ? Arrays.stream(keys.numbers("classes")).mapToObj(each -> (int) each).toList()
            : List.of());
  }

  public boolean isDynamic() {
    return alpha > 0;
  }

  /** Tells whether a class is paused. */
  public boolean covers(int trafficClass) {
    return classes.isEmpty() || classes.contains(trafficClass);
  }

  /**
   * Returns the cells of a buffer with so many inputs that a dynamic threshold keeps out of the
   * pool.
   */
  public long allHeadroom(int inputs) {
    return headroom == SwitchSpec.INFINITE
        ? 0
        : sharesHeadroom
            ? headroom
            : (long) headroom * inputs * Math.max(1, classes.stream().distinct().count());
  }
}
