package org.cellsim.internal.model.network;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongConsumer;
import org.cellsim.internal.spec.SwitchSpec;

/**
 * Counts the space that each buffer can still promise. A cell takes that space when it is sent, and
 * a credit brings it back one latency after the cell has left.
 *
 * <p>Where inputs have the buffers, an output waits while the buffer behind its link has no space.
 * Elsewhere the buffer depends on the cell. A shared buffer is split evenly between the stages that
 * it serves, so that a cell in a tree only ever waits for a later stage.
 */
final class Credits {
  private final Wiring wiring;
  private final Gates gates;
  private final boolean hostsWait;

  /** By input: whether it has a buffer of its own. That has the input's number. */
  private final boolean[] byInput;

  /**
   * By output, the buffer that its cells need otherwise. Those are numbered on after the inputs.
   */
  private final int[] ofOutput;

  private final int[] free;
  private final Channels returning;
  private final LongConsumer credit = this::credit;

  Credits(SwitchSpec spec, Wiring wiring, Gates gates) {
    this.wiring = wiring;
    this.gates = gates;
    hostsWait = spec.layout().hostsWait();
    byInput = new boolean[wiring.feeder.length];
    ofOutput = new int[wiring.bankOf.length];
    free = new int[byInput.length + ofOutput.length];
    returning = new Channels(Arrays.stream(wiring.latency));
    for (int element = 0; element < wiring.topology.elements().size(); element++) {
      SwitchSpec kind = wiring.kind(element);
      Arrays.fill(
          byInput,
          wiring.firstInput[element],
          wiring.firstInput[element + 1],
          kind.queuesAtInputs());
      Arrays.fill(free, wiring.firstInput[element], wiring.firstInput[element + 1], kind.buffer());
      shareOut(element, kind);
    }
  }

  /** Only a network has credits, and there an output has the number of its link. */
  private void shareOut(int element, SwitchSpec kind) {
    Map<Integer, Integer> parts = new LinkedHashMap<>();
    for (int output = wiring.firstOutput[element];
        output < wiring.firstOutput[element + 1];
        output++) {
      int own = byInput.length + output;
      ofOutput[output] =
          kind.shared() ? parts.computeIfAbsent(wiring.stage[output], stage -> own) : own;
      free[own] = kind.buffer();
    }
    int rank = 0;
    for (int buffer : parts.values()) {
      free[buffer] = kind.buffer() / parts.size() + (rank++ < kind.buffer() % parts.size() ? 1 : 0);
    }
  }

  int buffers() {
    return free.length;
  }

  boolean isByInput(int input) {
    return byInput[input];
  }

  /**
   * Returns the buffer that a cell needs between an input and a link. The link does not matter
   * where the input has its own.
   */
  int buffer(int input, int link) {
    return byInput[input] ? input : ofOutput[link];
  }

  boolean isFull(int buffer) {
    return free[buffer] == 0;
  }

  /** Takes the credits that have arrived. */
  void startSlot(long slot) {
    returning.take(slot + 1, credit);
  }

  private void credit(long item) {
    int buffer = (int) item;
    if (free[buffer]++ == 0) {
      close(buffer, false);
    }
  }

  private void close(int buffer, boolean closed) {
    if (buffer < byInput.length && !wiring.isUplink(wiring.feeder[buffer])) {
      gates.set(wiring.output[wiring.feeder[buffer]], Gates.NO_CREDIT, closed);
    }
  }

  /** Gives a cell a place in a buffer, if there is one. */
  boolean take(int buffer) {
    if (free[buffer] == 0) {
      return false;
    }
    if (--free[buffer] == 0) {
      close(buffer, true);
    }
    return true;
  }

  /**
   * Frees the place of a cell that came by an input. A host that does not wait has no need to learn
   * of that.
   */
  void giveBack(int buffer, int input, long slot) {
    int link = wiring.feeder[input];
    if (wiring.isUplink(link) && (!hostsWait || wiring.latency[link] == 0)) {
      free[buffer]++;
    } else {
      returning.add(buffer, slot, wiring.latency[link]);
    }
  }

  void copyFrom(Credits twin) {
    System.arraycopy(twin.free, 0, free, 0, free.length);
    returning.copyFrom(twin.returning);
  }
}
