package org.cellsim.internal.model.traffic.laws;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.spec.Fanout;
import org.jspecify.annotations.Nullable;

/**
 * Draws a cell's output from 32 random bits, by Walker's alias method. Commons RNG has that method
 * too, but takes its own random numbers and a branch for each cell.
 *
 * <p>The table has a column for each output that the pattern chooses among.
 */
public final class Destinations {
  private static final int[] SAME = {};

  private final int columns;
  private final boolean even;

  /** 0 if all inputs share one row, else the number of columns. */
  private final int rowStep;

  /** Whether a row counts from the input's own column. */
  private final boolean rotated;

  private final double[] probabilities;

  /** For each entry, the chance out of 2^32 that it stands for itself and not its alias. */
  private final long[] keep;

  private final int[] alias;

  // Each of these is empty while it would map every number to itself.
  private int[] outputOfColumn = SAME;
  private int[] columnOfOutput = SAME;
  private int[] permutation = SAME;

  /** Null unless some cells are multicast. */
  private @Nullable Fanout fanout;

  private Destinations(double[][] rows, boolean even, boolean rotated) {
    this.even = even;
    this.rotated = rotated;
    columns = rows[0].length;
    rowStep = rows.length == 1 ? 0 : columns;
    probabilities = new double[rows.length * columns];
    keep = new long[probabilities.length];
    alias = new int[probabilities.length];
    for (int row = 0; row < rows.length; row++) {
      fill(row * columns, rows[row]);
    }
  }

  public static Destinations uniform(int outputs) {
    return new Destinations(row(outputs, output -> 1), true, false);
  }

  static Destinations common(int outputs, IntToDoubleFunction weight) {
    return new Destinations(row(outputs, weight), false, false);
  }

  /** Input i sends to output i + step, going round, in proportion to the weight of the step. */
  static Destinations rotated(int outputs, IntToDoubleFunction weight) {
    return new Destinations(row(outputs, weight), false, true);
  }

  /** Input i sends to the output at place i. */
  static Destinations permuted(int[] outputs) {
    Destinations table = rotated(outputs.length, step -> step == 0 ? 1 : 0);
    table.permutation = outputs;
    return table;
  }

  static Destinations byInput(double[][] rows) {
    return new Destinations(rows, false, false);
  }

  /** Lets its columns stand for some of a switch's outputs, and returns it. */
  Destinations among(int[] chosen, int outputs) {
    outputOfColumn = chosen;
    columnOfOutput = new int[outputs];
    Arrays.fill(columnOfOutput, -1);
    for (int column = 0; column < columns; column++) {
      columnOfOutput[chosen[column]] = column;
    }
    return this;
  }

  /** Lets some cells have copies, and returns it. Only their probabilities are its concern. */
  public Destinations with(@Nullable Fanout copies) {
    fanout = copies;
    return this;
  }

  /** Returns the outputs of the switch. */
  public int outputs() {
    return columnOfOutput.length == 0 ? columns : columnOfOutput.length;
  }

  /** Tells whether all outputs of the switch are equally likely. */
  public boolean even() {
    return even && outputOfColumn.length == 0;
  }

  /** Tells whether each input sends as the one before does, one output further on. */
  public boolean rotated() {
    return rotated && outputOfColumn.length + permutation.length == 0;
  }

  public int pick(int input, int bits) {
    long scaled = Integer.toUnsignedLong(bits) * columns;
    int column = (int) (scaled >>> 32);
    if (!even) {
      int entry = input * rowStep + column;
      int other = alias[entry];
      column = other + ((column - other) & -Bits.isLess(scaled & 0xFFFFFFFFL, keep[entry]));
      column = rotated ? (column + origin(input)) % columns : column;
    }
    return outputOfColumn.length == 0 ? column : outputOfColumn[column];
  }

  /** Returns the column from which an input's row counts, which may have gone round. */
  private int origin(int input) {
    int own =
        input < columnOfOutput.length && columnOfOutput[input] >= 0 ? columnOfOutput[input] : input;
    return permutation.length == 0 ? own : permutation[own % columns];
  }

  /** Returns the chance that a cell of an input, or a copy of it, goes to an output. */
  public double probability(int input, int output) {
    int column = columnOfOutput.length == 0 ? output : columnOfOutput[output];
    if (column < 0) {
      return 0;
    }
    double alone =
        probabilities[
            input * rowStep + (rotated ? Math.floorMod(column - origin(input), columns) : column)];
    return fanout == null
        ? alone
        : Math.min(1, (1 - fanout.share()) * alone + fanout.share() * fanout.mean() / columns);
  }

  /** Tells whether each of these inputs sends to one output only. */
  public boolean leavesNoChoice(List<Integer> inputs) {
    return (rowStep == 0 ? inputs.subList(0, 1) : inputs)
        .stream()
            .allMatch(
                input ->
                    IntStream.range(0, outputs())
                        .anyMatch(output -> probability(input, output) == 1));
  }

  /** Tells whether every input has the same probabilities. */
  public boolean sameForAll() {
    return rowStep == 0 && !rotated;
  }

  private static double[][] row(int outputs, IntToDoubleFunction weight) {
    return new double[][] {IntStream.range(0, outputs).mapToDouble(weight).toArray()};
  }

  private void fill(int base, double[] weights) {
    double total = Arrays.stream(weights).sum();
    double[] height = new double[columns];
    Deque<Integer> lacking = new ArrayDeque<>();
    Deque<Integer> spare = new ArrayDeque<>();
    for (int column = 0; column < columns; column++) {
      probabilities[base + column] = weights[column] / total;
      height[column] = weights[column] / total * columns;
      alias[base + column] = column;
      (height[column] < 1 ? lacking : spare).push(column);
    }
    while (!lacking.isEmpty() && !spare.isEmpty()) {
      int low = lacking.pop();
      int high = spare.pop();
      keep[base + low] = Math.round(height[low] * 0x1p32);
      alias[base + low] = high;
      height[high] -= 1 - height[low];
      (height[high] < 1 ? lacking : spare).push(high);
    }
  }
}
