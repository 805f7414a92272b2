package org.cellsim.internal.model.switches.crossbar;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ChanceEffect;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.cell.SameSlotArrivals;
import org.cellsim.internal.model.schedulers.VirtualQueues;
import org.cellsim.internal.model.switches.parts.Switch;

/**
 * Virtual output queues in front of a crossbar with a small buffer at each crosspoint (Rojas-Cessa,
 * Oki, Jing and Chao, 2001). In a slot, each input moves a cell to a crosspoint that has room, and
 * then each output takes one from its crosspoints. Both go round-robin, each by itself.
 */
public final class CrosspointBuffered extends InputQueued {
  /** The first cells of each queue are those in its crosspoint. */
  private final VirtualQueues queues;

  private final int room;
  private final int outputs;

  // By input and output.
  private final int[] outside;
  private final int[] inside;

  /**
   * For each input, the set of outputs for which it can move a cell; for each output, the inputs
   * whose crosspoint has one.
   */
  private final long[] movable;

  private final long[] filled;

  private final long[] everyInput;
  private final long[] everyOutput;
  private final int[] inputPointer;
  private final int[] outputPointer;
  private final int[] waiting;
  private final int[] allInputs;
  private final boolean[] stopped;
  private final long[] crossing;
  private int inCrosspoints;

  public CrosspointBuffered(ComponentSetup setup, Saturation saturation) {
    super(setup, saturation);
    int inputs = setup.inputs();
    outputs = setup.outputs();
    queues = new VirtualQueues(inputs, outputs, setup.tags());

    room = setup.choice().whole("crosspoint");
    outside = new int[inputs * outputs];
    inside = new int[inputs * outputs];
    everyInput = new long[Bits.words(inputs)];
    everyOutput = new long[Bits.words(outputs)];
    Arrays.fill(everyInput, -1L);
    Arrays.fill(everyOutput, -1L);
    movable = new long[inputs * everyOutput.length];
    filled = new long[outputs * everyInput.length];
    inputPointer = new int[inputs];
    outputPointer = new int[outputs];
    waiting = new int[inputs];
    allInputs = IntStream.range(0, inputs).toArray();
    stopped = new boolean[outputs];
    crossing = new long[outputs];
  }

  /** Changes the cells of a queue that are outside and inside its crosspoint. */
  private void change(int input, int output, int out, int in) {
    int queue = input * outputs + output;
    outside[queue] += out;
    inside[queue] += in;
    waiting[input] += out;
    inCrosspoints += in;
    Bits.set(
        movable,
        input * everyOutput.length,
        output,
        Bits.isPositive(outside[queue]) & Bits.isLess(inside[queue], room));
    Bits.set(filled, output * everyInput.length, input, Bits.isPositive(inside[queue]));
  }

  private void push(long cell) {
    queues.push(cell);
    change(Cell.input(cell), Cell.output(cell), 1, 0);
  }

  @Override
  void transfer(long slot, Departures departures) {
    for (int input = 0; input < waiting.length; input++) {
      int output =
          Bits.firstFrom(movable, input * everyOutput.length, everyOutput, inputPointer[input]);
      if (output >= 0) {
        inputPointer[input] = Bits.wrap(output + 1 - outputs, outputs);
        change(input, output, -1, 1);
        if (saturation.feeds(input)) {
          push(saturation.refill(input, output, Saturation.ANY, slot, departures));
        }
      }
    }
    int count = 0;
    for (int output = 0; output < outputs; output++) {
      int input =
          stopped[output]
              ? -1
              : Bits.firstFrom(
                  filled, output * everyInput.length, everyInput, outputPointer[output]);
      if (input >= 0) {
        outputPointer[output] = Bits.wrap(input + 1 - waiting.length, waiting.length);
        change(input, output, 0, -1);
        crossing[count++] = queues.pop(input, output);
      }
    }
    cross(crossing, count, slot, departures);
    departures.holdBehindFabric(inCrosspoints);
  }

  @Override
  void enqueue(long[] cells, int from, int to) {
    for (int at = from; at < to; at++) {
      push(cells[at]);
    }
  }

  @Override
  boolean withdraw(long cell) {
    boolean newest =
        outside[Cell.input(cell) * outputs + Cell.output(cell)] > 0 && queues.removeIfNewest(cell);
    if (newest) {
      change(Cell.input(cell), Cell.output(cell), -1, 0);
    }
    return newest;
  }

  @Override
  void saturate(long slot, Departures departures) {
    for (int queue = 0; queue < outside.length && saturation.any(); queue++) {
      if (saturation.feeds(queue / outputs, queue % outputs)) {
        push(saturation.refill(queue / outputs, queue % outputs, Saturation.ANY, slot, departures));
      }
    }
  }

  @Override
  void endSlot(Histogram lengths) {
    lengths.addAll(waiting, allInputs, allInputs.length);
  }

  @Override
  int inFabric() {
    return inCrosspoints;
  }

  @Override
  int queued() {
    return queues.total();
  }

  @Override
  void forEachQueued(LongConsumer action) {
    queues.forEach(action);
  }

  @Override
  void letCross(int output, int classes) {
    stopped[output] = classes != ALL_CLASSES;
  }

  @Override
  public int[] queueLengths() {
    return waiting;
  }

  @Override
  public boolean restsWhenEmpty() {
    return true;
  }

  @Override
  public ChanceEffect chance(SameSlotArrivals arrivals, boolean drew) {
    return drew || arrivals.splitInput() ? ChanceEffect.ANY : ChanceEffect.NONE;
  }

  @Override
  public void copyFrom(Switch twin) {
    super.copyFrom(twin);
    CrosspointBuffered from = (CrosspointBuffered) twin;
    queues.copyFrom(from.queues);
    System.arraycopy(from.outside, 0, outside, 0, outside.length);
    System.arraycopy(from.inside, 0, inside, 0, inside.length);
    System.arraycopy(from.movable, 0, movable, 0, movable.length);
    System.arraycopy(from.filled, 0, filled, 0, filled.length);
    System.arraycopy(from.inputPointer, 0, inputPointer, 0, inputPointer.length);
    System.arraycopy(from.outputPointer, 0, outputPointer, 0, outputs);
    System.arraycopy(from.waiting, 0, waiting, 0, waiting.length);
    inCrosspoints = from.inCrosspoints;
  }

  @Override
  public double congestion(int input) {
    return queues.congestion(input);
  }
}
