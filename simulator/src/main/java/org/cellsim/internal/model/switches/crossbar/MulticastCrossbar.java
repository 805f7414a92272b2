package org.cellsim.internal.model.switches.crossbar;

import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.ChanceEffect;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.cell.SameSlotArrivals;
import org.cellsim.internal.model.schedulers.Matching;
import org.cellsim.internal.model.switches.parts.Switch;

/**
 * A crossbar with one FIFO at each input, whose fabric can send a cell to several outputs at once.
 */
final class MulticastCrossbar extends InputQueued {
  private final MulticastFifos inputs;
  private final Matching taken;
  private final int window;

  MulticastCrossbar(ComponentSetup setup, MulticastRule rule, Saturation saturation) {
    super(setup, saturation);
    inputs = new MulticastFifos(setup, bundles, rule);
    taken = Matching.ofCopies(setup.outputs());
    window = (int) setup.choice().numberOr("window", 1);
  }

  @Override
  void enqueue(long[] cells, int from, int to) {
    for (int at = from; at < to; at++) {
      inputs.push(cells[at]);
    }
  }

  @Override
  void transfer(long slot, Departures departures) {
    taken.clear();
    cross(inputs.crossing, inputs.transfer(slot, taken), slot, departures);
    for (int at = 0; at < inputs.finishedCount; at++) {
      refill(inputs.finished[at], slot, departures);
    }
  }

  private void refill(int input, long slot, Departures departures) {
    while (saturation.feeds(input) && inputs.fifos.held[input] < window) {
      inputs.push(saturation.refill(input, Saturation.ANY, Saturation.ANY, slot, departures));
    }
  }

  @Override
  boolean withdraw(long cell) {
    return inputs.withdraw(cell);
  }

  @Override
  void saturate(long slot, Departures departures) {
    for (int input = 0; input < inputs.fifos.held.length; input++) {
      refill(input, slot, departures);
    }
  }

  @Override
  void endSlot(Histogram lengths) {
    inputs.fifos.recordLengths(lengths);
  }

  @Override
  int queued() {
    return inputs.fifos.total;
  }

  @Override
  void forEachQueued(LongConsumer action) {
    inputs.forEach(action);
  }

  @Override
  void letCross(int output, int classes) {
    inputs.close(output, classes != ALL_CLASSES);
  }

  @Override
  public int[] queueLengths() {
    return inputs.fifos.held;
  }

  @Override
  public boolean restsWhenEmpty() {
    return true;
  }

  @Override
  public ChanceEffect chance(SameSlotArrivals arrivals, boolean drew) {
    return ChanceEffect.ANY;
  }

  @Override
  public void copyFrom(Switch twin) {
    super.copyFrom(twin);
    inputs.copyFrom(((MulticastCrossbar) twin).inputs);
  }
}
