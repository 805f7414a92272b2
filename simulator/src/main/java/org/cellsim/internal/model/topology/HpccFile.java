package org.cellsim.internal.model.topology;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.format.text.WordRow;
import org.cellsim.internal.model.switches.Switches;
import org.cellsim.internal.model.topology.Blueprint.Figure;
import org.cellsim.internal.model.topology.Blueprint.Wire;

/**
 * The topology of the ns-3 simulator of HPCC (Li and others, 2019), as its own reader takes it: the
 * counts of nodes, switches and links, the ids of the switches, and a row for each link. Some forks
 * count the top-of-rack switches before the links, and add two rates after them.
 */
final class HpccFile {
  private final TopologyFile file;
  private final Iterator<WordRow> rows;
  private int nodes;
  private int line;

  HpccFile(TopologyFile file) {
    this.file = file;
    rows = file.rows().iterator();
  }

  Blueprint read() {
    List<String> counts = next("the counts");
    nodes =
        file.whole(
            counts.get(0),
            line,
            "the count of nodes",
            Switches.MAX_PORTS + GraphChecks.MOST_ELEMENTS);
    int switchCount = file.whole(counts.get(1), line, "the count of switches", nodes);
    int linkCount =
        file.whole(
            counts.get(counts.size() == 3 ? 2 : 3),
            line,
            "the count of links",
            Networks.MOST_LINKS);
    Set<String> switches = switches(switchCount);
    List<Wire> wires = new ArrayList<>();
    int lossy = 0;
    while (wires.size() < linkCount) {
      List<String> row = next("link " + (wires.size() + 1) + " of " + linkCount);
      if (row.size() < 4) {
        throw file.problem(
            line, "a link needs two nodes, a rate and a latency, as in \"0 4 100Gbps 1us 0\"");
      }
      // For ns-3, a bare time is in seconds.
      wires.add(
          new Wire(
              node(row.get(0)),
              node(row.get(1)),
              file.rate(row.get(2), line),
              new Figure(file.figure(row.get(3), line, Quantity.Kind.TIME).value(), true),
              file.blame(line)));
      lossy += row.size() > 4 && row.get(4).matches("[0.]*+[1-9].*") ? 1 : 0;
    }
    List<String> ids = IntStream.range(0, nodes).mapToObj(String::valueOf).toList();
    List<String> notes = new ArrayList<>();
    if (lossy > 0) {
      notes.add(
          "Warning: the error rate of " + Assembly.counted(lossy, "link") + " is not simulated.");
    }
    if (rows.hasNext()) {
      notes.add(
          "It has more rows than its first row counts. The rest, from line "
              + rows.next().line()
              + " on, was skipped.");
    }
    return new Blueprint(
        "the HPCC topology " + file.name,
        ids.stream().filter(id -> !switches.contains(id)).toList(),
        ids,
        wires,
        Map.of(),
        notes);
  }

  private Set<String> switches(int count) {
    Set<String> switches = new HashSet<>();
    while (switches.size() < count) {
      for (String id : next("the ids of its " + count + " switches")) {
        if (switches.size() == count) {
          throw file.problem(
              line, "the first row counts " + count + " switches, but more are listed");
        }
        if (!switches.add(node(id))) {
          throw file.problem(line, "switch " + id + " is listed twice");
        }
      }
    }
    return switches;
  }

  private List<String> next(String what) {
    if (!rows.hasNext()) {
      throw file.problem(line, "the file ends before " + what);
    }
    WordRow row = rows.next();
    line = row.line();
    return row.words();
  }

  private String node(String word) {
    int id = file.whole(word, line, "a node's id", Integer.MAX_VALUE);
    if (id >= nodes) {
      throw file.problem(line, "there is no node " + id + ", since the first row counts " + nodes);
    }
    return String.valueOf(id);
  }
}
