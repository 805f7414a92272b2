package org.cellsim.internal.model.schedulers;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;

/** The pairs that a scheduler has chosen so far. It does not check them. */
public final class Matching {
  private final int[] pairs;
  private final long[] freeInputs;
  private final long[] freeOutputs;
  private int size;
  private boolean marked = true;

  public Matching(int inputs, int outputs) {
    pairs = new int[Math.min(inputs, outputs)];
    freeInputs = new long[Bits.words(inputs)];
    freeOutputs = new long[Bits.words(outputs)];
    clear();
  }

  /** Returns one that only lists pairs, in which an input can have several outputs. */
  public static Matching ofCopies(int outputs) {
    return new Matching(outputs, outputs);
  }

  public void clear() {
    size = 0;
    if (marked) {
      Arrays.fill(freeInputs, -1L);
      Arrays.fill(freeOutputs, -1L);
      marked = false;
    }
  }

  public int size() {
    return size;
  }

  public int input(int pair) {
    return Cell.input(pairs[pair]);
  }

  public int output(int pair) {
    return Cell.output(pairs[pair]);
  }

  /** Lists the pairs of another match too. */
  public void listAll(Matching other) {
    System.arraycopy(other.pairs, 0, pairs, size, other.size);
    size += other.size;
  }

  /** Adds a pair for a scheduler that keeps track of the free ports itself. */
  public void list(int input, int output) {
    pairs[size++] = (int) Cell.of(0, input, output);
  }

  void add(int input, int output) {
    list(input, output);
    marked = true;
    freeInputs[input >>> 6] ^= 1L << input;
    freeOutputs[output >>> 6] ^= 1L << output;
  }

  long[] freeInputs() {
    return freeInputs;
  }

  boolean inputFree(int input) {
    return (freeInputs[input >>> 6] >>> input & 1) != 0;
  }

  boolean outputFree(int output) {
    return (freeOutputs[output >>> 6] >>> output & 1) != 0;
  }

  /**
   * Moves the outputs that are still free to the front of the first {@code count}, and returns how
   * many.
   */
  int keepFree(int[] outputs, int count) {
    int kept = 0;
    for (int at = 0; at < count; at++) {
      int output = outputs[at];
      outputs[kept] = output;
      kept += (int) (freeOutputs[output >>> 6] >>> output) & 1;
    }
    return kept;
  }
}
