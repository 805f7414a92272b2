package org.cellsim.contract;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellsim.Scenario;
import org.cellsim.internal.Internals;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.switches.crossbar.Selections;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.spi.Extensions;
import org.junit.jupiter.params.provider.Arguments;

/** Scenarios that combine every registered switch, policy, selection, scheduler and source. */
final class Combinations {
  static final Catalog CATALOG = Catalog.of(Extensions.none());
  static final int BUFFER = 6;
  static final String CLASSES = ", classes: [0.2, 0.3, 0.5]";

  /** The keys that each type of source is tried with. */
  static final Map<String, String> SOURCES =
      new TreeMap<>(
          Map.of(
              "bernoulli", "load: 0.9, pattern: {type: 'hot-spot', share: 0.3}",
              "poisson", "load: 1.4",
              "cbr", "period: 3.5, train: 3",
              "on-off", "meanOn: 6, load: 0.8",
              "incast", "size: 3, period: 10",
              "saturated", "pattern: 'diagonal'"));

  private static final Map<String, String> REQUIRED =
      Map.of("partial-sharing", ", limits: [6, 4, 2]");

  private static final List<String> OPTIONS =
      List.of(
          "window: 3",
          "speedup: 1.5",
          "concentrator: 2",
          "crosspoint: 2",
          "outputRates: 0.4",
          "pause: {alpha: 1, delay: 1, sharedHeadroom: 2, classes: [1]}",
          "forwarding: 'store-and-forward'",
          "inputRates: 0.75, outputRates: 0.6",
          "service: 'strict-priority'",
          "service: {type: 'weighted', weights: [3, 2, 1]}",
          "pause: {above: 3, below: 2, delay: 2}",
          "pause: {above: 2, delay: 1, headroom: 1, classes: [0, 2]}");

  private Combinations() {}

  /**
   * Returns the keys of each type of switch: plain, and with each part and option that it takes.
   */
  static List<String> switches() {
    Map<String, Family<?>> parts =
        new TreeMap<>(
            Map.of(
                "policy",
                CATALOG.policies(),
                "scheduler",
                CATALOG.schedulers(),
                "selection",
                Selections.ALL));
    List<String> options = new ArrayList<>(OPTIONS);
    parts.forEach(
        (key, family) ->
            family
                .names()
                .forEach(
                    name ->
                        options.add(
                            key
                                + ": {type: '"
                                + name
                                + "'"
                                + REQUIRED.getOrDefault(name, "")
                                + "}")));
    List<String> switches = new ArrayList<>();
    for (var type : CATALOG.switches().types()) {
      List<String> keys = type.fields().names();
      String plain =
          "type: '" + type.name() + "'" + (keys.contains("buffer") ? ", buffer: " + BUFFER : "");
      switches.add(plain);
      options.stream()
          .filter(option -> !option.contains("alpha") || keys.contains("policy"))
          .filter(
              option -> !(option.startsWith("forwarding") && type.name().equals("load-balanced")))
          .filter(
              option ->
                  option.contains("Rates")
                      || keys.contains(option.substring(0, option.indexOf(':'))))
          .forEach(option -> switches.add(plain + ", " + option));
    }
    return switches;
  }

  /** Returns those that can be the elements of any network. */
  static List<String> elements() {
    return switches().stream().filter(keys -> !keys.matches(".*(Rates|forwarding).*")).toList();
  }

  /** Returns rows of a switch, one of the sizes, a timing, a source and any classes. */
  static List<List<String>> singleSwitches(String... sizes) {
    return Pairwise.product(
            List.of(
                switches(),
                List.of(sizes),
                Stream.of(Timing.values()).map(Timing::key).toList(),
                List.copyOf(SOURCES.keySet()),
                List.of("", CLASSES)))
        .stream()
        // Classes multiply the queues of a large switch, and add nothing that a small one lacks.
        .filter(row -> row.get(4).isEmpty() || !row.get(1).startsWith("ports"))
        .toList();
  }

  /** Returns the scenario of such a row. */
  static String scenario(List<String> row) {
    return String.format(
        Locale.ROOT,
        "{switch: {%s, %s, timing: '%s'}, traffic: {type: '%s', %s%s}}",
        row.get(0),
        row.get(1),
        row.get(2),
        row.get(3),
        SOURCES.get(row.get(3)),
        row.get(4));
  }

  static SlottedSpec spec(String json, Object... values) {
    return (SlottedSpec)
        Internals.study(Scenario.parse(String.format(Locale.ROOT, json, values)))
            .points()
            .get(0)
            .system();
  }

  /** Groups rows by their switch, which is their first entry, so that a failure names it. */
  static <T> Stream<Arguments> bySwitch(
      List<String> switches, List<List<String>> rows, Function<List<String>, Stream<T>> cases) {
    return switches.stream()
        .map(
            keys ->
                Arguments.of(
                    keys,
                    rows.stream().filter(row -> row.get(0).equals(keys)).flatMap(cases).toList()));
  }
}
