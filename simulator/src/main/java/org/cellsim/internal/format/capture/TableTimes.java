package org.cellsim.internal.format.capture;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.text.CsvTable;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Quantity;

/** Reads the time of each row of a packet table, from a column of times or of gaps. */
final class TableTimes {
  /** The columns that can give the times, the preferred first. */
  static final List<Column> KINDS = List.of(Column.TIME, Column.GAP, Column.CAPTURED_GAP);

  /** Seconds as Wireshark shows them with hours and minutes, such as "1h 2m 3.000123s". */
  private static final Pattern SPAN =
      Pattern.compile("(- ?)?(?:(\\d{1,9})h +)?(?:(\\d{1,9})m +)?(\\d{1,12}(?:[.,]\\d{1,15})?) ?s");

  /**
   * A title such as "times in microseconds" or "time unit: ms". With a number, it states some other
   * time.
   */
  private static final Pattern STATED_UNIT =
      Pattern.compile(
          "(?i)\\b(?:times?|timestamps?|gaps?)\\b[a-z ]{0,20}(?:\\bin |[:=(\\[] ?)(nanosec|microsec|millisec|[nmu\u00b5\u03bc]s\\b)[a-z]*+(?![ :=)\\]]*\\d)");

  private static final String RENAME =
      "If they are the gaps between packets, name the column \"Delta time displayed\". If they are times, name it \"Relative time\".";

  private final CsvTable table;
  private final Column kind;
  private final int column;
  private final BigDecimal secondsPerUnit;

  /** The unit that only a title above the header gives the times; else empty. */
  private final String titleUnit;

  private final ClockTimes clock;
  private final GapEvidence evidence = new GapEvidence();
  private BigDecimal now = BigDecimal.ZERO;

  /** Whether no time so far has had decimals. */
  private boolean onlyWhole = true;

  /** The column of frame numbers, or -1. */
  private final int numberColumn;

  private long lastNumber = -1;

  /** Whether the frame numbers so far show that the rows are in the order of their capture. */
  private boolean inCaptureOrder;

  TableTimes(CsvTable table, Recorder out) {
    this.table = table;
    List<String> header = table.header();
    kind = KINDS.stream().filter(each -> each.isIn(header)).findFirst().orElseThrow();
    column = kind.in(header)[0];
    String named = Column.unitOf(header.get(column));
    titleUnit = named.isEmpty() ? unitIn(table.titles()) : "";
    String unit = named + titleUnit;
    secondsPerUnit = unit.matches(".?s") ? Quantity.ofUnit(unit, false).value() : BigDecimal.ONE;
    clock = new ClockTimes(table, column, out);
    inCaptureOrder = Column.FRAME_NUMBER.isIn(header);
    numberColumn = inCaptureOrder ? Column.FRAME_NUMBER.in(header)[0] : -1;
    out.adjusted |=
        kind != Column.CAPTURED_GAP
            && Stream.of(Column.GAP, Column.CAPTURED_GAP)
                .anyMatch(gaps -> gaps != kind && gaps.isIn(header));
  }

  private static String unitIn(List<String> titles) {
    return titles.stream()
        .map(STATED_UNIT::matcher)
        .filter(Matcher::find)
        .map(found -> found.group(1).toLowerCase(Locale.ROOT))
        .map(word -> word.startsWith("micro") ? "us" : word.charAt(0) + "s")
        .findFirst()
        .orElse("");
  }

  /** Returns a note if a title has decided the unit. */
  List<String> notes(String file) {
    return titleUnit.isEmpty()
        ? List.of()
        : List.of(
            "The times of "
                + file
                + " are in "
                + titleUnit
                + ", as the text above its header says.");
  }

  /** Returns the time of the table's current row, in seconds. */
  BigDecimal read() {
    String text = table.text(column);
    // Wireshark shows a time reference, from which later times count, in place of its time.
    if (text.equals("*REF*")) {
      throw table.problem(
          "the packet is a time reference; unset it in Wireshark, and export again");
    }
    if (numberColumn >= 0) {
      followNumbers();
    }
    BigDecimal given = text.indexOf(':') >= 0 ? clock.read() : seconds(text);
    if (kind == Column.TIME) {
      evidence.add(given);
    }
    now = kind == Column.TIME ? given : now.add(given);
    if (now.precision() - now.scale() > 11) {
      throw table.problem(
          "the time is "
              + Names.shorten(text)
              + ", which is too large for seconds; name its unit, as in the header \"time (us)\"");
    }
    return now;
  }

  private BigDecimal seconds(String text) {
    Matcher span = text.endsWith("s") ? SPAN.matcher(text) : null;
    if (span == null || !span.matches()) {
      BigDecimal number = table.number(column);
      // In "900" and then "1,200", the mark may well separate thousands.
      if (kind == Column.TIME
          && onlyWhole
          && number.multiply(secondsPerUnit).compareTo(now) < 0
          && table.mayBeGrouped(column)) {
        throw table.groupedProblem(column);
      }
      onlyWhole &= number.scale() <= 0;
      return number.multiply(secondsPerUnit);
    }
    long hours = span.group(2) == null ? 0 : Long.parseLong(span.group(2));
    long minutes = span.group(3) == null ? 0 : Long.parseLong(span.group(3));
    BigDecimal seconds =
        new BigDecimal(span.group(4).replace(',', '.'))
            .add(BigDecimal.valueOf(3600 * hours + 60 * minutes));
    return span.group(1) == null ? seconds : seconds.negate();
  }

  /** Gaps add up to times only if the rows are the very frames that they were measured between. */
  private void followNumbers() {
    long number = table.digits(numberColumn);
    if (kind != Column.TIME && number >= 0 && lastNumber >= 0) {
      if (number < lastNumber) {
        throw brokenGaps(number, "export the packets in order of their numbers");
      }
      if (kind == Column.CAPTURED_GAP && number > lastNumber + 1) {
        throw brokenGaps(number, "export \"Delta time displayed\", or the times themselves");
      }
    }
    inCaptureOrder &= number < 0 || number > lastNumber;
    lastNumber = number;
  }

  private InputException brokenGaps(long number, String advice) {
    return table.problem(
        "frame "
            + number
            + " follows frame "
            + lastNumber
            + ", so the gaps in \""
            + table.header().get(column)
            + "\" do not add up to times; "
            + advice);
  }

  /**
   * Checks, after the last row, that times are no gaps. Without frame numbers the rows may just be
   * unsorted, so this then returns a warning in place of throwing an error.
   */
  List<String> checkForGaps(String file) {
    String title = table.header().get(column);
    if (!Column.mayHoldGaps(title) || !evidence.suggestsGaps()) {
      return List.of();
    }
    String finding = "the values in the column \"" + title + "\"";
    if (inCaptureOrder && lastNumber >= 0) {
      throw new InputException(
          file
              + ": "
              + finding
              + " do not advance with the frame numbers, as when Wireshark shows the seconds since the previous packet. "
              + RENAME);
    }
    return evidence.startsAtZero()
        ? List.of("Warning: " + finding + " of " + file + " do not advance. " + RENAME)
        : List.of();
  }
}
