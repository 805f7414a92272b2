package org.cellsim.internal.method.pilot;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.cellsim.internal.format.text.Fractions;
import org.cellsim.internal.method.clock.Window;
import org.cellsim.internal.method.forecast.Draws;
import org.cellsim.internal.method.forecast.Episodes;
import org.cellsim.internal.method.forecast.FlowScales;
import org.cellsim.internal.method.forecast.Forecast;
import org.cellsim.internal.method.forecast.QueueGraph;
import org.cellsim.internal.method.forecast.Stability;
import org.cellsim.internal.method.forecast.StrayBursts;
import org.cellsim.internal.method.forecast.TimeScales;
import org.cellsim.internal.method.slotted.PhaseDraws;
import org.cellsim.internal.method.slotted.SlottedModel;
import org.cellsim.internal.method.task.Caveats.Clusters;
import org.cellsim.internal.method.task.Caveats.Memory;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.traffic.PossibleArrivals;
import org.cellsim.internal.model.traffic.periodic.Periods;
import org.cellsim.internal.spec.EventSpec;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.jspecify.annotations.Nullable;

/** The dynamics of a switch, a line or a network, which follow from its graph of queues. */
final class SlottedDynamics implements Dynamics {
  /** A run that only looks for growth need not hold as many cells as a replication. */
  private static final long MOST_HELD = SlottedModel.MOST_HELD / 2;

  private static final double SHORT_TRANSIT = 128;
  private static final double LONG_BURST = 1e6;

  private final SlottedSpec spec;
  private final SwitchSpec fabric;
  private final int classes;
  private @Nullable QueueGraph graph;

  SlottedDynamics(SlottedSpec spec, int classes) {
    this.spec = spec;
    this.classes = classes;
    fabric = spec.fabric();
  }

  private QueueGraph graph() {
    if (graph == null) {
      QueueGraph whole = new QueueGraph(Draws.worst(spec));
      graph = classes == 0 ? whole : whole.seenBy(classes);
    }
    return graph;
  }

  @Override
  public Dynamics asItEnds(RunSpec run, double length) {
    double end = run.drain() ? Double.POSITIVE_INFINITY : run.warmup() + length;
    List<EventSpec> reached =
        spec.events().stream().filter(event -> (double) event.at() < end).toList();
    List<TrafficSpec> last =
        reached.isEmpty() ? spec.traffic() : reached.get(reached.size() - 1).traffic();
    List<TrafficSpec> endless = last.stream().filter(group -> !group.ends()).toList();
    Dynamics ended =
        Dynamics.of(
            new SlottedSpec(
                fabric, endless, reached.stream().map(event -> event.atStart(endless)).toList()));
    // Splitting forces the bursts of seldom sources, so its plain path need not wait for them.
    return run.rareEvent() && ended.overload().isEmpty()
        ? Dynamics.of(
            new SlottedSpec(
                fabric, endless.stream().filter(group -> !group.seldom()).toList(), List.of()))
        : ended;
  }

  @Override
  public SystemSpec system() {
    return spec;
  }

  @Override
  public Forecast forecast() {
    return TimeScales.of(graph());
  }

  @Override
  public String overload() {
    String ofFlows = new FlowScales(graph().system()).overload();
    String cause = ofFlows.isEmpty() ? new Stability(graph()).overload() : ofFlows;
    boolean ofDraw = spec.drawsPatterns() || (spec.draws() && ofFlows.isEmpty());
    return cause.isEmpty() || !ofDraw
        ? cause
        : cause
            + " That happens with at least some "
            + (spec.drawsPatterns() ? "of the random permutations." : "of the random ECMP hashes.");
  }

  @Override
  public boolean surelyStable() {
    return new Stability(graph()).isConclusive();
  }

  @Override
  public @Nullable Dynamics ofSparedClasses() {
    int spared = new Stability(graph()).spared();
    return spared == 0 ? null : new SlottedDynamics(spec, spared);
  }

  @Override
  public int classes() {
    return classes;
  }

  /** That is a turn of the slowest port, or a part of a burst or of the switch's reaction. */
  @Override
  public double unit() {
    return Math.max(
        Math.floor(fabric.rates().longestTurn()),
        Math.floor(
            Math.max((double) SlottedModel.commonWarmup(spec) / 320, spec.reaction(1) / 32)));
  }

  /**
   * Each batch is a multiple of the common period or, if that is too long, at least the longest
   * period.
   */
  @Override
  public double firstSpan() {
    double longest =
        spec.traffic().stream()
            .filter(group -> group.periodic() && (group.fixedPhase() || group.train() > 1))
            .mapToDouble(TrafficSpec::period)
            .max()
            .orElse(0);
    double batch = Math.max(longest, PilotRuns.FIRST_LENGTH * unit() / PilotRun.BATCHES);
    return PilotRun.BATCHES
        * Fractions.roundUp(batch, periods().common() <= 64 * batch ? periods().common() : 1);
  }

  /**
   * Short links fill within any warm-up, and under flow control the unit of time grows with the
   * latency.
   */
  @Override
  public double transit() {
    double slots = fabric.layout().longestCrossing();
    return fabric.hasFlowControl() || slots <= SHORT_TRANSIT ? 0 : slots;
  }

  @Override
  public double ports() {
    return Math.max(4, Math.max(fabric.inputs(), fabric.outputs()));
  }

  @Override
  public double room() {
    return fabric.room();
  }

  /**
   * A pilot run must be long enough for the thinnest flow to show a growing backlog. In a large
   * network that takes too long, and there is no need for it where every link has a plain FIFO and
   * a known load.
   */
  @Override
  public double thinnestFlow() {
    boolean plain =
        fabric.network() != null
            && fabric.classes() == 0
            && !fabric.hasFlowControl()
            && !fabric.layout().fails()
            && fabric.kinds().stream()
                .allMatch(
                    kind ->
                        !kind.hasPlugin()
                            && (kind.shared() || kind.queues(SwitchTraits.Queues.AT_OUTPUTS)));
    return plain && (fabric.finite() || surelyStable()) && !spec.any(group -> !group.hasKnownLoad())
        ? 1
        : graph().thinnestFlow();
  }

  @Override
  public boolean mixesRivals() {
    return fabric.kinds().stream().anyMatch(SwitchSpec::queuesAtInputs);
  }

  @Override
  public double warmup(double found) {
    return Math.ceil(found) + transit() + (double) SlottedModel.commonWarmup(spec);
  }

  @Override
  public Periods periods() {
    return Periods.of(spec);
  }

  @Override
  public double partOfTurn(double length) {
    return spec.traffic().stream()
            .filter(TrafficSpec::hasFlows)
            .mapToDouble(group -> (double) group.flows().period())
            .filter(period -> period > 0 && !Fractions.isMultiple(length, period))
            .max()
            .orElse(0)
        + (Fractions.isMultiple(length, fabric.rates().period())
            ? 0
            : fabric.rates().longestTurn());
  }

  /**
   * An empty token bucket passes its packets at regular times, and a busy output serves weighted
   * classes in regular rounds.
   */
  @Override
  public double roundUnderOverload() {
    double ofBuckets =
        spec.traffic().stream()
            .flatMapToDouble(
                group ->
                    group.rules().buckets().stream()
                        .filter(bucket -> group.load() > bucket.rate())
                        .mapToDouble(
                            bucket ->
                                (group.hasPackets() ? group.packets().mean() : 1) / bucket.rate()))
            .max()
            .orElse(0);
    double round = fabric.slowestClassTurn();
    return Math.max(
        ofBuckets, round > 1 && graph().overloadsAny() ? round * fabric.rates().longestTurn() : 0);
  }

  @Override
  public double loop() {
    return spec.traffic().stream()
        .filter(group -> group.hasFlows() && group.flows().count() > 0)
        .mapToDouble(group -> FlowScales.roundTrip(fabric, group))
        .reduce(fabric.hasFlowControl() ? 2.0 * fabric.signalDelay() : 0, Math::max);
  }

  @Override
  public boolean mayBeAlike() {
    return PossibleArrivals.nothingRandom(spec)
        || !spec.traffic().stream().allMatch(TrafficSpec::hasKnownLoad)
        || (spec.saturated() && fabric.queuesByFlow());
  }

  @Override
  public Tally observe(Catalog catalog, Rng.Streams streams, Window window) {
    return SlottedModel.observe(
        catalog,
        graph().system(),
        streams,
        window,
        fabric.infinite() ? MOST_HELD : SlottedModel.MOST_HELD,
        transit() == 0 || classes != 0);
  }

  @Override
  public String growth(PilotRun run, double span, boolean last) {
    SwitchSpec element = fabric.element();
    double ports = Math.max(element.inputs(), element.outputs());
    // A stable switch with many queues fills them for a long time, and a burst of a heavy-tailed or
    // a user's source can last any time. But if the mean load is too high, a backlog that keeps
    // growing is not due to one burst.
    boolean early =
        spec.any(
                group ->
                    (group.heavyTailed() && !(span > LONG_BURST && graph().overloadsAny()))
                        || !(group.hasKnownLoad() || group.flowSizes() != null))
            || (spec.hasFlows() && span < 16 * forecast().settling())
            || span < Math.max(16 * PilotRuns.FIRST_LENGTH * unit(), 16 * ports * ports);
    if (classes != 0 || (early && !last)) {
      return "";
    }
    // Each of the queues in one place can wander upwards by itself.
    double queues =
        fabric.network() != null
            ? ports * ports
            : fabric.queuesByFlow() || fabric.hasPaths() ? fabric.outputs() : 1;
    double trains =
        spec.traffic().stream()
            .filter(TrafficSpec::periodic)
            .mapToDouble(group -> (double) group.train() * group.inputs().size())
            .sum();
    return run.overload(
        Math.max(0.25 / fabric.rates().longestTurn(), forecast().variance()) * queues, trains);
  }

  @Override
  public Memory memory(PilotRun run) {
    return run.memory(fabric.buffers() * fabric.copies(), 1.0 / fabric.buffers(), periods().any());
  }

  @Override
  public @Nullable Cycle cycle(PointSurvey survey) {
    Forecast forecast = survey.forecast();
    // An overloaded crossbar has no cycle, and should not take the whole budget to show that.
    double slots = (forecast.complete() ? 4 : 64) * (forecast.filling() + 8 * periods().common());
    double budget =
        Math.min(PointSurvey.BUDGET, Math.max(PointSurvey.BUDGET / 32, slots * forecast.cost()));
    // The search does not see the tokens of buckets.
    return PossibleArrivals.nothingRandom(spec) && !spec.polices()
        ? Cycle.find(survey.catalog(), spec, forecast, budget, survey.deadline())
        : null;
  }

  @Override
  public double shareOfStart(PointSurvey survey, Cycle cycle, double whole) {
    return cycle.shareOfStart(survey.catalog(), spec, survey.run().warmup(), whole);
  }

  @Override
  public @Nullable PhaseDraws draws(RunSpec run, double length) {
    return PhaseDraws.of(spec, run, new Window(0, length, 0, Deadline.NEVER));
  }

  @Override
  public Clusters clusters(double slotsPerDraw) {
    return spec.any(TrafficSpec::randomPhase)
        ? Episodes.ofPhases(forecast().clusters(), graph(), slotsPerDraw)
        : forecast().clusters();
  }

  @Override
  public Clusters ofReplications(Clusters known, double length, int replications) {
    return new StrayBursts(spec)
        .ofRareOutputs(
            Draws.widen(known, spec, this::graph, length, replications), length * replications);
  }

  @Override
  public double largestDrawnFlow() {
    return Draws.largestFlow(spec);
  }

  @Override
  public String doubt() {
    return new Stability(graph()).doubtOfPhases();
  }

  @Override
  public IntPredicate silent(Scope scope) {
    BitSet reachable = scope == Scope.OUTPUT ? PossibleArrivals.reachable(spec) : new BitSet();
    return index ->
        switch (scope) {
          case CLASS ->
              spec.allTraffic()
                  .allMatch(
                      group ->
                          group.classes().share(index) == 0
                              && group.rules().tagClasses().noneMatch(tagged -> tagged == index));
          case INPUT -> !PossibleArrivals.mayFeed(spec, index);
          case OUTPUT -> !reachable.get(index);
          default -> false;
        };
  }
}
