package org.cellsim.internal.schedulers;

import org.cellsim.internal.cell.Bits;
import org.cellsim.internal.cell.Rng;

/** For each port, the heaviest offer that it has had; ties are decided at random. */
final class Offers {
  private static final int PORT_BITS = 14;
  private static final int TIE_BITS = 22;

  private final long[] best;
  private final int[] offered;
  private final Rng random;
  private int count;

  Offers(int ports, Rng random) {
    best = new long[ports];
    offered = new int[ports + 1];
    this.random = random;
  }

  /**
   * Packs a positive weight below 2^27 and the port that offers it, so that the larger bid wins.
   */
  static long bid(int weight, int from, Rng random) {
    return (((long) weight << TIE_BITS | random.nextLong() >>> (64 - TIE_BITS)) << PORT_BITS)
        | from;
  }

  static int bidder(long bid) {
    return (int) bid & ((1 << PORT_BITS) - 1);
  }

  void offer(int to, int from, int weight) {
    offered[count] = to;
    count += Bits.isLess(best[to], 1);
    best[to] = Bits.max(best[to], bid(weight, from, random));
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** Removes and returns a port that has an offer. */
  int nextPort() {
    return offered[--count];
  }

  /** Forgets the offers to a port, and returns who made the best. */
  int accept(int port) {
    int from = bidder(best[port]);
    best[port] = 0;
    return from;
  }
}
