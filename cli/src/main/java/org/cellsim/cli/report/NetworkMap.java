package org.cellsim.cli.report;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellsim.cli.view.Page;
import org.cellsim.cli.view.Words;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.Topology;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;

/**
 * Draws a network with its links coloured by a metric. A host is the loose end of its link. Each
 * half of a link shows the direction that leaves the nearer end.
 */
final class NetworkMap {
  private static final double WIDTH = 1000;
  private static final double MARGIN = 50;
  private static final double TOP = 70;
  private static final double HOST = 22;

  /** Of more links, those with the highest values are drawn. */
  private static final int MOST_LINKS = 8000;

  private static final int MOST_NAMED = 48;
  private static final int MOST_HINTED = 2500;
  private static final int UNUSED = 0xC9D2D9;

  private final Topology topology;
  private final GraphLayout layout;
  private final List<PointResult.Link> links;
  private final double height;

  /**
   * By link, how far it lies to one side of the others between the same ends, or of the other hosts
   * of its element; from -1 to 1.
   */
  private final double[] spread;

  private final Set<List<Integer>> directions = new HashSet<>();

  private NetworkMap(Topology topology, List<PointResult.Link> links) {
    this.topology = topology;
    this.links = links;
    layout = GraphLayout.of(topology);
    height =
        layout.inRows()
            ? Math.min(600, 130.0 * Math.max(1, Sketch.tiers(topology).size() - 1))
            : topology.elements().size() < 4 ? 200 : 560;
    spread = new double[links.size()];
    Map<List<Integer>, List<Integer>> bundles =
        IntStream.range(0, links.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    at ->
                        List.of(
                            topology.link(at).from().element(), topology.link(at).to().element())));
    directions.addAll(bundles.keySet());
    bundles
        .values()
        .forEach(
            bundle ->
                IntStream.range(0, bundle.size())
                    .forEach(at -> spread[bundle.get(at)] = (2.0 * at + 1) / bundle.size() - 1));
  }

  /** Returns the figures of a point. Only the utilization has one if it is 0 everywhere. */
  static String of(SimulatedPoint point) {
    NetworkSpec network = ((SlottedSpec) point.point().system()).fabric().network();
    List<PointResult.Link> links = point.links();
    if (network == null || links.isEmpty()) {
      return "";
    }
    NetworkMap map = new NetworkMap(network.topology(), links);
    return Metric.OF_LINKS.stream().map(map::draw).collect(Collectors.joining());
  }

  private double value(int link, Metric metric) {
    Estimate found = links.get(link).metrics().get(metric.key());
    return found == null ? 0 : found.mean();
  }

  private String describe(int link, Metric metric) {
    return Names.shorten(links.get(link).from())
        + " to "
        + Names.shorten(links.get(link).to())
        + ": "
        + Numerals.brief(Numerals.rounded(value(link, metric), 3));
  }

  private String draw(Metric metric) {
    List<Integer> ranked =
        IntStream.range(0, links.size())
            .boxed()
            .sorted(Comparator.comparingDouble(link -> value(link, metric)))
            .toList();
    int highest = ranked.get(ranked.size() - 1);
    double most = metric == Metric.UTILIZATION ? 1 : value(highest, metric);
    if (most == 0) {
      return "";
    }
    Svg svg =
        new Svg()
            .text("start", 4, 16, Words.title(metric) + " by link")
            .text("end", WIDTH - 300, 16, "0")
            .text("start", WIDTH - 96, 16, Numerals.brief(Numerals.rounded(most, 3)));
    IntStream.range(0, 24)
        .forEach(
            step -> svg.tile(Ramp.colour(step / 23.0), "", WIDTH - 294 + 8 * step, 6, 8.2, 12));
    double thickness = Math.max(0.6, Math.min(5, 40 / Math.sqrt(links.size())));
    for (int link : ranked.subList(Math.max(0, ranked.size() - MOST_LINKS), ranked.size())) {
      double value = value(link, metric);
      svg.stroke(
          value == 0 ? UNUSED : Ramp.colour(Math.min(1, value / most)),
          value == 0 ? thickness / 2 : thickness,
          links.size() <= MOST_HINTED ? describe(link, metric) : "",
          half(link));
    }
    IntStream.range(0, topology.elements().size()).forEach(element -> drawElement(svg, element));
    return "<figure>"
        + svg.finish(WIDTH, TOP + height + HOST + 28, Words.title(metric) + " by link")
        + "<figcaption>"
        + Page.escape(
            "The highest is "
                + describe(highest, metric)
                + ". Each half of a link shows the direction that leaves its nearer end, and the loose ends are hosts."
                + (links.size() > MOST_LINKS
                    ? " The "
                        + MOST_LINKS
                        + " highest of "
                        + links.size()
                        + " directions are drawn."
                    : ""))
        + "</figcaption></figure>\n";
  }

  private double x(int element) {
    return MARGIN + (WIDTH - 2 * MARGIN) * layout.x(element);
  }

  private double y(int element) {
    return TOP + height * layout.y(element);
  }

  /**
   * Returns the x and y of both ends of the line that stands for one direction. A link that has no
   * way back is drawn whole.
   */
  private double[] half(int number) {
    Topology.Link link = topology.link(number);
    int from = link.from().element();
    int to = link.to().element();
    int near = Math.max(from, to);
    double[] ends;
    if (Math.min(from, to) >= 0) {
      double angle = Math.atan2(y(near) - y(Math.min(from, to)), x(near) - x(Math.min(from, to)));
      double dx = -8 * spread[number] * Math.sin(angle);
      double dy = 8 * spread[number] * Math.cos(angle);
      ends = new double[] {x(from) + dx, y(from) + dy, x(to) + dx, y(to) + dy};
    } else {
      double room =
          layout.inRows() ? Math.min(60, 0.45 * (WIDTH - 2 * MARGIN) * layout.x(0) * 2) : 14;
      double tipX = x(near) + room * spread[number];
      double tipY =
          y(near)
              + (layout.inRows() && topology.elements().get(near).tier() > 0 ? -HOST : HOST)
                  * (layout.inRows() ? 1.6 : 1);
      ends =
          from < 0
              ? new double[] {tipX, tipY, x(near), y(near)}
              : new double[] {x(near), y(near), tipX, tipY};
    }
    return directions.contains(List.of(to, from))
        ? new double[] {ends[0], ends[1], (ends[0] + ends[2]) / 2, (ends[1] + ends[3]) / 2}
        : ends;
  }

  private void drawElement(Svg svg, int element) {
    int count = topology.elements().size();
    double size = Math.max(2, Math.min(12, 90 / Math.sqrt(count)));
    svg.tile(
        0x33424F,
        count <= MOST_HINTED ? topology.name(element) : "",
        x(element) - size / 2,
        y(element) - size / 2,
        size,
        size);
    if (count <= MOST_NAMED) {
      String name = topology.name(element).replaceFirst("^element (\\d+) of stage \\d+$", "$1");
      svg.label(
          x(element),
          y(element) - size,
          name.length() > 18 ? name.substring(0, 17) + "\u2026" : name);
    }
  }
}
