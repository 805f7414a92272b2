package org.cellsim.internal.model.traffic;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.laws.Patterns;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;

/** What the traits and patterns of all sources together say about the cells that can come. */
public final class PossibleArrivals {
  private PossibleArrivals() {}

  /** Tells whether the scenario alone decides which cells come in which slot. */
  public static boolean nothingRandom(SlottedSpec spec) {
    // Under ECMP each replication is another system, so none stands for the others.
    return !spec.fabric().layout().drawsSalt()
        && !spec.fabric().marksByChance()
        && !spec.multicasts()
        && spec.allTraffic().allMatch(group -> nothingRandom(group, spec.fabric()));
  }

  private static boolean nothingRandom(TrafficSpec group, SwitchSpec fabric) {
    boolean drawn = group.classes().isRandom() && group.settings().has("classes");
    if (group.recorded()
        || (group.hasFlows() && group.flows().isGiven())
        || isSilent(group)
        || drawn) {
      return !drawn;
    }
    boolean refilled = group.onDemand() && fabric.refills();
    return group.hasKnownLoad()
        && !refilled
        && group.regular()
        && !group.randomPhase()
        && (!group.hasPackets()
            || (group.periodic()
                && !group.paced()
                && (group.framed() ? requireNonNull(group.line().sizes()).bytes() : group.packets())
                    .isFixed()))
        && Patterns.of(group, fabric.outputs()).leavesNoChoice(group.inputs());
  }

  /**
   * Returns the cells that all inputs offer in a slot, taking 1 for each whose load is not stated.
   */
  public static double cellsPerSlot(SlottedSpec spec) {
    return spec.traffic().stream()
        .mapToDouble(group -> (group.hasKnownLoad() ? group.load() : 1) * group.inputs().size())
        .sum();
  }

  /** Tells whether an input can ever get a cell. */
  public static boolean mayFeed(SlottedSpec spec, int input) {
    return spec.allTraffic()
        .anyMatch(
            group ->
                !isSilent(group)
                    && (group.inputs().size() == spec.fabric().inputs()
                        || group.inputs().contains(input)));
  }

  /** Returns the outputs for which a cell can ever come. */
  public static BitSet reachable(SlottedSpec spec) {
    int outputs = spec.fabric().outputs();
    BitSet reached = new BitSet();
    for (TrafficSpec group : spec.allTraffic().filter(each -> !isSilent(each)).toList()) {
      Destinations pattern =
          group.hasKnownLoad() ? Patterns.of(group, outputs) : Destinations.uniform(outputs);
      IntStream.range(0, outputs)
          .filter(
              output ->
                  group.inputs().stream().anyMatch(input -> pattern.probability(input, output) > 0))
          .forEach(reached::set);
    }
    return reached;
  }

  private static boolean isSilent(TrafficSpec group) {
    return group.hasKnownLoad() && group.load() == 0;
  }
}
