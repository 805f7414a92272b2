package org.cellsim.internal.model.hosts;

import java.util.List;
import org.cellsim.internal.spec.Bucket;
import org.jspecify.annotations.Nullable;

/**
 * The token buckets of one source. Together with its rate, each is the generic cell rate algorithm
 * (GCRA) of ITU-T I.371.
 */
final class TokenBuckets {
  /** A rate such as 1/3 is rounded, which must not make a cell that is just in time too early. */
  private static final double ROUNDING = 1e-9;

  private final Bucket[] buckets;

  // By bucket: the last slot in which it was full, and the tokens taken since. Tokens are worked
  // out from these, so rounding errors do not add up.
  private final long[] fullAt;
  private final long[] taken;

  TokenBuckets(List<Bucket> buckets) {
    this.buckets = buckets.toArray(Bucket[]::new);
    fullAt = new long[this.buckets.length];
    taken = new long[this.buckets.length];
  }

  private boolean holds(int bucket, double tokens, long slot) {
    double gained = buckets[bucket].rate() * (double) (slot - fullAt[bucket]) * (1 + 1e-15);
    return buckets[bucket].burst() - Math.max(0, (double) taken[bucket] - gained)
        >= tokens - ROUNDING;
  }

  /**
   * Returns the first bucket with some action that has too few tokens for so many cells, or null.
   */
  @Nullable Bucket lacking(Bucket.Action action, int cells, long slot) {
    for (int at = 0; at < buckets.length; at++) {
      if (buckets[at].action() == action && !holds(at, cells, slot)) {
        return buckets[at];
      }
    }
    return null;
  }

  /**
   * Tells whether the shapers let a packet go. One that is larger than a bucket goes when that is
   * full, and leaves it in debt.
   */
  boolean release(int cells, long slot) {
    for (int at = 0; at < buckets.length; at++) {
      if (buckets[at].action() == Bucket.Action.SHAPE
          && !holds(at, Math.min(cells, buckets[at].burst()), slot)) {
        return false;
      }
    }
    return true;
  }

  /** Takes tokens from all buckets with some action. */
  void take(Bucket.Action action, int cells, long slot) {
    for (int at = 0; at < buckets.length; at++) {
      if (buckets[at].action() == action) {
        if (holds(at, buckets[at].burst(), slot)) {
          fullAt[at] = slot;
          taken[at] = 0;
        }
        taken[at] += cells;
      }
    }
  }

  void copyFrom(TokenBuckets twin) {
    System.arraycopy(twin.fullAt, 0, fullAt, 0, fullAt.length);
    System.arraycopy(twin.taken, 0, taken, 0, taken.length);
  }
}
