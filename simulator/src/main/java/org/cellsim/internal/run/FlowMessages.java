package org.cellsim.internal.run;

import java.util.stream.Stream;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.run.estimates.PointEstimates;
import org.cellsim.internal.spec.Advice;
import org.cellsim.internal.spec.FlowSpec;
import org.cellsim.internal.spec.SlottedSpec;

/** Says what a reader should know about a point's flows. */
final class FlowMessages {
  private FlowMessages() {}

  static Stream<String> of(SlottedSpec spec, Plan plan, PointEstimates estimates) {
    long unfinished = estimates.flowCounts().getOrDefault("unfinished", 0L);
    Stream<String> ofWindow =
        spec.scripted() && unfinished > 0
            ? Stream.of(
                "Some flows had not finished when the run ended. They may be the slowest, so the completion time (FCT) and the slowdown have no interval. "
                    + Advice.length(spec, 4 * plan.length()))
            : Stream.empty();
    Stream<String> deaf =
        spec.allTraffic()
            .filter(group -> group.hasFlows() && !spec.fabric().marks())
            .map(group -> group.flows().transport())
            .filter(FlowSpec.Transport::needsMarks)
            .map(
                transport ->
                    "Warning: "
                        + transport.keys().type()
                        + " slows down for ECN marks, but no switch marks cells. Give a marking threshold, such as --set switch.ecn.min=20.");
    return Stream.concat(ofWindow, deaf);
  }
}
