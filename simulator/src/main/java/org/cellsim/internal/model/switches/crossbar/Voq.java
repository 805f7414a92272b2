package org.cellsim.internal.model.switches.crossbar;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.ChanceEffect;
import org.cellsim.internal.model.cell.ComponentSetup;
import org.cellsim.internal.model.cell.Departures;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.SameSlotArrivals;
import org.cellsim.internal.model.schedulers.Matching;
import org.cellsim.internal.model.schedulers.VirtualQueues;
import org.cellsim.internal.model.schedulers.VoqScheduler;
import org.cellsim.internal.model.switches.parts.Service;
import org.cellsim.internal.model.switches.parts.Switch;
import org.jspecify.annotations.Nullable;

/**
 * A crossbar whose inputs keep a queue for each output, so that no cell waits behind a blocked one.
 *
 * <p>Where some classes are favoured, each has its own queues and scheduler. The classes are
 * matched one after another on the ports that are still free: the highest first, or under weighted
 * service in an order that is drawn in proportion to the weights.
 *
 * <p>Multicast cells wait in one more FIFO at each input, for each such class. They and the unicast
 * cells take turns to be matched first.
 */
public final class Voq extends InputQueued {
  private final VirtualQueues[] queues;
  private final VoqScheduler[] schedulers;
  private final boolean oneClass;

  /** Whether the order of two cells of one flow shows in the results. */
  private final boolean cellsDiffer;

  /** Whether there is one set of queues, and nothing beside it. */
  private final boolean simple;

  /** By class; empty without multicast traffic. */
  private final MulticastFifos[] multicast;

  private boolean multicastFirst;
  private final Matching taken;
  private final Matching match;
  private final long[] crossing;

  /** The cells at each input. In a simple switch, the queues keep this up to date. */
  private final int[] held;

  private final int[] upTo;

  private final int[] order;

  /** Empty unless the service is weighted. */
  private final double[] weights;

  private final Rng random;
  private int total;

  public Voq(ComponentSetup setup, Supplier<VoqScheduler> scheduler, Saturation saturation) {
    super(setup, saturation);
    oneClass = !setup.fabric().favoursClasses();
    cellsDiffer = setup.fabric().classes() > 1 || setup.tags().packets() != null;
    int classes = oneClass ? 1 : setup.fabric().classes();
    queues =
        Stream.generate(() -> new VirtualQueues(setup.inputs(), setup.outputs(), setup.tags()))
            .limit(classes)
            .toArray(VirtualQueues[]::new);
    schedulers = Stream.generate(scheduler).limit(classes).toArray(VoqScheduler[]::new);
    if (setup.fabric().infinite() && !schedulers[0].readsArrivals()) {
      Arrays.stream(queues).forEach(VirtualQueues::forgetNewest);
    }
    simple = oneClass && bundles == null;
    multicast =
        Stream.generate(
                () -> new MulticastFifos(setup, bundles, EachOutput.of(setup, Selection.RANDOM)))
            .limit(bundles == null ? 0 : classes)
            .toArray(MulticastFifos[]::new);
    taken = Matching.ofCopies(setup.outputs());
    match = new Matching(setup.inputs(), setup.outputs());
    crossing = new long[setup.inputs()];
    held = simple ? queues[0].heldByInput() : new int[setup.inputs()];
    upTo = new int[setup.inputs()];

    order = IntStream.range(0, classes).toArray();
    weights =
        !oneClass && Service.ruleOf(setup) == Service.Rule.WEIGHTED
            ? setup.part("service").byClass("weights")
            : new double[0];
    random = setup.random();
  }

  @Override
  void transfer(long slot, Departures departures) {
    if (simple) {
      match.clear();
      schedulers[0].match(queues[0], slot, match);
      crossMatched(0, slot, departures);
      return;
    }
    if (weights.length > 0 && total > 0) {
      drawOrder();
    }
    taken.clear();
    multicastFirst ^= total > 0;
    for (int trafficClass : order) {
      if (multicastFirst) {
        crossCopies(trafficClass, slot, departures);
      }
      match.clear();
      queues[trafficClass].matchAround(taken, schedulers[trafficClass], slot, match);
      taken.listAll(match);
      for (int at = 0; at < match.size(); at++) {
        held[match.input(at)]--;
      }
      crossMatched(trafficClass, slot, departures);
      if (!multicastFirst) {
        crossCopies(trafficClass, slot, departures);
      }
    }
  }

  private void crossCopies(int trafficClass, long slot, Departures departures) {
    if (multicast.length > 0) {
      MulticastFifos inputs = multicast[trafficClass];
      cross(inputs.crossing, inputs.transfer(slot, taken), slot, departures);
      for (int at = 0; at < inputs.finishedCount; at++) {
        held[inputs.finished[at]]--;
      }
      total -= inputs.finishedCount;
    }
  }

  /** Returns the FIFOs of a first copy that came with others; else null. */
  private @Nullable MulticastFifos multicastOf(long cell) {
    return bundles != null && bundles.isMulticast(cell)
        ? multicast[oneClass ? 0 : Cell.trafficClass(cell)]
        : null;
  }

  private void crossMatched(int trafficClass, long slot, Departures departures) {
    queues[trafficClass].pop(match, crossing);
    total -= match.size();
    cross(crossing, match.size(), slot, departures);
    for (int at = 0; saturation.any() && at < match.size(); at++) {
      if (saturation.feeds(match.input(at))) {
        refill(match.input(at), match.output(at), trafficClass, slot, departures);
      }
    }
  }

  private void refill(int input, int output, int trafficClass, long slot, Departures departures) {
    push(
        saturation.refill(
            input, output, oneClass ? Saturation.ANY : trafficClass, slot, departures));
  }

  private void drawOrder() {
    double left = 0;
    for (int at = 0; at < order.length; at++) {
      order[at] = at;
      left += weights[at];
    }
    for (int at = 0; at < order.length - 1; at++) {
      int drawn = at;
      for (double rest = random.nextDouble() * left - weights[order[at]];
          rest >= 0 && drawn < order.length - 1;
          rest -= weights[order[drawn]]) {
        drawn++;
      }
      int trafficClass = order[drawn];
      order[drawn] = order[at];
      order[at] = trafficClass;
      left -= weights[trafficClass];
    }
  }

  private VirtualQueues queuesOf(long cell) {
    return queues[oneClass ? 0 : Cell.trafficClass(cell)];
  }

  private void push(long cell) {
    MulticastFifos inputs = multicastOf(cell);
    if (inputs == null) {
      queuesOf(cell).push(cell);
    } else {
      inputs.push(cell);
    }
    count(cell, 1);
  }

  private void count(long cell, int change) {
    held[Cell.input(cell)] += simple ? 0 : change;
    total += change;
  }

  @Override
  boolean passesAlone(long cell) {
    return oneClass
        && total == 0
        && !saturation.any()
        && schedulers[0].matchesAlone(queues[0], Cell.input(cell), Cell.output(cell));
  }

  @Override
  void enqueue(long[] cells, int from, int to) {
    if (simple) {
      queues[0].pushAll(cells, from, to);
      total += to - from;
      return;
    }
    for (int at = from; at < to; at++) {
      push(cells[at]);
    }
  }

  @Override
  boolean withdraw(long cell) {
    MulticastFifos inputs = multicastOf(cell);
    boolean newest = inputs == null ? queuesOf(cell).removeIfNewest(cell) : inputs.withdraw(cell);
    count(cell, newest ? -1 : 0);
    return newest;
  }

  @Override
  void saturate(long slot, Departures departures) {
    for (int input = 0; input < held.length && saturation.any(); input++) {
      for (int output = 0; output < queues[0].outputs(); output++) {
        for (int trafficClass = 0; trafficClass < queues.length; trafficClass++) {
          if (saturation.feeds(input, output)
              && (oneClass || saturation.sends(input, trafficClass))) {
            refill(input, output, trafficClass, slot, departures);
          }
        }
      }
    }
  }

  @Override
  void endSlot(Histogram lengths) {
    if (total > 0) {
      for (int length : held) {
        lengths.add(length);
      }
    }
  }

  @Override
  int queued() {
    return total;
  }

  @Override
  void forEachQueued(LongConsumer action) {
    Arrays.stream(queues).forEach(each -> each.forEach(action));
    Arrays.stream(multicast).forEach(each -> each.forEach(action));
  }

  @Override
  void letCross(int output, int classes) {
    for (int each = 0; each < queues.length; each++) {
      boolean closed = oneClass ? classes != ALL_CLASSES : (classes >> each & 1) == 0;
      queues[each].block(output, closed);
      if (multicast.length > 0) {
        multicast[each].close(output, closed);
      }
    }
  }

  @Override
  public int[] queueLengths() {
    return held;
  }

  @Override
  public int[] lengthsUpTo(int trafficClass) {
    Arrays.fill(upTo, 0);
    for (int each = 0; each <= Math.min(trafficClass, queues.length - 1); each++) {
      for (int input = 0; input < upTo.length; input++) {
        upTo[input] +=
            queues[each].heldByInput()[input]
                + (multicast.length > 0 ? multicast[each].fifos.held[input] : 0);
      }
    }
    return upTo;
  }

  @Override
  public boolean restsWhenEmpty() {
    return schedulers[0].restsWhenEmpty();
  }

  @Override
  public ChanceEffect chance(SameSlotArrivals arrivals, boolean drew) {
    return drew || (arrivals.splitInput() && (cellsDiffer || overflowed()))
        ? ChanceEffect.ANY
        : ChanceEffect.NONE;
  }

  @Override
  public void copyFrom(Switch twin) {
    super.copyFrom(twin);
    Voq from = (Voq) twin;
    for (int each = 0; each < queues.length; each++) {
      queues[each].copyFrom(from.queues[each]);
      schedulers[each].copyFrom(from.schedulers[each]);
    }
    System.arraycopy(from.held, 0, held, 0, held.length);
    total = from.total;
    multicastFirst = from.multicastFirst;
    for (int each = 0; each < multicast.length; each++) {
      multicast[each].copyFrom(from.multicast[each]);
    }
  }

  @Override
  public double congestion(int input) {
    double sum = 0;
    for (VirtualQueues each : queues) {
      sum += each.congestion(input);
    }
    for (MulticastFifos each : multicast) {
      sum += each.fifos.held[input];
    }
    return sum;
  }
}
