package org.cellsim.internal.model.network;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A channel for each of some delays. The items in one of them are nearly in order, however much the
 * delays differ.
 */
final class Channels {
  final Channel[] lanes;
  private final int[] delays;

  /** The lane, if there is only one. That saves a load for each cell. */
  private final @Nullable Channel only;

  Channels(IntStream possible) {
    delays = possible.distinct().sorted().toArray();
    lanes = Stream.generate(Channel::new).limit(delays.length).toArray(Channel[]::new);
    only = lanes.length == 1 ? lanes[0] : null;
  }

  Channel of(int delay) {
    return only != null ? only : lanes[Arrays.binarySearch(delays, delay)];
  }

  /** Adds an item that is due so many slots after {@code slot}. */
  void add(long item, long slot, int delay) {
    of(delay).add(item, slot + delay);
  }

  int count() {
    int count = 0;
    for (Channel lane : lanes) {
      count += lane.count();
    }
    return count;
  }

  /**
   * Tells whether an item may be due before {@code end}, if items are out of order by at most
   * {@code mostSkew} slots.
   */
  boolean mayBeDue(long end, int mostSkew) {
    for (Channel lane : lanes) {
      if (lane.count() > 0 && lane.dues[lane.head] - mostSkew < end) {
        return true;
      }
    }
    return false;
  }

  /**
   * Hands over and removes the items that are due before {@code end}, if they were added in the
   * order of their slots.
   */
  void take(long end, LongConsumer receiver) {
    for (Channel lane : lanes) {
      lane.take(end, 0, receiver);
    }
  }

  void forEach(LongConsumer action) {
    for (Channel lane : lanes) {
      lane.forEach(action);
    }
  }

  void copyFrom(Channels twin) {
    for (int at = 0; at < lanes.length; at++) {
      lanes[at].copyFrom(twin.lanes[at]);
    }
  }
}
