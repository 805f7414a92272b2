package org.cellsim.internal.format.capture;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellsim.internal.format.text.CsvTable;
import org.cellsim.internal.format.text.Names;
import org.jspecify.annotations.Nullable;

/** Reads the times of day of one column, with or without dates, as seconds. */
final class ClockTimes {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(?<date>.*?\\d{4}.*?)[ T])?(?<hour>\\d{1,2}):(?<minute>\\d\\d):(?<second>\\d\\d(?:[.,]\\d{1,15})?)"
              + "(?: ?(?<half>[AaPp])[Mm]\\b)?(?: ?(?<offset>Z|[-+]\\d\\d(?::?\\d\\d)?))?(?: (?<zone>\\D.*))?");

  /** Dates that put the day or the month first are left out, since they cannot be told apart. */
  private static final DateTimeFormatter DATES =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("[uuuu-MM-dd][uuuu/MM/dd][uuuu/DDD][uuuu-DDD][MMM d, uuuu]")
          .toFormatter(Locale.US)
          .withResolverStyle(ResolverStyle.STRICT);

  private static final int DAY = 86_400;

  /** A row that is out of order is taken to be at most so many seconds early. */
  private static final int OUT_OF_ORDER = 3600;

  private final CsvTable table;
  private final int column;
  private final Recorder out;
  private long lastClock = DAY / 2;

  /** It begins at 1, since the second row may be from the day before the first. */
  private long midnights = 1;

  private String lastDate = "";
  private long lastDay;
  private @Nullable String firstZone;
  private int firstOffset;

  ClockTimes(CsvTable table, int column, Recorder out) {
    this.table = table;
    this.column = column;
    this.out = out;
  }

  /** Returns the time of the table's current row. */
  BigDecimal read() {
    Matcher parts = CLOCK.matcher(table.text(column));
    try {
      if (parts.matches()) {
        long clock =
            3600L * hour(parts) + 60L * Integer.parseInt(parts.group("minute")) - shift(parts);
        return new BigDecimal(parts.group("second").replace(',', '.'))
            .add(BigDecimal.valueOf(day(parts.group("date"), clock) * DAY + clock));
      }
    } catch (DateTimeException unknownDateOrOffset) {
      // Reported below.
    }
    throw table.problem(
        "the time is \""
            + Names.shorten(table.text(column))
            + "\", but it must be seconds, or a time such as 2024-05-31 14:03:59.000123");
  }

  private int hour(Matcher parts) {
    int hour = Integer.parseInt(parts.group("hour"));
    String half = parts.group("half");
    out.adjusted |= half != null;
    return half == null ? hour : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
  }

  /** Returns the seconds by which clocks were put forward since the first row, as in spring. */
  private int shift(Matcher parts) {
    String written = parts.group("offset");
    int offset = written == null ? 0 : ZoneOffset.of(written).getTotalSeconds();
    String zone = written == null ? requireNonNullElse(parts.group("zone"), "") : "";
    if (firstZone == null) {
      firstZone = zone;
      firstOffset = offset;
    } else if (!firstZone.equalsIgnoreCase(zone) && !firstZone.isEmpty() && !zone.isEmpty()) {
      throw table.problem(
          "the time zone changes from "
              + Names.shorten(firstZone)
              + " to "
              + Names.shorten(zone)
              + "; export the times in UTC, or as seconds");
    }
    out.adjusted |= offset != firstOffset;
    return offset - firstOffset;
  }

  /**
   * Without a date, a clock that jumps back by over half a day has passed midnight. One that jumps
   * forward by nearly a day is from just before it.
   */
  private long day(@Nullable String date, long clock) {
    midnights += clock < lastClock - DAY / 2 ? 1 : clock > lastClock + DAY - OUT_OF_ORDER ? -1 : 0;
    lastClock = clock;
    if (date == null) {
      return midnights;
    }
    if (!date.equals(lastDate)) {
      lastDay = LocalDate.parse(date.strip().replaceAll(" +", " "), DATES).toEpochDay();
      lastDate = date;
    }
    return lastDay;
  }
}
