package org.cellsim.cli.picture;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.axis.Tick;
import org.jfree.chart.axis.TickType;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;

/** A logarithmic axis with a tick at each power of ten, labelled in text that survives as SVG. */
final class PowerAxis extends LogAxis {
  private static final long serialVersionUID = 1;
  private static final int MOST_LABELS = 16;
  private static final int MOST_PLAIN_DECADES = 7;

  PowerAxis(String label) {
    super(label);
    setSmallestValue(Double.MIN_NORMAL);
  }

  @Override
  protected List<Tick> refreshTicksVertical(
      Graphics2D graphics, Rectangle2D area, RectangleEdge edge) {
    return ticks(TextAnchor.CENTER_RIGHT);
  }

  @Override
  protected List<Tick> refreshTicksHorizontal(
      Graphics2D graphics, Rectangle2D area, RectangleEdge edge) {
    // Sizes and buffers read better as plain numbers, and a short axis needs some between the
    // powers.
    double decades = Math.log10(getUpperBound() / getLowerBound());
    if (decades > MOST_PLAIN_DECADES) {
      return ticks(TextAnchor.TOP_CENTER);
    }
    List<Tick> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(Math.log10(getLowerBound()));
        Math.pow(10, power) <= getUpperBound();
        power++) {
      for (int digit : decades > 3 ? List.of(1) : List.of(1, 2, 5)) {
        BigDecimal value = BigDecimal.valueOf(digit).scaleByPowerOfTen(power);
        if (getRange().contains(value.doubleValue())) {
          ticks.add(
              new NumberTick(
                  TickType.MAJOR,
                  value.doubleValue(),
                  value.toPlainString(),
                  TextAnchor.TOP_CENTER,
                  TextAnchor.TOP_CENTER,
                  0));
        }
      }
    }
    return ticks;
  }

  private List<Tick> ticks(TextAnchor anchor) {
    int top = (int) Math.floor(Math.log10(getUpperBound()) + 1e-9);
    int bottom = (int) Math.ceil(Math.log10(getLowerBound()) - 1e-9);
    List<Tick> ticks = new ArrayList<>();
    for (int power = top; power >= bottom; power -= 1 + (top - bottom) / MOST_LABELS) {
      ticks.add(
          new NumberTick(
              TickType.MAJOR, Math.pow(10, power), "10" + raised(power), anchor, anchor, 0));
    }
    return ticks;
  }

  private static String raised(int power) {
    return Integer.toString(power)
        .chars()
        .mapToObj(digit -> String.valueOf(digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(digit - '0')))
        .collect(Collectors.joining());
  }
}
