package org.cellsim.internal.scenario;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.network.Routing;
import org.cellsim.internal.model.topology.Blueprint;
import org.cellsim.internal.model.topology.NetworkPlan;
import org.cellsim.internal.model.topology.Networks;
import org.cellsim.internal.model.topology.NodeNames;
import org.cellsim.internal.model.topology.TopologyFile;
import org.cellsim.internal.spec.Arrangement;
import org.cellsim.internal.spec.FatTree;
import org.cellsim.internal.spec.Graph;
import org.cellsim.internal.spec.LeafSpine;
import org.cellsim.internal.spec.Line;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.PathRule;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.Topology;
import org.jspecify.annotations.Nullable;

/** Reads the network of one point, with its file, and makes a network of a switch. */
final class NetworkReader {
  private final Draft draft;
  private final Catalog catalog;
  private final Problems problems;
  private @Nullable Blueprint file;
  private @Nullable NetworkPlan plan;

  NetworkReader(Draft draft, Catalog catalog, Problems problems) {
    this.draft = draft;
    this.catalog = catalog;
    this.problems = problems;
  }

  /**
   * Looks ahead at the file of a point's network, since the link's rate may follow from it. It
   * makes the name absolute, so that a result file repeats its run from any folder. Returns false
   * after a report.
   */
  boolean readFile(ObjectNode point, Place root) {
    if (!(point.path("network") instanceof ObjectNode network)
        || !network.path("file").isTextual()) {
      return true;
    }
    Path path = draft.file(network.get("file"), root.key("network").key("file"));
    if (path == null) {
      return false;
    }
    network.put("file", path.toString());
    try {
      file = catalog.files().get(Blueprint.class, path, List.of(), () -> TopologyFile.read(path));
    } catch (InputException e) {
      problems.addAll(e);
      return false;
    }
    if (file.highestRate() > 0) {
      point.putIfAbsent("link", Json.NODES.objectNode());
    }
    return true;
  }

  /**
   * Returns the highest rate that a network and its file give in bits a second; 0 if they give none
   * so.
   */
  double highestRate(JsonNode network) {
    return Math.max(Networks.highestRate(network), file == null ? 0 : file.highestRate());
  }

  /** Returns the arrangement of a network as it is written, or null after a report. */
  @Nullable Arrangement arrangement(JsonNode network, Place place) {
    JsonNode keys = Networks.ALL.check(network, place);
    try {
      plan = keys == null ? null : NetworkPlan.of(new Choice(keys), file, place);
    } catch (InputException e) {
      problems.addAll(e);
    }
    return plan == null ? null : plan.arrangement();
  }

  /** Returns the rates of the hosts of that arrangement. */
  PortRates rates() {
    return requireNonNull(plan).arrangement() instanceof Graph graph
        ? PortRates.ofHosts(graph.build())
        : PortRates.FULL;
  }

  /**
   * Takes an element with the hosts as its ports.
   *
   * @param written the point as written, whose switch the elements that differ start from
   * @param hot the output that a policy singles out, unless it is told which
   */
  SwitchSpec around(SwitchSpec element, ObjectNode written, ObjectNode point, int hot, Place root) {
    Choice keys = new Choice(point.get("network"));
    Arrangement arrangement = requireNonNull(plan).arrangement();
    boolean fails =
        Json.items(point.path("events")).anyMatch(event -> !event.path("fail").isEmpty());
    boolean waits = keys.has("entry") && keys.text("entry").equals("wait");
    NetworkSpec network =
        new NetworkSpec(
            arrangement,
            rule(keys.text("routing")),
            !keys.text("flow").equals("credit")
                ? NetworkSpec.Flow.DROP
                : waits ? NetworkSpec.Flow.CREDIT_FROM_HOSTS : NetworkSpec.Flow.CREDIT,
            arrangement instanceof Graph graph
                ? graph.build().links().stream()
                    .filter(link -> !link.to().isHost())
                    .mapToInt(Topology.Link::latency)
                    .max()
                    .orElse(0)
                : keys.whole("latency"),
            element.traits(),
            paths(arrangement),
            new ElementVariants(catalog, plan, hot).read(written, point, root),
            fails ? (long) keys.numberOr("reroute", 0) : NetworkSpec.NO_FAILURES,
            OptionalLong.empty());
    return element.in(
        network,
        new SwitchTraits(
            SwitchTraits.Queues.IN_NETWORK,
            element.traits().admission(),
            element.traits().arbitration(),
            element.traits().declared()),
        rates());
  }

  private static PathRule rule(String word) {
    return word.equals("per-flow")
        ? PathRule.BY_DESTINATION
        : PathRule.valueOf(word.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** A built-in shape is known without its routes, which take long to find in a large one. */
  private static NetworkSpec.Paths paths(Arrangement arrangement) {
    return arrangement instanceof Graph
        ? Routing.of(arrangement).paths()
        : new NetworkSpec.Paths(
            arrangement instanceof LeafSpine tree
                ? tree.spines() > 1
                : arrangement instanceof FatTree fat && fat.k() > 2,
            arrangement.stages(),
            true);
  }

  /** Returns the numbers of the links that an event names, in both directions. */
  List<Integer> links(JsonNode pairs, Place place) {
    if (pairs.isEmpty()) {
      return List.of();
    }
    if (plan == null) {
      place.report(
          "names links, which only a network has; \"stop\" and \"resume\" take the outputs of a switch");
      return List.of();
    }
    Topology topology = NetworkSpec.topologyOf(plan.arrangement());
    Map<Set<String>, List<Integer>> byEnds =
        IntStream.range(0, topology.linkCount())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    link ->
                        NodeNames.ends(
                            topology.name(topology.link(link).from()),
                            topology.name(topology.link(link).to()))));
    List<Integer> links = new ArrayList<>();
    plan.names()
        .get()
        .forEachPair(
            pairs,
            place,
            (ends, here) -> {
              links.addAll(byEnds.getOrDefault(ends, List.of()));
              if (!byEnds.containsKey(ends)) {
                here.report(NodeNames.noLink(ends));
              }
            });
    return List.copyOf(links);
  }

  /** Takes one hop, and the checked keys of the line. */
  static SwitchSpec line(SwitchSpec hop, Choice keys) {
    Line line =
        new Line(keys.whole("hops"), Math.min(hop.inputs(), keys.whole("through")), hop.inputs());
    return hop.in(NetworkSpec.plain(line, hop.traits()), hop.traits(), hop.rates());
  }
}
