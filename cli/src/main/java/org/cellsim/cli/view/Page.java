package org.cellsim.cli.view;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lays out blocks. */
public final class Page {
  private static final Set<String> COLOURED = Set.of("agrees", "disagrees", "unstable");
  private static final int LONG_CELL = 48;

  private Page() {}

  public static String plainText(List<Block> blocks) {
    return blocks.stream().map(Page::plain).collect(Collectors.joining("\n"));
  }

  private static String plain(Block block) {
    if (block instanceof Block.Table table) {
      List<List<String>> rows =
          Stream.concat(
                  table.header().isEmpty() ? Stream.empty() : Stream.of(table.header()),
                  table.rows().stream())
              .map(row -> row.stream().map(Page::oneLine).toList())
              .toList();
      int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
      rows.forEach(
          row ->
              IntStream.range(0, row.size())
                  .forEach(
                      column ->
                          widths[column] = Math.max(widths[column], row.get(column).length())));
      StringBuilder text =
          new StringBuilder(table.title().isEmpty() ? "" : oneLine(table.title()) + "\n");
      for (List<String> row : rows) {
        text.append(
                IntStream.range(0, row.size())
                    .mapToObj(
                        column ->
                            "  "
                                + row.get(column)
                                + " ".repeat(widths[column] - row.get(column).length()))
                    .collect(Collectors.joining())
                    .stripTrailing())
            .append('\n');
      }
      return text.toString();
    }
    return block instanceof Block.Heading heading
        ? oneLine(heading.text()) + "\n"
        : ((Block.Paragraph) block)
            .text()
            .lines()
            .map(Page::oneLine)
            .collect(Collectors.joining("\n", "", "\n"));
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
      StringBuilder html = new StringBuilder("<div class=\"scroll\"><table>");
      if (!table.title().isEmpty()) {
        html.append("<caption>").append(escape(table.title())).append("</caption>");
      }
      html.append("<thead><tr>");
      table.header().forEach(name -> html.append("<th>").append(escape(name)).append("</th>"));
      html.append("</tr></thead><tbody>\n");
      table
          .rows()
          .forEach(
              row ->
                  html.append(
                      row.stream()
                          .map(Page::cell)
                          .collect(Collectors.joining("", "<tr>", "</tr>\n"))));
      return html.append("</tbody></table></div>").toString();
    }
    return block instanceof Block.Heading heading
        ? "<h2>" + escape(heading.text()) + "</h2>"
        : "<p>" + escape(((Block.Paragraph) block).text()).replace("\n", "<br>") + "</p>";
  }

  private static String cell(String text) {
    return (COLOURED.contains(text)
            ? "<td class=\"" + text + "\">"
            : text.length() > LONG_CELL ? "<td class=\"long\">" : "<td>")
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
