package org.cellsim.internal.model.files;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Sheet;
import org.cellsim.internal.spec.SizeLaw;

/** A cumulative distribution of sizes, in the unit of its file. */
public final class SizeTable {
  public static final int MAX_ROWS = 100_000;

  /** Begins the note on a unit that a header gives. */
  public static final String UNIT_NOTE = "The header of the table of sizes gives their unit as ";

  private static final double ROUNDING = 1e-4;
  private static final Pattern IN_HEADER =
      Pattern.compile("(?:[(\\[_]|\\bin )([kKMG]i?B|cells)\\b");

  private final double[] sizes;
  private final double[] shares;

  /** The mean that the file gives on its first line, or NaN. */
  private final double statedMean;

  /** The unit in the header of the sizes, such as "kB", or empty. */
  private final String statedUnit;

  private SizeTable(
      double[] sizes,
      double[] shares,
      double statedMean,
      String statedUnit,
      BiFunction<Integer, String, InputException> problem) {
    this.sizes = sizes;
    this.statedMean = statedMean;
    this.statedUnit = statedUnit;
    for (int row = 0; row < sizes.length; row++) {
      if (sizes[row] < 0 || shares[row] < 0) {
        throw problem.apply(row, "sizes and probabilities cannot be negative");
      }
      if (row > 0 && sizes[row] < sizes[row - 1]) {
        throw problem.apply(
            row,
            "the size "
                + Numerals.brief(sizes[row])
                + " comes after "
                + Numerals.brief(sizes[row - 1])
                + ", but the first column must be sizes, in rising order");
      }
      if (row > 0 && shares[row] < shares[row - 1]) {
        throw problem.apply(
            row,
            "the probability falls from "
                + Numerals.brief(shares[row - 1])
                + " to "
                + Numerals.brief(shares[row])
                + ", but it must be cumulative: that of this size or less");
      }
    }
    double last = shares[shares.length - 1];
    if (Math.abs(last - 1) > ROUNDING && Math.abs(last / 100 - 1) > ROUNDING) {
      throw problem.apply(
          shares.length - 1,
          "the last probability is "
              + Numerals.brief(last)
              + ", but a cumulative distribution ends at 1 or 100; the table may be cut short, or its columns swapped");
    }
    if (sizes[sizes.length - 1] <= 1 && sizes[0] < 1) {
      throw problem.apply(
          sizes.length - 1,
          "the sizes end at "
              + Numerals.brief(sizes[sizes.length - 1])
              + "; the columns may be swapped, since the sizes come first");
    }
    this.shares = Arrays.stream(shares).map(share -> share / last).toArray();
  }

  /** Takes pairs of a size and the probability of that or less. */
  public static SizeTable of(double[][] rows, BiFunction<Integer, String, InputException> problem) {
    return new SizeTable(
        Arrays.stream(rows).mapToDouble(row -> row[0]).toArray(),
        Arrays.stream(rows).mapToDouble(row -> row[row.length - 1]).toArray(),
        Double.NaN,
        "",
        problem);
  }

  /**
   * Reads rows of a size and a probability, perhaps with a column between them, below any titles
   * and a mean.
   */
  public static SizeTable read(Path file) {
    Sheet sheet =
        new Sheet(String.valueOf(file.getFileName()), Sheet.textOf(file, "a table of sizes"));
    List<Sheet.Row> all = sheet.rows().stream().map(SizeTable::withoutMargin).toList();
    List<Sheet.Row> body = all.stream().dropWhile(row -> row.numbers() < 2).toList();
    BitSet words = new BitSet();
    IntStream.range(0, body.isEmpty() ? 0 : body.get(0).size())
        .filter(column -> Sheet.isText(body, column))
        .forEach(words::set);
    List<Sheet.Row> rows = body.stream().map(row -> row.without(words::get)).toList();
    if (rows.isEmpty() || rows.size() > MAX_ROWS) {
      throw sheet.problem(
          rows.isEmpty()
              ? "it has no row of numbers; each row needs a size, and the probability of that size or less"
              : "it has more than the limit of " + MAX_ROWS + " rows");
    }
    int width = rows.get(0).size();
    for (Sheet.Row row : rows) {
      if (row.size() != width || width > 3) {
        throw sheet.problem(
            row,
            "the row has "
                + row.size()
                + (row.size() == 1 ? " field" : " fields")
                + ", but "
                + (width > 3 ? "a table of sizes has 2 or 3" : "the first has " + width)
                + "; decimal commas need quotes, or semicolons between the fields");
      }
    }
    // "100,0,25" may be three columns, or two with a decimal comma.
    if (width == 3
        && rows.stream().map(row -> row.text(1)).distinct().count() > 1
        && rows.stream().allMatch(row -> row.text(2).matches("\\d+"))
        && rows.stream().allMatch(row -> row.text(1).matches("\\d+"))
        && !rows.get(rows.size() - 1).text(2).matches("1|100")) {
      throw sheet.problem(
          rows.get(0),
          "the rows have 3 whole numbers; decimal commas need quotes, or semicolons between the fields");
    }
    Sheet.Row above =
        all.size() > rows.size() ? all.get(all.size() - rows.size() - 1) : rows.get(0);
    if (above.size() == 2
        && above.numbers() == 1
        && (above.isNumber(0) || !above.text(0).matches(".*\\p{L}{4}.*"))
        && !above.text(1).matches("(?i)b|bytes")) {
      throw sheet.problem(
          above,
          "the row needs two numbers, but has \""
              + Names.shorten(above.text(above.isNumber(0) ? 1 : 0))
              + "\"");
    }
    if (above.size() == 1
        && above.isNumber(0)
        && sheet.number(above, 0) <= sheet.number(rows.get(0), 0)
        && rows.size() > 1) {
      throw sheet.problem(
          above, "the row has a size but no probability; it is too small to be the mean");
    }
    boolean swapped =
        above.without(words::get).size() == width
            && above
                .without(words::get)
                .text(0)
                .matches("(?i).*(cdf|prob|cum|percent|fraction|share).*");
    return new SizeTable(
        rows.stream().mapToDouble(row -> sheet.number(row, swapped ? width - 1 : 0)).toArray(),
        rows.stream().mapToDouble(row -> sheet.number(row, swapped ? 0 : width - 1)).toArray(),
        above.size() == 1 && above.isNumber(0) ? sheet.number(above, 0) : Double.NaN,
        above.numbers() > 0 ? "" : unitIn(above.fields()),
        (row, cause) -> sheet.problem(rows.get(row), cause));
  }

  private static String unitIn(List<String> header) {
    return IN_HEADER
        .matcher(String.join(" ", header))
        .results()
        .map(found -> found.group(1))
        .findFirst()
        .orElse("");
  }

  private static Sheet.Row withoutMargin(Sheet.Row row) {
    return new Sheet.Row(row.line(), row.fields().stream().dropWhile(String::isEmpty).toList());
  }

  /**
   * Returns the table's pieces, with sizes converted. The first row's probability is that of its
   * size alone.
   */
  public List<SizeLaw.Piece> pieces(boolean linear, DoubleUnaryOperator convert) {
    return IntStream.range(0, sizes.length)
        .mapToObj(
            row ->
                new SizeLaw.Piece(
                    convert.applyAsDouble(sizes[linear && row > 0 ? row - 1 : row]),
                    convert.applyAsDouble(sizes[row]),
                    shares[row] - (row > 0 ? shares[row - 1] : 0)))
        .toList();
  }

  public double mean(boolean linear) {
    return pieces(linear, size -> size).stream()
        .mapToDouble(piece -> piece.share() * (piece.from() + piece.to()) / 2)
        .sum();
  }

  public String statedUnit() {
    return statedUnit;
  }

  public double statedMean() {
    return statedMean;
  }

  public double largest() {
    return sizes[sizes.length - 1];
  }
}
