package org.cellsim.validation.internal.check;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.result.Estimate;
import org.cellsim.result.Measures;
import org.cellsim.result.PointResult;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Sources;
import org.cellsim.validation.result.Kind;

/** Occupancy is throughput times delay. All three come from the run, so no model is needed. */
public final class LittlesLaw {
  public static final Model.About ABOUT =
      new Model.About(
          "little",
          Kind.EXACT,
          "Little's law: occupancy is throughput times delay, checked on every run that it applies to",
          Sources.CLASSICAL,
          Family.values());

  private LittlesLaw() {}

  /** Cells of a starved input or a stopped output are held, but their delay is never measured. */
  private static boolean strandsCells(Point point, PointResult result) {
    return (point.system() instanceof SlottedSpec slotted
            && slotted.events().stream().anyMatch(event -> !event.stop().isEmpty()))
        || Stream.concat(result.inputs().stream(), result.classes().stream())
            .map(Measures::metrics)
            .anyMatch(
                input ->
                    !input.containsKey("delay")
                        && input.containsKey("occupancy")
                        && input.get("occupancy").mean() > 0);
  }

  /**
   * Delay and throughput count copies, and so does the occupancy only where each copy has a place
   * of its own.
   */
  private static boolean sharesSpace(SystemSpec system) {
    return system instanceof SlottedSpec spec
        && spec.multicasts()
        && Family.of(spec) != Family.OUTPUT_BUFFERED
        && !(spec.fabric().shared() && !spec.fabric().storesOnce());
  }

  static Optional<Question> on(Point point, PointResult result, Resolution resolution) {
    Map<String, Estimate> metrics = result.metrics();
    // A cell that is pushed out, or lost inside a network, is held but never delivered; splitting
    // takes occupancy from other paths.
    if (point.run().rareEvent()
        || sharesSpace(point.system())
        || result.drops().getOrDefault("pushed-out", 0L) > 0
        || Family.of(point.system()) == Family.LINE
        || (Family.of(point.system()) == Family.NETWORK && result.counts().dropped() > 0)
        || strandsCells(point, result)
        || !metrics.keySet().containsAll(List.of("delay", "throughput", "occupancy"))) {
      return Optional.empty();
    }
    double buffers = 1;
    double outputs = 1;
    if (point.system() instanceof SlottedSpec slotted) {
      buffers = slotted.fabric().buffers();
      outputs = slotted.fabric().outputs();
    }
    double delay = result.metric("delay").mean();
    double held = result.metric("throughput").mean() * outputs * delay / buffers;
    if (held == 0 && result.metric("occupancy").mean() == 0) {
      return Optional.empty();
    }
    // A cell that spans an edge of a window is held for less in it than its delay.
    double spanning = (double) result.counts().backlogStart() + result.counts().backlogEnd();
    double longest = result.delayStatistics().getOrDefault("max", delay);
    double edges = spanning * longest / (result.length() * result.replications() * buffers);
    Claim claim =
        new Claim(
            "occupancy",
            held,
            result.metric("occupancy"),
            0,
            edges + resolution.edges(held),
            0,
            "");
    return Optional.of(
        new Question(ABOUT.name(), ABOUT.kind(), Question.Tier.METRIC, List.of(claim)));
  }
}
