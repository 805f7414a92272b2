package org.cellsim.cli.report;

import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cellsim.internal.spec.Topology;
import org.jgrapht.alg.drawing.FRLayoutAlgorithm2D;
import org.jgrapht.alg.drawing.model.Box2D;
import org.jgrapht.alg.drawing.model.LayoutModel2D;
import org.jgrapht.alg.drawing.model.MapLayoutModel2D;
import org.jgrapht.alg.drawing.model.Point2D;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.jgrapht.traverse.DepthFirstIterator;

/**
 * Where the elements of a network stand in a picture, in a square from 0 to 1. A tree or a banyan
 * stands in rows, with its first tier at the bottom. Any other graph is laid out by forces.
 *
 * @param places by element, its x and y
 */
record GraphLayout(List<Point2D> places, boolean inRows) {
  /**
   * The forces between more elements take too long, and show little. They stand in a spiral, in the
   * order of a search along the links.
   */
  private static final int MOST_FOR_FORCES = 800;

  private static final int ROUNDS = 300;

  static GraphLayout of(Topology topology) {
    List<Topology.Element> elements = topology.elements();
    boolean lateral =
        topology.links().stream()
            .anyMatch(
                link ->
                    !link.to().isHost()
                        && elements.get(link.from().element()).tier()
                            == elements.get(link.to().element()).tier());
    return lateral ? byForces(topology) : inRows(topology);
  }

  private static GraphLayout inRows(Topology topology) {
    List<List<Integer>> tiers = Sketch.tiers(topology);
    Point2D[] places = new Point2D[topology.elements().size()];
    for (int tier = 0; tier < tiers.size(); tier++) {
      List<Integer> row = tiers.get(tier);
      for (int at = 0; at < row.size(); at++) {
        places[row.get(at)] =
            Point2D.of(
                (at + 0.5) / row.size(),
                tiers.size() == 1 ? 0.5 : 1 - (double) tier / (tiers.size() - 1));
      }
    }
    return new GraphLayout(List.of(places), true);
  }

  private static GraphLayout byForces(Topology topology) {
    SimpleGraph<Integer, DefaultEdge> graph = new SimpleGraph<>(DefaultEdge.class);
    int count = topology.elements().size();
    IntStream.range(0, count).forEach(graph::addVertex);
    topology.links().stream()
        .filter(link -> !link.to().isHost())
        .forEach(link -> graph.addEdge(link.from().element(), link.to().element()));
    LayoutModel2D<Integer> model = new MapLayoutModel2D<>(Box2D.of(100, 100));
    int rank = 0;
    for (Iterator<Integer> search = new DepthFirstIterator<>(graph); search.hasNext(); rank++) {
      double turns = Math.ceil(Math.sqrt(count) / 5);
      double out = turns == 1 ? 1 : Math.sqrt((rank + 1.0) / count);
      double angle = 2 * Math.PI * (turns == 1 ? (double) rank / count : turns * out);
      model.put(
          search.next(),
          Point2D.of(50 + 15 * out * Math.cos(angle), 50 + 15 * out * Math.sin(angle)));
    }
    if (count <= MOST_FOR_FORCES) {
      Map<Integer, Point2D> start = model.collect();
      FRLayoutAlgorithm2D<Integer, DefaultEdge> forces =
          new FRLayoutAlgorithm2D<>(ROUNDS, 0.12, new Random(1));
      forces.setInitializer(start::get);
      forces.layout(graph, model);
    }
    List<Point2D> found = IntStream.range(0, count).mapToObj(model::get).toList();
    ToDoubleFunction<Point2D> x = stretched(found, Point2D::getX);
    ToDoubleFunction<Point2D> y = stretched(found, Point2D::getY);
    return new GraphLayout(
        found.stream()
            .map(place -> Point2D.of(x.applyAsDouble(place), y.applyAsDouble(place)))
            .toList(),
        false);
  }

  private static ToDoubleFunction<Point2D> stretched(
      List<Point2D> places, ToDoubleFunction<Point2D> axis) {
    DoubleSummaryStatistics range = places.stream().mapToDouble(axis).summaryStatistics();
    double span = range.getMax() - range.getMin();
    return place -> span < 1e-3 ? 0.5 : (axis.applyAsDouble(place) - range.getMin()) / span;
  }

  double x(int element) {
    return places.get(element).getX();
  }

  double y(int element) {
    return places.get(element).getY();
  }
}
