package org.cellsim.internal.model.topology;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.spec.Arrangement;
import org.cellsim.internal.spec.Cabling;
import org.cellsim.internal.spec.FatTree;
import org.cellsim.internal.spec.Graph;
import org.cellsim.internal.spec.LeafSpine;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.Topology;
import org.cellsim.internal.spec.Turns;
import org.jspecify.annotations.Nullable;

/**
 * A checked network.
 *
 * @param names those of its nodes, also of any that links which are down have cut off
 */
public record NetworkPlan(Arrangement arrangement, Supplier<NodeNames> names) {
  /**
   * Returns the network of some checked keys, or null after a report.
   *
   * @param file what its file holds, if it names one
   * @throws InputException with a mistake in that file
   */
  public static @Nullable NetworkPlan of(Choice keys, @Nullable Blueprint file, Place place) {
    Arrangement shape = Networks.shape(keys).orElse(null);
    if (shape == null) {
      return ofGraph(
          keys,
          file != null ? file : Blueprint.of(keys.settings().get("links"), place.key("links")),
          place);
    }
    if (!keys.has("rates") && keys.settings().path("down").isEmpty()) {
      return new NetworkPlan(shape, () -> namesOf(NetworkSpec.topologyOf(shape)));
    }
    Turns ofHosts = Assembly.defaultRate(keys, true);
    Turns ofFabric = Assembly.defaultRate(keys, false);
    if (shape instanceof LeafSpine tree) {
      return finished(
          tree.cabling(ofHosts, ofFabric),
          new Graph.Origin("leaf-spine network", null, List.of()),
          Map.of(),
          keys,
          place);
    }
    if (shape instanceof FatTree tree) {
      return finished(
          tree.cabling(ofHosts, ofFabric),
          new Graph.Origin("fat tree", null, List.of()),
          Map.of(),
          keys,
          place);
    }
    place
        .key("down")
        .report("would leave some hosts without a path, since a banyan has only one for each pair");
    return null;
  }

  private static NodeNames namesOf(Topology topology) {
    return new NodeNames(
        Stream.concat(
            topology.uplinks().stream().map(link -> topology.name(link.from())),
            topology.elements().stream().map(Topology.Element::name)),
        Map.of());
  }

  private static @Nullable NetworkPlan ofGraph(Choice keys, Blueprint plan, Place place) {
    Assembly assembly = new Assembly(plan, keys, place);
    Cabling cabling = assembly.cabling();
    return cabling == null
        ? null
        : finished(
            cabling,
            new Graph.Origin(
                "network",
                keys.has("file") ? Path.of(keys.text("file")) : null,
                List.copyOf(assembly.notes)),
            plan.aliases(),
            keys,
            place);
  }

  /** Takes away the links that are down. */
  private static @Nullable NetworkPlan finished(
      Cabling whole, Graph.Origin origin, Map<String, String> aliases, Choice keys, Place place) {
    Optional<String> limit = GraphChecks.tooLarge(whole);
    if (limit.isPresent()) {
      place.report("has more than the limit of " + limit.get());
      return null;
    }
    NodeNames names =
        new NodeNames(Stream.concat(whole.hosts().stream(), whole.elements().stream()), aliases);
    Function<Cabling.Cable, Set<String>> ends =
        cable -> NodeNames.ends(whole.name(cable.from()), whole.name(cable.to()));
    Map<Set<String>, Place> down = new LinkedHashMap<>();
    names.forEachPair(keys.settings().path("down"), place.key("down"), down::put);
    if (down.isEmpty()) {
      return new NetworkPlan(new Graph(whole, origin), () -> names);
    }
    Set<Set<String>> present = whole.cables().stream().map(ends).collect(Collectors.toSet());
    down.forEach(
        (pair, here) -> {
          if (!present.contains(pair)) {
            here.report(NodeNames.noLink(pair));
          }
        });
    Cabling rest =
        new Cabling(
            whole.hosts(),
            whole.elements(),
            whole.cables().stream().filter(cable -> !down.containsKey(ends.apply(cable))).toList());
    Optional<List<Integer>> cut = GraphChecks.cutOff(rest);
    cut.ifPresent(
        pair ->
            place
                .key("down")
                .report(
                    "leaves no path between "
                        + Names.quoted(rest.name(pair.get(0)))
                        + " and "
                        + Names.quoted(rest.name(pair.get(1)))));
    return cut.isPresent() ? null : new NetworkPlan(new Graph(rest, origin), () -> names);
  }
}
