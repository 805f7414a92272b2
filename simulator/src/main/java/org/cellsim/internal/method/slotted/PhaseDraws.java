package org.cellsim.internal.method.slotted;

import java.util.List;
import org.cellsim.internal.format.text.Fractions;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.jspecify.annotations.Nullable;

/**
 * How a replication averages over the phases of CBR sources: draw, let the queues settle, measure.
 *
 * @param settle unmeasured slots after each draw
 * @param measure measured slots after them
 * @param quick whether the queue is sure to forget its start within {@code settle}, so that each
 *     draw can start empty
 */
public record PhaseDraws(long settle, long measure, boolean quick) {
  private static final double LONGEST_SETTLING = 1e7;

  /**
   * Returns the draws of a multiplexer of CBR sources that is not overloaded; null for any other
   * system.
   */
  public static @Nullable PhaseDraws quick(SlottedSpec spec) {
    List<TrafficSpec> groups = spec.traffic();
    if (spec.fabric().outputs() > 1
        || spec.units().framed()
        || !spec.events().isEmpty()
        || !groups.stream().allMatch(group -> group.randomPhase() && !group.paced())) {
      return null;
    }
    PortRates rates = spec.fabric().rates();
    double served = rates.output(0).share();
    // Both are in the time that the output needs for them.
    double cells =
        groups.stream().mapToDouble(group -> (double) group.train() * group.inputs().size()).sum()
            / served;
    double load =
        groups.stream().mapToDouble(group -> group.load() * group.inputs().size()).sum() / served;
    double period = groups.stream().mapToDouble(TrafficSpec::period).max().orElseThrow();
    // No busy period is longer than this, and a queue that has been empty has forgotten its start.
    double busy = load < 1 ? cells / (1 - load) : Double.POSITIVE_INFINITY;
    if (load <= 1 + 1e-9 && groups.stream().allMatch(group -> group.period() == period)) {
      busy =
          Math.min(busy, period * (period - cells >= 1 && spec.fabric().hasPlainLines() ? 1 : 3));
    }
    double spread =
        !spec.fabric().hasPlainLines() ? 2 * rates.longestTurn() * (1 + spec.burst()) : 0;
    double settle =
        Fractions.roundUp(
            (Math.ceil(busy) + 2 + spread + (spec.usesPackets() ? cells : 0))
                * spec.fabric().copies(),
            rates.period());
    // More periods of one draw add little, but they keep the settling from being nearly all the
    // work.
    double periods = Math.ceil(settle / (4 * period + 4));
    return !(settle <= LONGEST_SETTLING)
        ? null
        : new PhaseDraws(
            (long) settle,
            (long) Fractions.roundUp((double) Math.round(period * periods), rates.period()),
            true);
  }

  /** Returns the draws of a replication, or null if it keeps its first phases. */
  public static @Nullable PhaseDraws of(SlottedSpec spec, RunSpec run, Window window) {
    // Gaps would put events, traces and samples out of step.
    if (spec.traffic().stream().noneMatch(TrafficSpec::randomPhase)
        || !spec.events().isEmpty()
        || spec.any(TrafficSpec::recorded)
        || run.sample() > 0) {
      return null;
    }
    // A user's component need not forget its start, and need not be copyable.
    PhaseDraws quick =
        spec.fabric().hasPlugin()
                || spec.fabric().hasPaths()
                || spec.fabric().pauses()
                || spec.hasHostRules()
                || spec.fabric().traits().admission().remembers()
            ? null
            : quick(spec);
    if (quick != null) {
      return quick;
    }
    long measure = (long) Math.ceil(window.length() / Tally.BATCHES);
    double period =
        spec.traffic().stream()
            .filter(TrafficSpec::randomPhase)
            .mapToDouble(TrafficSpec::period)
            .max()
            .orElseThrow();
    double round = spec.fabric().rates().period();
    return new PhaseDraws(
        (long) Math.max(window.warmup(), Math.min(2 * period, (double) measure)),
        round <= (double) measure ? (long) Fractions.roundUp((double) measure, round) : measure,
        false);
  }
}
