package org.cellsim.internal.model.schedulers;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.jspecify.annotations.Nullable;

/**
 * SERENA (Giaccone, Prabhakar and Shah, 2003). The slot's arrivals give a match: each output keeps
 * its longest queue among them, ties at random, and the other ports are paired in order, from an
 * output that may rotate. That and the last match form cycles, of which each keeps its heavier
 * half; a tie keeps the last match.
 */
final class Serena implements VoqScheduler {
  private static final int NONE = -1;

  /** A full match, from inputs to outputs; a switch that is not square has imaginary ports. */
  private final int[] current;

  private final int[] fresh;
  private final int[] freshInputOf;
  private final boolean[] merged;
  private final Offers arrivals;
  private final boolean rotates;
  private final @Nullable VoqScheduler starter;
  private final Matching started;
  private int pointer;

  /** Takes what gives the new match in place of the arrivals, if anything does. */
  Serena(ComponentSetup setup, @Nullable VoqScheduler starter) {
    this.starter = starter;
    started = new Matching(setup.inputs(), setup.outputs());
    rotates = setup.choice().text("fill").equals("rotating");
    int size = Math.max(setup.inputs(), setup.outputs());
    current = IntStream.range(0, size).toArray();
    fresh = new int[size];
    freshInputOf = new int[size];
    merged = new boolean[size];
    arrivals = new Offers(size, setup.random());
  }

  @Override
  public void match(VirtualQueues queues, long slot, Matching match) {
    Arrays.fill(fresh, NONE);
    Arrays.fill(freshInputOf, NONE);
    if (starter == null) {
      matchArrivals(queues);
    } else {
      started.clear();
      starter.match(queues, slot, started);
      for (int pair = 0; pair < started.size(); pair++) {
        fresh[started.input(pair)] = started.output(pair);
        freshInputOf[started.output(pair)] = started.input(pair);
      }
    }
    pairTheRest();
    Arrays.fill(merged, false);
    for (int input = 0; input < current.length; input++) {
      if (!merged[input]) {
        mergeCycle(queues, input);
      }
      if (weight(queues, input, current[input]) > 0) {
        match.add(input, current[input]);
      }
    }
  }

  private void matchArrivals(VirtualQueues queues) {
    for (int input = 0; input < queues.inputs(); input++) {
      int output = queues.takeArrival(input);
      if (output != NONE && queues.length(input, output) > 0) {
        arrivals.offer(output, input, queues.length(input, output));
      }
    }
    while (!arrivals.isEmpty()) {
      int output = arrivals.nextPort();
      freshInputOf[output] = arrivals.accept(output);
      fresh[freshInputOf[output]] = output;
    }
  }

  private void pairTheRest() {
    int output = pointer;
    for (int input = 0; input < fresh.length; input++) {
      if (fresh[input] == NONE) {
        while (freshInputOf[output] != NONE) {
          output = (output + 1) % fresh.length;
        }
        fresh[input] = output;
        freshInputOf[output] = input;
      }
    }
    pointer = rotates ? (pointer + 1) % fresh.length : 0;
  }

  private void mergeCycle(VirtualQueues queues, int first) {
    long gain = 0;
    for (int input = first; !merged[input]; input = freshInputOf[current[input]]) {
      merged[input] = true;
      gain += weight(queues, input, fresh[input]) - weight(queues, input, current[input]);
    }
    for (int input = first; gain > 0 && current[input] != fresh[input]; ) {
      int following = freshInputOf[current[input]];
      current[input] = fresh[input];
      input = following;
    }
  }

  private static int weight(VirtualQueues queues, int input, int output) {
    return input < queues.inputs() && output < queues.outputs() ? queues.length(input, output) : 0;
  }

  @Override
  public boolean readsArrivals() {
    return true;
  }

  @Override
  public void copyFrom(VoqScheduler twin) {
    Serena from = (Serena) twin;
    System.arraycopy(from.current, 0, current, 0, current.length);
    pointer = from.pointer;
  }
}
