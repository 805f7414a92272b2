package org.cellsim.cli.chart;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cellsim.cli.view.Display;
import org.cellsim.cli.view.Words;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.scenario.Point;
import org.cellsim.result.Estimate;
import org.cellsim.validation.result.Kind;
import org.jspecify.annotations.Nullable;

/** Gathers the values of a plot into series, and says how far off its approximations are. */
public final class ChartBuilder {
  private static final double VISIBLE = 0.01;

  private record Key(Chart.Group group, String model, Chart.Style style) {}

  private final Plot plot;
  private final String x;
  private final List<String> otherPaths;
  private final List<String> categories = new ArrayList<>();
  private final boolean numeric;

  /**
   * Values are gathered in the cells and slots of the first point, and given their units at the
   * end.
   */
  private final Units common;

  private double xFactor = 1;
  private double yFactor = 1;
  private final Map<Key, TreeMap<Double, Chart.Row>> rows = new LinkedHashMap<>();

  public ChartBuilder(Plot plot) {
    this.plot = plot;
    x = plot.x();
    common =
        plot.study().points().stream()
                .allMatch(point -> point.system().units().measures(Dimension.TIME))
            ? plot.study().points().get(0).system().units()
            : Units.NONE;
    otherPaths = Words.varied(plot.study()).stream().filter(path -> !path.equals(x)).toList();
    numeric =
        plot.isCurve()
            || (!x.isEmpty()
                && plot.study().points().stream()
                    .allMatch(point -> JsonPath.get(point.resolved(), x).isNumber()));
  }

  /**
   * Returns the series that a point belongs to, and takes the values that follow to be that
   * point's. Where each case is one x, the cases make one series.
   */
  public Chart.Group group(Point point, int y) {
    if (common.linked()) {
      xFactor =
          numeric ? point.unitsAt(x).worth(plot.xDimension()) / common.worth(plot.xDimension()) : 1;
      yFactor =
          point.unitsAt(plot.json().at("/dimension/vary").asText()).worth(plot.yDimension())
              / common.worth(plot.yDimension());
    }
    boolean casesAreX =
        !plot.isCurve()
            && (x.isEmpty()
                || (otherPaths.isEmpty()
                    && !plot.study().resolved().path("sweep").has(x)
                    && plot.study().points().stream().map(Point::label).distinct().count()
                        == plot.study().points().size()));
    return plot.group(point, otherPaths, !casesAreX, y);
  }

  /** Returns a point's place along the x axis. */
  public double x(Point point) {
    if (numeric) {
      return JsonPath.get(point.resolved(), x).doubleValue();
    }
    String name =
        x.isEmpty()
            ? point.label()
            : point.parameters().containsKey(x)
                ? Words.value(point, x)
                : Words.value(JsonPath.get(point.resolved(), x));
    if (!categories.contains(name)) {
      categories.add(name);
    }
    return categories.indexOf(name);
  }

  /**
   * Adds a simulated value. One below the axis is kept for the CSV only if it was pursued to a
   * narrow interval.
   */
  public void simulated(
      Chart.Group group, Chart.Style style, double at, double mean, double low, double high) {
    if (plot.fits(mean)
        && !(plot.log()
            && (Double.isFinite(high) ? high : mean) < plot.min()
            && high - low > mean / 2)) {
      put(new Key(group, "", style), new Chart.Row(at, Double.NaN, mean, low, high));
    } else if (mean == 0 && !plot.isCurve() && plot.fits(high) && !(high < plot.min())) {
      put(new Key(group, "", Chart.Style.NONE_SEEN), new Chart.Row(at, Double.NaN, 0, 0, high));
    }
  }

  /** The same for an estimate, if there is one. */
  void simulated(Chart.Group group, Chart.Style style, double at, @Nullable Estimate estimate) {
    if (estimate != null) {
      simulated(group, style, at, estimate.mean(), estimate.low(), estimate.high());
    }
  }

  void unstable(Chart.Group group, double at) {
    put(new Key(group, "", Chart.Style.UNSTABLE), Chart.Row.formula(at, Double.NaN));
  }

  /** Adds a formula's value. Exact models agree, so the first one serves. */
  public void formula(Chart.Group group, String model, Kind kind, double at, double value) {
    boolean exact = kind == Kind.EXACT;
    if (plot.fits(value) && (exact || plot.shows(model))) {
      put(
          exact
              ? new Key(group, "", Chart.Style.EXACT)
              : new Key(
                  group, kind == Kind.BOUND ? model + ", a bound" : model, Chart.Style.APPROXIMATE),
          Chart.Row.formula(at, value));
    }
  }

  private void put(Key key, Chart.Row row) {
    if (row.x() <= plot.xMax()) {
      rows.computeIfAbsent(key, unused -> new TreeMap<>())
          .putIfAbsent(xFactor * row.x(), row.times(xFactor, yFactor));
    }
  }

  public Chart build() {
    List<Chart.Row> all =
        rows.values().stream().flatMap(values -> values.values().stream()).toList();
    Display across =
        numeric
            ? Display.of(
                plot.xDimension(), common, all.stream().mapToDouble(Chart.Row::x).max().orElse(0))
            : Display.PLAIN;
    Display up =
        Display.of(
            plot.yDimension(),
            common,
            all.stream().mapToDouble(Chart.Row::y).filter(Double::isFinite).max().orElse(0));
    List<Chart.Series> series = new ArrayList<>();
    rows.forEach(
        (key, values) ->
            series.add(
                new Chart.Series(
                    key.group(),
                    key.model(),
                    key.style(),
                    values.values().stream()
                        .map(
                            row ->
                                Double.isNaN(row.simulated())
                                    ? row
                                    : new Chart.Row(
                                        row.x(),
                                        value(new Key(key.group(), "", Chart.Style.EXACT), row.x()),
                                        row.simulated(),
                                        row.low(),
                                        row.high()))
                        .map(row -> row.times(across.factor(common), up.factor(common)))
                        .toList())));
    return plot.chart(across, up, errors(), List.copyOf(categories), series);
  }

  private double value(Key key, double at) {
    Chart.Row row = rows.getOrDefault(key, new TreeMap<>()).get(at);
    return row == null ? Double.NaN : row.y();
  }

  /** Compares each approximation with the exact curve or, where there is none, with the points. */
  private String errors() {
    Map<String, java.util.DoubleSummaryStatistics> ratios = new LinkedHashMap<>();
    Map<String, Set<String>> groups = new HashMap<>();
    rows.forEach(
        (key, values) -> {
          Key exact = new Key(key.group(), "", Chart.Style.EXACT);
          boolean hasExact = rows.containsKey(exact);
          for (Chart.Row row :
              key.style() == Chart.Style.APPROXIMATE && !key.model().endsWith("bound")
                  ? values.values()
                  : List.<Chart.Row>of()) {
            double truth =
                value(hasExact ? exact : new Key(key.group(), "", Chart.Style.SIMULATED), row.x());
            if (truth > 0
                && !(truth < plot.min())
                && !(truth > plot.json().path("max").asDouble(Double.NaN))) {
              String sentence =
                  key.model() + " is %s the " + (hasExact ? "exact value" : "simulation") + ".";
              groups
                  .computeIfAbsent(sentence, unused -> new LinkedHashSet<>())
                  .add(key.group().name());
              ratios
                  .computeIfAbsent(sentence, unused -> new java.util.DoubleSummaryStatistics())
                  .accept(row.y() / truth);
            }
          }
        });
    return ratios.entrySet().stream()
        .filter(entry -> !offBy(entry.getValue()).isEmpty())
        .map(
            entry ->
                opening(requireNonNull(groups.get(entry.getKey())))
                    + entry.getKey().replace("%s", offBy(entry.getValue())))
        .collect(Collectors.joining(" "));
  }

  /** Names the series that a sentence is about, if that is one of several. */
  private String opening(Set<String> about) {
    return about.size() == 1
            && rows.keySet().stream().anyMatch(key -> !about.contains(key.group().name()))
        ? "For " + String.join("", about) + ", the curve of the approximation "
        : "The curve of the approximation ";
  }

  /** Says how far some ratios lie from 1, or nothing if the eye could not tell. */
  private static String offBy(DoubleSummaryStatistics ratios) {
    String below =
        ratios.getMin() > 1 - VISIBLE
            ? ""
            : ratios.getMin() < 0.5
                ? times(1 / ratios.getMin()) + " below"
                : Math.round(100 * (1 - ratios.getMin())) + "% below";
    String above =
        ratios.getMax() < 1 + VISIBLE
            ? ""
            : ratios.getMax() > 2
                ? times(ratios.getMax()) + " above"
                : Math.round(100 * (ratios.getMax() - 1)) + "% above";
    return below.isEmpty() && above.isEmpty()
        ? ""
        : below.isEmpty() || above.isEmpty()
            ? "up to " + below + above
            : "from " + below + " to " + above;
  }

  private static String times(double factor) {
    return "a factor of "
        + (factor >= 1e5
            ? String.format(Locale.ROOT, "%.0e", factor).replaceAll("\\+0?", "")
            : Numerals.brief(Numerals.rounded(factor, 2)));
  }
}
