package org.cellsim.validation.internal.model.hosts;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Patterns;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/**
 * In any t slots, a bucket lets at most burst + rate · (t − 1) cells through. An output sends t, so
 * its backlog never exceeds the largest difference between the two, and in a FIFO neither does a
 * delay.
 */
public final class NetworkCalculus implements Model {
  private static final long LONGEST_WINDOW = 1L << 42;

  @Override
  public About about() {
    return new About(
        "network-calculus",
        Kind.BOUND,
        "the largest backlog and delay of an output FIFO behind policers or shapers",
        "after Cruz, 1991",
        Family.OUTPUT_BUFFERED);
  }

  @Override
  public boolean isWorstCase() {
    return true;
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.withHostRules();
    SwitchSpec fabric = spec.fabric();
    Unmet.unless(
        spec.traffic().stream().allMatch(group -> group.rules().limit().isPresent()),
        "a bucket that drops or shapes for every source");
    Unmet.unless(
        fabric.servesInOrder() && fabric.concentrator() == SwitchSpec.INFINITE,
        "FIFO service, and no concentrator");
    Unmet.unless((double) fabric.inputs() * fabric.outputs() <= 2e7, "at most 20 million flows");
    int[][] senders = new int[fabric.outputs()][spec.traffic().size()];
    for (int at = 0; at < spec.traffic().size(); at++) {
      TrafficSpec group = spec.traffic().get(at);
      for (int input : group.inputs()) {
        double[] shares =
            group.hasKnownLoad() ? Patterns.shares(group, input, senders.length) : null;
        for (int output = 0; output < senders.length; output++) {
          senders[output][at] += shares == null || shares[output] > 0 ? 1 : 0;
        }
      }
    }
    double bound =
        Arrays.stream(senders)
                .mapToDouble(counts -> backlog(spec.traffic(), counts))
                .max()
                .orElseThrow()
            + (fabric.timing() == Timing.SAME_SLOT ? 0 : 1);
    Answer answer = new Answer().metric("delay.max", bound).metric("occupancy.max", bound);
    // Under arrivals-first, a cell that is leaving takes one more place while the others arrive.
    return !fabric.infinite()
            && fabric.buffer() >= bound + (fabric.timing() == Timing.ARRIVALS_FIRST ? 1 : 0)
        ? answer.metric("loss", 0)
        : answer;
  }

  /**
   * Returns the most cells that stay at the end of a slot, at an output that so many sources of
   * each group can reach.
   */
  private static double backlog(List<TrafficSpec> groups, int[] senders) {
    double rate =
        IntStream.range(0, senders.length)
            .mapToDouble(at -> senders[at] * groups.get(at).rules().limit().orElseThrow().rate())
            .sum();
    Unmet.unless(rate <= 1 + 1e-12, "bucket rates that add up to at most 1 at each output");
    LongToDoubleFunction excess =
        slots ->
            IntStream.range(0, senders.length)
                    .mapToDouble(at -> senders[at] * mostCells(groups.get(at), slots))
                    .sum()
                - (double) slots;
    // The excess is concave, so it is largest where it stops rising.
    long rising = 1;
    while (rising < LONGEST_WINDOW
        && excess.applyAsDouble(2 * rising) > excess.applyAsDouble(rising) + 1e-6) {
      rising *= 2;
    }
    long low = Math.max(1, rising / 2);
    for (long high = 2 * rising; low < high; ) {
      long middle = (low + high) / 2;
      if (excess.applyAsDouble(middle + 1) > excess.applyAsDouble(middle)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return Math.max(0, Math.floor(excess.applyAsDouble(low) + 1e-5));
  }

  /**
   * A shaper can bunch cells that have passed a dropping bucket, so only the last kind of bucket
   * counts.
   */
  private static double mostCells(TrafficSpec group, long slots) {
    boolean shapes = group.rules().does(Bucket.Action.SHAPE);
    return group.rules().buckets().stream()
        .filter(bucket -> bucket.action() == (shapes ? Bucket.Action.SHAPE : Bucket.Action.DROP))
        .mapToDouble(bucket -> bucket.burst() + bucket.rate() * (double) (slots - 1))
        .reduce(
            shapes || (group.hasKnownLoad() && !group.batches())
                ? (double) slots
                : Double.POSITIVE_INFINITY,
            Math::min);
  }
}
