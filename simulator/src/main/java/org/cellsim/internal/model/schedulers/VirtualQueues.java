package org.cellsim.internal.model.schedulers;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Tags;

/**
 * A queue for each pair of ports. They are linked lists in one pool, so memory follows the cells
 * held and not the worst that each of a million queues has seen.
 */
public final class VirtualQueues {
  /** What a cell of another input adds to congestion, and how many of each input's do. */
  private static final double RIVAL_WORTH = 0.25;

  private static final int RIVALS_PER_INPUT = 2;

  private final int inputs;
  private final int outputs;
  private final int words;
  private final Tags tags;

  /** Nodes below this hold no cell: each is the dummy that stands before one queue's head. */
  private final int firstCellNode;

  private final int[] length;
  private final int[] last;
  private final int[] heldByInput;

  /** For each output, the set of inputs that hold a cell for it. */
  private long[] requests;

  /** While ports are hidden, the sets and flags that are not shown; else spare ones. */
  private long[] trueRequests = new long[0];

  private final boolean[] trulyBlocked;

  /** The inputs that a scheduler may see. */
  private final long[] shown;

  /**
   * For each input, one more than the output of its newest cell that {@link #takeArrival} has not
   * seen.
   */
  private final int[] arrival;

  private final boolean[] blocked;
  private long openWord;
  private long askedWord;
  private int[] next;

  /** The node before each cell; out of date for the head of a queue. */
  private int[] previous = new int[0];

  private long[] cells = new long[0];
  private boolean knowsNewest = true;
  private int freeNode;
  private int total;

  public VirtualQueues(int inputs, int outputs, Tags tags) {
    this.tags = tags;
    this.inputs = inputs;
    this.outputs = outputs;
    words = Bits.words(inputs);
    firstCellNode = inputs * outputs;
    length = new int[firstCellNode];
    heldByInput = new int[inputs];
    requests = new long[outputs * words];
    arrival = new int[inputs];
    blocked = new boolean[outputs];
    trulyBlocked = new boolean[outputs];
    shown = new long[words];
    Arrays.fill(shown, -1L);
    openWord = -1L >>> -outputs;
    next = IntStream.range(0, firstCellNode).toArray();
    last = next.clone();
    freeNode = firstCellNode;
  }

  /**
   * Makes a push cheaper, for one who calls neither {@link #takeArrival} nor {@link
   * #removeIfNewest}.
   */
  public void forgetNewest() {
    knowsNewest = false;
  }

  public void push(long cell) {
    push(Cell.input(cell), cell);
  }

  /** Queues a cell at any of the inputs. */
  public void push(int input, long cell) {
    makeRoom(1);
    freeNode = link(input, cell, freeNode);
    total++;
  }

  public void pushAll(long[] arrivals, int from, int to) {
    makeRoom(to - from);
    askedWord = total == 0 ? 0 : askedWord;
    int node = freeNode;
    for (int at = from; at < to; at++) {
      node = link(Cell.input(arrivals[at]), arrivals[at], node);
    }
    freeNode = node;
    total += to - from;
  }

  /** Appends a cell in a free node, and returns the next free one. */
  private int link(int input, long cell, int node) {
    int output = Cell.output(cell);
    int queue = input * outputs + output;
    int stillFree = next[node];
    int before = last[queue];
    cells[node - firstCellNode] = cell;
    next[before] = node;
    last[queue] = node;
    length[queue]++;
    heldByInput[input]++;
    requests[output * words + (input >>> 6)] |= 1L << input;
    askedWord |= 1L << output;
    if (knowsNewest) {
      arrival[input] = output + 1;
      previous[node - firstCellNode] = before;
    }
    return stillFree;
  }

  /** Moves the head of each matched queue to {@code heads}. */
  public void pop(Matching match, long[] heads) {
    int free = freeNode;
    int count = match.size();
    for (int at = 0; at < count; at++) {
      int input = match.input(at);
      int output = match.output(at);
      int queue = input * outputs + output;
      int node = next[queue];
      heads[at] = cells[node - firstCellNode];
      next[queue] = next[node];
      next[node] = free;
      free = node;
      int emptied = shorten(input, output);
      last[queue] += (queue - node) & -emptied;
    }
    freeNode = free;
    total -= count;
  }

  /** Removes the head of a queue that is not empty. */
  public long pop(int input, int output) {
    int queue = input * outputs + output;
    int node = next[queue];
    next[queue] = next[node];
    next[node] = freeNode;
    freeNode = node;
    last[queue] += (queue - node) & -shorten(input, output);
    total--;
    return cells[node - firstCellNode];
  }

  /** Removes {@code cell} if it is the last of its queue. */
  public boolean removeIfNewest(long cell) {
    int queue = Cell.input(cell) * outputs + Cell.output(cell);
    int node = last[queue];
    if (length[queue] == 0 || cells[node - firstCellNode] != cell) {
      return false;
    }
    last[queue] =
        shorten(Cell.input(cell), Cell.output(cell)) == 1 ? queue : previous[node - firstCellNode];
    next[node] = freeNode;
    freeNode = node;
    total--;
    return true;
  }

  /** Counts one cell less, and returns 1 if that empties the queue. */
  private int shorten(int input, int output) {
    int emptied = Bits.isZero(--length[input * outputs + output]);
    heldByInput[input]--;
    requests[output * words + (input >>> 6)] ^= (long) emptied << input;
    return emptied;
  }

  /**
   * The free list always ends at the first node beyond the pool, so new nodes join it as they are.
   */
  private void makeRoom(int more) {
    if (total + more > cells.length) {
      int nodes = next.length;
      cells = Arrays.copyOf(cells, Math.max(4 * inputs, (total + more) * 3 / 2));
      previous = Arrays.copyOf(previous, cells.length);
      next = Arrays.copyOf(next, firstCellNode + cells.length);
      for (int node = nodes; node < next.length; node++) {
        next[node] = node + 1;
      }
    }
  }

  /** Hides an output's queues from the scheduler, or shows them again. */
  public void block(int output, boolean block) {
    blocked[output] = block;
    openWord = (openWord & ~(1L << output)) | (block ? 0 : 1L << output);
  }

  /** Runs a scheduler on the ports that another match has left free. */
  public void matchAround(Matching taken, VoqScheduler scheduler, long slot, Matching match) {
    if (taken.size() == 0) {
      scheduler.match(this, slot, match);
      return;
    }
    System.arraycopy(blocked, 0, trulyBlocked, 0, outputs);
    long trulyOpen = openWord;
    for (int pair = 0; pair < taken.size(); pair++) {
      block(taken.output(pair), true);
      shown[taken.input(pair) >>> 6] &= ~(1L << taken.input(pair));
    }
    long[] masked = trueRequests.length == 0 ? requests.clone() : trueRequests;
    for (int at = 0; at < masked.length; at++) {
      masked[at] = requests[at] & shown[words == 1 ? 0 : at % words];
    }
    trueRequests = requests;
    requests = masked;
    scheduler.match(this, slot, match);
    requests = trueRequests;
    trueRequests = masked;
    Arrays.fill(shown, -1L);
    System.arraycopy(trulyBlocked, 0, blocked, 0, outputs);
    openWord = trulyOpen;
  }

  public void forEach(LongConsumer action) {
    for (int queue = 0; queue < firstCellNode; queue++) {
      for (int node = next[queue], left = length[queue]; left > 0; node = next[node], left--) {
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
  public int length(int input, int output) {
    return blocked[output] || (shown[input >>> 6] >>> input & 1) == 0
        ? 0
        : length[input * outputs + output];
  }

  /** The same for a queue that is known to have a request. */
  int requested(int input, int output) {
    return length[input * outputs + output];
  }

  /** Counts the cells for an output. */
  int heldFor(int output) {
    int count = 0;
    for (int queue = output; queue < length.length; queue += outputs) {
      count += length[queue];
    }
    return count;
  }

  /** Counts the cells of one class among those. */
  int length(int input, int output, int trafficClass) {
    int count = 0;
    for (int node = next[input * outputs + output], left = length(input, output);
        left > 0;
        node = next[node], left--) {
      count += tags.classOf(cells[node - firstCellNode]) == trafficClass ? 1 : 0;
    }
    return count;
  }

  /** Returns the live sets of the inputs that hold a cell, one for each output. */
  long[] requestWords() {
    return requests;
  }

  /** For at most 64 outputs: returns the set of those that can take a cell. */
  long openWord() {
    return openWord;
  }

  /** For at most 64 outputs: returns a set that has all with a request, and few at light loads. */
  long askedWord() {
    return askedWord;
  }

  /** Returns the age of the head of a queue that is not empty, as far as an int holds it. */
  int age(int input, int output, long slot) {
    long head = cells[next[input * outputs + output] - firstCellNode];
    return (int) Math.min(Integer.MAX_VALUE - 1, tags.age(head, slot));
  }

  /** Writes the outputs that can take a cell to {@code into}, and returns how many. */
  int openOutputs(int[] into) {
    int count = 0;
    for (int output = 0; output < outputs; output++) {
      into[count] = output;
      count += blocked[output] ? 0 : 1;
    }
    return count;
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

  public void copyFrom(VirtualQueues from) {
    if (cells.length != from.cells.length) {
      next = new int[from.next.length];
      previous = new int[from.previous.length];
      cells = new long[from.cells.length];
    }
    System.arraycopy(from.length, 0, length, 0, length.length);
    System.arraycopy(from.last, 0, last, 0, last.length);
    System.arraycopy(from.heldByInput, 0, heldByInput, 0, heldByInput.length);
    System.arraycopy(from.requests, 0, requests, 0, requests.length);
    System.arraycopy(from.arrival, 0, arrival, 0, arrival.length);
    System.arraycopy(from.next, 0, next, 0, next.length);
    System.arraycopy(from.previous, 0, previous, 0, previous.length);
    System.arraycopy(from.cells, 0, cells, 0, cells.length);
    freeNode = from.freeNode;
    total = from.total;
    askedWord = from.askedWord;
  }

  /**
   * Returns how hard an input is to empty, in cells. One long queue weighs more than many short
   * ones, which leave side by side, and the other inputs' cells for the same output add to it.
   */
  public double congestion(int input) {
    double squares = 0;
    for (int output = 0; output < outputs; output++) {
      int own = length[input * outputs + output];
      if (own > 0) {
        int rivals = -Math.min(own, RIVALS_PER_INPUT);
        for (int other = 0; other < inputs; other++) {
          rivals += Math.min(length[other * outputs + output], RIVALS_PER_INPUT);
        }
        double worth = own + RIVAL_WORTH * rivals;
        squares += worth * worth;
      }
    }
    return Math.sqrt(squares);
  }
}
