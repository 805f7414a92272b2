package org.cellsim.internal.model.flows.files;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cellsim.internal.spec.FlowSpec;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;

/** Which listed flows wait for which. */
public final class Dependencies {
  private Dependencies() {}

  /** Returns the first flow that waits for itself, by way of any others. */
  public static Optional<Integer> firstOnCycle(List<FlowSpec.Listed> list) {
    Graph<Integer, DefaultEdge> waits = new DefaultDirectedGraph<>(DefaultEdge.class);
    IntStream.range(0, list.size())
        .forEach(
            at ->
                list.get(at)
                    .after()
                    .forEach(earlier -> Graphs.addEdgeWithVertices(waits, at, earlier)));
    return new KosarajuStrongConnectivityInspector<>(waits)
        .stronglyConnectedSets().stream()
            .flatMap(
                part -> part.stream().filter(at -> part.size() > 1 || waits.containsEdge(at, at)))
            .min(Comparator.naturalOrder());
  }
}
