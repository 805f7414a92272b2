package org.cellsim.internal.method.slotted;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.cellsim.internal.method.forecast.FlowScales;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.flows.FlowHosts;
import org.cellsim.internal.model.hosts.Policer;
import org.cellsim.internal.model.hosts.Senders;
import org.cellsim.internal.model.network.Network;
import org.cellsim.internal.spec.EventSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.TrafficSpec;

/** Tells how long a run must go on after its traces have ended, for their cells to leave. */
final class Drain {
  /** Cells that have not moved for so many slots after the last event are taken to be starved. */
  private static final long PATIENCE = 10_000;

  private final Driver driver;
  private final long traceEnd;
  private final int outputs;
  private final double[] capacities;

  /** The fewest turns that a cell takes on a line. */
  private final double shortestCell;

  private final boolean onlyTraces;
  private final long patience;
  private final long patienceWithFlows;
  private final BitSet traced = new BitSet();
  private final BitSet stoppedForGood;
  private final long lastEvent;
  private long left = -1;
  private long lastMove;

  Drain(SlottedSpec spec, Driver driver) {
    this.driver = driver;
    // Later cells at a trace's input are those of a source that shares it.
    traceEnd =
        spec.sharesInputs()
            ? spec.traffic().stream().mapToLong(group -> group.traits().end()).max().orElse(0)
            : Long.MAX_VALUE;
    outputs = spec.fabric().outputs();
    onlyTraces = spec.allTraffic().allMatch(TrafficSpec::recorded);
    capacities = spec.fabric().capacities();
    shortestCell = spec.units().framed() ? 1 / spec.units().cellBytes() : 1;
    patience =
        (long) (PATIENCE * spec.fabric().rates().longestTurn())
            + 2 * Network.patience(spec.fabric())
            + (long) spec.fabric().layout().longestLatency()
                * (spec.fabric().layout().paths().longest() + 1);
    spec.traffic().stream()
        .filter(TrafficSpec::recorded)
        .forEach(trace -> trace.inputs().forEach(traced::set));
    stoppedForGood = spec.stoppedAtEnd();
    // A timeout can have backed off 64-fold, and must have had several chances.
    patienceWithFlows =
        patience
            + (long)
                (1000
                    * spec.traffic().stream()
                        .filter(TrafficSpec::hasFlows)
                        .mapToDouble(
                            group ->
                                group
                                    .flows()
                                    .transport()
                                    .leastTimeout(FlowScales.roundTrip(spec.fabric(), group)))
                        .max()
                        .orElse(0));
    lastEvent = spec.events().stream().mapToLong(EventSpec::at).max().orElse(0);
  }

  /**
   * Returns the slots that the cells held before {@code slot} need at least; 0 if none can leave.
   */
  long slotsNeeded(long slot) {
    FlowHosts flows = driver.hosts().get(0).flows;
    if (flows != null
        && flows.hasListed()
        && slot - Math.max(flows.lastProgress(), lastEvent) <= patienceWithFlows) {
      return Math.max(1, Math.min(driver.idleUntil(slot) - slot, patienceWithFlows));
    }
    Policer policer = driver.hosts().get(0).policer;
    if (policer != null
        && (onlyTraces ? policer.holdsCells() : policer.holdsFrom(traced, traceEnd))) {
      lastMove = slot;
      return 1;
    }
    int[] waiting = new int[outputs];
    LongConsumer count =
        cell ->
            waiting[Cell.output(cell)] +=
                traced.get(Cell.input(cell)) && slot - Cell.age(cell, slot) < traceEnd ? 1 : 0;
    driver.forEachHeld(slot, (cell, trafficClass) -> count.accept(cell));
    Senders senders = driver.hosts().get(0).senders;
    if (senders != null) {
      // Its last cells may be on their way, or wait for a signal.
      senders.forEachWaiting(slot, count);
      if (senders.isSending() && onlyTraces) {
        return 1;
      }
    }
    if (slot > lastEvent) {
      stoppedForGood.stream().forEach(output -> waiting[output] = 0);
    }
    long now = Arrays.stream(waiting).sum();
    long all = now + driver.held() * (senders == null || !onlyTraces ? 0L : 1);
    lastMove = all == left ? lastMove : slot;
    left = all;
    boolean starved = slot - Math.max(lastMove, lastEvent) > patience + driver.fabric.held();
    return starved
        ? 0
        : IntStream.range(0, outputs)
            .mapToLong(output -> slotsFor(waiting[output], output))
            .max()
            .orElseThrow();
  }

  private long slotsFor(int cells, int output) {
    return cells == 0 ? 0 : 1 + (long) ((cells - 1) * shortestCell / capacities[output]);
  }
}
