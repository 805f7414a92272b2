package org.cellsim.cli.report;

import java.util.stream.IntStream;

/** The colours of a map, from light to dark, also in grey. */
final class Ramp {
  private static final int[] STOPS = {0xFFE9A0, 0xF7B05B, 0xD55E00, 0x4A1503};

  private Ramp() {}

  /** Returns the colour of a share from 0 to 1. */
  static int colour(double share) {
    double place = share * (STOPS.length - 1);
    int below = (int) Math.min(STOPS.length - 2, place);
    return IntStream.of(0, 8, 16)
        .map(
            shift ->
                (int)
                        Math.round(
                            (STOPS[below] >> shift & 255) * (1 - place + below)
                                + (STOPS[below + 1] >> shift & 255) * (place - below))
                    << shift)
        .sum();
  }
}
