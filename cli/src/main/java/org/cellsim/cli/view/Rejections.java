package org.cellsim.cli.view;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.cellsim.cli.findings.Findings;
import org.cellsim.internal.Internals;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.SystemSpec;

/** Says which assumptions fail at the points that have no formula. */
final class Rejections {
  private static final int MOST_TABLES = 3;

  private Rejections() {}

  /** Returns a table for each set of reasons, which names the first point that has them. */
  static List<Block> of(Findings findings) {
    List<Point> points = findings.points();
    List<String> paths = Words.varied(Internals.study(findings.scenario()));
    Map<List<List<String>>, List<Point>> byReasons = new LinkedHashMap<>();
    for (int at = 0; at < points.size(); at++) {
      if (findings.models(at).isEmpty()) {
        byReasons
            .computeIfAbsent(
                reasons(findings.analysis().get(at).rejected(), points.get(at).system()),
                rows -> new ArrayList<>())
            .add(points.get(at));
      }
    }
    return byReasons.entrySet().stream()
        .limit(MOST_TABLES)
        .<Block>map(
            alike ->
                new Block.Table(
                    "No model applies"
                        + (points.size() == 1 ? "" : " to " + names(alike.getValue(), paths))
                        + ":",
                    List.of(),
                    alike.getKey()))
        .toList();
  }

  private static String names(List<Point> points, List<String> paths) {
    return Words.name(points.get(0), paths)
        + switch (points.size()) {
          case 1 -> "";
          case 2 -> ", nor to " + Words.name(points.get(1), paths);
          default -> ", nor to " + (points.size() - 1) + " more points like it";
        };
  }

  private static List<List<String>> reasons(Map<String, String> rejected, SystemSpec system) {
    return rejected.entrySet().stream()
        .filter(model -> concerns(model.getKey(), system))
        .collect(
            Collectors.groupingBy(
                Map.Entry::getValue,
                LinkedHashMap::new,
                Collectors.mapping(Map.Entry::getKey, Collectors.joining(", "))))
        .entrySet()
        .stream()
        .map(reason -> List.of(reason.getValue(), reason.getKey()))
        .toList();
  }

  /** Two models fit every type of switch, but are about a feature that most scenarios lack. */
  private static boolean concerns(String model, SystemSpec system) {
    return switch (model) {
      case "headroom" -> system.pauses();
      case "policer-chain" -> system.polices();
      default -> true;
    };
  }
}
