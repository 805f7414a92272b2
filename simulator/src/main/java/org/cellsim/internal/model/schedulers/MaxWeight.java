package org.cellsim.internal.model.schedulers;

import java.util.Arrays;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Rng;

/**
 * A match of the greatest total weight (McKeown, Mekkittikul, Anantharam and Walrand, 1999); with
 * weights of 1, of the greatest size. Ties are decided at random, by noise too small to outweigh
 * one unit of weight.
 *
 * <p>This is the method of Jonker and Volgenant (1987) on the requests alone, as most queues are
 * empty. Outputs first outbid each other for a few rounds. Those that are left join by shortest
 * augmenting paths, which may also end by leaving an output unmatched.
 */
final class MaxWeight implements VoqScheduler {
  private static final int NONE = -1;

  private static final int NOISE_BITS = 14;

  private static final long FAR = 1L << 62;
  private static final int BIDS_PER_OUTPUT = 3;
  private static final int GROUP = 4;

  // An edge is a weight, then noise whose sum stays below a unit, then an input.
  private final int portBits;
  private final int portMask;
  private final int unitBits;
  private final long heaviest;

  private final Weight kind;
  private final Rng random;

  /** The outputs that have yet to be matched, in a ring. */
  private final int[] pending;

  // The requests for output o are entries firstEdge[o] to endEdge[o]: a weight above the input.
  private final int[] firstEdge;
  private final int[] endEdge;
  private long[] edges = new long[0];

  // Dual prices, above the bits of a port: for every request, those of its two ports add up to at
  // least its weight.
  private final long[] outputPrice;
  private final long[] inputPrice;
  private final int[] outputOf;
  private final int[] inputOf;

  // The search: by input, its distance above the output that it was reached from; and the inputs
  // reached, the settled ones first.
  private final long[] distance;
  private final int[] reached;
  private int reachedCount;

  MaxWeight(ComponentSetup setup, Weight kind) {
    this.kind = kind;
    portBits =
        Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(setup.inputs(), setup.outputs()) - 1);
    portMask = (1 << portBits) - 1;
    unitBits =
        NOISE_BITS
            + Integer.SIZE
            - Integer.numberOfLeadingZeros(Math.min(setup.inputs(), setup.outputs()));
    heaviest = (1L << (60 - unitBits - portBits)) - 1;
    random = setup.random();
    pending = new int[(BIDS_PER_OUTPUT + 1) * setup.outputs() + 1];

    firstEdge = new int[setup.outputs()];
    endEdge = new int[setup.outputs()];
    outputPrice = new long[setup.outputs()];
    inputPrice = new long[setup.inputs()];
    outputOf = new int[setup.inputs()];
    inputOf = new int[setup.outputs()];
    distance = new long[setup.inputs()];
    reached = new int[setup.inputs() + 1];
    Arrays.fill(distance, FAR);
  }

  @Override
  public void match(VirtualQueues queues, long slot, Matching match) {
    Arrays.fill(inputPrice, 0);
    Arrays.fill(outputOf, NONE);
    int count = queues.openOutputs(pending);
    count = readRequests(queues, count, slot);
    int at = 0;
    for (int bids = BIDS_PER_OUTPUT * count; at < Math.min(count, bids); at++) {
      pending[count] = bid(pending[at]);
      count += ~pending[count] >>> 31;
    }
    for (; at < count; at++) {
      augment(pending[at]);
    }
    for (int input = 0; input < outputOf.length; input++) {
      if (outputOf[input] != NONE) {
        match.list(input, outputOf[input]);
      }
    }
  }

  /** Reads the requests for the pending outputs, and returns how many of those have any. */
  private int readRequests(VirtualQueues queues, int open, long slot) {
    int most = (int) Math.min(queues.total(), (long) outputOf.length * inputOf.length);
    edges = edges.length < most + GROUP ? new long[most + most / 2 + GROUP] : edges;
    long[] requests = queues.requestWords();
    long[] list = edges;
    int words = Bits.words(outputOf.length);
    int read = 0;
    int asked = 0;
    for (int at = 0; at < open; at++) {
      int output = pending[at];
      firstEdge[output] = read;
      for (int word = 0; word < words; word++) {
        long left = requests[output * words + word];
        int end = read + Long.bitCount(left);
        long first = Cell.of(0, word * Long.SIZE, output);
        // In groups, as in bid. What is written beyond the end is overwritten or ignored.
        do {
          for (int place = 0; place < GROUP; place++) {
            list[read + place] = first + Cell.of(0, Long.numberOfTrailingZeros(left), 0);
            left &= left - 1;
          }
          read += GROUP;
        } while (read < end);
        read = end;
      }
      endEdge[output] = read;
      pending[asked] = output;
      asked += Bits.isLess(firstEdge[output], read);
    }
    long noise = 0;
    for (int edge = 0; edge < read; edge++) {
      noise = (edge & 3) == 0 ? random.nextLong() : noise << NOISE_BITS;
      int input = Cell.input(list[edge]);
      long weight = Math.min(heaviest, kind.of(queues, input, Cell.output(list[edge]), slot));
      list[edge] =
          (weight << (unitBits + portBits) | input)
              + (noise >> (Long.SIZE - NOISE_BITS) << portBits);
    }
    // A group may read past the last edge, and must find an input there.
    Arrays.fill(list, read, read + GROUP, 0);
    return asked;
  }

  /**
   * Gives an output its best input, at a price that leaves it as well off as with its second
   * choice. Returns the output that this displaces.
   */
  private int bid(int output) {
    long best = 0;
    long second = 0;
    // In groups whose spare places gain nothing, since the end of a short loop is mispredicted.
    for (int group = firstEdge[output], end = endEdge[output]; group < end; group += GROUP) {
      for (int place = 0; place < GROUP; place++) {
        long edge = edges[group + place];
        long gain = (edge - inputPrice[(int) edge & portMask]) & (group + place - end) >> 31;
        second = Bits.max(second, Bits.min(best, gain));
        best = Bits.max(best, gain);
      }
    }
    outputPrice[output] = second & ~portMask;
    inputOf[output] = NONE;
    if (best <= portMask) {
      return NONE;
    }
    int input = (int) best & portMask;
    int displaced = outputOf[input];
    inputPrice[input] += (best & ~portMask) - (second & ~portMask);
    outputOf[input] = output;
    inputOf[output] = input;
    return displaced;
  }

  private void augment(int start) {
    long gain = 0;
    for (int edge = firstEdge[start]; edge < endEdge[start]; edge++) {
      gain = Bits.max(gain, edges[edge] - inputPrice[(int) edges[edge] & portMask]);
    }
    outputPrice[start] = gain & ~portMask;
    inputOf[start] = NONE;
    reachedCount = 0;
    int settled = 0;
    int loser = start;
    long shortest = outputPrice[start];
    int freeInput = NONE;
    reachFrom(start, 0);
    while (settled < reachedCount) {
      int input = moveNearestTo(settled);
      long far = distance[input] & ~portMask;
      if (far >= shortest) {
        break;
      }
      int holder = outputOf[input];
      if (holder == NONE) {
        freeInput = input;
        shortest = far;
        break;
      }
      settled++;
      if (far + outputPrice[holder] < shortest) {
        shortest = far + outputPrice[holder];
        loser = holder;
      }
      reachFrom(holder, far);
    }
    outputPrice[start] -= shortest;
    for (int at = 0; at < settled; at++) {
      long slack = shortest - (distance[reached[at]] & ~portMask);
      inputPrice[reached[at]] += slack;
      outputPrice[outputOf[reached[at]]] -= slack;
    }
    if (freeInput == NONE) {
      freeInput = inputOf[loser];
      inputOf[loser] = NONE;
    }
    shiftAlongPath(freeInput);
    for (int at = 0; at < reachedCount; at++) {
      distance[reached[at]] = FAR;
    }
  }

  private void reachFrom(int output, long base) {
    int count = reachedCount;
    long start = base + outputPrice[output];
    for (int edge = firstEdge[output], end = endEdge[output]; edge < end; edge++) {
      int input = (int) edges[edge] & portMask;
      long known = distance[input];
      long through = start + inputPrice[input] - (edges[edge] & ~portMask);
      reached[count] = input;
      count += (int) (known >>> 62);
      // Only a shorter path replaces one, so that a settled input keeps its own.
      distance[input] =
          known + ((through | output) - known & (through - (known & ~portMask)) >> 63);
    }
    reachedCount = count;
  }

  private int moveNearestTo(int place) {
    long nearest = FAR;
    for (int at = place; at < reachedCount; at++) {
      nearest = Math.min(nearest, (distance[reached[at]] & ~portMask) | at);
    }
    int input = reached[(int) nearest & portMask];
    reached[(int) nearest & portMask] = reached[place];
    reached[place] = input;
    return input;
  }

  private void shiftAlongPath(int last) {
    for (int input = last; input != NONE; ) {
      int output = (int) distance[input] & portMask;
      int released = inputOf[output];
      outputOf[input] = output;
      inputOf[output] = input;
      input = released;
    }
  }

  @Override
  public void copyFrom(VoqScheduler twin) {
    // It remembers nothing.
  }
}
