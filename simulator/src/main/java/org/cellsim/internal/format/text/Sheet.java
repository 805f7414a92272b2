package org.cellsim.internal.format.text;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.error.InputException;

/**
 * A small table of numbers, read whole, as programs and spreadsheets save it. The separator and the
 * decimal mark are those that fit the whole file.
 */
public final class Sheet {
  public static final int MAX_BYTES = 64 << 20;

  private static final int JUDGED_LINES = 50;
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum|summe|gesamt):?");
  private static final Pattern NUMBER =
      Pattern.compile(
          "[-+\u2212]?(\\d[\\d.,]*+|[.,]\\d++|\\d{1,3}([ '\u202f]\\d{3})++([.,]\\d++)?)([eE][-+\u2212]?\\d++)? ?%?");
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}([.,])\\d{3}(\\1\\d{3})*+");

  /** A line that is neither empty nor a comment, up to its last field that is not empty. */
  public record Row(int line, List<String> fields) {
    /** Splits a line. A space as the separator stands for any run of spaces and tabs. */
    public static Row of(int line, String text, char separator) {
      return new Row(line, filled(text, separator));
    }

    public int size() {
      return fields.size();
    }

    /** Returns a field; empty if the row ends before it. */
    public String text(int column) {
      return column < fields.size() ? fields.get(column) : "";
    }

    public boolean isNumber(int column) {
      return isNumeral(text(column));
    }

    /** Tells a row of sums, which a spreadsheet has below the data. */
    public boolean isTotal() {
      return fields.stream().filter(text -> !text.isEmpty()).limit(1).anyMatch(Sheet::isTotal);
    }

    /** Returns the row without some columns. */
    public Row without(IntPredicate column) {
      return new Row(
          line, IntStream.range(0, size()).filter(column.negate()).mapToObj(fields::get).toList());
    }

    public int numbers() {
      return (int) fields.stream().filter(Sheet::isNumeral).count();
    }
  }

  private final String name;
  private final List<Row> rows = new ArrayList<>();

  /** A point or a comma, or a space while nothing in the file tells which. */
  private char decimalMark = ' ';

  /** Splits the text of a file. */
  public Sheet(String name, String text) {
    this.name = name;
    List<String> lines =
        text.lines()
            .map(
                line ->
                    line.matches("\\h*(#(?![A-Z/0]+[!?]?(\\W|$))|//|%\\h).*|\"?sep=.\"?")
                        ? ""
                        : line)
            .toList();
    List<String> judged =
        lines.stream().filter(line -> !line.isBlank()).limit(JUDGED_LINES).toList();
    char separator =
        Stream.of(';', '\t', ' ', ',')
            .max(Comparator.comparingLong(mark -> fit(judged, mark)))
            .orElseThrow();
    for (int at = 0; at < lines.size(); at++) {
      List<String> fields = filled(lines.get(at), separator);
      if (!fields.isEmpty()) {
        rows.add(new Row(at + 1, fields));
      }
    }
    findDecimalMark(separator, 2);
  }

  /** Takes rows that are known to hold data, so that a lone number can show the decimal mark. */
  public Sheet(String name, List<Row> data, char separator) {
    this.name = name;
    rows.addAll(data);
    findDecimalMark(separator, 1);
  }

  /** Returns the text of a file that is at most {@link #MAX_BYTES} long, also once unpacked. */
  public static String textOf(Path file, String wanted) {
    try (InputStream in = FileKinds.unpacked(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new InputException(
            file.getFileName()
                + " is larger than the limit of "
                + (MAX_BYTES >> 20)
                + " MB for "
                + wanted);
      }
      FileKinds.refuseBinary(String.valueOf(file.getFileName()), bytes, wanted);
      return Decoding.decode(bytes);
    } catch (IOException e) {
      throw new InputException(file + " cannot be read: " + Decoding.whyUnreadable(file, e));
    }
  }

  private static List<String> filled(String line, char separator) {
    List<String> fields = TableStart.split(line, separator);
    int end = fields.size();
    while (end > 0 && fields.get(end - 1).isEmpty()) {
      end--;
    }
    return fields.subList(0, end);
  }

  /** Counts the numbers that a separator leaves, less the other fields beside them. */
  private static long fit(List<String> lines, char separator) {
    long fit = 0;
    for (String line : lines) {
      Row row = new Row(0, filled(line, separator));
      long words = row.fields.stream().filter(field -> !field.isEmpty()).count() - row.numbers();
      fit += row.numbers() + words < 2 ? 0 : Math.max(0, 2L * row.numbers() - words);
    }
    return fit;
  }

  private static boolean isNumeral(String text) {
    return !text.isEmpty()
        && NUMBER.matcher(text).matches()
        && (text.indexOf('.') == text.lastIndexOf('.')
            || text.matches("\\d{1,3}(\\.\\d{3})+(,\\d+)?"))
        && (text.indexOf(',') == text.lastIndexOf(',')
            || text.matches("\\d{1,3}(,\\d{3})+(\\.\\d+)?"))
        && !text.endsWith(",");
  }

  private void findDecimalMark(char separator, int leastNumbers) {
    for (Row row : rows) {
      for (int column = 0; column < row.size(); column++) {
        String text = row.text(column);
        int last = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
        if (last >= 0 && row.numbers() >= leastNumbers && row.isNumber(column)) {
          char mark = text.charAt(last);
          if (text.indexOf(mark) != last) {
            decimalMark = mark == '.' ? ',' : '.';
            return;
          }
          if (!GROUPED.matcher(text).matches()) {
            decimalMark = mark;
            return;
          }
        }
      }
    }
    // A file with commas or spaces between its fields mostly comes from a program, so 1.000 has a
    // decimal point.
    boolean commas =
        rows.stream()
            .flatMap(row -> row.fields.stream())
            .anyMatch(text -> text.contains(",") && isNumeral(text));
    decimalMark = (separator == ',' || separator == ' ') && !commas ? '.' : ' ';
  }

  public static boolean isTotal(String label) {
    return label.length() <= 12 && TOTAL.matcher(label).matches();
  }

  /** Tells whether a column has words in some rows, and numbers in none. */
  public static boolean isText(List<Row> rows, int column) {
    return rows.stream().noneMatch(row -> row.isNumber(column))
        && rows.stream().anyMatch(row -> row.text(column).matches(".*\\p{L}.*"));
  }

  public List<Row> rows() {
    return rows;
  }

  /** Returns a field as a number; a percentage as a fraction. */
  public double number(Row row, int column) {
    String text = row.text(column);
    String place =
        "column "
            + (column + 1)
            + " is "
            + (text.isEmpty() ? "empty" : "\"" + Names.shorten(text) + "\"");
    if (!isNumeral(text)) {
      throw problem(row, place + ", but it must be a number");
    }
    String digits = text.replaceAll("[ '\u202f%]", "").replace('\u2212', '-');
    char grouping = decimalMark == ',' ? '.' : ',';
    if (decimalMark == ' ' && GROUPED.matcher(digits).matches()) {
      throw problem(
          row,
          place
              + ", where the mark may be a decimal or a thousands separator; write the numbers without thousands separators, and with a point");
    }
    if (decimalMark != ' ' && digits.indexOf(grouping) >= 0) {
      if (!digits.matches("[1-9]\\d{0,2}([" + grouping + "]\\d{3})+([" + decimalMark + "]\\d*)?")) {
        throw problem(
            row,
            place
                + ", but other numbers have \""
                + decimalMark
                + "\" as their decimal mark; use one mark throughout");
      }
      digits = digits.replace(String.valueOf(grouping), "");
    }
    BigDecimal value = Numerals.parse(digits.replace(',', '.'));
    if (value == null || Double.isInfinite(value.doubleValue())) {
      throw problem(row, place + ", which is outside the range of numbers");
    }
    return (text.endsWith("%") ? value.movePointLeft(2) : value).doubleValue();
  }

  /** Returns an error that names a row's line. */
  public InputException problem(Row row, String cause) {
    return new InputException(name + ", line " + row.line() + ": " + cause);
  }

  public InputException problem(String cause) {
    return new InputException(name + ": " + cause);
  }
}
