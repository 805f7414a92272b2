package org.cellsim.validation.internal.math;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A Markov chain as a list of sparse rows. */
public final class SparseChain {
  private static final double DIRECT_WORK = 3e8;
  private static final double ITERATIVE_WORK = 2e9;
  private static final double ACCURACY = 1e-10;

  /** Transient states never settle in relative terms, so states below this are not waited for. */
  private static final double IGNORED = 1e-70;

  /** The steps out of one state. */
  public record Row(int[] targets, double[] probabilities) {}

  private final List<Row> rows;

  private final int[] levels;

  /**
   * Takes each state's level, such as its number of cells: the direction in which the chain mixes
   * slowly.
   */
  public SparseChain(List<Row> rows, int[] levels) {
    this.rows = rows;
    this.levels = levels;
  }

  /** Returns the stationary law, or nothing if it would take more than a few seconds. */
  public Optional<double[]> solve() {
    int down = 0;
    int up = 0;
    for (int from = 0; from < rows.size(); from++) {
      for (int to : rows.get(from).targets()) {
        down = Math.max(down, from - to);
        up = Math.max(up, to - from);
      }
    }
    if (BandedChain.fits(rows.size(), down, up, DIRECT_WORK)) {
      return Optional.of(eliminate(down, up));
    }
    Optional<double[]> iterated = iterate();
    return iterated.isEmpty() && BandedChain.fits(rows.size(), down, up, 10 * DIRECT_WORK)
        ? Optional.of(eliminate(down, up))
        : iterated;
  }

  double[] eliminate(int down, int up) {
    BandedChain chain = new BandedChain(rows.size(), down, up);
    for (int from = 0; from < rows.size(); from++) {
      Row row = rows.get(from);
      for (int k = 0; k < row.targets().length; k++) {
        chain.add(from, row.targets()[k], row.probabilities()[k]);
      }
    }
    return chain.solve();
  }

  /** Symmetric Gauss-Seidel, until the relative error left in every state is below ACCURACY. */
  Optional<double[]> iterate() {
    int states = rows.size();
    double[] leaving = new double[states];
    Row[] columns = transpose(leaving);
    double[] law = new double[states];
    for (int state = 0; state < states; state++) {
      if (leaving[state] == 0) {
        law[state] = 1;
        return Optional.of(law);
      }
    }
    Arrays.fill(law, 1.0 / states);
    double sweepWork = 2 * rows.stream().mapToDouble(row -> row.targets().length + 30).sum();
    double lastChange = Double.NaN;
    Row[] flows = flowsToLevels();
    for (double work = 0; work < ITERATIVE_WORK; work += sweepWork) {
      double[] next = balanceLevels(law, flows);
      for (int step = 0; step < 2 * states; step++) {
        int state = step < states ? step : 2 * states - 1 - step;
        next[state] = dot(columns[state], next) / leaving[state];
      }
      next = Laws.normalized(next);
      double change = largestChange(law, next);
      law = next;
      // The changes fall geometrically, so those still to come sum to change / (1 - ratio).
      if (change < 1e-14 || change < ACCURACY * (1 - change / lastChange)) {
        return Optional.of(law);
      }
      lastChange = change;
    }
    return Optional.empty();
  }

  /** Returns each state's chance of stepping to each level. */
  private Row[] flowsToLevels() {
    SparseVector flow = new SparseVector();
    Row[] flows = new Row[rows.size()];
    for (int state = 0; state < flows.length; state++) {
      Row row = rows.get(state);
      for (int k = 0; k < row.targets().length; k++) {
        flow.add(levels[row.targets()[k]], row.probabilities()[k]);
      }
      flows[state] = flow.drain();
    }
    return flows;
  }

  /** Solves the small chain between levels directly, and keeps the law's shape within each. */
  private double[] balanceLevels(double[] law, Row[] flows) {
    int count = Arrays.stream(levels).max().orElse(0) + 1;
    double[] mass = new double[count];
    for (int state = 0; state < law.length; state++) {
      mass[levels[state]] += law[state] + Double.MIN_NORMAL;
    }
    double[] within = new double[law.length];
    Arrays.setAll(within, state -> (law[state] + Double.MIN_NORMAL) / mass[levels[state]]);
    BandedChain chain = new BandedChain(count, count, count);
    for (int state = 0; state < law.length; state++) {
      Row flow = flows[state];
      for (int k = 0; k < flow.targets().length; k++) {
        chain.add(levels[state], flow.targets()[k], within[state] * flow.probabilities()[k]);
      }
    }
    double[] balanced = chain.solve();
    Arrays.setAll(within, state -> within[state] * balanced[levels[state]]);
    return within;
  }

  private static double largestChange(double[] before, double[] after) {
    double change = 0;
    for (int state = 0; state < after.length; state++) {
      double scale = Math.max(IGNORED, Math.max(before[state], after[state]));
      change = Math.max(change, Math.abs(after[state] - before[state]) / scale);
    }
    return change;
  }

  private static double dot(Row column, double[] law) {
    int[] sources = column.targets();
    double[] probabilities = column.probabilities();
    double sum = 0;
    for (int k = 0; k < sources.length; k++) {
      sum += law[sources[k]] * probabilities[k];
    }
    return sum;
  }

  /** Returns the steps into each state from the others, and sums the steps out in leaving. */
  private Row[] transpose(double[] leaving) {
    int[] counts = new int[rows.size()];
    for (int from = 0; from < rows.size(); from++) {
      for (int to : rows.get(from).targets()) {
        counts[to] += to == from ? 0 : 1;
      }
    }
    Row[] columns =
        Arrays.stream(counts)
            .mapToObj(count -> new Row(new int[count], new double[count]))
            .toArray(Row[]::new);
    for (int from = 0; from < rows.size(); from++) {
      Row row = rows.get(from);
      for (int k = 0; k < row.targets().length; k++) {
        int to = row.targets()[k];
        if (to != from) {
          int place = --counts[to];
          columns[to].targets()[place] = from;
          columns[to].probabilities()[place] = row.probabilities()[k];
          leaving[from] += row.probabilities()[k];
        }
      }
    }
    return columns;
  }
}
