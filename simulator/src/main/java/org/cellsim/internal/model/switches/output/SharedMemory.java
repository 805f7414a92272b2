package org.cellsim.internal.model.switches.output;

import static java.util.Objects.requireNonNull;

import java.util.random.RandomGenerator;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.copy.PluginCopier;
import org.cellsim.internal.model.policies.ActivePolicy;
import org.cellsim.internal.model.policies.ClassBuffer;
import org.cellsim.internal.model.policies.Threshold;
import org.cellsim.internal.model.switches.parts.Discard;
import org.cellsim.internal.model.switches.parts.Fifos;
import org.cellsim.internal.model.switches.parts.Outputs;
import org.cellsim.spi.BufferPolicy;
import org.jspecify.annotations.Nullable;

/**
 * The one buffer behind all output queues. It shows them to its policy, and carries out the
 * decisions.
 */
final class SharedMemory implements ClassBuffer, Outputs.Watcher {
  /**
   * A decision to push out has the output in its low bits, and one more than the class above them.
   */
  private static final int CLASS_SHIFT = 16;

  private final BufferPolicy policy;
  private final @Nullable ActivePolicy active;
  private final @Nullable PluginCopier copier;
  private final ComponentSetup setup;
  private final Fifos queues;
  private final Outputs outputs;
  private final @Nullable Discard discard;

  /**
   * Null unless pause has a dynamic threshold. The policy then sees only the pool, and decides only
   * for the other classes.
   */
  private final @Nullable LosslessClasses lossless;

  /** Null unless a multicast cell takes one place for all its copies. */
  final @Nullable StoredOnce once;

  /**
   * While a multicast copy is admitted: the places that an earlier copy already holds. They count
   * as free, so that the policy sees the same buffer for each copy.
   */
  private int spared;

  /** The cells that the policy keeps apart for single queues. */
  private final long reserved;

  private final int capacity;
  private final int classes;
  private final boolean admitsWhileSpace;

  /** Up to so many cells, the policy admits every one. */
  final int alwaysAdmitted;

  /** Whether the policy might have turned a cell away, had a slot's cells come in another order. */
  boolean contested;

  /**
   * While space is sought for a packet: the cells that each queue would gain or lose, and their
   * sum.
   */
  private final int[] tried;

  private int allTried;
  private long arriving;
  private int arrivingClass;
  private long slot;
  private @Nullable Departures departures;

  SharedMemory(
      ComponentSetup setup, BufferPolicy policy, Outputs outputs, @Nullable Discard discard) {
    this.setup = setup;
    this.policy = policy;
    this.outputs = outputs;
    this.discard = discard;
    queues = outputs.queues;
    active = policy instanceof ActivePolicy acting ? acting : null;
    copier = setup.fabric().hasPlugin() ? new PluginCopier(policy) : null;
    capacity = setup.fabric().buffer();
    classes = queues.classes;
    lossless = setup.fabric().pausesDynamically() ? new LosslessClasses(setup.fabric()) : null;
    reserved = policy instanceof Threshold threshold ? threshold.reserved(setup.outputs()) : 0;
    once =
        setup.tags().families() != null && setup.fabric().storesOnce()
            ? new StoredOnce(setup, outputs)
            : null;
    admitsWhileSpace = policy.admitsWhileSpace();
    alwaysAdmitted =
        policy instanceof Threshold threshold
            ? threshold.alwaysAdmitted(capacity, setup.outputs())
            : admitsWhileSpace ? capacity : 0;
    tried = new int[setup.outputs() * classes];
  }

  boolean followsSlots() {
    return active != null || lossless != null || once != null;
  }

  /** Returns who must hear of the cells that are sent in this slot, if anyone. */
  Outputs.@Nullable Watcher startSlot(long now, Departures receiver) {
    slot = now;
    departures = receiver;
    return followsSlots() ? this : null;
  }

  @Override
  public void discarded(long cell, int trafficClass) {
    leaveLane(cell, trafficClass);
    if (once != null) {
      once.dropped(cell);
    }
  }

  /** Gives up the space that was reserved for a cell which will not come. */
  void forgo(long cell) {
    leaveLane(cell, queues.classOf(cell));
    if (once != null) {
      once.reserve(cell, -1);
    }
  }

  private void leaveLane(long cell, int trafficClass) {
    if (lossless != null && lossless.covers(trafficClass)) {
      lossless.leave(Cell.input(cell), trafficClass);
    }
  }

  @Override
  public void sent(long cell, int trafficClass) {
    leaveLane(cell, trafficClass);
    if (once != null) {
      once.sent(cell);
    }
    if (active != null) {
      active.sent(Cell.output(cell), trafficClass, this);
    }
  }

  void endSlot(int sent) {
    if (active != null) {
      active.endSlot(sent, this);
      queues.tidy();
    }
  }

  /** Finds space for a cell. Returns null if it has some, and else why it is dropped. */
  @Nullable DropCause admit(long cell, int passing) {
    if (once == null) {
      return findSpace(cell, passing);
    }
    int later = discard == null ? 0 : Math.max(0, discard.toReserve(cell) - 1);
    boolean hadSpace = discard != null && discard.hasSpace(cell);
    spared = once.spares(cell, later) - (passing > 0 ? once.spares(cell, 0) : 0);
    DropCause refusal = findSpace(cell, passing);
    spared = 0;
    if (hadSpace || (later > 0 && refusal == null)) {
      once.reserve(cell, hadSpace ? -1 : later);
    }
    return refusal;
  }

  /** Returns the cells that take space. */
  int held() {
    return once == null ? outputs.spaceTaken() : once.cells();
  }

  private @Nullable DropCause findSpace(long cell, int passing) {
    int output = Cell.output(cell);
    arriving = cell;
    arrivingClass = queues.classOf(cell);
    if (lossless != null && lossless.covers(arrivingClass)) {
      return admitAtInput(lossless, cell, passing);
    }
    if (discard != null && !passes(discard, cell, output)) {
      return DropCause.DISCARDED;
    }
    if (passing > 0 || (discard != null && discard.hasSpace(cell))) {
      return null;
    }
    return askPolicy(output);
  }

  private @Nullable DropCause askPolicy(int output) {
    int free = free();
    contested |= capacity - free >= alwaysAdmitted;
    int decision = free > 0 && admitsWhileSpace ? BufferPolicy.ADMIT : policy.decide(output, this);
    if (decision == BufferPolicy.ADMIT || decision == BufferPolicy.DROP) {
      return free <= 0
          ? DropCause.OVERFLOW
          : decision == BufferPolicy.DROP ? DropCause.THRESHOLD : null;
    }
    int victim = victim(decision);
    // A policy knows nothing of the classes that it must spare. With framing, all the cells of a
    // queue may also be about to leave.
    if (victim < 0 && (lossless != null || copier == null)) {
      return DropCause.OVERFLOW;
    }
    if (victim < 0) {
      throw new SimulationException(
          "policy "
              + setup.choice().choice("policy").type()
              + " pushed out a cell for output "
              + (decision % (1 << CLASS_SHIFT))
              + " in slot "
              + slot
              + ", but none waits there");
    }
    dropLast(victim);
    // A copy that is pushed out frees its place only if it is the last.
    return once != null && free() <= 0 ? askPolicy(output) : null;
  }

  private @Nullable DropCause admitAtInput(LosslessClasses lanes, long cell, int passing) {
    contested = true;
    int queue = Cell.output(cell) * classes + arrivingClass;
    int whole = discard == null ? 0 : discard.toReserve(cell);
    if (discard != null && whole == 0) {
      if (!discard.admits(cell, queue, outputs.spaceTaken(), capacity)) {
        return DropCause.DISCARDED;
      }
      if (discard.hasSpace(cell)) {
        return null;
      }
    }
    int cells = Math.max(1, whole);
    if (cells - passing > free() + keptAsHeadroom()
        || !lanes.take(Cell.input(cell), arrivingClass, cells, free() - reserved, passing)) {
      return whole > 0 ? DropCause.DISCARDED : DropCause.OVERFLOW;
    }
    if (whole > 0) {
      requireNonNull(discard).reserve(cell, queue);
    }
    return null;
  }

  boolean mustWait(int input, int trafficClass, boolean waits, int freed) {
    return requireNonNull(lossless).mustWait(input, trafficClass, waits, free() - reserved + freed);
  }

  double pressure(int output) {
    return active == null ? 0 : active.pressure(output);
  }

  private void dropLast(int queue) {
    int output = classes == 1 ? queue : queue / classes;
    drop(queues.removeLast(output, queue - output * classes));
    if (queues.held[output] == 0) {
      queues.tidy();
    }
  }

  /** Returns the queue that a decision pushes a cell out of, or -1 if none waits there. */
  private int victim(int decision) {
    int output = decision & ((1 << CLASS_SHIFT) - 1);
    int named = (decision >> CLASS_SHIFT) - 1;
    int victim = -1;
    for (int each = 0; decision >= 0 && output < outputs() && each < classes; each++) {
      if ((named < 0 || named == each)
          && waiting(output, each) > 0
          && (victim < 0 || lastTurn(output, each) > lastTurn(output, victim))) {
        victim = each;
      }
    }
    return victim < 0 ? -1 : output * classes + victim;
  }

  private long lastTurn(int output, int trafficClass) {
    return queues.turnOf(
        output,
        trafficClass,
        queues.length(output, trafficClass)
            - 1
            + Math.min(0, tried[output * classes + trafficClass]));
  }

  private boolean passes(Discard rule, long cell, int output) {
    int queue = output * classes + arrivingClass;
    int length = rule.toReserve(cell);
    if (length == 0) {
      return rule.admits(
          cell, queue, held() - spared, (long) capacity + (once == null ? 0 : once.sharedPlaces()));
    }
    boolean fits = makeSpace(output, queue, length - outputs.passing(cell));
    if (fits) {
      rule.reserve(cell, queue);
    }
    return fits;
  }

  /**
   * Asks the policy about each of some cells as if they came at once, and pushes out only if it
   * takes them all.
   */
  private boolean makeSpace(int output, int queue, int cells) {
    if (admitsWhileSpace && cells <= free()) {
      return true;
    }
    boolean fits = cells <= capacity;
    for (int cell = 0; cell < cells && fits; cell++) {
      int decision =
          free() > 0 && admitsWhileSpace ? BufferPolicy.ADMIT : policy.decide(output, this);
      int victim = victim(decision);
      fits = decision == BufferPolicy.ADMIT ? free() > 0 : victim >= 0 && victim != queue;
      if (fits && victim >= 0) {
        tried[victim]--;
      } else {
        allTried++;
      }
      tried[queue]++;
    }
    for (int victim = 0; allTried < tried[queue] && victim < tried.length; victim++) {
      for (; tried[victim] < 0; tried[victim]++) {
        if (fits) {
          dropLast(victim);
        }
      }
    }
    allTried = 0;
    tried[queue] = 0;
    return fits && (once == null || cells <= free() || makeSpace(output, queue, cells));
  }

  private void drop(long cell) {
    if (once != null) {
      once.dropped(cell);
    }
    requireNonNull(departures).drop(cell, slot, DropCause.PUSHED_OUT);
  }

  @Override
  public void dropHead(int output, int trafficClass) {
    drop(queues.removeHead(output, trafficClass));
  }

  @Override
  public int newest(int trafficClass) {
    int newest = -1;
    for (int at = 0; at < queues.busyCount; at++) {
      int output = queues.busy[at];
      if (waiting(output, trafficClass) > 0
          && (newest < 0 || lastTurn(output, trafficClass) > lastTurn(newest, trafficClass))) {
        newest = output;
      }
    }
    return newest;
  }

  @Override
  public boolean isEmpty(int output, int trafficClass) {
    return queues.length(output, trafficClass) == 0;
  }

  @Override
  public boolean beginsPacket() {
    return allTried == 0 && setup.tags().packetView().isFirst(arriving);
  }

  @Override
  public void mark() {
    requireNonNull(departures).mark(arriving);
  }

  @Override
  public long slot() {
    return slot;
  }

  @Override
  public int outputs() {
    return queues.held.length;
  }

  @Override
  public int classes() {
    return classes;
  }

  @Override
  public int arrivingClass() {
    return arrivingClass;
  }

  @Override
  public int capacity() {
    return lossless == null ? capacity : capacity - lossless.headroom;
  }

  @Override
  public int free() {
    int taken = held() + (discard == null ? 0 : discard.reserved() + allTried);
    return capacity
        - (once == null ? taken : Math.max(0, taken - spared - once.sharedPlaces()))
        - keptAsHeadroom();
  }

  /** A cell that is about to leave takes no space, but the space that it frees may be headroom. */
  private int keptAsHeadroom() {
    return lossless == null
        ? 0
        : Math.min(
            lossless.headroom,
            lossless.freeHeadroom() + Math.max(0, queues.total - outputs.spaceTaken()));
  }

  @Override
  public int length(int output) {
    int cells = outputs.spaceTaken(output);
    for (int queue = output * classes; discard != null && queue < (output + 1) * classes; queue++) {
      cells += discard.reserved(queue) + tried[queue];
    }
    return cells;
  }

  @Override
  public int length(int output, int trafficClass) {
    int queue = classes == 1 ? output : output * classes + trafficClass;
    return outputs.spaceTaken(output, trafficClass)
        + (discard == null ? 0 : discard.reserved(queue) + tried[queue]);
  }

  @Override
  public int waiting(int output) {
    int cells = 0;
    for (int each = 0; each < classes; each++) {
      cells += waiting(output, each);
    }
    return cells;
  }

  @Override
  public int waiting(int output, int trafficClass) {
    int own = classes == 1 ? 0 : trafficClass;
    return lossless != null && lossless.covers(own)
        ? 0
        : outputs.waiting(output, own) + Math.min(0, tried[output * classes + own]);
  }

  @Override
  public int pushOut(int output, int trafficClass) {
    return classes == 1 ? output : (trafficClass + 1) << CLASS_SHIFT | output;
  }

  @Override
  public RandomGenerator random() {
    return setup.random();
  }

  void copyFrom(SharedMemory from) {
    if (once != null) {
      once.copyFrom(requireNonNull(from.once));
    }
    if (lossless != null) {
      lossless.copyFrom(requireNonNull(from.lossless));
    }
    if (active != null) {
      active.copyFrom(requireNonNull(from.active));
    } else if (copier != null) {
      copier.copy(from.policy);
    }
  }
}
