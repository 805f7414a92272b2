package org.cellsim.internal.method.forecast;

import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.model.traffic.PossibleArrivals;
import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.QueueKind;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Compares what each queue is offered with what it can send. This finds overloads that no run is
 * long enough to show.
 */
public record Stability(QueueGraph graph) {
  /** Tells whether every cell that reaches a queue stays in the system until it is sent. */
  private boolean keepsEveryCell() {
    SwitchSpec fabric = graph.fabric;
    return fabric.infinite()
        && !fabric.admits(SwitchTraits.Admission.Rule.UNKNOWN)
        && !fabric.layout().fails()
        && !(fabric.isMixed() && fabric.canDrop());
  }

  /**
   * Tells whether the scenario decides a queue's load. Adaptive routing can avoid any link but a
   * host's only one.
   */
  private boolean hasKnownLoad(Demand demand) {
    NetworkSpec layout = graph.fabric.layout();
    return !demand.isOutput()
        || !layout.routesChange()
        || (!layout.topology().isMultiHomed()
            && demand.stage() == layout.arrangement().stages() - 1);
  }

  private boolean grows(Demand demand) {
    SwitchSpec fabric = graph.fabric;
    boolean keeps =
        demand.kind().side() == QueueKind.Side.SENDER
            ? Double.isInfinite(demand.room())
            : keepsEveryCell()
                && !(fabric.sendersWait() && (fabric.canDrop() || graph.spec.saturated()));
    // A concentrator of 1 passes no more than the output sends.
    return keeps
        && hasKnownLoad(demand)
        && !demand.isPoliced()
        && (!demand.isOutput() || fabric.concentrator() > demand.rate())
        && demand.overloadedBy(demand.load())
        && demand.overloadedBy(demand.concentrated(fabric));
  }

  /** Returns why the system must be unstable, or an empty string. */
  public String overload() {
    SwitchSpec fabric = graph.fabric;
    List<Demand> over = graph.ofAllClasses().filter(this::grows).toList();
    if (!over.isEmpty() && !over.get(0).isOutput()) {
      return describe(over.get(0), "");
    }
    BitSet stopped = graph.spec.stoppedAtEnd();
    if (!stopped.isEmpty()
        && keepsEveryCell()
        && !(fabric.sendersWait() && (fabric.canDrop() || graph.spec.saturated()))) {
      List<TrafficSpec> loaded =
          graph.spec.traffic().stream()
              .filter(group -> group.hasKnownLoad() && !(group.onDemand() && fabric.refills()))
              .toList();
      stopped.and(PossibleArrivals.reachable(new SlottedSpec(fabric, loaded, List.of())));
      if (!stopped.isEmpty()) {
        return "The backlog of output "
            + stopped.nextSetBit(0)
            + " grows without bound: it is stopped, and cells still come for it.";
      }
    }
    int count = over.stream().filter(Demand::merges).mapToInt(Demand::count).sum();
    return over.stream()
        .filter(Demand::merges)
        .findFirst()
        .map(
            first ->
                describe(
                        first,
                        fabric.concentrator() == SwitchSpec.INFINITE
                            ? ""
                            : " behind its concentrator")
                    + (count > 1 ? " In all, " + count + " outputs are overloaded." : ""))
        .orElse("");
  }

  private String describe(Demand demand, String where) {
    return "The backlog of "
        + demand.name()
        + " grows without bound: it is offered "
        + Numerals.brief(demand.concentrated(graph.fabric))
        + " cells a slot"
        + where
        + ", and sends at most "
        + Numerals.brief(demand.rate())
        + ".";
  }

  /**
   * Returns a bit for each class that the overload leaves a bounded queue, as far as the loads
   * tell.
   */
  public int spared() {
    SwitchSpec fabric = graph.fabric;
    // Flow control and stopped outputs hold up every class.
    if (fabric.sendersWait()
        || fabric.isMixed()
        || fabric.layout().routesChange()
        || !graph.isKnown()
        || graph.spec.scripted()
        || graph.spec.saturated()) {
      return 0;
    }
    ToIntFunction<Predicate<Demand>> classes =
        test ->
            graph.demands.stream()
                .filter(view -> view.trafficClass() >= 0 && test.test(view))
                .mapToInt(view -> 1 << view.trafficClass())
                .reduce(0, (first, second) -> first | second);
    return classes.applyAsInt(view -> true)
        & ~classes.applyAsInt(view -> view.overloadedBy(view.load()));
  }

  /** Tells whether a system for which {@link #overload} finds nothing is sure to be stable. */
  public boolean isConclusive() {
    SwitchSpec fabric = graph.fabric;
    List<TrafficSpec> traffic = graph.spec.traffic();
    if (graph.spec.any(
            group ->
                group.flowSizes() != null
                    || (group.rules().does(Bucket.Action.SHAPE) && !group.hasKnownLoad()))
        || graph
            .ofAllClasses()
            .anyMatch(
                demand ->
                    demand.isPoliced()
                        && Double.isInfinite(Math.min(demand.room(), demand.boundByBuckets()))
                        && demand.overloadedBy(demand.load()))) {
      return false;
    }
    if (traffic.isEmpty() || fabric.sendersWait()) {
      return traffic.stream().allMatch(TrafficSpec::onDemand);
    }
    if (fabric.kinds().stream().anyMatch(kind -> kind.speedup() > 1)
        || (fabric.queuesBehindFabric() && fabric.infinite())) {
      return false;
    }
    if (fabric.finite()
        || traffic.stream().allMatch(group -> group.onDemand() && fabric.refills())) {
      return true;
    }
    return keepsEveryCell()
        && graph.followsAllLinks()
        && traffic.stream().allMatch(TrafficSpec::hasKnownLoad)
        && fabric.declared().stream().allMatch(this::reachesItsRate)
        && graph
            .ofAllClasses()
            .allMatch(
                demand ->
                    demand.load() < demand.rate() || !Double.isNaN(demand.concentrated(fabric)));
  }

  /** Tells whether the queues of a kind carry every load below their rate. */
  private boolean reachesItsRate(QueueKind kind) {
    SwitchSpec fabric = graph.fabric;
    return switch (kind.sending()) {
      // Cells only move on to later stages, so this holds in a network too.
      case ALWAYS -> true;
      // Periodic cells can all fall into one turn.
      case IN_TURNS ->
          fabric.network() == null
              && graph.spec.traffic().stream().allMatch(TrafficSpec::memoryless);
      case UNKNOWN ->
          fabric.network() == null
              && !graph.spec.saturated()
              && !graph.spec.multicasts()
              && (fabric.queuesByFlow()
                  ? !fabric.favoursClasses()
                      && fabric.traits().arbitration() == SwitchTraits.Arbitration.FULL_THROUGHPUT
                  : fabric.outputs() == 1);
    };
  }

  /** Returns why some draws of random phases may overload a queue, or an empty string. */
  public String doubtOfPhases() {
    if (graph.spec.any(TrafficSpec::randomPhase)
        && graph.fabric.declared().stream()
            .anyMatch(kind -> kind.sending() == QueueKind.Sending.IN_TURNS)) {
      return "For some phases, periodic sources keep meeting the same middle port of a load-balanced switch, and overload it. Fix the phases with traffic.phase.";
    }
    return graph
        .ofAllClasses()
        .filter(
            demand ->
                keepsEveryCell()
                    && graph.fabric.concentrator() > demand.rate()
                    && graph.fabric.concentrator() < SwitchSpec.INFINITE
                    && demand.overloadedBy(demand.load())
                    && demand.feeds().stream().anyMatch(feed -> feed.group().randomPhase()))
        .findFirst()
        .map(
            demand ->
                "The queue of "
                    + demand.name()
                    + " is offered "
                    + Numerals.brief(demand.load())
                    + " cells a slot, so its backlog grows without bound at some phases of the sources, where the concentrator drops too few cells. Fix the phases with traffic.phase, or give a finite switch.buffer.")
        .orElse("");
  }
}
