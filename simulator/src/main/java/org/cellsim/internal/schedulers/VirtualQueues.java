package org.cellsim.internal.schedulers;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.cellsim.internal.cell.Bits;
import org.cellsim.internal.cell.Cell;

/**
 * A queue for each pair of ports. They are linked lists in one pool, so memory follows the cells
 * held and not the worst that each of a million queues has seen.
 */
public final class VirtualQueues {
  private final int inputs;
  private final int outputs;
  private final int words;

  /** Nodes below this are the queues' own, which close each list into a ring. */
  private final int firstCellNode;

  private final int[] length;
  private final int[] heldByInput;

  /** For each output, the set of inputs that hold a cell for it. */
  private final long[] requests;

  /**
   * For each input, one more than the output of its newest cell that {@link #takeArrival} has not
   * seen.
   */
  private final int[] arrival;

  private final transient boolean[] blocked;
  private final transient int[] openOutputs;
  private transient int openCount;
  private int[] next;
  private int[] previous;
  private long[] cells = new long[0];
  private int freeNode;
  private int total;

  public VirtualQueues(int inputs, int outputs) {
    this.inputs = inputs;
    this.outputs = outputs;
    words = Bits.words(inputs);
    firstCellNode = inputs * outputs;
    length = new int[firstCellNode];
    heldByInput = new int[inputs];
    requests = new long[outputs * words];
    arrival = new int[inputs];
    blocked = new boolean[outputs];
    openOutputs = IntStream.range(0, outputs).toArray();
    openCount = outputs;
    next = IntStream.range(0, firstCellNode).toArray();
    previous = next.clone();
    freeNode = firstCellNode;
  }

  public void push(long cell) {
    int input = Cell.input(cell);
    int output = Cell.output(cell);
    int queue = input * outputs + output;
    int node = freeNode;
    if (node == next.length) {
      grow();
    }
    freeNode = next[node];
    int last = previous[queue];
    cells[node - firstCellNode] = cell;
    next[last] = node;
    previous[node] = last;
    next[node] = queue;
    previous[queue] = node;
    length[queue]++;
    heldByInput[input]++;
    total++;
    arrival[input] = output + 1;
    requests[output * words + (input >>> 6)] |= 1L << input;
  }

  /** Removes the head of a queue that is not empty. */
  public long pop(int input, int output) {
    return unlink(next[input * outputs + output], input, output);
  }

  /** Removes {@code cell} if it is the last of its queue. */
  public boolean removeIfNewest(long cell) {
    int last = previous[Cell.input(cell) * outputs + Cell.output(cell)];
    if (last < firstCellNode || cells[last - firstCellNode] != cell) {
      return false;
    }
    unlink(last, Cell.input(cell), Cell.output(cell));
    return true;
  }

  private long unlink(int node, int input, int output) {
    int before = previous[node];
    int after = next[node];
    next[before] = after;
    previous[after] = before;
    next[node] = freeNode;
    freeNode = node;
    heldByInput[input]--;
    total--;
    requests[output * words + (input >>> 6)] ^=
        (long) Bits.isZero(--length[input * outputs + output]) << input;
    return cells[node - firstCellNode];
  }

  private void grow() {
    int nodes = next.length;
    cells = Arrays.copyOf(cells, Math.max(4 * inputs, 2 * cells.length));
    next = Arrays.copyOf(next, firstCellNode + cells.length);
    previous = Arrays.copyOf(previous, next.length);
    for (int node = nodes; node < next.length; node++) {
      next[node] = node + 1;
    }
  }

  /** Hides an output's queues from the scheduler, or shows them again. */
  public void block(int output, boolean block) {
    blocked[output] = block;
    openCount = 0;
    for (int other = 0; other < outputs; other++) {
      if (!blocked[other]) {
        openOutputs[openCount++] = other;
      }
    }
  }

  public void forEach(LongConsumer action) {
    for (int queue = 0; queue < firstCellNode; queue++) {
      for (int node = next[queue]; node != queue; node = next[node]) {
        action.accept(cells[node - firstCellNode]);
      }
    }
  }

  public int inputs() {
    return inputs;
  }

  public int outputs() {
    return outputs;
  }

  public int total() {
    return total;
  }

  /** Returns the live counts of the cells at each input. */
  public int[] heldByInput() {
    return heldByInput;
  }

  /** Returns a queue's length as a scheduler sees it. */
  int length(int input, int output) {
    return blocked[output] ? 0 : length[input * outputs + output];
  }

  /** Returns the age of the head of a queue that is not empty. */
  int age(int input, int output, long slot) {
    return Cell.age(cells[next[input * outputs + output] - firstCellNode], slot);
  }

  /** Writes the outputs that can take a cell to {@code into}, and returns how many. */
  int openOutputs(int[] into) {
    System.arraycopy(openOutputs, 0, into, 0, openCount);
    return openCount;
  }

  /**
   * Returns the first free input from {@code pointer} on that has a cell for an output; negative if
   * none.
   */
  int firstRequest(int output, Matching match, int pointer) {
    return Bits.firstFrom(requests, output * words, match.freeInputs(), pointer);
  }

  /**
   * Writes the free inputs that have a cell for an output to {@code into}, and returns how many.
   */
  int requests(int output, Matching match, int[] into) {
    return Bits.list(requests, output * words, match.freeInputs(), into);
  }

  /** Returns the output of an input's newest cell since the last call, or -1. */
  int takeArrival(int input) {
    int output = arrival[input] - 1;
    arrival[input] = 0;
    return output;
  }
}
