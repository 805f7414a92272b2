package org.cellsim.internal.model.flows;

/** The length of a flow's timeout, by RFC 6298. */
final class Timeout {
  private static final int MOST_BACKOFF = 64;
  private static final double JITTER = 0.25;

  private final double least;
  private double smoothed;
  private double variation;
  private int backoff = 1;
  private double stretch = 1;

  /**
   * A flow has no handshake, so it begins as if that had measured the round trip of an empty path.
   */
  Timeout(double least, double roundTrip) {
    this.least = least;
    smoothed = roundTrip;
    variation = roundTrip / 2;
  }

  void measure(double roundTrip) {
    variation += (Math.abs(smoothed - roundTrip) - variation) / 4;
    smoothed += (roundTrip - smoothed) / 8;
    backoff = 1;
    stretch = 1;
  }

  /** Takes a uniform number. Flows that time out together would else collide again and again. */
  void backOff(double uniform) {
    backoff = Math.min(MOST_BACKOFF, 2 * backoff);
    stretch = 1 + JITTER * uniform;
  }

  long slots() {
    return (long)
        Math.ceil(backoff * stretch * Math.max(least, smoothed + Math.max(1, 4 * variation)));
  }
}
