package org.cellsim.internal.model.topology;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.format.text.CsvTable;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.UnitColumn;
import org.cellsim.internal.model.topology.Blueprint.Wire;

/**
 * A table with a row for each link: its two ends, and maybe its rate and its latency. A header such
 * as "rate (Gb/s)" gives the unit of a column.
 */
final class LinkTable {
  // The names that a column, or an attribute in a file of a graph, may have.
  static final List<String> RATE =
      List.of("rate", "linkspeedraw", "bandwidth", "capacity", "speed", "bw");
  static final List<String> LATENCY = List.of("latency", "delay");
  private static final List<String> FROM = List.of("from", "source", "src");
  private static final List<String> TO = List.of("to", "target", "destination", "dst");

  private LinkTable() {}

  static Blueprint read(TopologyFile file, Path path, String wanted) {
    try (CsvTable table =
        CsvTable.open(
            path, names -> UnitColumn.isIn(names, FROM) && UnitColumn.isIn(names, TO), wanted)) {
      List<UnitColumn> columns =
          Stream.of(FROM, TO, RATE, LATENCY).map(names -> UnitColumn.of(table, names)).toList();
      // Unless its capitals say otherwise, a rate is in bits.
      String rateUnit =
          columns
              .get(2)
              .unitByCase(table)
              .orElse(columns.get(2).unit().replaceFirst("^([kmgt]?)b(/s|ps)$", "$1bit/s"));
      String latencyUnit = columns.get(3).unit().replaceFirst("^slots?$", "");
      List<Wire> wires = new ArrayList<>();
      while (table.next()) {
        int line = (int) table.line();
        List<String> ends =
            List.of(table.text(columns.get(0).index()), table.text(columns.get(1).index()));
        String rate = amount(columns.get(2), rateUnit, table);
        String latency = amount(columns.get(3), latencyUnit, table);
        if (ends.contains("") || wires.size() == Networks.MOST_LINKS) {
          throw table.problem(
              ends.contains("")
                  ? "a link needs the names of both its ends"
                  : "it has more than the limit of " + Networks.MOST_LINKS + " links");
        }
        wires.add(
            new Wire(
                ends.get(0),
                ends.get(1),
                rate.isEmpty() ? null : file.rate(rate, line),
                latency.isEmpty() ? null : file.latency(latency, line),
                file.blame(line)));
      }
      List<String> unused =
          IntStream.range(0, table.header().size())
              .filter(at -> columns.stream().noneMatch(column -> column.index() == at))
              .mapToObj(table.header()::get)
              .filter(name -> !name.isEmpty())
              .toList();
      return new Blueprint(
          "the table of links " + file.name,
          List.of(),
          TopologyFile.byId(Blueprint.nodesOf(wires)),
          wires,
          Map.of(),
          unused.isEmpty()
              ? List.of()
              : List.of(
                  "These columns were skipped: " + Names.shorten(String.join(", ", unused)) + "."));
    }
  }

  private static String amount(UnitColumn column, String unit, CsvTable table) {
    String text = column.text(table);
    // The table has been split at its separators, so a comma that is left is a decimal one, unless
    // it may group thousands.
    String number =
        text.isEmpty() || table.mayBeGrouped(column.index()) ? text : text.replace(',', '.');
    return Numerals.parse(number) == null || unit.isEmpty() ? number : number + " " + unit;
  }
}
