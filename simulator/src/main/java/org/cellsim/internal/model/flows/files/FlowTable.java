package org.cellsim.internal.model.flows.files;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.text.CsvTable;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.UnitColumn;

/** A table with a row for each flow. A header such as "start (us)" gives the unit of a column. */
final class FlowTable {

  private static final Map<String, List<String>> NAMES =
      Map.of(
          "from",
          List.of("from", "source", "src"),
          "to",
          List.of("to", "destination", "dst"),
          "start",
          List.of("start", "time"),
          "size",
          List.of("size"),
          "class",
          List.of("class"),
          "id",
          List.of("id"),
          "after",
          List.of("after"));

  private FlowTable() {}

  static void read(FlowFile file, Path path, String wanted) {
    try (CsvTable table =
        CsvTable.open(
            path,
            names ->
                Stream.of("from", "to", "size")
                    .allMatch(key -> UnitColumn.isIn(names, namesOf(key))),
            wanted)) {
      Map<String, UnitColumn> columns = new HashMap<>();
      Function<String, UnitColumn> column =
          key -> columns.computeIfAbsent(key, unseen -> UnitColumn.of(table, namesOf(key)));
      UnitColumn start = column.apply("start");
      UnitColumn size = column.apply("size");
      String sizeUnit =
          size.unit().isEmpty() && file.units.linked() ? "B" : unitOfSize(size, table);
      Map<String, Integer> ids = new HashMap<>();
      Map<Integer, String> waiting = new TreeMap<>();
      while (table.next()) {
        int line = (int) table.line();
        int at = file.flows.size();
        String id =
            column.apply("id").text(table).isEmpty()
                ? String.valueOf(at)
                : column.apply("id").text(table);
        if (ids.put(id, at) != null) {
          throw table.problem("an earlier flow has the id " + Names.quoted(id) + " too");
        }
        String trafficClass = column.apply("class").text(table);
        file.add(
            line,
            id,
            start.text(table).isEmpty()
                ? 0
                : file.amount(number(start, table), start.unit(), Dimension.TIME, line),
            column.apply("from").text(table),
            column.apply("to").text(table),
            file.amount(number(size, table), sizeUnit, Dimension.PAYLOAD, line),
            trafficClass.isEmpty() ? -1 : file.trafficClass(trafficClass, line));
        if (!column.apply("after").text(table).isEmpty()) {
          waiting.put(at, column.apply("after").text(table));
        }
      }
      waiting.forEach(
          (at, names) ->
              file.change(
                  at,
                  file.flows.get(at).trafficClass(),
                  Stream.of(names.split("[\\h;]+", -1))
                      .distinct()
                      .map(
                          id ->
                              Optional.ofNullable(ids.get(id))
                                  .orElseThrow(
                                      () ->
                                          file.problem(
                                              file.lines.get(at),
                                              "no flow has the id " + Names.quoted(id))))
                      .toList()));
      file.notes.add(
          "A start without a unit is in "
              + (start.unit().isEmpty() ? "slots" : start.unit())
              + ", and a size without a unit in "
              + (sizeUnit.isEmpty() ? "cells" : sizeUnit)
              + ".");
    }
  }

  private static List<String> namesOf(String key) {
    return NAMES.getOrDefault(key, List.of());
  }

  /** Unless its capitals say otherwise, a size is in bytes. */
  private static String unitOfSize(UnitColumn size, CsvTable table) {
    String unit = size.unit();
    return size.unitByCase(table)
        .orElse(
            unit.matches("[kmg]?i?b")
                ? unit.toUpperCase(Locale.ROOT).replace("KB", "kB").replace('I', 'i')
                : unit);
  }

  /**
   * The table has been split at its separators, so a comma that is left is a decimal one, unless it
   * may group thousands.
   */
  private static String number(UnitColumn column, CsvTable table) {
    if (table.mayBeGrouped(column.index())) {
      throw table.groupedProblem(column.index());
    }
    return column.text(table).replace(',', '.');
  }
}
