package org.cellsim.internal.model.network;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.PauseSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.jspecify.annotations.Nullable;

/**
 * Counts the cells that each input has in its element, and tells whatever feeds the input to wait
 * or to go on. A lane is what is counted and paused as one: an input, or one class of it.
 */
final class Pause {
  private final Wiring wiring;
  private final Gates gates;

  /** By input, the keys of its element; null if that pauses nothing. */
  private final @Nullable PauseSpec[] specs;

  private final boolean byClass;
  private final int lanes;

  /** The lanes of an input that can be paused, as bits. */
  private final int pausable;

  private final int[] held;
  private final boolean[] told;

  /** By input, how many of its lanes have paused its link. */
  private final int[] heard;

  /** The inputs with any. */
  private final BitSet pausing = new BitSet();

  /** Under a dynamic threshold the elements count for themselves. These have run in this slot. */
  private final List<Bank> running = new ArrayList<>();

  /** The lanes whose counts have crossed a threshold in this slot, some of them more than once. */
  private final Channel changed = new Channel();

  /** Twice a lane, plus 1 if it must wait. */
  private final Channels signals;

  private final LongConsumer deliver = this::deliver;

  Pause(SwitchSpec fabric, Wiring wiring, Gates gates) {
    this.wiring = wiring;
    this.gates = gates;
    List<Integer> classes = fabric.pause().classes();
    byClass = !classes.isEmpty();
    lanes = byClass ? fabric.classes() : 1;
    pausable = byClass ? classes.stream().distinct().mapToInt(each -> 1 << each).sum() : 1;
    specs = new PauseSpec[wiring.feeder.length];
    for (int element = 0; element < wiring.topology.elements().size(); element++) {
      if (wiring.kind(element).pauses()) {
        Arrays.fill(
            specs,
            wiring.firstInput[element],
            wiring.firstInput[element + 1],
            wiring.kind(element).pause());
      }
    }
    held = new int[specs.length * lanes];
    told = new boolean[held.length];
    heard = new int[specs.length];
    signals =
        new Channels(
            IntStream.range(0, specs.length)
                .filter(input -> specs[input] != null)
                .map(this::delay));
  }

  private int delay(int input) {
    return (int) requireNonNull(specs[input]).delay() + wiring.latency[wiring.feeder[input]];
  }

  int laneCount() {
    return held.length;
  }

  /** Returns the lane that counts a class of an input, or -1. */
  int lane(int input, int trafficClass) {
    int own = byClass ? trafficClass : 0;
    return (pausable >> own & 1) == 0 || specs[input] == null ? -1 : input * lanes + own;
  }

  /** Tells whether a lane has told its link to wait. */
  boolean waits(int lane) {
    return told[lane];
  }

  /** Counts a cell that reaches an element, and tells whether its lane has the headroom for it. */
  boolean enter(int input, int trafficClass) {
    PauseSpec spec = specs[input];
    return spec == null
        || spec.isDynamic()
        || count(spec, lane(input, trafficClass), 1) - spec.above() <= spec.headroom();
  }

  /** Learns that a bank runs in this slot, so that its thresholds may move. */
  void watch(Bank bank) {
    PauseSpec spec = specs[bank.firstInput];
    if (spec != null && spec.isDynamic()) {
      running.add(bank);
    }
  }

  /** Learns that a cell has left its element, delivered or dropped. */
  void leave(int input, int trafficClass) {
    PauseSpec spec = specs[input];
    if (spec != null && !spec.isDynamic()) {
      count(spec, lane(input, trafficClass), -1);
    }
  }

  private int count(PauseSpec spec, int lane, int change) {
    if (lane < 0) {
      return 0;
    }
    held[lane] += change;
    if (hasCrossed(spec, lane)) {
      changed.add(lane, 0);
    }
    return held[lane];
  }

  private boolean hasCrossed(PauseSpec spec, int lane) {
    return told[lane] ? held[lane] < spec.below() : held[lane] >= spec.above();
  }

  /** Counts a slot for each link that is paused in it. */
  void countPaused(long[] byLink) {
    for (int input = pausing.nextSetBit(0); input >= 0; input = pausing.nextSetBit(input + 1)) {
      byLink[wiring.feeder[input]]++;
    }
  }

  /**
   * Signals for the lanes that have crossed a threshold, and delivers the signals of the next slot.
   * Returns how many lanes it has told to wait.
   */
  int endSlot(long slot) {
    int pauses = 0;
    for (int at = 0; at < changed.count(); at++) {
      int lane = (int) changed.items[at];
      pauses += hasCrossed(requireNonNull(specs[lane / lanes]), lane) ? signal(lane, slot) : 0;
    }
    changed.removeUpTo(changed.count());
    for (int at = 0; at < running.size(); at++) {
      pauses += review(running.get(at), slot);
    }
    running.clear();
    signals.take(slot + 2, deliver);
    return pauses;
  }

  private int review(Bank bank, long slot) {
    int pauses = 0;
    for (int left = pausable; left != 0; left &= left - 1) {
      int own = Integer.numberOfTrailingZeros(left);
      for (int input = 0; input < bank.inputs; input++) {
        int lane = (bank.firstInput + input) * lanes + own;
        pauses +=
            bank.fabric.mustWait(input, own, told[lane], 0) == told[lane] ? 0 : signal(lane, slot);
      }
    }
    return pauses;
  }

  /** Tells a lane the opposite of what it was last told. Returns 1 if that is to wait, else 0. */
  private int signal(int lane, long slot) {
    told[lane] = !told[lane];
    int wait = told[lane] ? 1 : 0;
    signals.add(2L * lane + wait, slot + 1, delay(lane / lanes));
    return wait;
  }

  private void deliver(long signal) {
    int lane = (int) (signal >> 1);
    int input = lane / lanes;
    boolean wait = (signal & 1) == 1;
    gates.pause(
        wiring.output[wiring.feeder[input]],
        byClass ? 1 << (lane % lanes) : Switch.ALL_CLASSES,
        wait);
    heard[input] += wait ? 1 : -1;
    pausing.set(input, heard[input] > 0);
  }

  boolean isSignalling() {
    return signals.count() > 0;
  }

  void copyFrom(Pause twin) {
    System.arraycopy(twin.held, 0, held, 0, held.length);
    System.arraycopy(twin.told, 0, told, 0, told.length);
    System.arraycopy(twin.heard, 0, heard, 0, heard.length);
    pausing.clear();
    pausing.or(twin.pausing);
    signals.copyFrom(twin.signals);
  }
}
