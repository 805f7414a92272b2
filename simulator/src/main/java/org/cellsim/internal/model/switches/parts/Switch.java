package org.cellsim.internal.model.switches.parts;

import java.util.function.LongConsumer;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.ChanceEffect;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.PortCounters;
import org.cellsim.internal.model.cell.SameSlotArrivals;
import org.cellsim.internal.spec.ClassShares;

/** A switch in mid-run. */
public interface Switch {
  /** For {@link #setOpen}: a bit for every class. */
  int ALL_CLASSES = (1 << ClassShares.MOST) - 1;

  /** Runs the slots of a block, and hands over the cells that leave. */
  void run(Arrivals block, Departures departures);

  /** Gives up any space that it has reserved for a cell which is dropped before it arrives. */
  default void forgo(long cell) {}

  /** Tells whether it holds no cell, and has no signal under way. */
  default boolean isIdle() {
    return held() == 0;
  }

  /** Returns the cells held. */
  int held();

  /**
   * Returns the cells held at each port where cells queue: inputs for a crossbar, else outputs. The
   * array is live, and not to be written.
   */
  int[] queueLengths();

  /** The same for the cells of a class and those above it, if it keeps them apart. */
  default int[] lengthsUpTo(int trafficClass) {
    return queueLengths();
  }

  void forEachHeld(LongConsumer action);

  /**
   * Counts the cells inside a network's elements just before {@code slot}, where a window opens
   * (-1) or closes (+1).
   */
  default void countHops(PortCounters hops, long slot, int sign) {}

  /**
   * Says which classes an output may send, with a bit for each. A switch that keeps all classes in
   * one queue sends only while all may.
   */
  void setOpen(int output, int classes);

  /**
   * Under a dynamic pause threshold: tells whether a class of an input must wait, given whether it
   * does now, if the pool had so many more cells free.
   */
  default boolean mustWait(int input, int trafficClass, boolean waits, int freed) {
    throw new UnsupportedOperationException("only a shared buffer has a pool");
  }

  /** Tells whether a slot in which it is empty and nothing comes leaves it as it is. */
  boolean restsWhenEmpty();

  /**
   * Tells whether, beyond that, the number of a slot means nothing to it, and it sends a cell in
   * every slot in which one may leave. Stopped outputs aside, its backlog then bounds how long it
   * is busy.
   */
  default boolean sendsSteadily() {
    return false;
  }

  /**
   * Returns what chance may have decided so far, given the arrivals.
   *
   * @param drew whether the switch has used its random stream
   */
  ChanceEffect chance(SameSlotArrivals arrivals, boolean drew);

  /**
   * Returns the cells that wait at each output behind a crossbar; none if it has no such queues.
   */
  default int[] lengthsBehindFabric() {
    return new int[0];
  }

  /**
   * Takes on the state of a switch that was built the same way, but keeps its own random stream.
   */
  void copyFrom(Switch twin);

  /**
   * Returns how many slots it has run on a fast path, so that a test can tell which path it tries.
   */
  default long fastSlots() {
    return 0;
  }

  /**
   * Under a policy that drops by a slow average: returns how near that of an output is to the first
   * drop, which comes at 1.
   */
  default double pressure(int output) {
    return 0;
  }

  /** Returns how hard a queue is to empty, in cells. */
  default double congestion(int queue) {
    return queueLengths()[queue];
  }
}
