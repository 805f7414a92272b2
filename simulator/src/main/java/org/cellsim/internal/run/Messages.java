package org.cellsim.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Histogram;
import org.cellsim.internal.model.traffic.PossibleArrivals;
import org.cellsim.internal.run.estimates.PointEstimates;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.RareLimits;
import org.cellsim.internal.spec.Advice;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.TrafficSpec;

/** Says what a reader should know about a point. */
final class Messages {
  private static final int FEW_LOSSES = 100;
  private static final double NOTABLE_BIAS = 0.01;

  /** The least that {@code run.floor} accepts. */
  private static final double LOWEST_FLOOR = 1e-60;

  private Messages() {}

  static List<String> of(
      Point point, Plan plan, PointEstimates estimates, boolean missed, boolean stopped) {
    Stream<String> ofFiles =
        Stream.concat(
                point.system() instanceof SlottedSpec spec
                    ? Stream.concat(
                        FlowMessages.of(spec, plan, estimates),
                        NetworkMessages.of(spec.fabric(), plan).stream())
                    : Stream.empty(),
                point.system().allTraffic().flatMap(group -> group.notes().stream()))
            .distinct();
    return Stream.concat(ofRun(point, plan, estimates, missed, stopped).stream(), ofFiles).toList();
  }

  private static List<String> ofRun(
      Point point, Plan plan, PointEstimates estimates, boolean missed, boolean stopped) {
    RunSpec run = point.run();
    List<String> messages =
        new ArrayList<>(List.of(NetworkMessages.overload(point.system(), plan), estimates.doubt()));
    messages.removeIf(String::isEmpty);
    boolean tooBiased = run.precision() > 0 && missed && plan.caveats().bias() >= run.precision();
    if (stopped) {
      messages.add(
          "The run was stopped after "
              + estimates.replications()
              + " of this point's replications.");
    } else if (!estimates.doubt().isEmpty()) {
      return List.copyOf(messages);
    } else if (missed && run.precision() == 0) {
      messages.add(
          "The time limit of "
              + Numerals.brief(run.maxSeconds())
              + " s ended the run after "
              + estimates.replications()
              + " of its replications. "
              + Advice.seconds(
                  run.maxSeconds()
                      * Math.max(2, 2.0 * run.replications() / (double) estimates.replications())));
    } else if (tooBiased) {
      messages.add(
          "The results are too biased for "
              + run.targetName()
              + " to reach a precision of "
              + percent(run.precision())
              + ".");
    } else if (missed && estimates.belowFloor()) {
      messages.add(
          "The loss is 0, or below run.floor, the smallest probability that the run looks for. That is "
              + Numerals.brief(run.floor())
              + "."
              + (run.floor() > LOWEST_FLOOR
                  ? " Look further with "
                      + Advice.set("run.floor", Math.max(LOWEST_FLOOR, run.floor() * run.floor()))
                      + "."
                  : ""));
    } else if (!estimates.weakness().isEmpty()) {
      messages.add(estimates.weakness());
    } else if (missed && estimates.replications() < Attempt.FEWEST_TO_JUDGE) {
      messages.add(
          "After "
              + Numerals.brief(run.maxSeconds())
              + " s, too few replications had ended to judge the precision. "
              + Advice.moreTime(run));
    } else if (missed) {
      double reached = Precision.reached(point, estimates);
      messages.add(
          "After "
              + Numerals.brief(run.maxSeconds())
              + " s, "
              + run.targetName()
              + (Double.isFinite(reached)
                  ? " is known to within "
                      + percent(reached)
                      + ", but run.precision asks for "
                      + percent(run.precision())
                      + ". "
                      + Advice.seconds(
                          run.maxSeconds()
                              * Math.max(2, 1.5 * Math.pow(reached / run.precision(), 2)))
                  : " has no confidence interval yet. " + Advice.moreTime(run)));
    }
    if (!estimates.seldomMeasured().isEmpty()) {
      messages.add(
          "There is no confidence interval for "
              + String.join(" or ", estimates.seldomMeasured())
              + ", because too few replications had anything to measure."
              + (missed ? "" : " " + longer(point, plan)));
    }
    if (!estimates.spoiltByStart().isEmpty()) {
      messages.add(
          "There is no confidence interval for "
              + String.join(" or ", estimates.spoiltByStart())
              + ", because the buffers were still filling for too much of the run. "
              + plan.caveats().advice());
    } else if (plan.caveats().bias() >= NOTABLE_BIAS || tooBiased) {
      messages.add(
          "The intervals were widened to allow for a bias of "
              + percent(plan.caveats().bias())
              + ". "
              + plan.caveats().advice());
    }
    run.percentiles(point.system(), -1).stream()
        .filter(
            path ->
                !missed
                    && plan.overload().isEmpty()
                    && run.percentiles().contains(path.percentile())
                    && estimates
                        .estimate(path)
                        .filter(found -> Double.isInfinite(found.high()))
                        .isPresent())
        .findFirst()
        .ifPresent(
            path ->
                messages.add(
                    "Too few long delays were seen to give an interval for "
                        + path
                        + ". "
                        + (RareLimits.whyNotRare(point.system(), true) == null && allowsRare(run)
                            ? "Aim at it with --set run.method=rare-event --set run.target="
                                + path
                                + "."
                            : longer(point, plan))));
    if (run.forTail()
        && run.target() != null
        && !missed
        && estimates.estimate("loss").filter(loss -> Double.isInfinite(loss.high())).isPresent()) {
      messages.add(
          "The run aimed at "
              + run.targetName()
              + ", so the loss has no interval. Get one with --set run.target=loss.");
    }
    estimates
        .lossiestElement()
        .ifPresent(
            element ->
                messages.add(
                    "The most cells were lost at "
                        + Names.shorten(point.system().place(element).name())
                        + "."));
    if (point.system() instanceof SlottedSpec spec
        && spec.fabric().pauses()
        && !spec.fabric().pausesDynamically()
        && spec.fabric().shared()
        && losesPausedCells(spec, estimates)) {
      messages.add(
          "The buffer's policy dropped cells, although their senders can be paused (PFC). Replace switch.pause.above with switch.pause.alpha, so that the policy leaves those cells to PFC.");
    }
    long waiting =
        estimates.counts().backlogEnd() / estimates.replications()
            + Math.max(0, estimates.senderGrowth());
    if (waiting > 0
        && point.system().scripted()
        && point.system().allTraffic().allMatch(TrafficSpec::recorded)) {
      messages.add(
          waiting
              + (waiting == 1 ? " cell was" : " cells were")
              + (estimates.senderGrowth() > 0
                  ? " still in the switch or at its senders"
                  : " still in the switch")
              + " at the end"
              + (run.drain()
                  ? ", and could never leave."
                  : ". Run until the switch is empty with --set run.slots=auto."));
    }
    if (point.system().countsSlots()
        && estimates.delayStatistics().getOrDefault("max", 0.0) >= Histogram.EXACT) {
      messages.add(
          "Delays from "
              + Histogram.EXACT
              + " slots up are counted in bins. Percentiles in that range, and the jitter, can be off by 0.8% of the delay.");
    }
    long dropped = estimates.counts().dropped();
    if (!run.rareEvent()
        && estimates.counts().offered() > 0
        && dropped < FEW_LOSSES
        && point.system() instanceof SlottedSpec spec
        && !spec.fabric().infinite()
        && spec.fabric().buffer() > 0
        && RareLimits.whyNotRare(spec, false) == null
        && !PossibleArrivals.nothingRandom(spec)) {
      messages.add(
          (dropped == 0 ? "No loss was seen" : "Too few losses were seen")
              + (allowsRare(run) && !hasFixedTrains(spec)
                  ? ": --set run.method=rare-event reaches losses this small."
                  : ". " + longer(point, plan)));
    }
    return List.copyOf(messages);
  }

  /** Tells whether a run asks only for results that the rare-event method gives too. */
  private static boolean allowsRare(RunSpec run) {
    return run.sample() == 0 && !run.flows() && !run.occupancyByClass();
  }

  /** Trains at given phases fill a buffer in the same way each time, so splitting gains little. */
  private static boolean hasFixedTrains(SlottedSpec spec) {
    return spec.any(group -> group.fixedPhase() && group.train() > 1);
  }

  private static String longer(Point point, Plan plan) {
    return Advice.length(point.system(), 10 * plan.length());
  }

  private static boolean losesPausedCells(SlottedSpec spec, PointEstimates estimates) {
    return estimates.drops().getOrDefault(DropCause.THRESHOLD.key(), 0L) > 0
        && (spec.fabric().pause().classes().isEmpty()
            || spec.fabric().pause().classes().stream()
                .anyMatch(
                    each ->
                        estimates
                            .estimate(new MetricPath(Scope.CLASS, each, Metric.LOSS))
                            .filter(loss -> loss.mean() > 0)
                            .isPresent()));
  }

  static String percent(double share) {
    return Numerals.brief(Numerals.rounded(100 * share, 2)) + "%";
  }
}
