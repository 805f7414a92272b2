package org.cellsim.internal.model.cell;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * One random stream: xoshiro256++, seeded from (seed, replication, purpose, part) and nothing else.
 */
public final class Rng implements RandomGenerator {

  /** What a stream is for. The numbers are part of the seeding. */
  public enum Purpose {
    TRAFFIC(1),
    MEASURED_TRAFFIC(2),
    ARBITRATION(3),
    SERVICE(4),
    PHASES(5),
    PATTERN(6),
    FLOWS(7),
    SHAPING(8);

    private final int code;

    Purpose(int code) {
      this.code = code;
    }
  }

  /** The streams of one replication; {@code part} sets apart its hops, links or split copies. */
  public record Streams(long seed, long replication, long part) {
    public Rng of(Purpose purpose) {
      return new Rng(seed, replication, purpose.code, part);
    }

    public Streams forPart(long other) {
      return new Streams(seed, replication, other);
    }
  }

  /** The library's generator, which can also draw many numbers with its state in registers. */
  private static final class Xoshiro extends XoShiRo256PlusPlus {
    Xoshiro(long a, long b, long c, long d) {
      super(a, b, c, d);
    }

    void fill(long[] words, int count) {
      long a = state0;
      long b = state1;
      long c = state2;
      long d = state3;
      for (int at = 0; at < count; at++) {
        words[at] = Long.rotateLeft(a + d, 23) + a;
        long shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = Long.rotateLeft(d, 45);
      }
      state0 = a;
      state1 = b;
      state2 = c;
      state3 = d;
    }

    void fillHalves(long[] halves, int from, int to) {
      long a = state0;
      long b = state1;
      long c = state2;
      long d = state3;
      for (int at = from; at < to; at += 2) {
        long word = Long.rotateLeft(a + d, 23) + a;
        halves[at] = word & 0xFFFFFFFFL;
        halves[at + 1] = word >>> Integer.SIZE;
        long shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = Long.rotateLeft(d, 45);
      }
      state0 = a;
      state1 = b;
      state2 = c;
      state3 = d;
    }
  }

  private final Xoshiro generator;

  private Rng(long... keys) {
    long hash = 0;
    for (long key : keys) {
      hash = new SplitMix64(hash ^ key).nextLong();
    }
    SplitMix64 words = new SplitMix64(hash);
    generator = new Xoshiro(words.nextLong(), words.nextLong(), words.nextLong(), words.nextLong());
  }

  /** Returns a new stream, seeded from this one. */
  public Rng split() {
    return new Rng(nextLong());
  }

  @Override
  public long nextLong() {
    return generator.next();
  }

  /** Draws what {@code count} calls of {@link #nextLong} would. */
  public void fill(long[] words, int count) {
    generator.fill(words, count);
  }

  /** Fills a range with 32 bits each, in pairs, so that it may write one more. */
  public void fillHalves(long[] halves, int from, int to) {
    generator.fillHalves(halves, from, to);
  }

  @Override
  public double nextDouble() {
    return (nextLong() >>> 11) * 0x1p-53;
  }

  /** Returns a number from 0 to {@code bound - 1}, for a bound far below 2^32. */
  public int below(int bound) {
    return Bits.below((int) (nextLong() >>> 32), bound);
  }

  /** Draws how many trials fail before the first succeeds. */
  public long failures(double chance) {
    return (long) (StrictMath.log1p(-nextDouble()) / StrictMath.log1p(-chance));
  }

  /** Puts the first {@code count} values in random order. */
  public void shuffle(int[] values, int count) {
    for (int at = 1; at < count; at++) {
      int other = below(at + 1);
      int value = values[at];
      values[at] = values[other];
      values[other] = value;
    }
  }

  /** Makes this stream, and all who hold it, go on from where another stands. */
  public void continueAs(Rng other) {
    generator.restoreState(other.generator.saveState());
  }

  /** Returns a stream that stands where this one does. */
  public Rng copy() {
    Rng copy = new Rng();
    copy.continueAs(this);
    return copy;
  }

  /** Returns this stream for the samplers of Commons RNG. */
  public UniformRandomProvider provider() {
    return generator;
  }

  /** Tells whether two streams stand at the same place. */
  public boolean isAt(Rng other) {
    return Arrays.equals(
        ((RandomProviderDefaultState) generator.saveState()).getState(),
        ((RandomProviderDefaultState) other.generator.saveState()).getState());
  }
}
