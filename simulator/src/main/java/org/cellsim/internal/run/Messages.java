package org.cellsim.internal.run;

import java.util.ArrayList;
import java.util.List;
import org.cellsim.internal.output.PointEstimates;
import org.cellsim.internal.scenario.RunReader;
import org.cellsim.internal.spec.Point;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.text.Numerals;
import org.cellsim.internal.work.Plan;

/** Says what a reader should know about a point. */
final class Messages {
  private static final int FEW_LOSSES = 100;

  private Messages() {}

  static List<String> of(
      Point point,
      Plan plan,
      PointEstimates estimates,
      String overload,
      boolean missed,
      boolean stopped) {
    RunSpec run = point.run();
    List<String> messages = new ArrayList<>(overload.isEmpty() ? plan.notes() : List.of(overload));
    if (stopped) {
      messages.add(
          "The run was stopped after "
              + estimates.replications()
              + " of this point's replications.");
    } else if (Precision.isBelowFloor(point, plan, estimates)) {
      messages.add(
          "The loss is 0, or below run.floor, which is " + Numerals.brief(run.floor()) + ".");
    } else if (missed) {
      double reached = Precision.reached(point, estimates);
      messages.add(
          "After "
              + Numerals.brief(run.maxSeconds())
              + " s, "
              + run.target()
              + (Double.isFinite(reached)
                  ? " is known to " + percent(reached)
                  : " has no estimate yet")
              + ", short of "
              + percent(run.precision())
              + "; raise run.maxSeconds.");
    }
    long dropped = estimates.counts().dropped();
    if (!run.rareEvent()
        && estimates.counts().offered() > 0
        && dropped < FEW_LOSSES
        && point.system() instanceof SlottedSpec spec
        && !spec.fabric().infinite()
        && spec.fabric().buffer() > 0
        && RunReader.whyNotRare(spec) == null
        && spec.traffic().stream().anyMatch(group -> !group.is("cbr") || group.randomPhase())) {
      messages.add(
          (dropped == 0 ? "No loss was seen" : "Too few losses were seen")
              + ": --set run.method=rare-event reaches losses this small.");
    }
    return List.copyOf(messages);
  }

  private static String percent(double share) {
    return Numerals.brief(Numerals.rounded(100 * share, 2)) + "%";
  }
}
