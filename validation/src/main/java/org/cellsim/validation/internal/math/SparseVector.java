package org.cellsim.validation.internal.math;

import java.util.Arrays;

/** A vector that is summed into, and costs only as much as its entries that are not 0. */
final class SparseVector {
  private double[] values = new double[64];
  private int[] used = new int[64];
  private int size;

  void add(int index, double value) {
    if (index >= values.length) {
      values = Arrays.copyOf(values, 2 * index);
      used = Arrays.copyOf(used, 2 * index);
    }
    if (values[index] == 0 && value > 0) {
      used[size++] = index;
    }
    values[index] += value;
  }

  /** Returns the entries, and leaves the vector empty. */
  SparseChain.Row drain() {
    int[] indexes = Arrays.copyOf(used, size);
    double[] entries = new double[size];
    for (int k = 0; k < size; k++) {
      entries[k] = values[indexes[k]];
      values[indexes[k]] = 0;
    }
    size = 0;
    return new SparseChain.Row(indexes, entries);
  }
}
