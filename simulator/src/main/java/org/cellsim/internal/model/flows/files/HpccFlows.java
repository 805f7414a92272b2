package org.cellsim.internal.model.flows.files;

import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.text.WordRow;
import org.cellsim.internal.spec.FlowSpec;

/**
 * The flows of HPCC's ns-3 simulator: a count, and then rows of source, destination, priority
 * group, port, bytes and seconds. ConWeave's have no port.
 */
final class HpccFlows {
  private HpccFlows() {}

  static void read(FlowFile file, Iterator<WordRow> rows) {
    WordRow row = rows.next();
    double count = Double.parseDouble(row.words().get(0));
    while (file.flows.size() < count) {
      if (!rows.hasNext()) {
        throw file.problem(
            row.line(),
            "the file ends after " + file.flows.size() + " flows, but its first row counts more");
      }
      row = rows.next();
      List<String> words = row.words();
      if (words.size() < 5 || words.size() > 6) {
        throw file.problem(
            row.line(),
            "a flow needs two nodes, a priority group, perhaps a port, its bytes and its start, as in \"2 1 3 100 20000 0.5\"");
      }
      file.add(
          row.line(),
          String.valueOf(file.flows.size()),
          file.amount(words.get(words.size() - 1), "s", Dimension.TIME, row.line()),
          words.get(0),
          words.get(1),
          file.amount(words.get(words.size() - 2), "B", Dimension.PAYLOAD, row.line()),
          file.trafficClass(words.get(2), row.line()));
    }
    if (file.flows.stream().map(FlowSpec.Listed::trafficClass).distinct().count() > 1) {
      file.notes.add("Its priority groups are taken as classes.");
    } else {
      IntStream.range(0, file.flows.size()).forEach(at -> file.change(at, -1, List.of()));
    }
    if (rows.hasNext()) {
      file.notes.add(
          "It has more rows than its first row counts. The rest, from line "
              + rows.next().line()
              + " on, was skipped.");
    }
  }
}
