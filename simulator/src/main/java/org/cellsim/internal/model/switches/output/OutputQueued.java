package org.cellsim.internal.model.switches.output;

import static java.util.Objects.requireNonNull;

import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ChanceEffect;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.SameSlotArrivals;
import org.cellsim.internal.model.policies.ActivePolicy;
import org.cellsim.internal.model.policies.CompleteSharing;
import org.cellsim.internal.model.switches.parts.Discard;
import org.cellsim.internal.model.switches.parts.Fifos;
import org.cellsim.internal.model.switches.parts.Outputs;
import org.cellsim.internal.model.switches.parts.Service;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.Turns;
import org.cellsim.spi.BufferPolicy;
import org.jspecify.annotations.Nullable;

/**
 * A switch whose cells wait only at the outputs: in a buffer for each, with an optional Knockout
 * concentrator in front, or in one memory that a policy shares out.
 */
public final class OutputQueued implements Switch {
  private final Fifos queues;
  private final Outputs outputs;
  private final Timing timing;
  private final boolean plainLines;
  private final boolean knowsPackets;
  private final int capacity;
  private final int concentrator;
  private final Turns fabricTurns;

  /** Whether it keeps its classes apart, or its policy follows the slots. */
  private final boolean classed;

  /** The cells that have reached each output's concentrator in this slot. */
  private final int[] reached;

  private final int[] upTo;
  private final @Nullable Discard discard;

  /** Null where each output has a buffer of its own. */
  private final @Nullable SharedMemory memory;

  private final @Nullable FastPath fastPath;
  private long fastSlots;

  /** Takes the policy of a shared buffer, or null for a buffer at each output. */
  public OutputQueued(ComponentSetup setup, @Nullable BufferPolicy policy) {
    SwitchSpec spec = setup.fabric();
    classed =
        spec.favoursClasses()
            || (spec.pauses() && !spec.pause().classes().isEmpty())
            || policy instanceof ActivePolicy;
    // Only a policy that pushes cells out asks which is the newest.
    boolean ordered =
        spec.servesInOrder()
            || (policy != null
                && !(policy instanceof CompleteSharing)
                && !spec.admits(SwitchTraits.Admission.Rule.AT_THRESHOLD));
    queues = new Fifos(spec.outputs(), classed ? spec.classes() : 1, ordered);
    outputs = Outputs.of(setup, queues);
    timing = spec.timing();
    plainLines = spec.hasPlainLines();
    knowsPackets = spec.knowsPackets();
    capacity = spec.buffer();
    concentrator = spec.concentrator();
    reached = new int[spec.outputs()];
    upTo = new int[spec.outputs()];
    discard = Discard.of(setup, spec.outputs() * (policy == null ? 1 : queues.classes));
    memory = policy == null ? null : new SharedMemory(setup, policy, outputs, discard);
    boolean strict = outputs.service.rule == Service.Rule.STRICT_PRIORITY && discard == null;
    fabricTurns = spec.rates().fabric();
    fastPath =
        policy != null || spec.rates().slowOutputs() || spec.knowsPackets()
            ? null
            : !classed
                ? new FifoFastPath(spec, queues, discard)
                : strict ? new PriorityFastPath(spec, queues) : null;
  }

  @Override
  public void run(Arrivals block, Departures departures) {
    if (memory != null) {
      runShared(memory, block, departures);
      return;
    }
    boolean simple =
        outputs.allOpen() && timing != Timing.ARRIVALS_FIRST && concentrator == SwitchSpec.INFINITE;
    if (simple && fastPath != null && fastPath.suits(block, departures)) {
      fastPath.run(block, departures);
      fastSlots += block.slots();
      return;
    }
    for (int index = 0, from = 0; index < block.slots(); from = block.end(index++)) {
      long slot = block.firstSlot() + index;
      int to = block.end(index);
      if (!simple || discard != null) {
        runSlot(block.cells, from, to, slot, departures);
      } else if (timing == Timing.SAME_SLOT) {

        admit(1, block.cells, from, to, slot, departures);
        outputs.send(slot, departures, null);
      } else {
        outputs.send(slot, departures, null);
        admit(0, block.cells, from, to, slot, departures);
      }
      outputs.recordLengths(departures.lengths);
    }
  }

  /**
   * Admits the cells of a slot. Where {@code leaving} is 1, a cell that is about to leave takes no
   * space.
   */
  private void admit(
      int leaving, long[] cells, int from, int to, long slot, Departures departures) {
    int sure = capacity - 1 + (outputs.sendAlways() ? leaving : 0);
    for (int at = queues.pushAll(cells, from, to, false, sure); at < to; at++) {
      int output = Cell.output(cells[at]);
      if (queues.held[output] - (leaving & outputs.turnOf(output, slot)) < capacity) {
        queues.push(output, cells[at]);
      } else {
        departures.drop(cells[at], slot, DropCause.OVERFLOW);
      }
    }
  }

  /** Most slots leave a shared buffer so much room that its policy need not be asked. */
  private void runShared(SharedMemory shared, Arrivals block, Departures departures) {
    boolean simple = outputs.allOpen() && !shared.followsSlots() && (discard == null || !classed);
    boolean always = outputs.sendAlways();
    int sure = shared.alwaysAdmitted;
    fastSlots += block.slots();
    for (int index = 0, from = 0; index < block.slots(); from = block.end(index++)) {
      long slot = block.firstSlot() + index;
      int to = block.end(index);
      int staying =
          queues.total - (timing == Timing.ARRIVALS_FIRST || !always ? 0 : queues.busyCount);
      if (!simple
          || to - from > sure - staying
          || (discard != null && !discard.admitsAll(block.cells, from, to, staying, sure))) {
        fastSlots--;
        runSlot(block.cells, from, to, slot, departures);
      } else if (timing == Timing.SAME_SLOT
          && queues.total == 0
          && to - from == 1
          && !classed
          && always) {
        // Most slots of a capture of quiet links are like this.
        departures.deliver(block.cells[from], slot);
      } else if (timing == Timing.SAME_SLOT) {
        queues.pushAll(block.cells, from, to, false);
        outputs.send(slot, departures, null);
      } else {
        outputs.send(slot, departures, null);
        queues.pushAll(block.cells, from, to, false);
      }
      departures.lengths.add(shared.held());
    }
  }

  /** The general path, which every shortcut above must agree with. */
  private void runSlot(long[] cells, int from, int to, long slot, Departures departures) {
    Outputs.Watcher watcher = memory == null ? null : memory.startSlot(slot, departures);
    int sent = outputs.beforeArrivals(slot, departures, watcher);
    StoredOnce once = memory == null ? null : memory.once;
    if (once != null) {
      once.beginArrivals();
    }
    outputs.putInOrder(cells, from, to);
    for (int at = from; at < to; at++) {
      int passing = outputs.passing(cells[at]);
      DropCause refusal = admit(cells[at], passing);
      if (refusal == null && once != null) {
        once.push(cells[at], passing);
      } else if (refusal == null) {
        outputs.push(cells[at], passing);
      } else {
        outputs.miss(cells[at]);
        departures.drop(cells[at], slot, refusal);
      }
    }
    for (int at = from; concentrator != SwitchSpec.INFINITE && at < to; at++) {
      reached[Cell.output(cells[at])] = 0;
    }
    if (once != null) {
      once.endArrivals();
    }
    sent += outputs.afterArrivals(slot, departures, watcher);
    if (memory != null && fabricTurns.has(slot)) {
      memory.endSlot(sent);
    }
  }

  /** Finds space for a cell. Returns null if it has some, and else why it is dropped. */
  private @Nullable DropCause admit(long cell, int passing) {
    int output = Cell.output(cell);
    if (concentrator != SwitchSpec.INFINITE && reached[output]++ >= concentrator) {
      if (discard != null) {
        discard.release(cell, output);
      }
      return DropCause.CONCENTRATOR;
    }
    if (memory != null) {
      return memory.admit(cell, passing);
    }
    int taken = outputs.spaceTaken(output);
    long room = (long) capacity + passing;
    if (discard != null && !discard.admits(cell, output, taken, room)) {
      return DropCause.DISCARDED;
    }
    return taken < room ? null : DropCause.OVERFLOW;
  }

  @Override
  public void forgo(long cell) {
    outputs.miss(cell);
    if (memory != null && discard != null && discard.hasSpace(cell)) {
      memory.forgo(cell);
    }
    if (discard != null) {
      discard.release(
          cell,
          memory == null
              ? Cell.output(cell)
              : Cell.output(cell) * queues.classes + queues.classOf(cell));
    }
  }

  @Override
  public int held() {
    return memory == null ? outputs.spaceTaken() : memory.held();
  }

  @Override
  public int[] queueLengths() {
    return outputs.lengths();
  }

  @Override
  public int[] lengthsUpTo(int trafficClass) {
    for (int output = 0; classed && output < upTo.length; output++) {
      upTo[output] = 0;
      for (int each = 0; each <= trafficClass; each++) {
        upTo[output] += outputs.spaceTaken(output, each);
      }
    }
    return classed ? upTo : outputs.lengths();
  }

  @Override
  public void forEachHeld(LongConsumer action) {
    outputs.forEach(action);
  }

  @Override
  public void setOpen(int output, int classes) {
    outputs.setOpen(output, classes);
  }

  @Override
  public boolean mustWait(int input, int trafficClass, boolean waits, int freed) {
    return requireNonNull(memory).mustWait(input, trafficClass, waits, freed);
  }

  @Override
  public double pressure(int output) {
    return memory == null ? 0 : memory.pressure(output);
  }

  @Override
  public boolean restsWhenEmpty() {
    return true;
  }

  @Override
  public boolean sendsSteadily() {
    return plainLines && (memory == null || !memory.followsSlots());
  }

  @Override
  public ChanceEffect chance(SameSlotArrivals arrivals, boolean drew) {
    boolean contested =
        memory != null && (classed || memory.contested) && arrivals.severalOutputs();
    // Cells that take different times on a line do not swap their places unnoticed.
    if (contested
        || (knowsPackets && arrivals.rivalInputs())
        || (drew && (classed || memory != null))) {
      return ChanceEffect.ANY;
    }
    return !arrivals.rivalInputs()
        ? ChanceEffect.NONE
        : classed ? ChanceEffect.ANY : ChanceEffect.AMONG_INPUTS;
  }

  @Override
  public void copyFrom(Switch twin) {
    OutputQueued from = (OutputQueued) twin;
    outputs.copyFrom(from.outputs);
    if (discard != null) {
      discard.copyFrom(requireNonNull(from.discard));
    }
    if (memory != null) {
      memory.copyFrom(requireNonNull(from.memory));
    }
  }

  @Override
  public long fastSlots() {
    return fastSlots;
  }
}
