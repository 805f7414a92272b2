package org.cellsim.internal.model.switches.crossbar;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Cell;

/**
 * The multicast cells that contend in one round, at most one from each input, and the outputs that
 * they have won.
 */
final class Contest {
  static final int FREE = -1;
  static final int TAKEN = -2;

  int rivals;

  // By rival: its input, the copies that it has yet to send, how many those are, and the cells in
  // its FIFO.
  final int[] input;
  final long[][] copies;
  final int[] count;
  final int[] queued;

  /** By input: the transfers for which its head cell has contended before. */
  final int[] waited;

  /** By output: the rival that has won it, or {@link #FREE}, or {@link #TAKEN} if none may. */
  final int[] winner;

  long slot;

  Contest(int inputs, int outputs) {
    input = new int[inputs];
    copies = new long[inputs][];
    count = new int[inputs];
    queued = new int[inputs];
    waited = new int[inputs];
    winner = new int[outputs];
    Arrays.fill(winner, FREE);
  }

  /** Returns the output of one of a rival's copies. */
  int output(int rival, int copy) {
    return Cell.output(copies[rival][copy]);
  }
}
