package org.cellsim.internal.format.text;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellsim.error.InputException;

/**
 * Streams the rows of a table of numbers as spreadsheets save it: commas, semicolons, tabs or
 * spaces between the fields, decimal commas, titles above the header, empty rows, and columns in
 * any order.
 */
public final class CsvTable implements Closeable {
  private static final int TITLE_LINES = 50;
  private static final int LOOK_AHEAD = 1 << 16;
  private static final int MAX_COLUMNS = 10_000;
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}([.,])\\d{3}(\\1\\d{3})*");

  private final String name;
  private final CsvParser parser;
  private final List<String> header;
  private final List<String> titles;
  private final String headerLine;
  private final int skippedLines;
  private final boolean spaced;
  private final List<String> row = new ArrayList<>();
  private long line;

  /** Whether a row must fill every column, since spaces do not show which one it leaves out. */
  private boolean fullRows;

  private CsvTable(String name, CsvParser parser, TableStart start, List<String> lines) {
    titles = List.copyOf(lines.subList(0, Math.max(0, start.skipped() - 1)));
    headerLine = start.skipped() == 0 ? "" : lines.get(start.skipped() - 1).replace("\"", "");
    this.name = name;
    this.parser = parser;
    header = start.names();
    skippedLines = start.skipped();
    spaced = start.separator() == ' ';
    line = Math.max(1, skippedLines);
  }

  /**
   * Opens a table at the first line whose lower-case names pass {@code isHeader}.
   *
   * @param wanted describes that header, for the message if there is none
   */
  public static CsvTable open(Path file, Predicate<List<String>> isHeader, String wanted) {
    CsvTable table = openAt(file, lines -> TableStart.ofTrace(lines, isHeader), wanted);
    table.fullRows = table.spaced;
    return table;
  }

  /** Opens a table at the start that {@code finder} sees in the file's first lines. */
  public static CsvTable openAt(
      Path file, Function<List<String>, Optional<TableStart>> finder, String wanted) {
    String name = String.valueOf(file.getFileName());
    try {
      BufferedReader reader = Decoding.open(file);
      try {
        List<String> lines = firstLines(reader);
        Optional<TableStart> start = finder.apply(lines);
        if (start.isPresent()) {
          for (int skip = 0; skip < start.get().skipped(); skip++) {
            reader.readLine();
          }
          CsvParser parser = new CsvFactory().createParser(reader);
          // The parser knows no runs of spaces, so it hands those lines over whole.
          char separator = start.get().separator();
          parser.setSchema(
              separator == ' '
                  ? CsvSchema.emptySchema().withColumnSeparator('\0').withoutQuoteChar()
                  : CsvSchema.emptySchema().withColumnSeparator(separator));
          return new CsvTable(name, parser, start.get(), lines);
        }
        throw new InputException(
            name
                + ", line 1: no header found in the first "
                + TITLE_LINES
                + " lines; it needs "
                + wanted
                + firstLine(lines));
      } catch (IOException | InputException e) {
        reader.close();
        throw e;
      }
    } catch (IOException e) {
      throw new InputException(file + " cannot be read: " + Decoding.whyUnreadable(file, e));
    }
  }

  private static String firstLine(List<String> lines) {
    return lines.stream()
        .filter(line -> !line.isBlank())
        .findFirst()
        .map(line -> ". It begins with: " + Names.shorten(line))
        .orElse("");
  }

  private static List<String> firstLines(BufferedReader reader) throws IOException {
    char[] start = new char[LOOK_AHEAD];
    reader.mark(LOOK_AHEAD + 1);
    int length = 0;
    for (int read = 0; read >= 0 && length < LOOK_AHEAD; ) {
      read = reader.read(start, length, LOOK_AHEAD - length);
      length += Math.max(0, read);
    }
    reader.reset();
    List<String> lines = new String(start, 0, length).lines().toList();
    int whole = length == LOOK_AHEAD ? lines.size() - 1 : lines.size();
    return lines.subList(0, Math.min(whole, TITLE_LINES));
  }

  /** Returns the titles and comments above the header. */
  public List<String> titles() {
    return titles;
  }

  /** Returns the lower-case column names. */
  public List<String> header() {
    return header;
  }

  /** Returns the name of a column with its capitals. */
  String headerAsWritten(int column) {
    return Pattern.compile("(?i)" + Pattern.quote(header.get(column)).replace(" ", "\\E\\h+\\Q"))
        .matcher(headerLine)
        .results()
        .findFirst()
        .map(MatchResult::group)
        .orElse(header.get(column));
  }

  /** Returns the place of a column that must stand exactly once. */
  public int column(String title) {
    if (header.indexOf(title) != header.lastIndexOf(title)) {
      throw problem("the column \"" + title + "\" stands twice");
    }
    return header.indexOf(title);
  }

  /** Moves to the next row that is not empty; false at the end of the file. */
  public boolean next() {
    try {
      while (parser.nextToken() == JsonToken.START_ARRAY) {
        row.clear();
        line = skippedLines + (long) parser.currentLocation().getLineNr();
        while (parser.nextToken() == JsonToken.VALUE_STRING && row.size() < MAX_COLUMNS) {
          row.add(TableStart.trim(parser.getText()));
        }
        // A comment has a space after its mark; a spreadsheet's #N/A must not pass for one.
        if (text(0).startsWith("# ")) {
          continue;
        }
        if (spaced) {
          String whole = String.join(" ", row);
          row.clear();
          row.addAll(TableStart.split(whole, ' '));
        }
        int filled = row.size();
        while (filled > 0 && row.get(filled - 1).isEmpty()) {
          filled--;
        }
        if (fullRows && filled > 0 && filled != header.size()) {
          // A row of sums has fewer fields, and is no part of the data.
          if (Sheet.isTotal(text(0))) {
            continue;
          }
          throw problem(
              "the row has "
                  + filled
                  + " fields, but the header has "
                  + header.size()
                  + "; fields that are empty or hold spaces need commas or tabs between them");
        }
        if (filled > header.size()) {
          throw problem(
              "the row has "
                  + filled
                  + " fields, but the header has "
                  + header.size()
                  + "; decimal commas need quotes, or semicolons between the fields");
        }
        if (filled > 0) {
          return true;
        }
      }
      return false;
    } catch (JsonProcessingException e) {
      throw problem("this is not valid CSV: " + Names.shorten(e.getOriginalMessage()));
    } catch (IOException e) {
      throw problem("the file cannot be read: " + e.getMessage());
    }
  }

  /** Returns a field of the current row; empty if the row ends before it. */
  public String text(int column) {
    return column < row.size() ? row.get(column) : "";
  }

  /** Returns a field as a number, with a decimal point or comma, or as a percentage. */
  public BigDecimal number(int column) {
    String text = text(column);
    boolean percent = text.endsWith("%");
    BigDecimal value =
        Numerals.parse(
            text.substring(0, text.length() - (percent ? 1 : 0))
                .replace(',', '.')
                .replace('\u2212', '-'));
    if (value == null) {
      throw problem(
          text.isEmpty()
              ? header.get(column) + " is missing"
              : describe(column) + ", but it must be a number");
    }
    return percent ? value.movePointLeft(2) : value;
  }

  /** Returns the value of a field that is nothing but up to 15 digits, and else -1. */
  public long digits(int column) {
    String text = text(column);
    long digits = text.isEmpty() || text.length() > 15 ? -1 : 0;
    for (int at = 0; at < text.length() && digits >= 0; at++) {
      int digit = text.charAt(at) - '0';
      digits = digit >= 0 && digit <= 9 ? digits * 10 + digit : -1;
    }
    return digits;
  }

  /** Returns a field as a whole number from 0 up. */
  public long whole(int column) {
    long digits = digits(column);
    if (digits >= 0) {
      return digits;
    }
    if (GROUPED.matcher(text(column)).matches()) {
      throw groupedProblem(column);
    }
    BigDecimal value = number(column);
    if (!Numerals.isWhole(value) || value.signum() < 0 || value.doubleValue() > 1e15) {
      throw problem(describe(column) + ", but it must be a whole number from 0 to 1e15");
    }
    return value.longValue();
  }

  /** Tells whether a field reads like 1.000, and no other in its row shows the mark as decimal. */
  public boolean mayBeGrouped(int column) {
    Matcher grouped = GROUPED.matcher(text(column));
    return grouped.matches()
        && row.stream()
            .noneMatch(
                field -> field.contains(grouped.group(1)) && !GROUPED.matcher(field).matches());
  }

  /** Returns the error for a count such as 1.000. */
  public InputException groupedProblem(int column) {
    return problem(
        describe(column)
            + ", where the mark may be a decimal or a thousands separator; write digits only");
  }

  public long line() {
    return line;
  }

  /** Returns the file's name and the current line. */
  public String position() {
    return name + ", line " + line;
  }

  /** Returns an error that names the current line. */
  public InputException problem(String cause) {
    return new InputException(position() + ": " + cause);
  }

  private String describe(int column) {
    return header.get(column) + " is \"" + Names.shorten(text(column)) + "\"";
  }

  @Override
  public void close() {
    try {
      parser.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
