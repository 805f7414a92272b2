package org.cellsim.internal.switches;

import java.util.function.LongConsumer;
import org.cellsim.internal.cell.Histogram;
import org.cellsim.internal.cell.Meter;
import org.cellsim.internal.cell.Surroundings;
import org.cellsim.internal.schedulers.Matching;
import org.cellsim.internal.schedulers.Matchmaker;
import org.cellsim.internal.schedulers.VirtualQueues;

/**
 * A crossbar whose inputs keep a queue for each output, so that no cell waits behind a blocked one.
 */
final class Voq extends InputQueued {
  private final VirtualQueues queues;
  private final Matchmaker scheduler;
  private final Saturation saturation;
  private final transient Matching match;

  Voq(Surroundings setup, Matchmaker scheduler, Saturation saturation) {
    super(setup.fabric());
    queues = new VirtualQueues(setup.inputs(), setup.outputs());
    this.scheduler = scheduler;
    this.saturation = saturation;
    match = new Matching(setup.inputs(), setup.outputs());
  }

  @Override
  void transfer(long slot, Meter meter) {
    match.clear();
    scheduler.match(queues, slot, match);
    for (int at = 0; at < match.size(); at++) {
      int input = match.input(at);
      int output = match.output(at);
      cross(queues.pop(input, output), slot, meter);
      if (saturation.feeds(input)) {
        queues.push(saturation.refill(input, output, slot, meter));
      }
    }
  }

  @Override
  void enqueue(long[] cells, int from, int to) {
    for (int at = from; at < to; at++) {
      queues.push(cells[at]);
    }
  }

  @Override
  boolean withdraw(long cell) {
    return queues.removeIfNewest(cell);
  }

  @Override
  void saturate(long slot, Meter meter) {
    for (int input = 0; input < queues.inputs() && saturation.any(); input++) {
      for (int output = 0; output < queues.outputs(); output++) {
        if (saturation.feeds(input, output)) {
          queues.push(saturation.refill(input, output, slot, meter));
        }
      }
    }
  }

  @Override
  void endSlot(Histogram lengths) {
    for (int length : queues.heldByInput()) {
      lengths.add(length);
    }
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
  void block(int output, boolean blocked) {
    queues.block(output, blocked);
  }

  @Override
  public int[] queueLengths() {
    return queues.heldByInput();
  }
}
