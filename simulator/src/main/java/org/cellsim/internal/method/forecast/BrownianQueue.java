package org.cellsim.internal.method.forecast;

/**
 * A queue's length as a Brownian motion between empty and full. It is only asked how long a run
 * must be, for which a factor of two is close enough.
 *
 * @param drift arrivals less capacity, per unit of time
 * @param variance of that, per unit of time
 * @param room the longest that the queue can be
 */
public record BrownianQueue(double drift, double variance, double room) {
  /** So many memories after its start, a queue has forgotten it. */
  public static final double MEMORIES_TO_SETTLE = 8;

  /** Returns the time for which the length stays correlated. */
  double memory() {
    return variance == 0 || room == 0
        ? 0
        : 1 / (drift * drift / variance + 6 * variance / (room * room));
  }

  /** Returns the time in which an overload fills the room, with allowance for a slow start. */
  double filling() {
    if (drift <= 1e-12) {
      return 0;
    }
    double mean = room / drift;
    return variance == 0
        ? mean
        : Math.min(room * room / variance, mean + 4 * Math.sqrt(memory() * mean));
  }

  /**
   * Returns for how long, beyond its time to settle, a queue that an overload has filled still
   * sends cells that found it shorter. It sends so many in a unit of time.
   */
  double turnover(double rate) {
    return filling() == 0 ? 0 : Math.max(0, room / rate - MEMORIES_TO_SETTLE * memory());
  }

  /** Returns how far the length swings. */
  double swing() {
    return Math.sqrt(variance * memory());
  }

  /**
   * Returns about how many cells are lost together, from when the queue is full until it is empty
   * again. Near a load of 1 that is its whole room, which is more than it swings.
   */
  double lostTogether() {
    if (variance == 0 || Double.isInfinite(room)) {
      return swing();
    }
    double decay = 2 * Math.abs(drift) / variance;
    return Math.max(swing(), decay == 0 ? room : -StrictMath.expm1(-decay * room) / decay);
  }

  /** Returns what does not fit into the room, per unit of time. */
  double overflow() {
    if (variance == 0 || Double.isInfinite(room)) {
      return Math.max(0, drift);
    }
    return Math.abs(drift) < 1e-12
        ? variance / (2 * room)
        : -drift / StrictMath.expm1(-2 * drift * room / variance);
  }
}
