package org.cellsim.internal.format.text;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A column whose header may give a unit, as in "start (us)" or "size_kB".
 *
 * @param index -1 if the table has no such column
 * @param unit in lower case; empty if the header gives none
 */
public record UnitColumn(int index, String unit) {
  private static final Pattern WITH_UNIT =
      Pattern.compile("([a-z]++)[ _]*+([(\\[]?+)([^)\\]]*+)[)\\]]?+");

  /** Tells whether a header has a column of one of these names. */
  public static boolean isIn(List<String> header, List<String> names) {
    return header.stream().anyMatch(title -> rank(title, names) >= 0);
  }

  /**
   * Finds the column that has one of these names, and refuses a table in which two fit equally
   * well.
   */
  public static UnitColumn of(CsvTable table, List<String> names) {
    List<String> header = table.header();
    List<Integer> fitting =
        IntStream.range(0, header.size())
            .filter(at -> rank(header.get(at), names) >= 0)
            .boxed()
            .sorted(Comparator.comparingInt(at -> rank(header.get(at), names)))
            .toList();
    if (fitting.isEmpty()) {
      return new UnitColumn(-1, "");
    }
    String best = header.get(fitting.get(0));
    if (fitting.size() > 1 && rank(best, names) == rank(header.get(fitting.get(1)), names)) {
      throw table.problem(
          "the columns "
              + Names.quoted(best)
              + " and "
              + Names.quoted(header.get(fitting.get(1)))
              + " may both be "
              + Names.quoted(names.get(0))
              + "; rename one of them");
    }
    return new UnitColumn(fitting.get(0), WITH_UNIT.matcher(best).replaceFirst("$3").strip());
  }

  /**
   * The lowest rank fits best, and -1 not at all. A suffix without brackets may be no unit, as in
   * "src_port", so it ranks last.
   */
  private static int rank(String title, List<String> names) {
    Matcher parts = WITH_UNIT.matcher(title);
    int name = parts.matches() ? names.indexOf(parts.group(1)) : -1;
    return name >= 0 && parts.group(2).isEmpty() && !parts.group(3).isEmpty()
        ? names.size() + name
        : name;
  }

  /**
   * Returns the unit as it is written, if its capitals tell bits from bytes, as in "Mb" and "GB/s".
   */
  public Optional<String> unitByCase(CsvTable table) {
    return Optional.of(unit)
        .filter(lower -> lower.matches("([kmgt]i?)?b(/s|ps)?"))
        .flatMap(
            lower ->
                Pattern.compile("(?i)" + Pattern.quote(lower) + "(?=[^a-z]*$)")
                    .matcher(table.headerAsWritten(index))
                    .results()
                    .findFirst())
        .map(MatchResult::group)
        .filter(written -> !written.equals(unit) && !written.equals(unit.toUpperCase(Locale.ROOT)));
  }

  /** Returns its field in the current row; empty if there is no such column. */
  public String text(CsvTable table) {
    return index < 0 ? "" : table.text(index);
  }
}
