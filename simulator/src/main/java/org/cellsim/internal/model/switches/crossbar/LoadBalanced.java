package org.cellsim.internal.model.switches.crossbar;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ChanceEffect;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.SameSlotArrivals;
import org.cellsim.internal.model.schedulers.VirtualQueues;
import org.cellsim.internal.model.switches.parts.Discard;
import org.cellsim.internal.model.switches.parts.OutputTurns;
import org.cellsim.internal.model.switches.parts.Overtaking;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.Timing;
import org.jspecify.annotations.Nullable;

/**
 * Two crossbars that only rotate (Chang, Lee and Jou, 2002). In slot t, input i hands its cells to
 * middle port i + t, where each output has a queue, and middle port m sends to output m + t. No
 * cell is put back in order. A slow port rotates once in each of its turns.
 */
public final class LoadBalanced implements Switch {
  private final int size;
  private final int capacity;
  private final Timing timing;
  private final VirtualQueues queues;
  private final @Nullable Discard discard;

  /** Null inside a network, which follows the order from end to end. */
  private final @Nullable Overtaking overtaking;

  private final int[] byOutput;
  private final int[] allPorts;
  private final boolean[] stopped;

  /** By middle port, whether it has sent in this slot. */
  private final boolean[] sent;

  private final PortRates rates;
  private final OutputTurns turns;

  /** By output, the middle port that it can still take a cell from in this slot, or -1. */
  private final int[] facing;

  public LoadBalanced(ComponentSetup setup) {
    size = setup.fabric().buffers();
    capacity = setup.fabric().buffer();
    timing = setup.fabric().timing();
    queues = new VirtualQueues(size, setup.outputs(), setup.tags());
    discard = Discard.of(setup, size);
    overtaking = setup.tags().flights() == null ? new Overtaking(setup) : null;
    byOutput = new int[setup.outputs()];
    allPorts = IntStream.range(0, size).toArray();
    stopped = new boolean[setup.outputs()];
    sent = new boolean[size];
    rates = setup.fabric().rates();
    turns = new OutputTurns(setup.fabric());
    facing = new int[setup.outputs()];
  }

  @Override
  public void run(Arrivals block, Departures departures) {
    for (int index = 0, from = 0; index < block.slots(); from = block.end(index++)) {
      long slot = block.firstSlot() + index;
      turns.moveTo(slot);
      int turn = (int) (slot % size);
      for (int output = 0; output < byOutput.length; output++) {
        int middle =
            Bits.wrap(
                output - (rates.slowOutputs() ? (int) (turns.turn(output) % size) : turn), size);
        facing[output] = stopped[output] || turns.of(output) == 0 ? -1 : middle;
        if (facing[output] >= 0 && queues.length(middle, output) > 0) {
          facing[output] = -1;
          sent[middle] = true;
          byOutput[output]--;
          deliver(queues.pop(middle, output), slot, departures);
        }
      }
      for (int at = from; at < block.end(index); at++) {
        offer(block.cells[at], turn, slot, departures);
      }
      Arrays.fill(sent, false);
      departures.lengths.addAll(queues.heldByInput(), allPorts, size);
    }
  }

  private void offer(long cell, int turn, long slot, Departures departures) {
    int input = Cell.input(cell);
    int middle =
        Bits.wrap(
            input
                + (rates.slowInputs() ? (int) (rates.input(input).before(slot) % size) : turn)
                - size,
            size);
    int output = Cell.output(cell);
    int taken =
        queues.heldByInput()[middle] + (timing == Timing.ARRIVALS_FIRST && sent[middle] ? 1 : 0);
    if (discard != null && !discard.admits(cell, middle, taken, capacity)) {
      departures.drop(cell, slot, DropCause.DISCARDED);
    } else if (timing == Timing.SAME_SLOT && middle == facing[output]) {
      facing[output] = -1;
      sent[middle] = true;
      deliver(cell, slot, departures);
    } else if (taken < capacity) {
      queues.push(middle, cell);
      byOutput[output]++;
    } else {
      departures.drop(cell, slot, DropCause.OVERFLOW);
    }
  }

  private void deliver(long cell, long slot, Departures departures) {
    if (overtaking != null) {
      overtaking.watch(cell, slot, departures);
    }
    departures.deliver(cell, slot);
  }

  @Override
  public int held() {
    return queues.total();
  }

  @Override
  public int[] queueLengths() {
    return byOutput;
  }

  @Override
  public void forEachHeld(LongConsumer action) {
    queues.forEach(action);
  }

  @Override
  public void setOpen(int output, int classes) {
    stopped[output] = classes != ALL_CLASSES;
  }

  @Override
  public boolean restsWhenEmpty() {
    return true;
  }

  @Override
  public ChanceEffect chance(SameSlotArrivals arrivals, boolean drew) {
    return arrivals.splitInput() ? ChanceEffect.ANY : ChanceEffect.NONE;
  }

  @Override
  public void copyFrom(Switch twin) {
    LoadBalanced from = (LoadBalanced) twin;
    queues.copyFrom(from.queues);
    System.arraycopy(from.byOutput, 0, byOutput, 0, byOutput.length);
    if (overtaking != null) {
      overtaking.copyFrom(requireNonNull(from.overtaking));
    }
  }
}
