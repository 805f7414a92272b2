package org.cellsim.internal.model.switches;

import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ChanceEffect;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.cell.SameSlotArrivals;
import org.cellsim.internal.model.schedulers.Matching;
import org.cellsim.internal.model.schedulers.VirtualQueues;
import org.cellsim.internal.model.schedulers.VoqScheduler;

/**
 * A crossbar whose inputs keep a queue for each output, so that no cell waits behind a blocked one.
 */
final class Voq extends InputQueued {
  private final VirtualQueues queues;
  private final VoqScheduler scheduler;
  private final Saturation saturation;
  private final Matching match;
  private final long[] crossing;
  private final LengthLog log;

  Voq(ComponentSetup setup, VoqScheduler scheduler, Saturation saturation) {
    super(setup);
    queues = new VirtualQueues(setup.inputs(), setup.outputs(), setup.tags());
    if (setup.fabric().infinite() && !scheduler.readsArrivals()) {
      queues.forgetNewest();
    }
    this.scheduler = scheduler;
    this.saturation = saturation;
    match = new Matching(setup.inputs(), setup.outputs());
    crossing = new long[setup.inputs()];
    log = new LengthLog(setup.inputs());
  }

  @Override
  void transfer(long slot, Departures departures) {
    match.clear();
    scheduler.match(queues, slot, match);
    queues.pop(match, crossing);
    cross(crossing, match.size(), slot, departures);
    for (int at = 0; saturation.any() && at < match.size(); at++) {
      if (saturation.feeds(match.input(at))) {
        queues.push(saturation.refill(match.input(at), match.output(at), slot, departures));
      }
    }
  }

  @Override
  boolean passesAlone(long cell) {
    return queues.total() == 0
        && !saturation.any()
        && scheduler.matchesAlone(queues, Cell.input(cell), Cell.output(cell));
  }

  @Override
  void enqueue(long[] cells, int from, int to) {
    queues.pushAll(cells, from, to);
  }

  @Override
  boolean withdraw(long cell) {
    return queues.removeIfNewest(cell);
  }

  @Override
  void saturate(long slot, Departures departures) {
    for (int input = 0; input < queues.inputs() && saturation.any(); input++) {
      for (int output = 0; output < queues.outputs(); output++) {
        if (saturation.feeds(input, output)) {
          queues.push(saturation.refill(input, output, slot, departures));
        }
      }
    }
  }

  @Override
  void endSlot(Histogram lengths) {
    if (queues.total() > 0) {
      log.addAll(queues.heldByInput());
      log.endSlot(lengths);
    }
  }

  @Override
  void endBlock(Histogram lengths) {
    log.passOn(lengths);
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

  @Override
  public boolean restsWhenEmpty() {
    return scheduler.restsWhenEmpty();
  }

  @Override
  public ChanceEffect chance(SameSlotArrivals arrivals, boolean drew) {
    return drew || (arrivals.splitInput() && overflowed()) ? ChanceEffect.ANY : ChanceEffect.NONE;
  }

  @Override
  public void copyFrom(Switch twin) {
    super.copyFrom(twin);
    queues.copyFrom(((Voq) twin).queues);
    scheduler.copyFrom(((Voq) twin).scheduler);
  }

  @Override
  public double congestion(int input) {
    return queues.congestion(input);
  }
}
