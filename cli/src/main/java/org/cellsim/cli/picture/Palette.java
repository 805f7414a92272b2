package org.cellsim.cli.picture;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;

/**
 * Okabe and Ito's colours, which colour-blind readers can tell apart, with markers and dashes that
 * do so in grey, and the charts' font.
 */
final class Palette {
  private static final int[] COLOURS = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0x000000, 0xE69F00, 0x56B4E9
  };
  private static final float[][] DASHES = {
    {7, 4},
    {1.5f, 3},
    {9, 3, 1.5f, 3},
    {3, 3},
    {14, 3},
    {6, 2, 1.5f, 2, 1.5f, 2},
    {1.5f, 7},
    {1.5f, 2, 1.5f, 7}
  };
  private static final int SHAPES = 5;

  private Palette() {}

  static Color colour(int group) {
    return new Color(COLOURS[group % COLOURS.length]);
  }

  static boolean filled(int group) {
    return (group / SHAPES + group % SHAPES) % 2 == 0;
  }

  static Shape marker(int group) {
    return switch (group % SHAPES) {
      case 0 -> new Ellipse2D.Double(-3.3, -3.3, 6.6, 6.6);
      case 1 -> polygon(4, 4.6, Math.PI / 4);
      case 2 -> polygon(3, 4.8, -Math.PI / 2);
      case 3 -> polygon(4, 4.6, 0);
      default -> polygon(3, 4.8, Math.PI / 2);
    };
  }

  /** Returns a solid line for 0, and a pattern of dashes for each number above. */
  static Stroke line(int pattern) {
    return pattern == 0
        ? new BasicStroke(1.4f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND)
        : new BasicStroke(
            1.4f,
            BasicStroke.CAP_BUTT,
            BasicStroke.JOIN_ROUND,
            1,
            DASHES[(pattern - 1) % DASHES.length],
            0);
  }

  private static Shape polygon(int corners, double radius, double turn) {
    Path2D path = new Path2D.Double();
    path.moveTo(radius * Math.cos(turn), radius * Math.sin(turn));
    for (int corner = 1; corner < corners; corner++) {
      path.lineTo(
          radius * Math.cos(turn + 2 * Math.PI * corner / corners),
          radius * Math.sin(turn + 2 * Math.PI * corner / corners));
    }
    path.closePath();
    return path;
  }

  static Font font(int style, int size) {
    return new Font(Font.SANS_SERIF, style, size);
  }
}
