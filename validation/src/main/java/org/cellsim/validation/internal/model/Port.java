package org.cellsim.validation.internal.model;

import org.cellsim.internal.spec.Timing;
import org.cellsim.validation.internal.math.Laws;

/**
 * The steady state of one output. Rates are cells per slot.
 *
 * @param held the mean occupancy; NaN if it grows without bound
 * @param delay the mean delay; NaN if it has no value
 * @param occupancyLaw empty if unknown
 * @param delayLaw empty if unknown
 */
public record Port(
    double offered,
    double lost,
    double carried,
    double held,
    double delay,
    double[] occupancyLaw,
    double[] delayLaw) {

  /** An output whose infinite buffer is offered a cell a slot or more. */
  public static Port overloaded(double offered) {
    return new Port(offered, 0, 1, Double.NaN, Double.NaN, new double[0], new double[0]);
  }

  /**
   * An output FIFO that delivers every cell it admits. It sends one cell a slot, so each slot that
   * ends with k cells held matches one cell that is delayed by k, whatever the arrivals.
   */
  public static Port fifo(double offered, double lost, double[] occupancyLaw, Timing timing) {
    double[] delays = occupancyLaw.clone();
    delays[0] = 0;
    double backlogged = Laws.sum(delays);
    if (timing == Timing.SAME_SLOT) {
      delays[0] = Math.max(0, offered - lost - backlogged);
    }
    double carried = backlogged + delays[0];
    double held = Laws.mean(occupancyLaw);
    return new Port(
        offered,
        lost,
        carried,
        held,
        held / carried,
        occupancyLaw,
        carried > 0 ? Laws.scaled(delays, 1 / carried) : new double[0]);
  }

  /** Returns this output behind a stage that loses {@code cells} a slot. */
  public Port behindLossOf(double cells) {
    return new Port(offered + cells, lost + cells, carried, held, delay, occupancyLaw, delayLaw);
  }

  /** Returns this output without its delay. */
  public Port withoutDelay() {
    return new Port(offered, lost, carried, held, Double.NaN, occupancyLaw, new double[0]);
  }
}
