package org.cellsim.internal.spec;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Any hosts and elements, joined by two-way links that each have a rate and a latency. */
public final class Graph implements Arrangement {
  /** The points of a sweep share their topology. */
  private static final Map<Cabling, Topology> BUILT =
      Collections.synchronizedMap(new WeakHashMap<>());

  /**
   * Where a graph comes from.
   *
   * @param title what people call it, such as "fat tree"
   * @param notes what was read from its file, and what was assumed or skipped
   */
  public record Origin(String title, @Nullable Path file, List<String> notes) {}

  private final Cabling cabling;
  private final Origin origin;
  private final Topology topology;
  private final int mostPorts;
  private final int stages;

  public Graph(Cabling cabling, Origin origin) {
    this.cabling = cabling;
    this.origin = origin;
    topology = BUILT.computeIfAbsent(cabling, Cabling::build);
    mostPorts = topology.elements().stream().mapToInt(Topology.Element::inputs).max().orElseThrow();
    stages = topology.links().stream().mapToInt(Topology.Link::stage).max().orElseThrow() + 1;
  }

  public Origin origin() {
    return origin;
  }

  /** Tells whether some links between elements form a loop. */
  public boolean hasLoop() {
    return topology.links().stream()
                .filter(link -> link.from().element() < link.to().element())
                .map(link -> List.of(link.from().element(), link.to().element()))
                .distinct()
                .count()
            >= elements()
        || topology.isMultiHomed();
  }

  @Override
  public int elements() {
    return topology.elements().size();
  }

  @Override
  public int mostPorts() {
    return mostPorts;
  }

  @Override
  public int stages() {
    return stages;
  }

  @Override
  public int hosts() {
    return cabling.hosts().size();
  }

  @Override
  public Topology build() {
    return topology;
  }

  @SuppressWarnings(
      "ReferenceEquality") // Equal cablings share one topology, which is too large to compare.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Graph graph && topology == graph.topology;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(topology);
  }

  @Override
  public String toString() {
    return origin.title() + " of " + hosts() + " hosts and " + elements() + " elements";
  }
}
