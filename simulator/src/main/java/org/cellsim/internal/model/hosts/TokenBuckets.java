package org.cellsim.internal.model.hosts;

import java.util.List;
import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.Turns;
import org.jspecify.annotations.Nullable;

/**
 * The token buckets of one source. Together with its rate, each is the generic cell rate algorithm
 * (GCRA) of ITU-T I.371.
 */
final class TokenBuckets {
  /** A rate such as 1/3 is rounded, which must not make a cell that is just in time too early. */
  private static final double ROUNDING = 1e-9;

  private final Bucket[] buckets;

  // By bucket: a turn in which it lacked so many tokens, with those taken since. Tokens are worked
  // out from these, so rounding errors do not add up.
  private final long[] since;
  private final double[] taken;

  TokenBuckets(List<Bucket> buckets) {
    this.buckets = buckets.toArray(Bucket[]::new);
    since = new long[this.buckets.length];
    taken = new double[this.buckets.length];
  }

  private long turn(int bucket, long slot) {
    Turns clock = buckets[bucket].clock();
    return clock.isFull() ? slot + 1 : clock.before(slot + 1);
  }

  private double tokens(int bucket, long slot) {
    Bucket own = buckets[bucket];
    double gained =
        own.rate()
            / own.clock().share()
            * (double) (turn(bucket, slot) - since[bucket])
            * (1 + 1e-15);
    return own.burst() - Math.max(0, taken[bucket] - gained);
  }

  private boolean holds(int bucket, double tokens, long slot) {
    return tokens(bucket, slot) >= tokens - ROUNDING;
  }

  private void set(int bucket, double tokens, long slot) {
    since[bucket] = turn(bucket, slot);
    taken[bucket] = Math.max(0, buckets[bucket].burst() - tokens);
  }

  /**
   * Just before a slot: returns other buckets. One that takes the place of a bucket with the same
   * action keeps its tokens, as far as they fit.
   */
  TokenBuckets changedTo(List<Bucket> others, long slot) {
    TokenBuckets next = new TokenBuckets(others);
    for (int at = 0; slot > 0 && at < Math.min(buckets.length, others.size()); at++) {
      if (buckets[at].action() == others.get(at).action()) {
        next.set(at, tokens(at, slot - 1), slot - 1);
      }
    }
    return next;
  }

  /** Fills all buckets, or all but those that shape, which are then empty. */
  void reset(long slot, boolean emptyShapers) {
    for (int at = 0; at < buckets.length; at++) {
      set(at, emptyShapers && shapes(at) ? 0 : buckets[at].burst(), slot);
    }
  }

  private boolean shapes(int bucket) {
    return buckets[bucket].action() == Bucket.Action.SHAPE;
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
      if (shapes(at) && !holds(at, Math.min(cells, buckets[at].burst()), slot)) {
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
          set(at, buckets[at].burst(), slot);
        }
        taken[at] += cells;
      }
    }
  }

  void copyFrom(TokenBuckets twin) {
    System.arraycopy(twin.since, 0, since, 0, since.length);
    System.arraycopy(twin.taken, 0, taken, 0, taken.length);
  }
}
