package org.cellsim.internal.pilot;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.continuous.Laws;
import org.cellsim.internal.spec.EventSpec;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.internal.text.Numerals;
import org.cellsim.internal.traffic.Destinations;
import org.cellsim.internal.traffic.Patterns;
import org.cellsim.internal.traffic.Sources;

/**
 * Compares what is offered with what a line can carry. This finds overloads that no run is long
 * enough to show.
 */
final class Capacity {
  private static final double ROUNDING = 1e-9;

  private Capacity() {}

  /** Returns why the system must be unstable, or an empty string. */
  static String overload(SystemSpec system) {
    if (system instanceof QueueSpec queue) {
      double load = Laws.mean(queue.service()) / Laws.mean(queue.interarrival());
      boolean regular =
          queue.service().is("deterministic") && queue.interarrival().is("deterministic");
      return queue.capacity() == SwitchSpec.INFINITE && exceeds(load, 1, regular)
          ? "The server is overloaded: its load is " + Numerals.brief(load) + "."
          : "";
    }
    return system instanceof RouteSpec route ? ofRoute(route) : ofSwitch((SlottedSpec) system);
  }

  /** Tells whether a system for which {@link #overload} finds nothing is sure to be stable. */
  static boolean isConclusive(SystemSpec system) {
    if (!(system instanceof SlottedSpec spec)) {
      return true;
    }
    SwitchSpec fabric = spec.fabric();
    if (fabric.speedup() > 1) {
      return false;
    }
    if (!fabric.infinite()
        || spec.traffic().stream()
            .allMatch(group -> group.is("saturated") && fabric.queuesAtInputs())) {
      return true;
    }
    return keepsEveryCell(fabric)
        && spec.traffic().stream().allMatch(Sources::hasKnownLoad)
        && (!fabric.queuesAtInputs() || (fabric.outputs() == 1 && !fabric.settings().is("voq")));
  }

  /** At full load only a flow without randomness keeps a bounded queue. */
  private static boolean exceeds(double load, double capacity, boolean regular) {
    return load > capacity * (1 + (regular ? ROUNDING : -ROUNDING));
  }

  private static boolean keepsEveryCell(SwitchSpec fabric) {
    return fabric.infinite()
        && fabric.concentrator() == SwitchSpec.INFINITE
        && (!fabric.settings().has("policy")
            || List.of("complete-sharing", "hspo", "longest-queue-drop")
                .contains(fabric.settings().choice("policy").type()));
  }

  private static String ofRoute(RouteSpec route) {
    double bits =
        route.message() + route.header() * Math.ceil(route.message() / route.packet() - ROUNDING);
    for (int index = 0; index < route.links().size(); index++) {
      RouteSpec.Link link = route.links().get(index);
      double load = link.crossLoad() + bits / link.rate() / Laws.mean(route.interarrival());
      if (exceeds(load, 1, link.crossLoad() == 0 && route.interarrival().is("deterministic"))) {
        return "The load of link "
            + index
            + " is "
            + Numerals.brief(load)
            + ", so it is overloaded.";
      }
    }
    return "";
  }

  private static String ofSwitch(SlottedSpec spec) {
    SwitchSpec fabric = spec.fabric();
    if (!keepsEveryCell(fabric)) {
      return "";
    }
    double[] load = new double[fabric.outputs()];
    BitSet random = new BitSet();
    for (TrafficSpec group : spec.traffic()) {
      if (!Sources.hasKnownLoad(group)
          || group.load() == 0
          || (group.is("saturated") && fabric.queuesAtInputs())) {
        continue;
      }
      boolean regular = group.is("cbr") || (group.load() == 1 && !group.is("poisson"));
      if (fabric.queuesAtInputs() && exceeds(group.load(), fabric.speedup(), regular)) {
        return overloaded("input " + group.inputs().get(0), group.load(), fabric.speedup());
      }
      Destinations pattern = Patterns.of(group, fabric.outputs());
      List<Integer> inputs = pattern.sameForAll() ? List.of(0) : group.inputs();
      for (int input : inputs) {
        for (int output = 0; output < load.length; output++) {
          double share = pattern.probability(input, output);
          load[output] += group.load() * share * group.inputs().size() / inputs.size();
          if (share > 0 && (share < 1 || !regular)) {
            random.set(output);
          }
        }
      }
    }
    BitSet stopped = new BitSet();
    for (EventSpec event : spec.events()) {
      event.stop().forEach(stopped::set);
      event.resume().forEach(stopped::clear);
    }
    List<Integer> ports =
        IntStream.range(0, load.length)
            .filter(
                output -> exceeds(load[output], stopped.get(output) ? 0 : 1, !random.get(output)))
            .boxed()
            .sorted(Comparator.comparingDouble(output -> -Math.rint(load[output] / ROUNDING)))
            .toList();
    if (ports.isEmpty()) {
      return "";
    }
    return overloaded(
            "output " + ports.get(0), load[ports.get(0)], stopped.get(ports.get(0)) ? 0 : 1)
        + (ports.size() > 1 ? " In all, " + ports.size() + " outputs are overloaded." : "");
  }

  private static String overloaded(String port, double load, double capacity) {
    return "The backlog of "
        + port
        + " grows without bound: it is offered "
        + Numerals.brief(load)
        + " cells a slot, and sends at most "
        + Numerals.brief(capacity)
        + ".";
  }
}
