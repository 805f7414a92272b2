package org.cellsim.cli.picture;

import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.plot.CombinedRangeXYPlot;
import org.jfree.chart.plot.PlotRenderingInfo;
import org.jfree.chart.plot.PlotState;
import org.jfree.chart.title.TextTitle;

/** Rows of panels, one above the other, with one title for all their x axes. */
final class PanelRows extends org.jfree.chart.plot.Plot {
  private static final long serialVersionUID = 1;

  /**
   * About what the y axis of a row takes, so that a shorter last row has panels as wide as the
   * others.
   */
  private static final double AXIS_WIDTH = 62;

  private final transient List<CombinedRangeXYPlot> rows;
  private final transient LegendItemCollection legend;
  private final TextTitle xTitle;

  PanelRows(List<CombinedRangeXYPlot> rows, String xTitle, LegendItemCollection legend) {
    this.rows = rows;
    this.legend = legend;
    this.xTitle = new TextTitle(xTitle, Palette.font(Font.PLAIN, 14));
  }

  @Override
  public String getPlotType() {
    return "panels";
  }

  @Override
  public LegendItemCollection getLegendItems() {
    return legend;
  }

  @Override
  public void draw(
      Graphics2D graphics,
      Rectangle2D area,
      Point2D anchor,
      PlotState state,
      PlotRenderingInfo info) {
    double below = xTitle.arrange(graphics).height + 6;
    double height = (area.getHeight() - below) / rows.size();
    for (int at = 0; at < rows.size(); at++) {
      double share = (double) rows.get(at).getSubplots().size() / rows.get(0).getSubplots().size();
      rows.get(at)
          .draw(
              graphics,
              new Rectangle2D.Double(
                  area.getX(),
                  area.getY() + at * height,
                  AXIS_WIDTH + share * (area.getWidth() - AXIS_WIDTH),
                  height),
              null,
              null,
              null);
    }
    xTitle.draw(
        graphics,
        new Rectangle2D.Double(
            area.getX() + AXIS_WIDTH, area.getMaxY() - below, area.getWidth() - AXIS_WIDTH, below));
  }
}
