package org.cellsim.validation.internal.math;

/**
 * A Markov chain whose steps stay within a band, solved by the elimination of Grassmann, Taksar and
 * Heyman. It never subtracts, so every probability keeps its relative accuracy.
 */
public final class BandedChain {
  private static final double RESCALE_ABOVE = 1e100;

  private final double[][] rows;
  private final int down;
  private final int up;

  /**
   * Creates a chain in which a step lowers the state by at most down and raises it by at most up.
   */
  public BandedChain(int states, int down, int up) {
    this.down = Math.min(down, states - 1);
    this.up = Math.min(up, states - 1);
    this.rows = new double[states][this.down + this.up + 1];
  }

  /** Tells whether such a chain takes at most {@code work} multiplications and 160 MB. */
  public static boolean fits(double states, double down, double up, double work) {
    double below = Math.min(down, states);
    double above = Math.min(up, states);
    return states * below * above <= work && states * (below + above + 4) <= 2e7;
  }

  public void add(int from, int to, double probability) {
    rows[from][to - from + down] += probability;
  }

  /** Returns the stationary law, and uses the chain up. It must have one closed class. */
  public double[] solve() {
    double[] leaving = new double[rows.length];
    int first = rows.length - 1;
    // A state that cannot step down is the lowest of the closed class.
    for (; first > 0; first--) {
      leaving[first] = eliminate(first);
      if (leaving[first] == 0) {
        break;
      }
    }
    double[] law = new double[rows.length];
    law[first] = 1;
    for (int state = first + 1; state < rows.length; state++) {
      double entering = 0;
      for (int from = Math.max(first, state - up); from < state; from++) {
        entering += law[from] * rows[from][state - from + down];
      }
      if (entering > leaving[state] * RESCALE_ABOVE) {
        double scale = leaving[state] / entering;
        for (int from = first; from < state; from++) {
          law[from] *= scale;
        }
        while (first < state && law[first] == 0) {
          first++;
        }
        law[state] = 1;
      } else {
        law[state] = entering / leaving[state];
      }
    }
    return Laws.normalized(law);
  }

  /** Routes the steps into the top state on to lower ones, and returns its chance to step down. */
  private double eliminate(int state) {
    double[] row = rows[state];
    int start = Math.max(0, down - state);
    while (start < down && row[start] == 0) {
      start++;
    }
    double leaving = 0;
    for (int k = start; k < down; k++) {
      leaving += row[k];
    }
    for (int k = start; k < down; k++) {
      row[k] /= leaving;
    }
    for (int from = Math.max(0, state - up); from < state; from++) {
      double[] target = rows[from];
      int shift = state - from;
      double entering = target[shift + down];
      if (entering > 0) {
        for (int k = start; k < down; k++) {
          target[k + shift] += entering * row[k];
        }
      }
    }
    return leaving;
  }
}
