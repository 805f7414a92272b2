package org.cellsim.internal.method.tilt;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Rng;

/** The cells of one path into a multiplexer. They are added in any order, and read slot by slot. */
final class Cells {
  final int slots;

  /** By slot, the index of the cell that was added last, or -1. */
  private final int[] last;

  // By cell: its input, and the cell that was added to its slot before it.
  private int[] inputs = new int[1024];
  private int[] earlier = new int[1024];
  private int count;

  Cells(int slots) {
    this.slots = slots;
    last = new int[slots];
  }

  void clear() {
    Arrays.fill(last, -1);
    count = 0;
  }

  void add(int slot, int input) {
    if (count == inputs.length) {
      inputs = Arrays.copyOf(inputs, 2 * count);
      earlier = Arrays.copyOf(earlier, 2 * count);
    }
    inputs[count] = input;
    earlier[count] = last[slot];
    last[slot] = count++;
  }

  /**
   * Fills a block with the slots {@code from} to {@code to} of a path that began in slot {@code
   * origin}.
   */
  void fill(Arrivals block, long origin, int from, int to, Rng random) {
    block.clear(origin + from);
    for (int slot = from; slot < to; slot++) {
      int first = block.count;
      for (int cell = last[slot]; cell >= 0; cell = earlier[cell]) {
        block.add(Cell.of(origin + slot, inputs[cell], 0));
      }
      block.shuffleQuicklyFrom(first, random);
      block.endSlot();
    }
  }
}
