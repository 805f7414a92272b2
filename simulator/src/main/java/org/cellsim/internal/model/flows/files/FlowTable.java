package org.cellsim.internal.model.flows.files;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.text.CsvTable;
import org.cellsim.internal.format.text.Names;

/** A table with a row for each flow. A header such as "start (us)" gives the unit of a column. */
final class FlowTable {
  private static final Pattern WITH_UNIT =
      Pattern.compile("([a-z]++)[ _]*+[(\\[]?+([^)\\]]*+)[)\\]]?+");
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

  /** The unit is empty if the header gives none. */
  private record Column(int index, String unit) {
    String text(CsvTable table) {
      return index < 0 ? "" : table.text(index);
    }

    /**
     * The table has been split at its separators, so a comma that is left is a decimal one, unless
     * it may group thousands.
     */
    String number(CsvTable table) {
      if (index >= 0 && table.mayBeGrouped(index)) {
        throw table.groupedProblem(index);
      }
      return text(table).replace(',', '.');
    }
  }

  private FlowTable() {}

  static void read(FlowFile file, Path path, String wanted) {
    try (CsvTable table =
        CsvTable.open(
            path,
            names ->
                Stream.of("from", "to", "size").allMatch(key -> column(names, key).index() >= 0),
            wanted)) {
      Map<String, Column> columns = new HashMap<>();
      Function<String, Column> column =
          key -> columns.computeIfAbsent(key, unseen -> column(table.header(), key));
      Column start = column.apply("start");
      Column size = column.apply("size");
      String sizeUnit = size.unit().isEmpty() && file.units.linked() ? "B" : size.unit();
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
                : file.amount(start.number(table), start.unit(), Dimension.TIME, line),
            column.apply("from").text(table),
            column.apply("to").text(table),
            file.amount(size.number(table), sizeUnit, Dimension.PAYLOAD, line),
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

  private static Column column(List<String> header, String key) {
    for (int at = 0; at < header.size(); at++) {
      Matcher title = WITH_UNIT.matcher(header.get(at));
      if (title.matches() && NAMES.getOrDefault(key, List.of()).contains(title.group(1))) {
        // The header has lost its capitals, and the size of a flow is in bytes.
        String unit = title.group(2).strip();
        return new Column(
            at,
            unit.matches("[kmg]?i?b")
                ? unit.toUpperCase(Locale.ROOT).replace("KB", "kB").replace('I', 'i')
                : unit);
      }
    }
    return new Column(-1, "");
  }
}
