package org.cellsim.cli.view;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lays out blocks. */
public final class Page {
  private static final Set<String> COLOURED =
      Set.of("agrees", "disagrees", "unstable", "imprecise");

  // In characters: a cell that stays on one line, the room of a longer one, and what screens hold.
  private static final int UNBROKEN = 26;
  private static final int WRAPPED = 14;
  private static final int PADDING = 2;
  private static final int PHONE = 40;
  private static final int TABLET = 80;
  private static final int DESKTOP = 140;

  private Page() {}

  /** Returns text that fits a terminal. */
  public static String plainText(List<Block> blocks) {
    return new PlainText(PlainText.TERMINAL).of(blocks);
  }

  /** Keeps a user's text from moving the cursor, and out of what XML forbids. */
  public static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]", " ");
  }

  public static String html(List<Block> blocks) {
    return blocks.stream().map(Page::html).collect(Collectors.joining("\n"));
  }

  private static String html(Block block) {
    if (block instanceof Block.Table table) {
      return html(table);
    }
    return block instanceof Block.Heading heading
        ? "<h2>" + escape(heading.text()) + "</h2>"
        : "<p>" + escape(((Block.Paragraph) block).text()).replace("\n", "<br>") + "</p>";
  }

  /**
   * A table that needs more room than a screen has is laid out row under row, each value with its
   * heading. Its class says from which width on.
   */
  private static String html(Block.Table table) {
    int needed =
        IntStream.range(0, table.header().size() > 3 ? table.header().size() : 0)
            .map(
                column ->
                    PADDING
                        + Stream.concat(
                                Stream.of(table.header().get(column).split("[ /]", -1)),
                                table.rows().stream().map(row -> row.get(column)))
                            .mapToInt(text -> text.length() > UNBROKEN ? WRAPPED : text.length())
                            .max()
                            .orElse(0))
            .sum();
    StringBuilder html =
        new StringBuilder(
            needed <= PHONE
                ? "<table>"
                : needed <= TABLET
                    ? "<table class=\"medium\">"
                    : needed <= DESKTOP ? "<table class=\"wide\">" : "<table class=\"stacked\">");
    if (!table.title().isEmpty()) {
      html.append("<caption>").append(escape(table.title())).append("</caption>");
    }
    if (!table.header().isEmpty()) {
      html.append(
          table.header().stream()
              .map(name -> "<th>" + escape(Labels.of(name)) + "</th>")
              .collect(Collectors.joining("", "<thead><tr>", "</tr></thead>")));
    }
    html.append("<tbody>\n");
    for (List<String> row : table.rows()) {
      html.append(
          IntStream.range(0, row.size())
              .mapToObj(
                  column ->
                      cell(row.get(column), needed <= PHONE ? "" : table.header().get(column)))
              .collect(Collectors.joining("", "<tr>", "</tr>\n")));
    }
    return html.append("</tbody></table>").toString();
  }

  private static String cell(String text, String heading) {
    return "<td"
        + (COLOURED.contains(text)
            ? " class=\"" + text + "\""
            : text.length() > UNBROKEN ? " class=\"long\"" : "")
        + (heading.isEmpty() ? "" : " data-head=\"" + escape(Labels.of(heading)) + "\"")
        + ">"
        + escape(text)
        + "</td>";
  }

  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
