package org.cellsim.internal.method.pilot;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.forecast.StrayBursts;
import org.cellsim.internal.method.slotted.SlottedModel;
import org.cellsim.internal.method.task.Caveats.Clusters;
import org.cellsim.internal.method.task.Caveats.Course;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.PossibleArrivals;
import org.cellsim.internal.spec.EventSpec;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Plans a run with a trace or events. The results describe the measured window itself and no steady
 * state, so the start causes no bias.
 */
record ScriptedWindow(PointSurvey survey, SlottedSpec spec) {

  Plan plan() {
    SwitchSpec fabric = spec.fabric();
    RunSpec run = survey.run();
    // Whatever waits at paused senders is measured over the window, like all else.
    boolean bounded =
        survey.stable() || ((fabric.sendersWait() || spec.shapes()) && fabric.finite());
    String overload = bounded ? "" : survey.observe(false).overload();
    if (!overload.isEmpty()) {
      return survey.unstable(overload);
    }
    double slots =
        run.drain() && run.sample() > 0
            ? (double)
                SlottedModel.drainedLength(
                    survey.catalog(),
                    spec,
                    new Rng.Streams(run.seed(), 0, 0),
                    new Window(run.warmup(), survey.length(), 0, survey.deadline()))
            : survey.length();
    return Plan.of(
        run.warmup(),
        slots,
        "",
        survey.caveats(
            Dynamics.of(spec).forecast().sources(),
            clusters(slots),
            PossibleArrivals.nothingRandom(spec) ? Course.GIVEN : Course.RANDOM));
  }

  /** Any of its traffics can bring the clusters, and each keeps its phases for the whole window. */
  private Clusters clusters(double slots) {
    List<Clusters> all =
        Stream.concat(Stream.of(spec.traffic()), spec.events().stream().map(EventSpec::traffic))
            .distinct()
            .map(
                traffic ->
                    Dynamics.of(new SlottedSpec(spec.fabric(), traffic, spec.events()))
                        .clusters(slots))
            .toList();
    double burst =
        spec.allTraffic()
            .filter(group -> !group.fixedPhase())
            .mapToDouble(TrafficSpec::burst)
            .max()
            .orElse(1);
    double cells = Math.max(burst, all.stream().mapToDouble(Clusters::cells).max().orElseThrow());
    double waiting = all.stream().mapToDouble(Clusters::waiting).max().orElseThrow();
    // No queue can swing further than the window lets it.
    Clusters known =
        new Clusters(
            Math.min(burst + Math.sqrt(slots), cells),
            0,
            Math.max(spec.fabric().rates().longestTurn(), waiting),
            all.stream().flatMap(each -> each.episodes().stream()).toList());
    double end = survey.run().warmup() + slots;
    for (EventSpec event : spec.events()) {
      double lasts = Math.min(end, undoing(event)) - (double) event.at();
      if (lasts > 0 && event.stop().size() + event.fail().size() > 0) {
        known = new StrayBursts(spec).ofEvent(known, event, lasts);
      }
    }
    return known;
  }

  /**
   * Returns the slot in which the last of an event's stops and failures is undone; infinite if one
   * never is.
   */
  private double undoing(EventSpec event) {
    Set<Integer> stopped = new HashSet<>(event.stop());
    Set<Integer> failed = new HashSet<>(event.fail());
    for (EventSpec later : spec.events()) {
      if (later.at() >= event.at()) {
        later.resume().forEach(stopped::remove);
        later.repair().forEach(failed::remove);
        if (stopped.isEmpty() && failed.isEmpty()) {
          return (double) later.at();
        }
      }
    }
    return Double.POSITIVE_INFINITY;
  }
}
