package org.cellsim.internal.run;

import java.util.stream.Stream;
import org.cellsim.internal.run.estimates.PointEstimates;
import org.cellsim.internal.spec.FlowSpec;
import org.cellsim.internal.spec.SlottedSpec;

/** Says what a reader should know about a point's flows. */
final class FlowMessages {
  private FlowMessages() {}

  static Stream<String> of(SlottedSpec spec, PointEstimates estimates) {
    long unfinished = estimates.flowCounts().getOrDefault("unfinished", 0L);
    Stream<String> ofWindow =
        spec.scripted() && unfinished > 0
            ? Stream.of(
                "The run ended before all its flows were complete, and those that are left may be the slowest, so completion and slowdown have no interval.")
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
                        + " slows down for marks, but no switch makes any; set switch.ecn.min.");
    return Stream.concat(ofWindow, deaf);
  }
}
