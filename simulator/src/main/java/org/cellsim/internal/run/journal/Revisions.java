package org.cellsim.internal.run.journal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.method.continuous.ContinuousModel;
import org.cellsim.internal.method.slotted.PhaseDraws;
import org.cellsim.internal.model.files.SizeTable;
import org.cellsim.internal.model.traffic.PossibleArrivals;
import org.cellsim.internal.model.traffic.laws.TimeLaws;
import org.cellsim.internal.model.traffic.periodic.Periods;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Graph;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * The changes since format 1 to what a replication yields. A point's journal records carry the
 * latest that touches it, so that all other points are still reused. Entries are only appended.
 */
final class Revisions {
  /**
   * Raise this when a pilot run may plan otherwise. It is then run again, and the replications are
   * reused if their warm-up, length and levels come out the same.
   */
  static final int PILOT = 8;

  /** One change, with the points that it touches and the reason that a user is given. */
  record Revision(int number, String reason, Predicate<Point> touches) {}

  private static final List<Revision> ALL =
      List.of(
          new Revision(
              2,
              "this version lets a trace drain, and tells exact results from sampled ones",
              slotted(
                  (spec, run) ->
                      (spec.scripted() && run.replications() == 1)
                          || (!run.rareEvent()
                              && (PossibleArrivals.nothingRandom(spec)
                                  || spec.allTraffic()
                                      .anyMatch(
                                          group -> group.recorded() || group.fixedPhase()))))),
          new Revision(
              3,
              "this version keeps regular times exact, and counts a window's last instant",
              point ->
                  !(point.system() instanceof SlottedSpec)
                      && (TimeLaws.isFixed(ContinuousModel.interarrival(point.system()))
                          || (point.system() instanceof QueueSpec queue
                              && TimeLaws.isFixed(queue.service())
                              && queue.service().has("min")))),
          new Revision(
              4,
              "this version runs users' components without a break",
              anyGroup(group -> !group.recorded() && !group.hasKnownLoad())
                  .or(
                      slotted(
                          (spec, run) ->
                              !run.rareEvent()
                                  && spec.fabric().hasPlugin()
                                  && PhaseDraws.quick(spec) != null))),
          new Revision(
              5,
              "this version stops an unbuffered output at once",
              slotted(
                  (spec, run) ->
                      spec.fabric().queues(SwitchTraits.Queues.NONE)
                          && spec.events().stream().anyMatch(event -> !event.stop().isEmpty()))),
          new Revision(
              6,
              "this version lets a cell wait for more than 2^31 slots",
              slotted((spec, run) -> run.warmup() + run.length() > Integer.MAX_VALUE)),
          new Revision(
              7,
              "this version repeats a lone replication that has one set of phases",
              slotted(
                  (spec, run) ->
                      run.replications() == 1
                          && run.sample() > 0
                          && spec.any(TrafficSpec::randomPhase))),
          new Revision(
              8,
              "this version has another rare-event method",
              slotted((spec, run) -> run.rareEvent() && !spec.traffic().get(0).randomPhase())),
          new Revision(
              9,
              "this version reads the length column of a trace",
              anyGroup(group -> group.recorded() && group.hasPackets())),
          new Revision(
              10,
              "this version reads the class column of a trace",
              anyGroup(group -> group.recorded() && group.classes().given())),
          new Revision(
              11,
              "this version draws the noise that decides among maximum matches otherwise",
              slotted(
                  (spec, run) ->
                      spec.fabric().settings().settings().at("/scheduler/ties").isTextual())),
          new Revision(
              12,
              "this version draws the packets of Bernoulli sources, and the order of a trace's, otherwise",
              anyGroup(
                  group ->
                      group.hasPackets()
                          && (group.recorded() || group.type().equals("bernoulli")))),
          new Revision(
              13,
              "this version draws Poisson packets, and single cells among packets, otherwise",
              anyGroup(group -> group.sendsSingleCells() || (group.hasPackets() && group.batches()))
                  .or(
                      slotted(
                          (spec, run) ->
                              run.rareEvent()
                                  && spec.usesPackets()
                                  && spec.allTraffic().anyMatch(TrafficSpec::memoryless)))),
          new Revision(
              14,
              "this version reads the marks, lengths, times or host numbers of this trace otherwise",
              anyGroup(
                  group ->
                      group.recorded()
                          && (group.traits().adjusted() || group.settings().has("classBy")))),
          new Revision(
              15,
              "this version tells when a network's results are exact",
              slotted(
                  (spec, run) ->
                      spec.fabric().network() != null && PossibleArrivals.nothingRandom(spec))),
          new Revision(
              16,
              "this version reads the unit, the header and the index of a matrix file",
              anyGroup(
                  group ->
                      !group.tables().isEmpty()
                          && group.settings().settings().path("pattern").has("rows"))),
          new Revision(
              17,
              "this version runs lines, networks and pause with other random numbers",
              slotted((spec, run) -> !spec.fabric().isLone() || spec.fabric().pauses())),
          new Revision(
              18,
              "this version counts the delays of packets for their percentiles",
              slotted((spec, run) -> spec.usesPackets() && run.asksForPercentiles())),
          new Revision(
              19,
              "this version leaps over the long silences of these sources",
              slotted(
                  (spec, run) ->
                      !run.rareEvent()
                          && spec.allTraffic()
                              .anyMatch(
                                  group ->
                                      group.verySlow()
                                          || (group.seldom() && !spec.fabric().isLone())))),
          new Revision(
              20,
              "this version draws the paths through a network otherwise, and counts each link",
              slotted((spec, run) -> !spec.fabric().isLone() || spec.fabric().pauses())),
          new Revision(
              21,
              "this version starts the packets of ON-OFF sources in their steady state",
              anyGroup(group -> group.bursty() && group.hasPackets() && !group.burstsArePackets())),
          new Revision(
              22,
              "this version tells when chance has ordered the cells of one input",
              slotted(
                  (spec, run) ->
                      spec.fabric().queuesByFlow()
                          && PossibleArrivals.nothingRandom(spec)
                          && (spec.usesPackets() || spec.fabric().classes() > 1))),
          new Revision(
              23,
              "this version finds the ideal completion time of a flow otherwise",
              slotted((spec, run) -> spec.hasFlows())),
          new Revision(
              24,
              "this version reads the unit in the header of a table of sizes",
              anyGroup(
                  group ->
                      group.notes().stream()
                          .anyMatch(note -> note.startsWith(SizeTable.UNIT_NOTE)))),
          new Revision(
              25,
              "this version weighs the forced cells of slow ports otherwise",
              slotted((spec, run) -> run.rareEvent() && spec.fabric().rates().any())),
          new Revision(
              26,
              "this version leaves the headroom out of the harmonic policy's pool",
              slotted(
                  (spec, run) ->
                      spec.fabric().kinds().stream().anyMatch(SwitchSpec::pausesDynamically))),
          new Revision(
              27,
              "this version reads the defaults and units of a topology file otherwise",
              slotted(
                  (spec, run) ->
                      spec.fabric().network() != null
                          && spec.fabric().arrangement() instanceof Graph graph
                          && graph.origin().file() != null)),
          new Revision(
              28,
              "this version repeats a lone replication that keeps one random draw",
              slotted(
                  (spec, run) ->
                      run.replications() == 1
                          && spec.draws()
                          && (spec.saturated()
                              || spec.hasFlows()
                              || spec.any(group -> !group.hasKnownLoad())))),
          new Revision(
              29,
              "this version begins to measure flow control at a random time",
              slotted(
                  (spec, run) -> spec.fabric().hasFlowControl() && run.warmup() == RunSpec.AUTO)));

  private Revisions() {}

  private static Predicate<Point> slotted(BiPredicate<SlottedSpec, RunSpec> test) {
    return point -> point.system() instanceof SlottedSpec spec && test.test(spec, point.run());
  }

  private static Predicate<Point> anyGroup(Predicate<TrafficSpec> test) {
    return slotted((spec, run) -> spec.allTraffic().anyMatch(test));
  }

  static Stream<Revision> touching(Point point) {
    return ALL.stream().filter(change -> change.touches().test(point));
  }

  static Optional<Revision> latest(Point point) {
    return touching(point).reduce((older, newer) -> newer);
  }

  /**
   * Returns a point's description with the {@code run.slots} that format 1 would have filled in.
   */
  static ObjectNode withFirstDefaults(ObjectNode essence, Point point) {
    boolean periodic =
        point.system() instanceof SlottedSpec spec
            && !point.run().rareEvent()
            && Periods.of(spec).any();
    if (!periodic && !point.run().drain()) {
      return essence;
    }
    ObjectNode first = essence.deepCopy();
    first
        .withObjectProperty("run")
        .set("slots", Json.of(point.run().drain() ? point.run().length() : RunSpec.DEFAULT_SLOTS));
    return first;
  }
}
