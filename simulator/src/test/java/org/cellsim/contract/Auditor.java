package org.cellsim.contract;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.CellListener;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;

/** Follows every cell of a switch or a network, and checks what all of them must keep to. */
final class Auditor implements CellListener {
  private final SlottedSpec spec;
  private final SwitchSpec fabric;
  private final boolean multiHomed;

  /** Packets that overlap on their input are sent one after the other once they are stored. */
  private final boolean sortsPackets;

  private final Map<List<Long>, Integer> inside = new HashMap<>();
  private long trafficClass;
  private final Map<Integer, Long> lastOfFlow = new HashMap<>();
  private final BitSet inputsUsed = new BitSet();
  private final BitSet outputsUsed = new BitSet();
  private int held;
  int delivered;

  Auditor(SlottedSpec spec) {
    this.spec = spec;
    fabric = spec.fabric();
    sortsPackets =
        spec.has("poisson") && fabric.kinds().stream().anyMatch(SwitchSpec::storesPackets);
    multiHomed = fabric.layout().topology().isMultiHomed();
  }

  private void check(boolean holds, String rule) {
    if (!holds) {
      throw new AssertionError(rule + ": " + spec);
    }
  }

  @Override
  public void inClass(int next) {
    trafficClass = next;
  }

  @Override
  public void offered(long cell, long slot) {
    inside.merge(List.of(cell, trafficClass), 1, Integer::sum);
    held++;
  }

  @Override
  public void dropped(long cell, long slot, DropCause cause) {
    check(
        inside.merge(List.of(cell, trafficClass), -1, Integer::sum) >= 0,
        "only a cell that came can go, and only once");
    held--;
  }

  @Override
  public void delivered(long cell, long slot) {
    dropped(cell, slot, null);
    delivered++;
    // A saturated queue is refilled at once, so with speedup the refill can cross in the same
    // slot.
    boolean atOnce =
        fabric.timing() == Timing.SAME_SLOT || (spec.has("saturated") && fabric.speedup() > 1);
    check(Cell.age(cell, slot) >= (atOnce ? 0 : 1), "the least delay");
    Long before =
        lastOfFlow.put(
            ((fabric.servesInOrder() && !fabric.favoursClasses() && !fabric.pauses()
                                ? 0
                                : (int) trafficClass)
                            * fabric.inputs()
                        + Cell.input(cell))
                    * fabric.outputs()
                + Cell.output(cell),
            cell);
    check(
        spec.reorders()
            || (spec.multicasts() && fabric.queuesByFlow())
            || sortsPackets
            || before == null
            || Cell.age(before, slot) >= Cell.age(cell, slot),
        "flows stay in order");
    check(
        fabric.units().framed() || multiHomed || !outputsUsed.get(Cell.output(cell)),
        "an output sends one cell a slot");
    check(
        !fabric.queuesAtInputs()
            || fabric.holdsMore()
            || spec.multicasts()
            || !inputsUsed.get(Cell.input(cell)),
        "an input sends one cell a slot");
    outputsUsed.set(Cell.output(cell));
    inputsUsed.set(Cell.input(cell));
  }

  void afterSlot(Driver driver, long next) {
    Switch state = driver.fabric;
    inputsUsed.clear();
    outputsUsed.clear();
    int[] listed = {0};
    driver.forEachHeld(
        next,
        (cell, of) -> listed[0] += inside.getOrDefault(List.of(cell, (long) of), 0) > 0 ? 1 : 0);
    // A line also holds cross traffic, of which no listener hears, and the copies of a cell can
    // share a place.
    check(
        (held == state.held() || spec.line() != null || spec.multicasts()) && held == listed[0],
        "cells are conserved");
    IntStream lengths = Arrays.stream(state.queueLengths());
    check(
        fabric.hasPaths()
            || !fabric.isLone()
            || (spec.multicasts() && fabric.storesOnce())
            || (fabric.buffers() == 1 ? lengths.sum() : lengths.max().orElseThrow())
                <= fabric.buffer(),
        "buffers stay within bounds");
  }
}
