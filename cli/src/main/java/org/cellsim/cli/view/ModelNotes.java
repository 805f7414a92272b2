package org.cellsim.cli.view;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellsim.cli.findings.Findings;
import org.cellsim.internal.scenario.Point;
import org.cellsim.validation.result.ModelResult;

/**
 * The sources and notes of the models that apply. A note stands beside its model's source if it
 * holds at every point of that model, and otherwise beside the name of its point.
 */
final class ModelNotes {
  private record Use(String point, ModelResult model) {}

  private ModelNotes() {}

  static List<Block> of(Findings findings, List<String> paths) {
    List<Point> points = findings.points();
    Map<String, List<Use>> byModel = new LinkedHashMap<>();
    for (int at = 0; at < points.size(); at++) {
      for (ModelResult model : findings.models(at)) {
        byModel
            .computeIfAbsent(model.name(), name -> new ArrayList<>())
            .add(new Use(Words.name(points.get(at), paths), model));
      }
    }
    List<List<String>> sources = new ArrayList<>();
    List<List<String>> notes = new ArrayList<>();
    for (List<Use> uses : byModel.values()) {
      ModelResult first = uses.get(0).model();
      boolean common = uses.stream().allMatch(use -> use.model().note().equals(first.note()));
      sources.add(
          List.of(first.name(), common ? joined(first.source(), first.note()) : first.source()));
      if (!common) {
        uses.stream()
            .filter(use -> !use.model().note().isEmpty())
            .forEach(use -> notes.add(List.of(use.point(), first.name(), use.model().note())));
      }
    }
    Block.Table sourceTable = new Block.Table("Sources", List.of(), sources);
    return notes.isEmpty()
        ? List.of(sourceTable)
        : List.of(new Block.Table("Notes", List.of(), notes), sourceTable);
  }

  private static String joined(String source, String note) {
    return note.isEmpty()
        ? source
        : source + (Character.isUpperCase(note.charAt(0)) ? ". " : "; ") + note;
  }
}
