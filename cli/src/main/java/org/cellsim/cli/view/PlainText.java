package org.cellsim.cli.view;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.spec.Metric;

/**
 * Lays out blocks as text of some width. A table that is too wide first gets its units, notes and
 * point names on lines of their own, then loses its least telling metrics, and at last has its
 * cells wrapped.
 */
public record PlainText(int width) {
  public static final int TERMINAL = 100;

  private static final String GAP = "  ";
  private static final String INDENT = "      ";

  /** The heading of a last column that holds remarks. */
  static final String NOTE = "note";

  /** The heading of a first column that names the point of each row. */
  static final String POINT = "point";

  /** A cell of so many characters is wrapped only as a last resort. */
  private static final int SHORT = 12;

  /** An estimate stays on one line of so many characters, if that can be. */
  private static final int NARROWEST = 22;

  /** The metrics that a table can do without, the first soonest. */
  private static final List<Metric> EXPENDABLE =
      List.of(
          Metric.REORDERED,
          Metric.RETRANSMITTED,
          Metric.OCCUPANCY,
          Metric.DATA_RATE,
          Metric.THROUGHPUT,
          Metric.PAUSED,
          Metric.PACKET_DELAY,
          Metric.MARKED,
          Metric.PACKET_LOSS,
          Metric.GOODPUT,
          Metric.UTILIZATION,
          Metric.SENDER_DELAY,
          Metric.LAST_COPY_DELAY,
          Metric.DELAY);

  /** A heading, and the cells below it. */
  private record Column(String heading, List<String> cells) {
    String name() {
      return heading.replaceFirst(" \\(.*", "");
    }

    /** Tells whether this names points that have several rows each. */
    boolean groupsRows() {
      return heading.equals(POINT) && cells.stream().distinct().count() < cells.size();
    }

    List<String> stackedHeading() {
      return List.of(heading.split(" (?=\\()", 2));
    }

    int width(boolean stacked) {
      return Stream.concat(stacked ? stackedHeading().stream() : Stream.of(heading), cells.stream())
          .mapToInt(String::length)
          .max()
          .orElse(0);
    }
  }

  public String of(List<Block> blocks) {
    Set<String> hidden = new LinkedHashSet<>();
    List<String> parts = new ArrayList<>();
    for (Block block : blocks) {
      parts.add(
          block instanceof Block.Table table
              ? table(table, hidden)
              : paragraph(
                  block instanceof Block.Heading heading
                      ? Page.oneLine(heading.text())
                      : ((Block.Paragraph) block).text()));
    }
    if (!hidden.isEmpty()) {
      parts.add(
          paragraph(
              "Some columns did not fit, and are left out of one table or more: "
                  + String.join(", ", hidden)
                  + ". Add --wide to see them."));
    }
    return String.join("\n", parts);
  }

  private String paragraph(String text) {
    return text.lines()
        .flatMap(line -> wrap(Page.oneLine(line), width).stream())
        .collect(Collectors.joining("\n", "", "\n"));
  }

  /** Breaks at spaces. A longer word, such as a path, stays whole so that it can be copied. */
  private static List<String> wrap(String text, int most) {
    List<String> lines = new ArrayList<>();
    String rest = text;
    while (rest.length() > most) {
      int space =
          rest.lastIndexOf(' ', most) > 0 ? rest.lastIndexOf(' ', most) : rest.indexOf(' ', most);
      if (space < 0) {
        break;
      }
      lines.add(rest.substring(0, space));
      rest = rest.substring(space + 1);
    }
    lines.add(rest);
    return lines;
  }

  private String table(Block.Table table, Set<String> hidden) {
    int count =
        Math.max(table.header().size(), table.rows().stream().mapToInt(List::size).max().orElse(0));
    List<Column> columns =
        new ArrayList<>(
            IntStream.range(0, count)
                .mapToObj(
                    at ->
                        new Column(
                            cell(table.header(), at),
                            table.rows().stream().map(row -> cell(row, at)).toList()))
                .toList());
    boolean stacked = total(widths(columns, false)) > width;
    List<String> notes =
        stacked && columns.get(count - 1).heading().equals(NOTE)
            ? columns.remove(count - 1).cells()
            : List.of();
    List<String> points =
        total(widths(columns, stacked)) > width && columns.get(0).groupsRows()
            ? columns.remove(0).cells()
            : List.of();
    for (Column column : expendable(columns)) {
      if (total(widths(columns, stacked)) > width) {
        columns.remove(column);
        hidden.add(column.name());
      }
    }
    int[] widths = narrowed(columns, stacked);
    StringBuilder text =
        new StringBuilder(table.title().isEmpty() ? "" : paragraph(Page.oneLine(table.title())));
    if (!table.header().isEmpty()) {
      text.append(
          row(
              columns.stream()
                  .map(column -> stacked ? column.stackedHeading() : List.of(column.heading()))
                  .toList(),
              widths));
    }
    IntStream.range(0, table.rows().size())
        .forEach(
            at ->
                text.append(pointAbove(points, at))
                    .append(
                        row(
                            columns.stream()
                                .map(column -> List.of(column.cells().get(at)))
                                .toList(),
                            widths))
                    .append(note(cell(notes, at))));
    return text.toString();
  }

  private String pointAbove(List<String> points, int row) {
    return points.isEmpty() || (row > 0 && points.get(row).equals(points.get(row - 1)))
        ? ""
        : paragraph("[" + points.get(row) + "]");
  }

  private String note(String note) {
    return note.isEmpty()
        ? ""
        : wrap(note, width - INDENT.length()).stream()
            .map(line -> INDENT + line + "\n")
            .collect(Collectors.joining());
  }

  private static String cell(List<String> row, int at) {
    return at < row.size() ? Page.oneLine(row.get(at)) : "";
  }

  /** A metric that has no value in any row goes first. */
  private static List<Column> expendable(List<Column> columns) {
    return Stream.concat(Stream.of("kind"), EXPENDABLE.stream().map(Metric::key))
        .flatMap(name -> columns.stream().filter(column -> column.name().equals(name)))
        .sorted(
            Comparator.comparing(column -> !column.cells().stream().allMatch(Digits.NONE::equals)))
        .toList();
  }

  private static int[] widths(List<Column> columns, boolean stacked) {
    return columns.stream().mapToInt(column -> column.width(stacked)).toArray();
  }

  private static int total(int[] widths) {
    return Arrays.stream(widths).sum() + GAP.length() * widths.length;
  }

  /** Takes from the widest columns until the table fits. Prose gives way before estimates do. */
  private int[] narrowed(List<Column> columns, boolean stacked) {
    int[] widths = widths(columns, stacked);
    for (int floor : List.of(NARROWEST, SHORT, 0)) {
      int[] least =
          columns.stream()
              .mapToInt(
                  column ->
                      Math.max(
                          longestWord(column),
                          column.cells().stream().anyMatch(cell -> cell.contains("±"))
                              ? floor
                              : Math.min(floor, SHORT)))
              .toArray();
      while (total(widths) > width) {
        Optional<Integer> widest =
            IntStream.range(0, widths.length)
                .filter(at -> widths[at] > least[at])
                .boxed()
                .max(Comparator.comparingInt(at -> widths[at]));
        if (widest.isEmpty()) {
          break;
        }
        widths[widest.get()]--;
      }
    }
    return widths;
  }

  private static int longestWord(Column column) {
    return Stream.concat(Stream.of(column.heading()), column.cells().stream())
        .flatMap(text -> Stream.of(text.split(" ", -1)))
        .mapToInt(String::length)
        .max()
        .orElse(0);
  }

  /** Takes the lines of each cell. */
  private static String row(List<List<String>> cells, int[] widths) {
    List<List<String>> wrapped =
        IntStream.range(0, widths.length)
            .mapToObj(
                at ->
                    cells.get(at).stream()
                        .flatMap(line -> wrap(line, widths[at]).stream())
                        .toList())
            .toList();
    StringBuilder text = new StringBuilder();
    for (int line = 0; line < wrapped.stream().mapToInt(List::size).max().orElse(0); line++) {
      StringBuilder row = new StringBuilder();
      for (int at = 0; at < widths.length; at++) {
        String part = cell(wrapped.get(at), line);
        row.append(GAP).append(part).append(" ".repeat(Math.max(0, widths[at] - part.length())));
      }
      text.append(row.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
