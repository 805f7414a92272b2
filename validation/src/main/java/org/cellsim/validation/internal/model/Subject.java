package org.cellsim.validation.internal.model;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.spec.DiscardRule;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SourceTraits;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;

/** The system being analysed, and the costly solutions that several models of it share. */
public final class Subject {
  private final SystemSpec system;
  private final Map<Class<?>, Object> solved = new HashMap<>();

  public Subject(SystemSpec system) {
    this.system = system;
  }

  /** Returns the switch and its traffic, which must not change with time. */
  public SlottedSpec slotted() {
    SlottedSpec slotted = sharingInputs();
    Unmet.unless(!slotted.sharesInputs(), "one source at each input");
    return slotted;
  }

  /** The same for a model in which the cells of an input's sources simply add. */
  public SlottedSpec sharingInputs() {
    SlottedSpec spec = withPackets();
    Unmet.unless(
        !spec.any(
            group -> group.bursty() && !group.hasPackets() && group.bursts().lengths() != null),
        "bursts whose lengths are not from a table");
    if (!spec.usesPackets()) {
      return spec;
    }
    Unmet.unless(
        spec.fabric().discard() == DiscardRule.CELL
            && !spec.any(group -> group.hasPackets() && !isOnOff(group)),
        "single cells, or geometric Bernoulli packets that are dropped cell by cell");
    return new SlottedSpec(
        spec.fabric(),
        spec.traffic().stream().map(group -> group.hasPackets() ? asOnOff(group) : group).toList(),
        List.of());
  }

  /** The same for a model that knows packets too. */
  public SlottedSpec withPackets() {
    SlottedSpec spec = withClasses();
    Unmet.unless(spec.fabric().classes() == 0, "no classes");
    Unmet.unless(
        !spec.fabric().shared() || !spec.fabric().settings().choice("policy").has("reserved"),
        "no reserved cells");
    return spec;
  }

  /** Returns a switch with classes of single cells, for the models of those. */
  public SlottedSpec classed() {
    SlottedSpec spec = withClasses();
    Unmet.unless(spec.fabric().classes() > 0, "classes");
    Unmet.unless(!spec.usesPackets(), "single cells");
    return spec;
  }

  /** The same for a model that knows classes too. */
  public SlottedSpec withClasses() {
    SlottedSpec slotted = withAnyLines();
    Unmet.unless(
        slotted.fabric().hasPlainLines(),
        "ports of one rate, and neither framing nor store-and-forward");
    return slotted;
  }

  /** The same for a model that knows rates, framing and store-and-forward too. */
  public SlottedSpec withAnyLines() {
    SlottedSpec slotted = asGiven();
    Unmet.unless(!slotted.pauses(), "no pause, and hosts that never wait");
    Unmet.unless(!slotted.hasFlows(), "sources other than flows");
    Unmet.unless(slotted.events().isEmpty(), "a steady state, so no events");
    return slotted;
  }

  /** Returns the switch and its traffic, for a model that makes all its assumptions itself. */
  public SlottedSpec asGiven() {
    Unmet.unless(!system.hasHostRules(), "traffic without \"fanout\" or \"police\"");
    return (SlottedSpec) system;
  }

  /**
   * Returns a steady system of single cells whose hosts may police or copy them, but are never
   * paused.
   */
  public SlottedSpec withHostRules() {
    SlottedSpec spec = (SlottedSpec) system;
    Unmet.unless(!spec.usesPackets(), "single cells, and not packets or flows");
    Unmet.unless(spec.fabric().hasPlainLines(), "ports of one rate");
    Unmet.unless(!spec.pauses() && spec.events().isEmpty(), "no pause, and no events");
    return spec;
  }

  private static boolean isOnOff(TrafficSpec group) {
    return group.is("bernoulli") && group.packets().isGeometric() && group.load() > 0;
  }

  private static TrafficSpec asOnOff(TrafficSpec group) {
    double on = group.packets().mean();
    ObjectNode keys = group.settings().settings().deepCopy();
    keys.remove("packet");
    keys.put("type", "on-off")
        .put("destination", "per-burst")
        .put("meanOn", on)
        .putObject("lengths")
        .put("type", "geometric");
    keys.remove(List.of("inputs", "sources"));
    return new TrafficSpec(
        group.inputs(),
        new Choice(keys),
        SourceTraits.bursty(
            group.load(),
            new SourceTraits.Bursts(
                on, on * (1 / group.load() - 1), 1, true, Double.POSITIVE_INFINITY, null)),
        group.classes(),
        List.of(),
        List.of());
  }

  public QueueSpec queue() {
    return (QueueSpec) system;
  }

  public RouteSpec route() {
    return (RouteSpec) system;
  }

  /** Runs the solver only for the first model that asks, also when it rejects the system. */
  public <T> T once(Class<T> type, Supplier<T> solver) {
    if (!solved.containsKey(type)) {
      try {
        solved.put(type, solver.get());
      } catch (Unmet unmet) {
        solved.put(type, unmet);
      }
    }
    if (solved.get(type) instanceof Unmet unmet) {
      throw unmet;
    }
    return type.cast(requireNonNull(solved.get(type)));
  }
}
