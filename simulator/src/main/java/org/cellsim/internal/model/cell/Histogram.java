package org.cellsim.internal.model.cell;

import java.util.Arrays;

/**
 * Counts of values from 0 up. Past {@link #EXACT} they are binned, 64 bins to a doubling, so that
 * its size is bounded whatever an overloaded queue does.
 */
public final class Histogram {
  public static final int EXACT = 1 << 14;

  private static final int BIN_BITS = 6;
  private static final int EXACT_BITS = 14;

  private long[] counts = new long[16];
  private long[] binned = new long[0];
  private double binnedSum;
  private long binnedMax;

  /** Counts a value. */
  public void add(int value) {
    long[] known = counts;
    if (value >= 0 && value < known.length) {
      known[value]++;
    } else {
      addAny(value);
    }
  }

  /** Counts the values at the first {@code count} of {@code indices}. */
  public void addAll(int[] values, int[] indices, int count) {
    long[] known = counts;
    for (int at = 0; at < count; at++) {
      int value = values[indices[at]];
      if (value >= 0 && value < known.length) {
        known[value]++;
      } else {
        addAny(value);
        known = counts;
      }
    }
  }

  /** Returns the live counts of the smallest values. */
  public long[] counts() {
    return counts;
  }

  /**
   * Returns the live counts, with room for every value below {@code size}, which is at most {@link
   * #EXACT}.
   */
  public long[] counts(int size) {
    if (counts.length < size) {
      counts = Arrays.copyOf(counts, Integer.highestOneBit(size - 1) * 2);
    }
    return counts;
  }

  /** Counts a value of any size, more slowly. */
  public void addAny(long value) {
    if (value < EXACT) {
      counts((int) value + 1)[(int) value]++;
      return;
    }
    int bin = index(value) - EXACT;
    if (bin >= binned.length) {
      binned = Arrays.copyOf(binned, bin + 1);
    }
    binned[bin]++;
    binnedSum += (double) value;
    binnedMax = Math.max(binnedMax, value);
  }

  /** Returns where in {@link #toArray} a value is counted. */
  public static int index(long value) {
    int octave = 63 - Long.numberOfLeadingZeros(value);
    return value < EXACT
        ? (int) value
        : EXACT
            + ((octave - EXACT_BITS) << BIN_BITS)
            + (int) (value >>> (octave - BIN_BITS))
            - (1 << BIN_BITS);
  }

  /** Returns the smallest value that is counted at {@code index} of {@link #toArray}. */
  public static long lowest(int index) {
    int bin = index - EXACT;
    return bin < 0
        ? index
        : (long) ((1 << BIN_BITS) + bin % (1 << BIN_BITS))
            << (bin / (1 << BIN_BITS) + EXACT_BITS - BIN_BITS);
  }

  /** Returns the counts up to the last that is not 0, and at least that of the value 0. */
  public double[] toArray() {
    double[] all = new double[binned.length > 0 ? EXACT + binned.length : (int) max() + 1];
    for (int value = 0; value < Math.min(counts.length, all.length); value++) {
      all[value] = (double) counts[value];
    }
    for (int bin = 0; bin < binned.length; bin++) {
      all[EXACT + bin] = (double) binned[bin];
    }
    return all;
  }

  /** Returns the sum of all values, unbinned. */
  public double sum() {
    double sum = binnedSum;
    for (int value = 1; value < counts.length; value++) {
      sum += (double) value * (double) counts[value];
    }
    return sum;
  }

  /** Returns the largest value, or 0 if there is none. */
  public long max() {
    int value = counts.length - 1;
    while (value > 0 && counts[value] == 0) {
      value--;
    }
    return Math.max(value, binnedMax);
  }

  /** Counts the first {@code count} values. */
  public void addAll(int[] values, int count) {
    long[] known = counts;
    boolean large = false;
    for (int at = 0; at < count; at++) {
      int value = values[at];
      if (value >= 0 && value < known.length) {
        known[value]++;
      } else {
        large = true;
      }
    }
    // A call in the loop above would slow it down.
    for (int at = 0; large && at < count; at++) {
      if (values[at] >= known.length) {
        addAny(values[at]);
      }
    }
  }
}
