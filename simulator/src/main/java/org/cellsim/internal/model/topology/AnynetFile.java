package org.cellsim.internal.model.topology;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.WordRow;
import org.cellsim.internal.model.topology.Blueprint.Figure;
import org.cellsim.internal.model.topology.Blueprint.Wire;

/**
 * BookSim's anynet, as its own reader takes it. A line such as "router 0 node 0 router 1 7" joins
 * its first item to each of the others, and a number after one is the latency towards it, in slots.
 * A latency that is not given is 1. That of a node's link holds in both directions.
 */
final class AnynetFile {
  private static final int LATENCY = 1;

  private record Item(String kind, int id) {
    String name() {
      return kind + " " + id;
    }

    boolean isNode() {
      return kind.equals("node");
    }
  }

  private final TopologyFile file;

  /** By the ends of each link, the line that first names it. */
  private final Map<List<Item>, Integer> lines = new LinkedHashMap<>();

  private final Map<List<Item>, Integer> latencies = new HashMap<>();

  private AnynetFile(TopologyFile file) {
    this.file = file;
  }

  static Blueprint read(TopologyFile file) {
    AnynetFile reader = new AnynetFile(file);
    file.rows().forEach(reader::add);
    return reader.blueprint();
  }

  private void add(WordRow row) {
    Item head = item(row, 0);
    for (int at = 2; at < row.words().size(); ) {
      Item other = item(row, at);
      at += 2;
      boolean timed = at < row.words().size() && !row.words().get(at).matches("router|node");
      int latency =
          timed
              ? file.whole(
                  row.words().get(at++), row.line(), "a latency", (int) Networks.LONGEST_LATENCY)
              : LATENCY;
      latencies.put(List.of(head, other), latency);
      if (head.isNode() || other.isNode()) {
        latencies.put(List.of(other, head), latency);
      }
      if (!lines.containsKey(List.of(other, head))) {
        lines.putIfAbsent(List.of(head, other), row.line());
      }
    }
  }

  private Item item(WordRow row, int at) {
    String kind = row.words().get(at);
    if (!kind.matches("router|node")) {
      throw file.problem(
          row.line(), Names.quoted(kind) + " stands where \"router\" or \"node\" must");
    }
    return new Item(
        kind,
        file.whole(
            at + 1 < row.words().size() ? row.words().get(at + 1) : "",
            row.line(),
            "the number of a " + kind,
            Integer.MAX_VALUE));
  }

  private Blueprint blueprint() {
    List<Item> items =
        lines.keySet().stream()
            .flatMap(List::stream)
            .distinct()
            .sorted(Comparator.comparingInt(Item::id))
            .toList();
    List<Wire> wires =
        lines.entrySet().stream()
            .map(
                link -> {
                  Item from = link.getKey().get(0);
                  Item to = link.getKey().get(1);
                  return new Wire(
                      from.name(),
                      to.name(),
                      null,
                      latency(from, to),
                      latency(to, from),
                      file.blame(link.getValue()));
                })
            .toList();
    return new Blueprint(
        "the BookSim network " + file.name,
        items.stream().filter(Item::isNode).map(Item::name).toList(),
        items.stream().map(Item::name).toList(),
        wires,
        Map.of(),
        List.of("As in BookSim, a link without a latency takes one slot, also that of a host."));
  }

  private Figure latency(Item from, Item to) {
    return new Figure(latencies.getOrDefault(List.of(from, to), LATENCY), false);
  }
}
