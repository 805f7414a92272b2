package org.cellsim.cli.picture;

import java.awt.Font;
import java.awt.font.FontRenderContext;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.apache.batik.svggen.SVGIDGenerator;
import org.cellsim.cli.chart.Chart;
import org.cellsim.cli.view.Page;
import org.jfree.chart.ChartUtils;
import org.w3c.dom.Element;

/** Charts as SVG and PNG, without a display. */
public final class Pictures {
  public static final String NO_FONTS =
      "No charts were drawn, since Java finds no fonts here; the numbers are all written. "
          + "Install fontconfig and a font: on Debian or Ubuntu, apt-get install fontconfig libfreetype6 libharfbuzz0b fonts-dejavu-core.";

  private static final int WIDTH = 680;
  private static final int HEIGHT = 480;
  private static final int ROW_HEIGHT = 240;

  /** Gives 300 dots an inch at the width of a printed page. */
  private static final int PNG_SCALE = 3;

  static {
    // Else the title of the y axis becomes outlines, which nobody can search or edit.
    org.jfree.chart.text.TextUtils.setUseDrawRotatedStringWorkaround(false);
  }

  private Pictures() {}

  private static int height(Chart chart) {
    return Math.max(HEIGHT, 140 + ROW_HEIGHT * Drawing.rows(chart));
  }

  /** Tells whether text can be laid out, and if not tells {@code warn} what to install. */
  public static boolean possible(Consumer<String> warn) {
    try {
      return new Font(Font.SANS_SERIF, Font.PLAIN, 12)
              .getStringBounds("0", new FontRenderContext(null, true, true))
              .getWidth()
          >= 0;
    } catch (RuntimeException | LinkageError | InternalError | java.awt.AWTError e) {
      warn.accept(NO_FONTS);
      return false;
    }
  }

  public static void png(Chart chart, OutputStream out) throws IOException {
    // The cache on disk needs a shutdown hook, which cannot be added once Ctrl-C has been pressed.
    ImageIO.setUseCache(false);
    ChartUtils.writeScaledChartAsPNG(
        out, Drawing.of(chart), WIDTH, height(chart), PNG_SCALE, PNG_SCALE);
  }

  /**
   * Returns an svg element whose ids start with {@code prefix}, so that several can share a page.
   */
  public static String svg(Chart chart, String prefix) {
    try {
      SVGGeneratorContext context =
          SVGGeneratorContext.createDefault(
              DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument());
      context.setComment(null);
      context.setPrecision(2);
      context.setIDGenerator(
          new SVGIDGenerator() {
            @Override
            public String generateID(String kind) {
              return prefix + super.generateID(kind);
            }
          });
      SVGGraphics2D graphics = new SVGGraphics2D(context, false);
      graphics.setSVGCanvasSize(new java.awt.Dimension(WIDTH, height(chart)));
      Drawing.of(chart).draw(graphics, new Rectangle2D.Double(0, 0, WIDTH, height(chart)));
      Element root = graphics.getRoot();
      root.setAttribute("viewBox", "0 0 " + WIDTH + " " + height(chart));
      root.setAttribute("role", "img");
      Element description = root.getOwnerDocument().createElement("desc");
      description.appendChild(
          root.getOwnerDocument()
              .createTextNode(Page.oneLine(chart.title() + ". " + chart.caption())));
      root.insertBefore(description, root.getFirstChild());
      StringWriter text = new StringWriter();
      graphics.stream(root, text, false, false);
      // Without the prologue, whose DTD is a web address, it stands alone and inside HTML alike.
      return text.toString()
          .substring(text.toString().indexOf("<svg"))
          .replaceAll("\\R\\s*(/?>)", "$1");
    } catch (ParserConfigurationException | IOException e) {
      throw new IllegalStateException("a chart cannot be written as SVG", e);
    }
  }
}
