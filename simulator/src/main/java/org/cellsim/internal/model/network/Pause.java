package org.cellsim.internal.model.network;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.PauseSpec;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * Counts the cells that each input has in its element, and tells whatever feeds the input to wait
 * or to go on. A lane is what is counted and paused as one: an input, or one class of it.
 */
final class Pause {
  /** Hears that some classes of an input, given as bits, must wait or may go on. */
  interface Feeder {
    void hear(int input, int classes, boolean wait);
  }

  private final PauseSpec spec;
  private final Wiring wiring;
  private final int lanes;

  /** The lanes of an input that can be paused, as bits. */
  private final int pausable;

  private final int[] held;
  private final boolean[] told;

  /** Under a dynamic threshold the elements count for themselves. These have run in this slot. */
  private final List<Bank> running = new ArrayList<>();

  /** The lanes whose counts have crossed a threshold in this slot, some of them more than once. */
  private final Channel changed = new Channel();

  /** Twice a lane, plus 1 if it must wait. */
  private final Channel signals = new Channel();

  private final LongConsumer deliver;

  Pause(SwitchSpec fabric, Wiring wiring, Feeder feeder) {
    this.wiring = wiring;
    spec = fabric.pause();
    lanes = spec.classes().isEmpty() ? 1 : fabric.classes();
    pausable =
        spec.classes().isEmpty()
            ? 1
            : spec.classes().stream().distinct().mapToInt(each -> 1 << each).sum();
    held = new int[wiring.feeder.length * lanes];
    told = new boolean[held.length];
    deliver =
        signal -> {
          int lane = (int) (signal >> 1);
          feeder.hear(
              lane / lanes,
              spec.classes().isEmpty() ? Switch.ALL_CLASSES : 1 << (lane % lanes),
              (signal & 1) == 1);
        };
  }

  /** Counts a cell that reaches an element, and tells whether its lane has the headroom for it. */
  boolean enter(int input, long cell) {
    return spec.isDynamic() || count(input, cell, 1) - spec.above() <= spec.headroom();
  }

  /** Learns that a bank runs in this slot, so that its thresholds may move. */
  void watch(Bank bank) {
    if (spec.isDynamic()) {
      running.add(bank);
    }
  }

  /** Learns that a cell has left its element, delivered or dropped. */
  void leave(int input, long cell) {
    count(input, cell, -1);
  }

  private int count(int input, long cell, int change) {
    int own = lanes == 1 ? 0 : Cell.trafficClass(cell);
    if ((pausable >> own & 1) == 0 || spec.isDynamic()) {
      return 0;
    }
    int lane = input * lanes + own;
    held[lane] += change;
    if (hasCrossed(lane)) {
      changed.add(lane, 0);
    }
    return held[lane];
  }

  private boolean hasCrossed(int lane) {
    return told[lane] ? held[lane] < spec.below() : held[lane] >= spec.above();
  }

  /**
   * Signals for the lanes that have crossed a threshold, and delivers the signals of the next slot.
   * Returns how many lanes it has told to wait.
   */
  int endSlot(long slot) {
    int pauses = 0;
    for (int at = 0; at < changed.count(); at++) {
      int lane = (int) changed.items[at];
      pauses += hasCrossed(lane) ? signal(lane, slot) : 0;
    }
    changed.removeUpTo(changed.count());
    for (int at = 0; at < running.size(); at++) {
      pauses += review(running.get(at), slot);
    }
    running.clear();
    signals.take(slot + 2, wiring.longestLatency, deliver);
    return pauses;
  }

  private int review(Bank bank, long slot) {
    int pauses = 0;
    for (int left = pausable; left != 0; left &= left - 1) {
      int own = Integer.numberOfTrailingZeros(left);
      for (int input = 0; input < bank.inputs; input++) {
        int lane = (bank.firstInput + input) * lanes + own;
        pauses +=
            bank.fabric.mustWait(input, own, told[lane]) == told[lane] ? 0 : signal(lane, slot);
      }
    }
    return pauses;
  }

  /** Tells a lane the opposite of what it was last told. Returns 1 if that is to wait, else 0. */
  private int signal(int lane, long slot) {
    told[lane] = !told[lane];
    int wait = told[lane] ? 1 : 0;
    int link = wiring.feeder[lane / lanes];
    signals.add(2L * lane + wait, slot + 1 + spec.delay() + (link < 0 ? 0 : wiring.latency[link]));
    return wait;
  }

  boolean isSignalling() {
    return signals.count() > 0;
  }

  void copyFrom(Pause twin) {
    System.arraycopy(twin.held, 0, held, 0, held.length);
    System.arraycopy(twin.told, 0, told, 0, told.length);
    signals.copyFrom(twin.signals);
  }
}
