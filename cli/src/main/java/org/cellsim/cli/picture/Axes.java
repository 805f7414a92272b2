package org.cellsim.cli.picture;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cellsim.cli.chart.Chart;
import org.cellsim.cli.view.Page;
import org.cellsim.internal.format.text.Names;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.TickUnit;
import org.jfree.chart.axis.ValueAxis;

/** The axes of a chart: their kinds, ranges and ticks. */
final class Axes {
  private Axes() {}

  static ValueAxis x(Chart chart) {
    if (!chart.categories().isEmpty()) {
      SymbolAxis names =
          new SymbolAxis(
              Page.oneLine(chart.xLabel()),
              chart.categories().stream().map(Names::shorten).toArray(String[]::new));
      names.setGridBandsVisible(false);
      return styled(names);
    }
    DoubleSummaryStatistics xs = rows(chart).mapToDouble(Chart.Row::x).summaryStatistics();
    if (chart.xLog() && xs.getMin() > 0 && xs.getMax() >= 10 * xs.getMin()) {
      PowerAxis powers = new PowerAxis(Page.oneLine(chart.xLabel()));
      powers.setRange(xs.getMin() / 1.5, xs.getMax() * 1.2);
      return styled(powers);
    }
    NumberAxis axis = numbers(chart.xLabel());
    axis.setAutoRangeIncludesZero(false);
    axis.setAutoRangeStickyZero(false);
    axis.setLowerMargin(0.03);
    axis.setUpperMargin(0.03);
    if (xs.getMin() == xs.getMax() && xs.getMin() > 0) {
      // Left to itself, the axis would magnify a single value until its ticks show ten digits.
      axis.setRange(0, 2 * xs.getMin());
    }
    if (rows(chart).allMatch(row -> row.x() == Math.rint(row.x()))) {
      axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    }
    return styled(axis);
  }

  static ValueAxis y(Chart chart) {
    double least =
        rows(chart)
            .mapToDouble(row -> row.height(chart.log()))
            .filter(Double::isFinite)
            .min()
            .orElse(chart.log() ? 1e-3 : 0);
    double most =
        rows(chart)
            .mapToDouble(
                row ->
                    Double.isFinite(row.high())
                        ? Math.min(row.high(), 2 * row.height(chart.log()))
                        : row.y())
            .filter(Double::isFinite)
            .max()
            .orElse(1);
    ValueAxis axis =
        chart.log() ? new PowerAxis(Page.oneLine(chart.yLabel())) : numbers(chart.yLabel());
    double low =
        chart.min() > 0 || (!chart.log() && !Double.isNaN(chart.min()))
            ? chart.min()
            : chart.log() ? Math.pow(10, Math.floor(Math.log10(least))) : Math.min(0, least);
    double high =
        !Double.isNaN(chart.max())
            ? chart.max()
            : chart.log()
                ? Math.pow(10, Math.ceil(Math.log10(most) - 1e-9))
                : (chart.has(Chart.Style.UNSTABLE) ? 1.15 : 1.05) * most;
    if (chart.has(Chart.Style.STEPS) && !chart.log() && high >= 1) {
      axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    }
    axis.setRange(low, high > low ? high : chart.log() ? 10 * low : low + 1);
    return styled(axis);
  }

  private static NumberAxis numbers(String label) {
    NumberAxis axis =
        new NumberAxis(Page.oneLine(label)) {
          private static final long serialVersionUID = 1;

          /**
           * The library measures the ends of the range with all their digits, and so leaves room
           * for too few ticks.
           */
          @Override
          protected double estimateMaximumTickLabelWidth(Graphics2D graphics, TickUnit unit) {
            return DoubleStream.of(
                    getLowerBound(), getUpperBound(), getUpperBound() - unit.getSize())
                .mapToObj(
                    value ->
                        getNumberFormatOverride()
                            .format(Math.rint(value / unit.getSize()) * unit.getSize()))
                .mapToDouble(
                    text -> graphics.getFontMetrics(getTickLabelFont()).stringWidth(text + "00"))
                .max()
                .orElseThrow();
          }
        };
    axis.setNumberFormatOverride(
        new DecimalFormat("0.############", DecimalFormatSymbols.getInstance(Locale.ROOT)));
    return axis;
  }

  private static ValueAxis styled(ValueAxis axis) {
    axis.setLabelFont(Palette.font(Font.PLAIN, 14));
    axis.setTickLabelFont(Palette.font(Font.PLAIN, 13));
    axis.setAxisLineVisible(false);
    axis.setTickMarkPaint(Color.BLACK);
    return axis;
  }

  private static Stream<Chart.Row> rows(Chart chart) {
    return chart.series().stream().flatMap(series -> series.rows().stream());
  }
}
