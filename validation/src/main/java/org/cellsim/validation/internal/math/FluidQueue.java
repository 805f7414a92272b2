package org.cellsim.validation.internal.math;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealVector;

/**
 * A buffer of fluid that identical ON-OFF sources fill, solved by its eigenvalues.
 *
 * <p>Let G(x) hold, for each number of sources that are ON, the chance of that and of more than x
 * in the buffer. Then G' D = G M, for the drifts D and the generator M. Scaled by the roots of the
 * binomial law, M is -CᵀC with a bidiagonal C. So the eigenvalues but 0 are those of the symmetric
 * -C D⁻¹ Cᵀ, and small probabilities keep their digits.
 */
public final class FluidQueue {
  /** The numbers of sources that are rarer than this, below the mean and above it, are left out. */
  private static final double FEW = 1e-8;

  private static final double MANY = 1e-40;

  private final double buffer;
  private final double[] law;
  private final double[] drifts;
  private final double[] rates;

  /** The exponents of the terms of G. The last is 0. */
  private final double[] exponents;

  /** By term, its scaled vector. */
  private final double[][] vectors;

  private final double[] weights;

  /**
   * Returns how many numbers of sources the solution tells apart. Its time grows with their cube.
   */
  public static int states(int sources, double busy) {
    double[] all = Laws.trim(Laws.binomial(sources, busy), MANY);
    return all.length - fewest(all);
  }

  private static int fewest(double[] law) {
    return IntStream.range(0, law.length).filter(on -> law[on] > FEW).findFirst().orElseThrow();
  }

  /** The buffer may be infinite, if the mean rate is below the capacity. */
  public FluidQueue(
      int sources, double peak, double meanOn, double meanOff, double capacity, double buffer) {
    this.buffer = buffer;
    double[] all = Laws.trim(Laws.binomial(sources, meanOn / (meanOn + meanOff)), MANY);
    int fewest = Math.max(0, Math.min(fewest(all), (int) (capacity / peak) - 1));
    law = Laws.normalized(Arrays.copyOfRange(all, fewest, all.length));
    rates = IntStream.range(fewest, all.length).mapToDouble(on -> on * peak).toArray();
    // A drift of 0, in a state or on average, would make the equations singular.
    double nudge = 1e-5 * peak;
    boolean singular =
        DoubleStream.concat(Arrays.stream(rates), DoubleStream.of(mean(rates)))
            .anyMatch(rate -> Math.abs(rate - capacity) < nudge / 2);
    drifts = Arrays.stream(rates).map(rate -> rate - capacity - (singular ? nudge : 0)).toArray();
    int last = law.length - 1;
    double[] up =
        IntStream.range(0, last)
            .mapToDouble(at -> Math.sqrt((sources - fewest - at) / meanOff))
            .toArray();
    double[] down =
        IntStream.range(0, last).mapToDouble(at -> Math.sqrt((fewest + at + 1) / meanOn)).toArray();
    exponents = new double[law.length];
    vectors = new double[law.length][law.length];
    vectors[last] = Arrays.stream(law).map(Math::sqrt).toArray();
    if (last > 0) {
      findTerms(up, down);
    }
    weights = fitBoundaries();
  }

  private void findTerms(double[] up, double[] down) {
    EigenDecomposition eigen =
        new EigenDecomposition(
            IntStream.range(0, up.length)
                .mapToDouble(
                    at -> -up[at] * up[at] / drifts[at] - down[at] * down[at] / drifts[at + 1])
                .toArray(),
            IntStream.range(1, up.length)
                .mapToDouble(at -> down[at - 1] * up[at] / drifts[at])
                .toArray());
    for (int term = 0; term < up.length; term++) {
      double[] edges = eigen.getEigenvector(term).toArray();
      RealVector vector = new ArrayRealVector(law.length);
      for (int at = 0; at < up.length; at++) {
        vector.addToEntry(at, up[at] * edges[at] / drifts[at]);
        vector.addToEntry(at + 1, -down[at] * edges[at] / drifts[at + 1]);
      }
      exponents[term] = eigen.getRealEigenvalue(term);
      vectors[term] = vector.unitVector().toArray();
    }
  }

  /** The buffer is never empty while it fills, and never full while it drains. */
  private double[] fitBoundaries() {
    boolean finite = Double.isFinite(buffer);
    int[] states = IntStream.range(0, law.length).filter(at -> finite || drifts[at] > 0).toArray();
    int[] terms =
        IntStream.range(0, law.length).filter(at -> finite || exponents[at] < 0).toArray();
    double[] all = new double[law.length];
    if (states.length == 0) {
      return all;
    }
    double[][] matrix =
        Arrays.stream(states)
            .mapToObj(
                at ->
                    Arrays.stream(terms)
                        .mapToDouble(
                            term -> vectors[term][at] * growth(term, drifts[at] > 0 ? 0 : buffer))
                        .toArray())
            .toArray(double[][]::new);
    double[] given =
        Arrays.stream(states).mapToDouble(at -> drifts[at] > 0 ? Math.sqrt(law[at]) : 0).toArray();
    RealVector solved =
        new LUDecomposition(new Array2DRowRealMatrix(matrix, false), 0)
            .getSolver()
            .solve(new ArrayRealVector(given));
    IntStream.range(0, terms.length).forEach(at -> all[terms[at]] = solved.getEntry(at));
    return all;
  }

  /** Each term is measured from the end of the buffer at which it is largest. */
  private double growth(int term, double level) {
    return Math.exp(exponents[term] * (exponents[term] > 0 ? level - buffer : level));
  }

  private double mean(double[] values) {
    return IntStream.range(0, law.length).mapToDouble(at -> law[at] * values[at]).sum();
  }

  /**
   * Returns the fluid that is lost in a unit of time. The same flows up through every level, and
   * only the constant term carries any.
   */
  public double lost() {
    return Math.max(0, weights[law.length - 1] * mean(drifts));
  }

  /**
   * Returns the chance that arriving fluid finds more than 0, 1, 2 and so on, for at most so many
   * levels and down to {@code least}.
   */
  public double[] foundAbove(int levels, double least) {
    double[] shares = new double[law.length];
    for (int term = 0; term < law.length; term++) {
      for (int at = 0; at < law.length; at++) {
        shares[term] += weights[term] * vectors[term][at] * Math.sqrt(law[at]) * rates[at];
      }
    }
    int[] terms = IntStream.range(0, law.length).filter(term -> weights[term] != 0).toArray();
    double rate = mean(rates);
    return IntStream.range(0, levels)
        .mapToDouble(
            level ->
                Arrays.stream(terms).mapToDouble(term -> shares[term] * growth(term, level)).sum()
                    / rate)
        .takeWhile(above -> above > least)
        .toArray();
  }
}
