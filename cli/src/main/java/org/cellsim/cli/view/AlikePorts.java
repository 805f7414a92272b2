package org.cellsim.cli.view;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellsim.internal.model.traffic.laws.Destinations;
import org.cellsim.internal.model.traffic.laws.Patterns;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.TrafficSpec;

/** Finds the ports of a switch that nothing in its scenario tells apart. */
final class AlikePorts {
  private static final double MOST_FLOWS = 1e6;

  private AlikePorts() {}

  /**
   * Returns the inputs or the outputs in such sets. Where there is no telling, each port is a set.
   */
  static List<List<Integer>> of(SlottedSpec spec, Scope side) {
    SwitchSpec fabric = spec.fabric();
    boolean ofInputs = side == Scope.INPUT;
    List<TrafficSpec> groups = spec.allTraffic().distinct().toList();
    int ports = ofInputs ? fabric.measuredInputs() : fabric.outputs();
    boolean known =
        fabric.isLone()
            && !fabric.hasPlugin()
            && fabric.traits().arbitration() != SwitchTraits.Arbitration.UNEVEN
            && (double) groups.size() * fabric.inputs() * fabric.outputs() <= MOST_FLOWS
            && groups.stream()
                .allMatch(
                    group ->
                        group.hasKnownLoad()
                            && !group.settings().settings().path("phase").isArray());
    if (!known) {
      return IntStream.range(0, ports).mapToObj(List::of).toList();
    }
    List<Destinations> patterns =
        groups.stream().map(group -> Patterns.of(group, fabric.outputs())).toList();
    List<List<Object>> outputs =
        IntStream.range(0, fabric.outputs())
            .mapToObj(output -> ofOutput(spec, groups, patterns, output))
            .toList();
    Map<List<Object>, Integer> numbers = new HashMap<>();
    List<Integer> kinds =
        outputs.stream()
            .map(marks -> numbers.computeIfAbsent(marks, unseen -> numbers.size()))
            .toList();
    return List.copyOf(
        IntStream.range(0, ports)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    port ->
                        ofInputs ? ofInput(spec, groups, patterns, kinds, port) : outputs.get(port),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values());
  }

  /**
   * An output is known by its rate, what each group sends to it, and what the events and the policy
   * do to it.
   */
  private static List<Object> ofOutput(
      SlottedSpec spec, List<TrafficSpec> groups, List<Destinations> patterns, int output) {
    List<Object> marks =
        new ArrayList<>(
            List.of(
                spec.fabric().rates().output(output),
                output == spec.fabric().traits().admission().singledOut()));
    spec.events()
        .forEach(
            event ->
                marks.add(List.of(event.stop().contains(output), event.resume().contains(output))));
    for (int at = 0; at < groups.size(); at++) {
      Destinations pattern = patterns.get(at);
      marks.add(
          groups.get(at).inputs().stream()
              .collect(
                  Collectors.groupingBy(
                      input -> pattern.probability(input, output), Collectors.counting())));
    }
    return marks;
  }

  /**
   * An input is known by its rate, its groups, and the shares that they send to each kind of
   * output.
   */
  private static List<Object> ofInput(
      SlottedSpec spec,
      List<TrafficSpec> groups,
      List<Destinations> patterns,
      List<Integer> kinds,
      int input) {
    List<Object> marks = new ArrayList<>(List.of(spec.fabric().rates().input(input)));
    for (int at = 0; at < groups.size(); at++) {
      Map<List<Object>, Integer> shares = new HashMap<>();
      boolean feeds = groups.get(at).inputs().contains(input);
      for (int output = 0; feeds && output < kinds.size(); output++) {
        shares.merge(
            List.of(kinds.get(output), patterns.get(at).probability(input, output)),
            1,
            Integer::sum);
      }
      marks.add(shares);
    }
    return marks;
  }
}
