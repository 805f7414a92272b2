package org.cellsim.internal.model.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.WordRow;
import org.cellsim.internal.model.switches.Switches;
import org.cellsim.internal.model.topology.Blueprint.Figure;
import org.cellsim.internal.model.topology.Blueprint.Wire;
import org.cellsim.internal.spec.Topology;

/**
 * A fat tree of two or three tiers in the format of htsim, wired as its class FatTreeTopology does.
 * A header gives the hosts, and a section for each tier its ports and the links below it.
 */
final class HtsimFile {
  private static final int HEADER = -1;
  private static final List<String> OF_HEADER = List.of("Nodes", "Tiers", "Podsize");
  private static final List<String> OF_TIERS =
      List.of(
          "Downlink_speed_Gbps",
          "Downlink_Latency_ns",
          "Switch_Latency_ns",
          "Radix_Down",
          "Radix_Up",
          "Bundle",
          "Oversubscribed");

  private record Value(int number, int line) {}

  private final TopologyFile file;

  /** By tier and key. Each tier's own heading has the key "Tier". */
  private final Map<Integer, Map<String, Value>> values = new HashMap<>();

  private final Set<String> skipped = new TreeSet<>();
  private final List<Wire> wires = new ArrayList<>();
  private int tiers;

  HtsimFile(TopologyFile file) {
    this.file = file;
  }

  Blueprint read() {
    readValues();
    tiers = positive(HEADER, "Tiers");
    if (tiers < 2 || tiers > 3) {
      throw file.problem(value(HEADER, "Tiers").line(), "htsim has 2 or 3 tiers, not " + tiers);
    }
    int hosts = positive(HEADER, "Nodes");
    if (hosts > Switches.MAX_PORTS) {
      throw file.problem(
          value(HEADER, "Nodes").line(),
          "it has more than the limit of " + Switches.MAX_PORTS + " hosts");
    }
    int perPod = tiers == 2 ? hosts : positive(HEADER, "Podsize");
    int pods = divided(hosts, perPod, HEADER, "Podsize");
    int edges = divided(perPod, positive(0, "Radix_Down"), 0, "Radix_Down");
    int aggregations = divided(positive(0, "Radix_Up"), optional(1, "Bundle", 1), 1, "Bundle");
    requireDown(1, edges);
    for (int host = 0; host < hosts; host++) {
      join(Topology.hostName(host), 0, host / positive(0, "Radix_Down"));
    }
    for (int edge = 0; edge < pods * edges; edge++) {
      for (int up = 0; up < aggregations; up++) {
        join(name(0, edge), 1, edge / edges * aggregations + up);
      }
    }
    if (tiers == 3) {
      int cores = divided(positive(1, "Radix_Up"), optional(2, "Bundle", 1), 2, "Bundle");
      requireDown(2, pods);
      for (int aggregation = 0; aggregation < pods * aggregations; aggregation++) {
        for (int up = 0; up < cores; up++) {
          join(name(1, aggregation), 2, aggregation % aggregations + aggregations * up);
        }
      }
    }
    return new Blueprint(
        "the htsim topology " + file.name,
        IntStream.range(0, hosts).mapToObj(Topology::hostName).toList(),
        Blueprint.nodesOf(wires),
        wires,
        Map.of(),
        notes());
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (IntStream.range(0, tiers).anyMatch(tier -> optional(tier, "Switch_Latency_ns", 0) > 0)) {
      notes.add("The latency of each switch is added to the links that lead to it.");
    }
    if (!skipped.isEmpty()) {
      notes.add("These keys were skipped: " + Names.shorten(String.join(", ", skipped)) + ".");
    }
    return notes;
  }

  private void readValues() {
    int tier = HEADER;
    for (WordRow row : file.rows().toList()) {
      String word = row.words().get(0);
      boolean heading = word.equalsIgnoreCase("Tier");
      String key =
          heading ? "Tier" : Names.match(word, tier == HEADER ? OF_HEADER : OF_TIERS).orElse(null);
      if (key == null) {
        skipped.add(word);
        continue;
      }
      int number =
          file.whole(
              row.words().size() > 1 ? row.words().get(1) : "",
              row.line(),
              key,
              heading ? 2 : Integer.MAX_VALUE);
      tier = heading ? number : tier;
      if (values
              .computeIfAbsent(tier, unseen -> new HashMap<>())
              .put(key, new Value(number, row.line()))
          != null) {
        throw file.problem(row.line(), key + " is given twice");
      }
    }
  }

  private Map<String, Value> of(int tier) {
    return values.getOrDefault(tier, Map.of());
  }

  private Value value(int tier, String key) {
    Value value = of(tier).get(key);
    if (value == null) {
      throw file.problem(
          of(tier).getOrDefault("Tier", new Value(0, 1)).line(),
          (tier == HEADER ? "the header" : "tier " + tier) + " lacks " + key);
    }
    return value;
  }

  private int positive(int tier, String key) {
    Value value = value(tier, key);
    if (value.number() == 0) {
      throw file.problem(value.line(), key + " must be above 0");
    }
    return value.number();
  }

  private int optional(int tier, String key, int absent) {
    return !of(tier).containsKey(key)
        ? absent
        : absent == 0 ? value(tier, key).number() : positive(tier, key);
  }

  private int divided(int whole, int part, int tier, String key) {
    if (whole % part != 0) {
      throw file.problem(
          value(tier, key).line(), key + " is " + part + ", which does not divide " + whole);
    }
    return whole / part;
  }

  private void requireDown(int tier, int below) {
    long links = (long) below * optional(tier, "Bundle", 1);
    if (positive(tier, "Radix_Down") != links) {
      throw file.problem(
          value(tier, "Radix_Down").line(),
          "Radix_Down is "
              + positive(tier, "Radix_Down")
              + ", but the tier below gives each of these switches "
              + links
              + " links");
    }
  }

  private String name(int tier, int index) {
    return (tiers == 2 ? List.of("leaf ", "spine ") : List.of("edge ", "aggregation ", "core "))
            .get(tier)
        + index;
  }

  /** Joins a node to a switch of the tier above it. */
  private void join(String below, int tier, int index) {
    double link = value(tier, "Downlink_Latency_ns").number();
    Figure up = new Figure((link + optional(tier, "Switch_Latency_ns", 0)) / 1e9, true);
    Figure down =
        new Figure(
            (link + (tier == 0 ? 0 : optional(tier - 1, "Switch_Latency_ns", 0))) / 1e9, true);
    int line = value(tier, "Downlink_speed_Gbps").line();
    for (int left = tier == 0 ? 1 : optional(tier, "Bundle", 1); left > 0; left--) {
      if (wires.size() == Networks.MOST_LINKS) {
        throw file.problem(
            value(tier, "Tier").line(),
            "it has more than the limit of " + Networks.MOST_LINKS + " links");
      }
      wires.add(
          new Wire(
              below,
              name(tier, index),
              new Figure(1e9 * positive(tier, "Downlink_speed_Gbps"), true),
              up,
              down,
              file.blame(line)));
    }
  }
}
