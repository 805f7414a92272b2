package org.cellsim.cli.report;

import static java.util.Objects.requireNonNull;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.cellsim.cli.view.Display;
import org.cellsim.cli.view.Page;
import org.cellsim.cli.view.Words;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.spec.Graph;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.result.Estimate;
import org.cellsim.result.Measures;
import org.cellsim.result.PointResult;
import org.jspecify.annotations.Nullable;

/** A metric of every flow, or of every element of a network, as a grid of colours. */
final class HeatMaps {
  private static final double WIDTH = 400;
  private static final double RIGHT = WIDTH - 10;

  /** With more tiles, a map is one picture, whose tiles have no hints. */
  private static final int MOST_TILES = 1024;

  private static final int ABSENT = 0xFFFFFF;

  ;

  /** A place on a map; it has no estimate if nothing went there. */
  private record Tile(String name, @Nullable Estimate value) {}

  private final SimulatedPoint point;
  private final Metric metric;
  private final Display display;

  private HeatMaps(SimulatedPoint point, Metric metric) {
    this.point = point;
    this.metric = metric;
    display = Display.of(metric, metric.key(), List.of(point));
  }

  /** Returns the figures of a point; a metric that is 0 everywhere has none. */
  static String of(SimulatedPoint point) {
    SwitchSpec fabric = ((SlottedSpec) point.point().system()).fabric();
    NetworkSpec network = fabric.network();
    StringBuilder html = new StringBuilder();
    for (Metric metric :
        network == null ? List.<Metric>of() : List.of(Metric.LOSS, Metric.OCCUPANCY)) {
      List<Measures> elements = point.elements();
      List<List<Integer>> tiers = new ArrayList<>(Sketch.tiers(requireNonNull(network).topology()));
      if (network.topology().isTree()) {
        Collections.reverse(tiers);
      }
      html.append(
          new HeatMaps(point, metric)
              .draw(
                  "element",
                  tiers.stream()
                      .map(
                          tier ->
                              tier.stream()
                                  .map(
                                      element ->
                                          new Tile(
                                              point.elementName(element),
                                              elements.get(element).metrics().get(metric.key())))
                                  .toList())
                      .toList(),
                  row ->
                      network.arrangement() instanceof Graph graph
                              && graph.origin().title().equals("network")
                          ? "tier " + (tiers.size() - 1 - row)
                          : point
                              .elementName(tiers.get(row).get(0))
                              .replaceFirst("element 0 of | \\d+$", ""),
                  "elements, in order"));
    }
    List<PointResult.Flow> flows = point.flows();
    for (Metric metric :
        flows.isEmpty()
            ? List.<Metric>of()
            : List.of(Metric.THROUGHPUT, Metric.LOSS, Metric.DELAY)) {
      List<List<Tile>> rows =
          Stream.<List<Tile>>generate(
                  () ->
                      new ArrayList<>(
                          Collections.nCopies(fabric.outputs(), new Tile("no cells", null))))
              .limit(fabric.inputs())
              .toList();
      flows.forEach(
          flow ->
              rows.get(flow.input())
                  .set(
                      flow.output(),
                      new Tile(
                          "input " + flow.input() + " to output " + flow.output(),
                          flow.metrics().get(metric.key()))));
      html.append(
          new HeatMaps(point, metric)
              .draw("flow", rows, row -> "input " + row, "outputs 0 to " + (fabric.outputs() - 1)));
    }
    return html.toString();
  }

  private String draw(
      String what, List<List<Tile>> rows, IntFunction<String> rowName, String across) {
    List<Tile> known =
        rows.stream().flatMap(List::stream).filter(tile -> tile.value() != null).toList();
    double most = known.stream().mapToDouble(HeatMaps::mean).max().orElse(0);
    if (most == 0) {
      return "";
    }
    double left = 86;
    double height = Math.min(240, 34.0 * rows.size());
    double each = height / rows.size();
    boolean hinted = rows.stream().mapToInt(List::size).sum() <= MOST_TILES;
    Svg svg =
        new Svg()
            .text(
                "middle",
                WIDTH / 2,
                14,
                Words.heading(metric, point.point().system(), display) + " by " + what);
    if (!hinted) {
      svg.picture(picture(rows, most), left, 24, RIGHT - left, height);
    }
    for (int row = 0; row < rows.size(); row++) {
      List<Tile> tiles = rows.get(row);
      for (int at = 0; hinted && at < tiles.size(); at++) {
        svg.tile(
            colour(tiles.get(at), most),
            describe(tiles.get(at)),
            left + at * (RIGHT - left) / tiles.size(),
            24 + row * each,
            (RIGHT - left) / tiles.size() - 0.5,
            each - 0.5);
      }
      if (row % (1 + (rows.size() - 1) / 16) == 0) {
        svg.text("end", left - 5, 28 + (row + 0.5) * each, rowName.apply(row));
      }
    }
    svg.text("middle", (left + RIGHT) / 2, height + 40, across)
        .text("end", left - 5, height + 62, "0")
        .text(
            "start",
            285,
            height + 62,
            Numerals.brief(
                Numerals.rounded(most * display.factor(point.point().system().units()), 3)));
    IntStream.range(0, 24)
        .forEach(
            step -> svg.tile(Ramp.colour(step / 23.0), "", left + 8 * step, height + 52, 8.2, 12));
    Tile worst = known.stream().max(Comparator.comparingDouble(HeatMaps::mean)).orElseThrow();
    return "<figure>"
        + svg.finish(WIDTH, height + 72, Words.title(metric) + " by " + what)
        + "<figcaption>"
        + Page.escape("The highest is " + describe(worst) + ".")
        + "</figcaption></figure>\n";
  }

  private static double mean(Tile tile) {
    return tile.value() == null ? 0 : tile.value().mean();
  }

  private String describe(Tile tile) {
    return tile.name()
        + ": "
        + (display.digits(tile.value(), point.point().system().units()) + " " + display.symbol())
            .strip();
  }

  private static int colour(Tile tile, double most) {
    return tile.value() == null ? ABSENT : Ramp.colour(mean(tile) / most);
  }

  private static byte[] picture(List<List<Tile>> rows, double most) {
    int width = rows.stream().mapToInt(List::size).max().orElseThrow();
    BufferedImage image = new BufferedImage(width, rows.size(), BufferedImage.TYPE_INT_RGB);
    for (int pixel = 0; pixel < width * rows.size(); pixel++) {
      List<Tile> row = rows.get(pixel / width);
      image.setRGB(
          pixel % width, pixel / width, colour(row.get(pixel % width * row.size() / width), most));
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    try {
      ImageIO.write(image, "png", png);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return png.toByteArray();
  }
}
