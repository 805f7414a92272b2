package org.cellsim.cli.picture;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Polygon;
import java.awt.Shape;
import java.awt.geom.Line2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cellsim.cli.chart.Chart;
import org.cellsim.cli.view.Page;
import org.cellsim.internal.format.text.Names;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.annotations.XYTitleAnnotation;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.CombinedRangeXYPlot;
import org.jfree.chart.plot.DatasetRenderingOrder;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYItemRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.RectangleAnchor;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.XYDataset;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/**
 * Lays a chart out for JFreeChart: formulas as lines, simulation as points with error bars, the
 * legend below.
 */
final class Drawing {
  private static final int MOST_PANELS = 12;
  private static final Color GRID = new Color(0xE2E2E2);

  private static final Shape NO_INTERVAL = ShapeUtils.createDiagonalCross(4, 0.3f);

  /** An arrow that points up. */
  private static final Shape UNSTABLE =
      new Polygon(new int[] {0, 4, 1, 1, -1, -1, -4}, new int[] {-7, 0, 0, 7, 7, 0, 0}, 7);

  /** An arrow that hangs down from a bar. */
  private static final Shape AT_MOST =
      new Polygon(
          new int[] {-5, 5, 5, 1, 1, 4, 0, -4, -1, -1, -5},
          new int[] {-1, -1, 1, 1, 6, 6, 12, 6, 6, 1, 1},
          11);

  private final Chart chart;
  private final List<String> groups;
  private final List<String> models;
  private final ValueAxis yAxis;

  private Drawing(Chart chart) {
    this.chart = chart;
    yAxis = Axes.y(chart);
    groups = chart.series().stream().map(series -> series.group().name()).distinct().toList();
    models =
        chart.series().stream()
            .filter(series -> series.style() == Chart.Style.APPROXIMATE)
            .map(Chart.Series::model)
            .distinct()
            .toList();
  }

  static JFreeChart of(Chart chart) {
    return new Drawing(chart).draw();
  }

  private static List<String> panels(Chart chart) {
    return chart.series().stream().map(series -> series.group().panel()).distinct().toList();
  }

  private static int columns(Chart chart) {
    return panels(chart).size() == 4 ? 2 : 3;
  }

  /** Returns how many rows of panels a chart has. */
  static int rows(Chart chart) {
    return Math.max(
        1, (Math.min(MOST_PANELS, panels(chart).size()) + columns(chart) - 1) / columns(chart));
  }

  private XYPlot panel(String title) {
    XYPlot plot = new XYPlot();
    plot.setDomainAxis(Axes.x(chart));
    chart.series().stream()
        .filter(series -> series.group().panel().equals(title))
        .sorted(Comparator.comparing(series -> !series.isFormula()))
        .forEach(
            series -> {
              if (series.style() == Chart.Style.UNSTABLE) {
                mark(plot, series, UNSTABLE, 9, row -> yAxis.getUpperBound());
              } else if (series.style() == Chart.Style.NONE_SEEN) {
                mark(plot, series, AT_MOST, 0, Chart.Row::high);
              } else {
                join(plot, series);
                add(plot, series, false);
                add(plot, series, true);
              }
            });
    chart.marks().forEach(mark -> plot.addDomainMarker(line(mark)));
    if (!title.isEmpty()) {
      plot.addAnnotation(
          new XYTitleAnnotation(
              0.04,
              0.99,
              new TextTitle(Names.shorten(title), Palette.font(Font.BOLD, 13)),
              RectangleAnchor.TOP_LEFT));
    }
    plot.setDatasetRenderingOrder(DatasetRenderingOrder.FORWARD);
    plot.setBackgroundPaint(Color.WHITE);
    plot.setOutlinePaint(Color.BLACK);
    plot.setDomainGridlinePaint(GRID);
    plot.setRangeGridlinePaint(GRID);
    plot.setDomainGridlineStroke(new BasicStroke(0.6f));
    plot.setRangeGridlineStroke(new BasicStroke(0.6f));
    return plot;
  }

  private static ValueMarker line(Chart.Mark mark) {
    ValueMarker line = new ValueMarker(mark.x(), Color.GRAY, Palette.line(1));
    line.setLabel(Names.shorten(Page.oneLine(mark.label())));
    line.setLabelFont(Palette.font(Font.PLAIN, 12));
    line.setLabelBackgroundColor(Color.WHITE);
    line.setLabelAnchor(RectangleAnchor.BOTTOM_LEFT);
    line.setLabelTextAnchor(TextAnchor.BOTTOM_RIGHT);
    return line;
  }

  private JFreeChart draw() {
    List<String> titles = chart.isEmpty() ? List.of("nothing to draw") : panels(chart);
    List<CombinedRangeXYPlot> rows = new ArrayList<>();
    for (int at = 0; at < Math.min(MOST_PANELS, titles.size()); at++) {
      if (at % columns(chart) == 0) {
        rows.add(new CombinedRangeXYPlot(Axes.y(chart)));
        rows.get(rows.size() - 1).setGap(14);
      }
      XYPlot panel = panel(titles.get(at));
      panel.getDomainAxis().setLabel(titles.size() == 1 ? panel.getDomainAxis().getLabel() : null);
      rows.get(rows.size() - 1).add(panel);
    }
    rows.get(0).setFixedLegendItems(legend());
    JFreeChart drawn =
        new JFreeChart(
            Page.oneLine(chart.title())
                + (titles.size() > MOST_PANELS
                    ? " (the first " + MOST_PANELS + " of " + titles.size() + " panels)"
                    : ""),
            Palette.font(Font.BOLD, 15),
            titles.size() == 1
                ? rows.get(0)
                : new PanelRows(rows, Page.oneLine(chart.xLabel()), legend()),
            true);
    drawn.setBackgroundPaint(Color.WHITE);
    drawn.setPadding(new RectangleInsets(6, 2, 4, 14));
    drawn.getLegend().setItemFont(Palette.font(Font.PLAIN, 12));
    drawn.getLegend().setItemLabelPadding(new RectangleInsets(2, 3, 2, 12));
    return drawn;
  }

  /**
   * Draws a shape for each row, so many points below its height. Those of different groups stand
   * side by side.
   */
  private void mark(
      XYPlot plot,
      Chart.Series series,
      Shape shape,
      int below,
      ToDoubleFunction<Chart.Row> height) {
    int group = groups.indexOf(series.group().name());
    List<Chart.Group> marked =
        chart.series().stream()
            .filter(
                other ->
                    other.style() == series.style()
                        && other.group().panel().equals(series.group().panel()))
            .map(Chart.Series::group)
            .toList();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(false, true);
    renderer.setSeriesShape(
        0,
        ShapeUtils.createTranslatedShape(
            shape, 8 * (marked.indexOf(series.group()) - (marked.size() - 1) / 2.0), below));
    renderer.setSeriesPaint(0, Palette.colour(group));
    attach(plot, data(series, height), renderer);
  }

  /** Joins simulated points faintly where no exact curve runs through them. */
  private void join(XYPlot plot, Chart.Series series) {
    if (series.style() == Chart.Style.SIMULATED
        && chart.categories().isEmpty()
        && chart.series().stream()
            .noneMatch(
                other ->
                    other.style() == Chart.Style.EXACT && other.group().equals(series.group()))) {
      Color colour = Palette.colour(groups.indexOf(series.group().name()));
      XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
      renderer.setDrawSeriesLineAsPath(true);
      renderer.setSeriesPaint(
          0, new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), 120));
      renderer.setSeriesStroke(0, new BasicStroke(0.9f));
      attach(plot, data(series, Chart.Row::y), renderer);
    }
  }

  private static XYDataset data(Chart.Series series, ToDoubleFunction<Chart.Row> y) {
    XYSeries values = new XYSeries(series.name());
    series.rows().forEach(row -> values.add(row.x(), y.applyAsDouble(row), false));
    return new XYSeriesCollection(values);
  }

  private static void attach(XYPlot plot, XYDataset data, XYItemRenderer renderer) {
    int index = plot.getDataset(0) == null ? 0 : plot.getDatasetCount();
    plot.setDataset(index, data);
    plot.setRenderer(index, renderer);
  }

  private static boolean lacksInterval(Chart.Series series, Chart.Row row) {
    return series.style() == Chart.Style.SIMULATED && Double.isInfinite(row.high());
  }

  /** Adds the rows of a series that lack an interval, or the others. */
  private void add(XYPlot plot, Chart.Series series, boolean open) {
    List<Chart.Row> rows =
        series.rows().stream()
            .filter(row -> lacksInterval(series, row) == open)
            .filter(
                row ->
                    series.style() != Chart.Style.SIMULATED || row.high() >= yAxis.getLowerBound())
            .toList();
    if (rows.isEmpty()) {
      return;
    }
    int group = groups.indexOf(series.group().name());
    boolean points = series.style() == Chart.Style.SIMULATED;

    YIntervalSeries values = new YIntervalSeries(series.name());
    for (Chart.Row row : rows) {
      if (series.style() == Chart.Style.STEPS && !values.isEmpty()) {
        double before = values.getYValue(values.getItemCount() - 1);
        values.add(row.x(), before, before, before);
      }
      // A bar may run off the axis, but a logarithm needs a finite, positive end.
      values.add(
          row.x(),
          row.y(),
          points ? Math.max(row.low(), yAxis.getLowerBound()) : row.y(),
          points ? Math.min(row.high(), yAxis.getUpperBound()) : row.y());
    }
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    data.addSeries(values);
    XYErrorRenderer renderer = new XYErrorRenderer();
    renderer.setDrawXError(false);
    renderer.setDrawYError(points && !open);
    renderer.setCapLength(5);
    renderer.setErrorStroke(new BasicStroke(1f));
    boolean joined = !points && chart.categories().isEmpty() && series.rows().size() > 1;
    renderer.setSeriesLinesVisible(0, joined);
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setSeriesShapesVisible(0, !joined);
    renderer.setSeriesShape(
        0, open ? NO_INTERVAL : points ? Palette.marker(group) : new Line2D.Double(-14, 0, 14, 0));
    renderer.setSeriesShapesFilled(0, Palette.filled(group));
    renderer.setSeriesPaint(0, Palette.colour(group));
    renderer.setSeriesStroke(0, Palette.line(pattern(series)));
    renderer.setSeriesOutlineStroke(0, Palette.line(pattern(series)));
    attach(plot, data, renderer);
  }

  private int pattern(Chart.Series series) {
    return switch (series.style()) {
      case APPROXIMATE -> 1 + models.indexOf(series.model());
      case TRACE, STEPS -> groups.indexOf(series.group().name());
      default -> 0;
    };
  }

  /** One entry for each group's colour and marker, then one for each kind of line. */
  private LegendItemCollection legend() {
    LegendItemCollection items = new LegendItemCollection();
    for (int group = 0; group < groups.size(); group++) {
      String name = groups.get(group);
      Chart.Series first =
          chart.series().stream()
              .filter(series -> series.group().name().equals(name))
              .min(Comparator.comparing(Chart.Series::style))
              .orElseThrow();
      if (!name.isEmpty() || !first.isFormula()) {
        items.add(
            item(
                name.isEmpty() ? "simulation" : name,
                group,
                first.style() == Chart.Style.SIMULATED
                    || first.style() == Chart.Style.NONE_SEEN
                    || first.style() == Chart.Style.UNSTABLE,
                first.isFormula() ? 0 : pattern(first),
                Palette.colour(group)));
      }
    }
    chart.series().stream()
        .filter(Chart.Series::isFormula)
        .map(this::pattern)
        .distinct()
        .sorted()
        .forEach(
            pattern -> {
              String model = pattern == 0 ? "exact" : models.get(pattern - 1);
              items.add(
                  item(
                      pattern == 0 || model.endsWith("bound") ? model : model + " (approximation)",
                      0,
                      false,
                      pattern,
                      groups.size() == 1 ? Palette.colour(0) : Color.GRAY));
            });
    if (chart.series().stream()
        .anyMatch(series -> series.rows().stream().anyMatch(row -> lacksInterval(series, row)))) {
      items.add(new LegendItem("no interval", null, null, null, NO_INTERVAL, Color.GRAY));
    }
    if (chart.has(Chart.Style.NONE_SEEN)) {
      items.add(
          new LegendItem(
              "none seen: upper bound",
              null,
              null,
              null,
              ShapeUtils.createTranslatedShape(AT_MOST, 0, -5),
              Color.GRAY));
    }
    if (chart.has(Chart.Style.UNSTABLE)) {
      items.add(new LegendItem("unstable", null, null, null, UNSTABLE, Color.GRAY));
    }
    return items;
  }

  private static LegendItem item(
      String label, int group, boolean marker, int pattern, Color colour) {
    return new LegendItem(
        Names.shorten(Page.oneLine(label)),
        null,
        null,
        null,
        marker,
        Palette.marker(group),
        Palette.filled(group),
        colour,
        true,
        colour,
        Palette.line(0),
        !marker,
        new Line2D.Double(-12, 0, 12, 0),
        Palette.line(pattern),
        colour);
  }
}
