package org.cellsim.internal.model.cell;

/**
 * Decisions as arithmetic, and sets of ports as words. A branch on random data is mispredicted
 * about as often as not, and one miss costs more than the rest of a cell's handling.
 */
public final class Bits {
  private Bits() {}

  /** Returns 1 if {@code value}, which must not be negative, is 0; else 0. */
  public static int isZero(int value) {
    return (value - 1) >>> 31;
  }

  /** Returns 1 if {@code value}, which must not be negative, is above 0; else 0. */
  public static int isPositive(int value) {
    return -value >>> 31;
  }

  /** Returns 1 if {@code a < b}, else 0. Neither may be negative. */
  public static int isLess(long a, long b) {
    return (int) ((a - b) >>> 63);
  }

  public static int atLeastZero(int value) {
    return value & ~(value >> 31);
  }

  /** Returns the larger of two values whose difference does not overflow. */
  public static long max(long a, long b) {
    return a - ((a - b) & ((a - b) >> 63));
  }

  /** Returns the smaller of two such values. */
  public static long min(long a, long b) {
    return b + ((a - b) & ((a - b) >> 63));
  }

  /**
   * Returns {@code value} modulo {@code size}, for a value from {@code -size} to {@code size - 1}.
   */
  public static int wrap(int value, int size) {
    return value + (size & (value >> 31));
  }

  /** Maps 32 random bits to 0 .. {@code bound - 1}. */
  public static int below(int bits, int bound) {
    return (int) ((Integer.toUnsignedLong(bits) * bound) >>> 32);
  }

  /**
   * Returns the first port at or after {@code pointer}, going round, in a set of one word that is
   * not empty.
   */
  public static int firstFrom(long set, int pointer) {
    return (Long.numberOfTrailingZeros(Long.rotateRight(set, pointer)) + pointer) & 63;
  }

  /** Returns 1 if a set of one word has a member, else 0. */
  public static long any(long set) {
    return (set | -set) >>> 63;
  }

  /**
   * Puts a port into the set at {@code sets[base]} if {@code member} is 1, and takes it out if that
   * is 0.
   */
  public static void set(long[] sets, int base, int port, int member) {
    sets[base + (port >>> 6)] = (sets[base + (port >>> 6)] & ~(1L << port)) | (long) member << port;
  }

  /**
   * Turns a square of bits over its diagonal. Its side is a power of two, and the other bits are 0.
   */
  public static void transpose(long[] rows, int side) {
    long mask = 0xFFFFFFFFL;
    for (int step = 32; step > 0; step >>= 1, mask ^= mask << step) {
      for (int row = 0; row + step < side; row = (row + step + 1) & ~step) {
        long swapped = (rows[row] >>> step ^ rows[row + step]) & mask;
        rows[row] ^= swapped << step;
        rows[row + step] ^= swapped;
      }
    }
  }

  /** Returns how many longs hold a set of this many ports. */
  public static int words(int ports) {
    return (ports + 63) >>> 6;
  }

  /**
   * Returns the first port at or after {@code pointer}, going round, that is in both {@code mask}
   * and the set at {@code sets[base]}; a negative number if there is none.
   */
  public static int firstFrom(long[] sets, int base, long[] mask, int pointer) {

    int word = pointer >>> 6;
    long both = sets[base + word] & mask[word] & (-1L << pointer);
    for (int left = mask.length; both == 0; left--) {
      if (left == 0) {
        return -1;
      }
      word = wrap(word + 1 - mask.length, mask.length);
      both = sets[base + word] & mask[word];
    }
    return word * 64 + Long.numberOfTrailingZeros(both);
  }

  /**
   * Writes the ports in both {@code mask} and the set at {@code sets[base]} to {@code ports}, and
   * returns how many.
   */
  public static int list(long[] sets, int base, long[] mask, int[] ports) {
    int count = 0;
    for (int word = 0; word < mask.length; word++) {
      for (long both = sets[base + word] & mask[word]; both != 0; both &= both - 1) {
        ports[count++] = word * 64 + Long.numberOfTrailingZeros(both);
      }
    }
    return count;
  }

  /**
   * Returns 32 bits that depend on all the bits of a word as if at random, by the finaliser of
   * SplitMix64.
   */
  public static int hash(long word) {
    long mixed = (word ^ (word >>> 30)) * 0xBF58476D1CE4E5B9L;
    return (int) (((mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL) >>> 32);
  }
}
