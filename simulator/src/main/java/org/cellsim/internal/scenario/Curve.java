package org.cellsim.internal.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.text.CsvTable;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.TableStart;
import org.cellsim.internal.spec.MetricPath;

/**
 * Reads a curve's file into one expected value for each row and metric. A column that matters but
 * stands for no one path goes into {@code where} under its own name. No point fits that, so only a
 * validation fails on it.
 */
final class Curve {
  private static final int MAX_VALUES = Sweep.MAX_POINTS;

  /** A count that was read off a plot may be off by this much, or by this share of it. */
  private static final double OFF_BY = 0.25;

  private static final double OFF_BY_SHARE = 0.01;

  /** {@code others} holds the fields of the columns that name nothing. */
  private record Row(
      String source,
      ObjectNode where,
      Map<String, JsonNode> others,
      Map<String, JsonNode> values,
      List<String> notes) {}

  private final ObjectNode entry;
  private final Columns columns;
  private final String metric;
  private final Map<Integer, String> keyColumns = new LinkedHashMap<>();
  private final Map<Integer, String> otherColumns = new LinkedHashMap<>();
  private final List<Integer> valueColumns = new ArrayList<>();

  private Curve(ObjectNode entry, Columns columns) {
    this.entry = entry;
    this.columns = columns;
    metric = entry.path("metric").asText().toLowerCase(Locale.ROOT);
  }

  /** Throws an InputException if the file is not a curve. */
  static List<Expected> read(Path file, ObjectNode entry, Place place, Columns columns) {
    Curve curve = new Curve(entry, columns);
    return curve.expected(curve.rows(file), place);
  }

  private List<Row> rows(Path file) {
    try (CsvTable table =
        CsvTable.openAt(
            file,
            lines ->
                TableStart.ofCurve(
                    lines,
                    names -> names.stream().anyMatch(this::holdsValues) || isPlotted(names),
                    name -> holdsValues(name) || !meanings(name).isEmpty()),
            "a column named "
                + (metric.isEmpty() ? "after a metric, such as loss" : metric + " or value")
                + ", and one for each path, such as load; or only rows of two numbers")) {
      sortColumns(table);
      List<Row> rows = new ArrayList<>();
      while (table.next()) {
        if (rows.size() * valueColumns.size() >= MAX_VALUES) {
          throw table.problem("the curve has more than the limit of " + MAX_VALUES + " values");
        }
        rows.add(row(table));
      }
      if (rows.isEmpty()) {
        throw table.problem("the curve has no rows below its header");
      }
      return rows;
    }
  }

  private static boolean isPlotted(List<String> names) {
    return names.equals(List.of(Columns.X, "y"));
  }

  private boolean holdsValues(String name) {
    return metric.isEmpty() ? isMetric(name) : name.equals(metric) || name.equals("value");
  }

  private static boolean isMetric(String name) {
    return MetricPath.parse(MetricPath.spelt(name)).isPresent();
  }

  private List<String> meanings(String name) {
    return columns.meanings(name, entry.path("where"));
  }

  private void sortColumns(CsvTable table) {
    boolean plotted = isPlotted(table.header());
    if (plotted && metric.isEmpty()) {
      throw table.problem(
          "no header says which metric the values belong to; give \"metric\" beside \"file\", or add a header line such as \"load,delay\"");
    }
    for (int column = 0; column < table.header().size(); column++) {
      String name = table.header().get(column);
      List<String> paths = meanings(name);
      if (holdsValues(name) || (plotted && column == 1)) {
        valueColumns.add(table.column(name));
      } else if (!paths.isEmpty() || name.equals(Columns.X)) {
        String path = paths.size() == 1 ? paths.get(0) : name;
        if (keyColumns.containsValue(path)) {
          throw table.problem("two columns stand for " + path);
        }
        keyColumns.put(column, path);
      } else if (!isMetric(name)) {
        otherColumns.put(column, name.isEmpty() ? "column " + (column + 1) : Names.shorten(name));
      }
    }
  }

  private Row row(CsvTable table) {
    Row row =
        new Row(
            table.position(),
            Json.NODES.objectNode(),
            new LinkedHashMap<>(),
            new LinkedHashMap<>(),
            new ArrayList<>());
    Json.forEach(entry.path("where"), row.where()::set);
    keyColumns.forEach(
        (column, path) -> row.where().set(path, key(table, column, path, row.notes())));
    otherColumns.forEach(
        (column, name) -> {
          if (!table.text(column).isEmpty()) {
            row.others().put(name, TextNode.valueOf(table.text(column)));
          }
        });
    for (int column : valueColumns) {
      if (valueColumns.size() == 1 || !table.text(column).isEmpty()) {
        row.values().put(table.header().get(column), Json.number(table.number(column)));
      }
    }
    return row;
  }

  private JsonNode key(CsvTable table, int column, String path, List<String> notes) {
    String text = table.text(column);
    if (!isNumber(text)) {
      return TextNode.valueOf(text);
    }
    JsonNode value = Json.number(table.number(column));
    if (!columns.isCount(path)) {
      return value;
    }
    double count = Math.rint(value.doubleValue());
    if (table.mayBeGrouped(column)
        && columns.values(path).noneMatch(own -> own.isNumber() && own.doubleValue() == count)) {
      throw table.groupedProblem(column);
    }
    double off = Math.abs(value.doubleValue() - count);
    if (off == 0 || off > Math.max(OFF_BY, OFF_BY_SHARE * count)) {
      return value;
    }
    notes.add(path + " " + text + " is taken as " + Json.of(count));
    return Json.of(count);
  }

  private static boolean isNumber(String text) {
    return text.matches("[-+\u2212]?[.,]?\\d[-+.,\\deE\u2212]*\\s*%?");
  }

  private List<Expected> expected(List<Row> rows, Place place) {
    List<String> others =
        otherColumns.values().stream()
            .filter(name -> rows.stream().anyMatch(row -> row.others().containsKey(name)))
            .toList();
    List<String> deciding = others.stream().filter(name -> mayDecide(name, rows)).toList();
    List<Expected> expected = new ArrayList<>();
    for (Row row : rows) {
      deciding.forEach(
          name -> row.where().set(name, row.others().getOrDefault(name, TextNode.valueOf(""))));
      String note =
          Stream.of(
                  Stream.of(entry.path("note").asText()),
                  row.notes().stream(),
                  others.stream().map(name -> "the column \"" + name + "\" is not used"))
              .flatMap(part -> part)
              .filter(part -> !part.isEmpty())
              .collect(Collectors.joining("; "));
      row.values()
          .forEach(
              (name, value) -> {
                ObjectNode json =
                    Json.NODES.objectNode().put("metric", metric.isEmpty() ? name : metric);
                json.set("value", value);
                json.set("tolerance", entry.get("tolerance"));
                json.set("where", row.where());
                if (!note.isEmpty()) {
                  json.put("note", note);
                }
                expected.add(new Expected(json, place, row.source()));
              });
    }
    return expected;
  }

  /** Tells whether a column that names nothing may be what says which point a row is for. */
  private boolean mayDecide(String name, List<Row> rows) {
    boolean numbers =
        rows.stream()
            .map(row -> row.others().get(name))
            .anyMatch(field -> field != null && isNumber(field.asText()));
    if ((keyColumns.isEmpty() && numbers) || !columns.oneSystem(rows.get(0).where())) {
      return true;
    }
    Map<JsonNode, Row> first = new HashMap<>();
    return rows.stream()
        .anyMatch(
            row ->
                !Objects.equals(
                    first.computeIfAbsent(row.where(), where -> row).others().get(name),
                    row.others().get(name)));
  }
}
