package org.cellsim.cli.report;

import java.util.Base64;
import java.util.Locale;
import org.cellsim.cli.view.Page;

/** Builds a small drawing, whose look the page's style sheet gives by class. */
final class Svg {
  private final StringBuilder body = new StringBuilder();

  private static String number(double value) {
    return String.valueOf(Math.round(value * 10) / 10.0);
  }

  Svg line(String style, double x1, double y1, double x2, double y2) {
    body.append(
        "<path class=\""
            + style
            + "\" d=\"M"
            + number(x1)
            + " "
            + number(y1)
            + "L"
            + number(x2)
            + " "
            + number(y2)
            + "\"/>");
    return this;
  }

  /**
   * Adds a coloured line between two points, given as x and y of each. A hint that is not empty
   * shows when it is pointed at.
   */
  Svg stroke(int colour, double width, String hint, double[] ends) {
    body.append(
            String.format(
                Locale.ROOT,
                "<path stroke=\"#%06x\" stroke-width=\"%s\" d=\"M%s %sL%s %s\">",
                colour,
                number(width),
                number(ends[0]),
                number(ends[1]),
                number(ends[2]),
                number(ends[3])))
        .append(hint.isEmpty() ? "" : "<title>" + Page.escape(hint) + "</title>")
        .append("</path>");
    return this;
  }

  /** Adds a centred text that can be read over lines. */
  Svg label(double x, double y, String text) {
    body.append("<g class=\"label\">");
    text("middle", x, y, text);
    body.append("</g>");
    return this;
  }

  Svg box(String style, double x, double y, double width, double height) {
    body.append("<rect class=\"" + style + "\"" + place(x, y, width, height) + "/>");
    return this;
  }

  /** Adds a coloured box with a text that shows when it is pointed at. */
  Svg tile(int colour, String hint, double x, double y, double width, double height) {
    body.append(
        String.format(Locale.ROOT, "<rect fill=\"#%06x\"", colour)
            + place(x, y, width, height)
            + "><title>"
            + Page.escape(hint)
            + "</title></rect>");
    return this;
  }

  Svg picture(byte[] png, double x, double y, double width, double height) {
    body.append(
        "<image preserveAspectRatio=\"none\""
            + place(x, y, width, height)
            + " href=\"data:image/png;base64,"
            + Base64.getEncoder().encodeToString(png)
            + "\"/>");
    return this;
  }

  private static String place(double x, double y, double width, double height) {
    return " x=\""
        + number(x)
        + "\" y=\""
        + number(y)
        + "\" width=\""
        + number(width)
        + "\" height=\""
        + number(height)
        + "\"";
  }

  /** Adds a text whose anchor is "start", "middle" or "end". */
  Svg text(String anchor, double x, double y, String text) {
    body.append(
        "<text text-anchor=\""
            + anchor
            + "\" x=\""
            + number(x)
            + "\" y=\""
            + number(y)
            + "\">"
            + Page.escape(Page.oneLine(text))
            + "</text>");
    return this;
  }

  String finish(double width, double height, String label) {
    return "<svg class=\"drawing\" role=\"img\" aria-label=\""
        + Page.escape(label)
        + "\" viewBox=\"0 0 "
        + number(width)
        + " "
        + number(height)
        + "\">"
        + body
        + "</svg>";
  }
}
