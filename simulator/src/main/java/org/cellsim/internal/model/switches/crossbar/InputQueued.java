package org.cellsim.internal.model.switches.crossbar;

import static java.util.Objects.requireNonNull;

import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Families;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.cell.TurnClock;
import org.cellsim.internal.model.switches.parts.Discard;
import org.cellsim.internal.model.switches.parts.Fifos;
import org.cellsim.internal.model.switches.parts.Outputs;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.jspecify.annotations.Nullable;

/**
 * What crossbars have in common, however their inputs queue: slot timing, input capacity, speedup
 * and the output queues behind the fabric.
 */
abstract class InputQueued implements Switch {
  final Saturation saturation;

  /** Null without multicast traffic. */
  final @Nullable Bundles bundles;

  private final Timing timing;
  private final int capacity;
  private final DropCause overflow;
  private final double speedup;
  private final Outputs behind;
  private final boolean buffered;

  /**
   * Under a timing whose least delay is 1, the winners of an unbuffered fabric wait behind it for
   * that slot.
   */
  private final boolean latched;

  private final @Nullable Discard discard;
  private final TurnClock fabric;

  /** Null unless the fabric is faster than an output, and has no unlimited queues behind it. */
  private final @Nullable Intake intake;

  private final boolean plainLines;

  private final int[] promised;
  private long[] admitted = new long[0];
  private boolean started;
  private boolean overflowed;
  private long fastSlots;

  InputQueued(ComponentSetup setup, Saturation saturation) {
    this.saturation = saturation;
    SwitchSpec spec = setup.fabric();
    Families families = setup.tags().families();
    bundles = families == null ? null : new Bundles(families);
    discard = Discard.of(setup, spec.inputs());
    boolean unbuffered = !spec.queuesAtInputs();
    timing = unbuffered ? Timing.SAME_SLOT : spec.timing();
    latched = timing != spec.timing();
    capacity = spec.buffer();
    overflow = unbuffered ? DropCause.CONTENTION : DropCause.OVERFLOW;
    speedup = spec.speedup();
    buffered = latched || spec.queuesBehindFabric();
    behind =
        Outputs.of(
            setup,
            new Fifos(
                buffered ? spec.outputs() : 0,
                spec.servesInOrder() ? 1 : Math.max(1, spec.classes()),
                false));
    promised = new int[spec.inputs()];
    fabric = new TurnClock(spec.rates().fabric());
    intake = spec.rates().outputsLag() && speedup == 1 ? new Intake(spec, this::letCross) : null;
    plainLines = spec.hasPlainLines();
  }

  abstract void enqueue(long[] cells, int from, int to);

  /** Moves at most one cell from each input to each output, through {@link #cross}. */
  abstract void transfer(long slot, Departures departures);

  /** Removes {@code cell}, which arrived in this slot, if it is the newest of its queue. */
  abstract boolean withdraw(long cell);

  /** Fills the saturated queues for the first time. */
  abstract void saturate(long slot, Departures departures);

  /** Records the lengths of the inputs, once all of a slot's changes are made. */
  abstract void endSlot(Histogram lengths);

  abstract int queued();

  /** Returns how many of those are inside the fabric. */
  int inFabric() {
    return 0;
  }

  abstract void forEachQueued(LongConsumer action);

  /** Says which classes may cross to an output, as {@link #setOpen} does. */
  abstract void letCross(int output, int classes);

  /** Runs the first slots of a block in a quicker way, if there is one, and returns how many. */
  int runAhead(Arrivals block, Departures departures) {
    return 0;
  }

  /** Lets the only cell of a slot cross an empty switch, if there is a quick way to do that. */
  boolean passesAlone(long cell) {
    return false;
  }

  /**
   * Tells whether new cells take part in their own slot, nothing discards them, and winners leave
   * at once.
   */
  final boolean plain() {
    return timing == Timing.SAME_SLOT
        && discard == null
        && !buffered
        && plainLines
        && bundles == null;
  }

  final void cross(long[] cells, int count, long slot, Departures departures) {
    if (intake != null) {
      intake.crossed(cells, count);
    }
    if (buffered) {
      behind.pushAll(cells, count);
      return;
    }
    long[] out = departures.reserve(count);
    int first = departures.reserved();
    for (int at = 0; at < count; at++) {
      out[first + at] = Cell.departure(cells[at], slot);
    }
    departures.commit(count, slot);
  }

  @Override
  public final void run(Arrivals arrivals, Departures departures) {
    Arrivals block = bundles == null ? arrivals : bundles.fold(arrivals);
    if (!started) {
      started = true;
      saturate(block.firstSlot() - (timing == Timing.SAME_SLOT ? 0 : 1), departures);
    }
    int done = runAhead(block, departures);
    fastSlots += done;
    int from = done == 0 ? 0 : block.end(done - 1);
    for (int index = done; index < block.slots(); index++) {
      long slot = block.firstSlot() + index;
      int to = block.end(index);
      if (to - from == 1 && plain() && passesAlone(block.cells[from])) {
        departures.deliver(block.cells[from], slot);
      } else if (timing == Timing.SAME_SLOT && discard == null) {
        serveWith(block.cells, from, to, slot, departures);
      } else if (timing == Timing.SAME_SLOT) {
        int count = admit(block.cells, from, to, slot, departures);
        serveWith(admitted, 0, count, slot, departures);
      } else if (timing == Timing.ARRIVALS_FIRST) {
        int count = admit(block.cells, from, to, slot, departures);
        serve(slot, departures);
        enqueue(admitted, 0, count);
      } else {
        serve(slot, departures);
        int count = admit(block.cells, from, to, slot, departures);
        enqueue(admitted, 0, count);
      }
      endSlot(departures.lengths);
      from = to;
    }
  }

  /** Lets new cells take part in their own slot, and only then finds which have no space. */
  private void serveWith(long[] cells, int from, int to, long slot, Departures departures) {
    enqueue(cells, from, to);
    serve(slot, departures);
    if (queued() > capacity) {
      trim(cells, from, to, slot, departures);
    }
  }

  private void serve(long slot, Departures departures) {
    if (fabric.turnIn(slot) == 0) {
      departures.holdBehindFabric(behind.spaceTaken() + inFabric());
      return;
    }
    if (intake != null) {
      intake.beforeTransfer(slot);
    }
    if (!buffered) {
      transfer(slot, departures);
      return;
    }
    if (latched) {
      behind.send(slot, departures, null);
    }
    for (long phase = (long) ((double) fabric.turn() * speedup);
        phase < (long) ((double) (fabric.turn() + 1) * speedup);
        phase++) {
      transfer(slot, departures);
    }
    if (!latched) {
      behind.send(slot, departures, null);
    }
    departures.holdBehindFabric(behind.spaceTaken());
  }

  /** Drops the newest cells of the inputs that hold too many after the departures. */
  private void trim(long[] cells, int from, int to, long slot, Departures departures) {
    int[] lengths = queueLengths();
    for (int at = to - 1; at >= from; at--) {
      if (lengths[Cell.input(cells[at])] > capacity && withdraw(cells[at])) {
        overflowed = true;
        drop(cells[at], slot, overflow, departures);
      }
    }
  }

  /** Sets aside the cells that fit, drops the others, and returns how many fit. */
  private int admit(long[] cells, int from, int to, long slot, Departures departures) {
    if (admitted.length < to - from) {
      admitted = new long[2 * (to - from)];
    }
    int[] lengths = queueLengths();
    int count = 0;
    for (int at = from; at < to; at++) {
      int input = Cell.input(cells[at]);
      int held = lengths[input] + promised[input];
      if (discard != null && !discard.admits(cells[at], input, held, capacity)) {
        drop(cells[at], slot, DropCause.DISCARDED, departures);
      } else if (held < capacity || timing == Timing.SAME_SLOT) {
        promised[input]++;
        admitted[count++] = cells[at];
      } else {
        overflowed = true;
        drop(cells[at], slot, overflow, departures);
      }
    }
    for (int at = from; at < to; at++) {
      promised[Cell.input(cells[at])] = 0;
    }
    return count;
  }

  /** Drops a cell, or all that is left of the copies of which it is the first. */
  private void drop(long cell, long slot, DropCause cause, Departures departures) {
    if (bundles == null) {
      dropCopy(cell, slot, cause, departures);
    } else {
      bundles.forEach(bundles.entry(cell), copy -> dropCopy(copy, slot, cause, departures));
    }
  }

  private void dropCopy(long cell, long slot, DropCause cause, Departures departures) {
    behind.miss(cell);
    departures.drop(cell, slot, cause);
  }

  @Override
  public final void forgo(long cell) {
    behind.miss(cell);
    if (discard != null) {
      discard.release(cell, Cell.input(cell));
    }
  }

  @Override
  public final int held() {
    return queued() + behind.spaceTaken();
  }

  @Override
  public final void forEachHeld(LongConsumer action) {
    forEachQueued(action);
    behind.forEach(action);
  }

  @Override
  public final void setOpen(int output, int classes) {
    if (buffered) {
      behind.setOpen(output, classes);
    }
    if (intake != null) {
      intake.setOpen(output, classes);
    } else if (speedup == 1) {
      letCross(output, classes);
    }
  }

  @Override
  public final int[] lengthsBehindFabric() {
    return buffered && !latched ? behind.lengths() : new int[0];
  }

  /** A fractional speedup gives some slots more transfers than others. */
  @Override
  public final boolean sendsSteadily() {
    return plainLines && restsWhenEmpty() && speedup == Math.rint(speedup);
  }

  /** Tells whether the cells of one input have ever competed for its space. */
  final boolean overflowed() {
    return overflowed;
  }

  @Override
  public void copyFrom(Switch twin) {
    InputQueued from = (InputQueued) twin;
    started = from.started;
    if (intake != null) {
      intake.copyFrom(requireNonNull(from.intake));
    }
    saturation.copyFrom(from.saturation);
    if (discard != null) {
      discard.copyFrom(requireNonNull(from.discard));
    }
    behind.copyFrom(from.behind);
  }

  @Override
  public final long fastSlots() {
    return fastSlots;
  }
}
