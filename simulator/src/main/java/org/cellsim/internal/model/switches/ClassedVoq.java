package org.cellsim.internal.model.switches;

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

/**
 * A crossbar with virtual output queues for each class. The classes are matched one after another,
 * each by a scheduler of its own on the ports that are still free: the highest first, or under
 * weighted service in an order that is drawn in proportion to the weights.
 */
final class ClassedVoq extends InputQueued {
  private final VirtualQueues[] queues;
  private final VoqScheduler[] schedulers;
  private final Saturation saturation;
  private final Matching taken;
  private final Matching match;
  private final long[] crossing;
  private final int[] held;
  private final int[] upTo;
  private final LengthLog log;
  private final int[] order;

  /** Empty under strict priority. */
  private final double[] weights;

  private final Rng random;
  private int total;

  ClassedVoq(ComponentSetup setup, Supplier<VoqScheduler> scheduler, Saturation saturation) {
    super(setup);
    int classes = setup.fabric().classes();
    queues =
        Stream.generate(() -> new VirtualQueues(setup.inputs(), setup.outputs(), setup.tags()))
            .limit(classes)
            .toArray(VirtualQueues[]::new);
    schedulers = Stream.generate(scheduler).limit(classes).toArray(VoqScheduler[]::new);
    if (setup.fabric().infinite() && !schedulers[0].readsArrivals()) {
      Arrays.stream(queues).forEach(VirtualQueues::forgetNewest);
    }
    this.saturation = saturation;
    taken = new Matching(setup.inputs(), setup.outputs());
    match = new Matching(setup.inputs(), setup.outputs());
    crossing = new long[setup.inputs()];
    held = new int[setup.inputs()];
    upTo = new int[setup.inputs()];
    log = new LengthLog(setup.inputs());
    order = IntStream.range(0, classes).toArray();
    weights =
        Service.ruleOf(setup) == Service.Rule.WEIGHTED
            ? setup.part("service").byClass("weights")
            : new double[0];
    random = setup.random();
  }

  @Override
  void transfer(long slot, Departures departures) {
    if (weights.length > 0 && total > 0) {
      drawOrder();
    }
    taken.clear();
    for (int trafficClass : order) {
      match.clear();
      queues[trafficClass].matchAround(taken, schedulers[trafficClass], slot, match);
      queues[trafficClass].pop(match, crossing);
      cross(crossing, match.size(), slot, departures);
      taken.listAll(match);
      total -= match.size();
      for (int at = 0; at < match.size(); at++) {
        held[match.input(at)]--;
        if (saturation.feeds(match.input(at))) {
          push(
              saturation.refill(match.input(at), match.output(at), trafficClass, slot, departures));
        }
      }
    }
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

  private void push(long cell) {
    queues[Cell.trafficClass(cell)].push(cell);
    held[Cell.input(cell)]++;
    total++;
  }

  @Override
  void enqueue(long[] cells, int from, int to) {
    for (int at = from; at < to; at++) {
      push(cells[at]);
    }
  }

  @Override
  boolean withdraw(long cell) {
    boolean newest = queues[Cell.trafficClass(cell)].removeIfNewest(cell);
    held[Cell.input(cell)] -= newest ? 1 : 0;
    total -= newest ? 1 : 0;
    return newest;
  }

  @Override
  void saturate(long slot, Departures departures) {
    for (int input = 0; input < held.length && saturation.any(); input++) {
      for (int output = 0; output < queues[0].outputs(); output++) {
        for (int trafficClass = 0; trafficClass < queues.length; trafficClass++) {
          if (saturation.feeds(input, output) && saturation.sends(input, trafficClass)) {
            push(saturation.refill(input, output, trafficClass, slot, departures));
          }
        }
      }
    }
  }

  @Override
  void endSlot(Histogram lengths) {
    log.addAll(held);
    log.endSlot(lengths);
  }

  @Override
  void endBlock(Histogram lengths) {
    log.passOn(lengths);
  }

  @Override
  int queued() {
    return total;
  }

  @Override
  void forEachQueued(LongConsumer action) {
    Arrays.stream(queues).forEach(each -> each.forEach(action));
  }

  @Override
  void block(int output, boolean blocked) {
    Arrays.stream(queues).forEach(each -> each.block(output, blocked));
  }

  @Override
  public int[] queueLengths() {
    return held;
  }

  @Override
  public int[] lengthsUpTo(int trafficClass) {
    Arrays.fill(upTo, 0);
    for (int each = 0; each <= trafficClass; each++) {
      for (int input = 0; input < upTo.length; input++) {
        upTo[input] += queues[each].heldByInput()[input];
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
    return drew || arrivals.splitInput() ? ChanceEffect.ANY : ChanceEffect.NONE;
  }

  @Override
  public void copyFrom(Switch twin) {
    super.copyFrom(twin);
    ClassedVoq from = (ClassedVoq) twin;
    for (int each = 0; each < queues.length; each++) {
      queues[each].copyFrom(from.queues[each]);
      schedulers[each].copyFrom(from.schedulers[each]);
    }
    System.arraycopy(from.held, 0, held, 0, held.length);
    total = from.total;
  }

  @Override
  public double congestion(int input) {
    double sum = 0;
    for (VirtualQueues each : queues) {
      sum += each.congestion(input);
    }
    return sum;
  }
}
