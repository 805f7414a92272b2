package org.cellsim.internal.model.traffic.parts;

import java.util.function.IntToDoubleFunction;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Rng;
import org.jspecify.annotations.Nullable;

/** All the sources of one group, drawn together so that idle ones cost nothing. */
public interface Generator {
  /**
   * Appends the cells of {@code slot}. Slots come in order, and only those known to be silent are
   * left out.
   */
  void emit(long slot, Arrivals out);

  /**
   * Appends and closes slots from {@code slot} on, at most {@code most} and only while {@code out}
   * has fewer than {@code enough} cells, and returns how many. It is 0 unless that is quicker than
   * {@link #emit}.
   */
  default int emitSlots(long slot, int most, int enough, Arrivals out) {
    return 0;
  }

  /** Returns the first slot from {@code slot} on in which a cell may come. */
  default long silentUntil(long slot) {
    return slot;
  }

  /** Tells whether a slot's cells already come in an order that favours no input. */
  default boolean fairlyOrdered() {
    return false;
  }

  /**
   * Takes on the state of a generator that was built the same way, but keeps its own random stream.
   */
  void copyFrom(Generator twin);

  /** Returns what sends its packets, which have their tickets; null if its cells are plain. */
  default @Nullable PacketsUnderWay senders() {
    return null;
  }

  /** Forgets the packets under way. */
  default void dropPackets() {
    PacketsUnderWay senders = senders();
    if (senders != null) {
      senders.clear();
    }
  }

  /** Tells whether its cells come with their tickets. */
  default boolean givesTickets() {
    return senders() != null;
  }

  /**
   * Tells whether it gives its cells their classes, where there are any; else each is given one at
   * random.
   */
  default boolean marksClasses() {
    return false;
  }

  /**
   * Hears, just before a slot's cells are asked for, that a cell was delivered. The cell is plain,
   * with the slot in which it was sent. Only sources whose traits state a round trip hear this.
   */
  default void acknowledge(long cell) {}

  /**
   * Returns the random bits that decide the outputs of the multicast cell or packet that an input
   * has just begun.
   */
  default long seedOfOutputs(int input, Rng random) {
    return random.nextLong();
  }

  /** Sets the phase of each periodic source, in turns of its line from {@code slot} on. */
  default void rephase(long slot, IntToDoubleFunction phases) {
    throw new UnsupportedOperationException("these sources have no phases");
  }

  /** Returns the generator that decides when its cells come, which may be one that it wraps. */
  default Generator origin() {
    return this;
  }

  /** Tells whether a user's source has drawn random numbers as it started, such as a phase. */
  default boolean drewAtStart() {
    return false;
  }

  /** Releases any file. */
  default void close() {}
}
