package org.cellsim.internal.format.text;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number with a unit, such as "12 MB", "50 us", "40 Gb/s", "800/s" or "80%".
 *
 * @param value in bytes, seconds, bits a second, events a second, or as a fraction
 */
public record Quantity(Kind kind, BigDecimal value) {
  /** What is measured. */
  public enum Kind {
    SIZE("a size", "12 MB"),
    TIME("a time", "50 us"),
    RATE("a rate", "40 Gb/s"),
    FREQUENCY("a frequency", "800/s"),
    SHARE("a percentage", "80%");

    private final String noun;
    private final String example;

    Kind(String noun, String example) {
      this.noun = noun;
      this.example = example;
    }

    public String noun() {
      return noun;
    }

    /** Returns the noun with an example. */
    public String described() {
      return noun + " such as \"" + example + "\"";
    }
  }

  private static final BigDecimal BITS = BigDecimal.valueOf(8);
  private static final Pattern WRITTEN =
      Pattern.compile(
          "[\\h]*([-+]?(?:\\d[\\d.,]*|[.,]\\d+)(?:[eE][-+]?\\d+)?)\\h*([\\p{L}%/][\\p{L}/\\h]*?)\\h*");
  private static final Pattern DATA =
      Pattern.compile("([kmgt]i?)?(bytes?|bits?|b)?(/s|/sec|ps)?", Pattern.CASE_INSENSITIVE);
  private static final Pattern PER_TIME =
      Pattern.compile("(?:(?:customer|message|packet|request|call|arrival)s?)?(?:/|per)(.+)");
  private static final Map<String, String> HERTZ =
      Map.of("Hz", "1", "kHz", "1e3", "MHz", "1e6", "pps", "1", "kpps", "1e3", "Mpps", "1e6");
  private static final Map<String, String> SECONDS =
      Map.of(
          "ps", "1e-12", "ns", "1e-9", "us", "1e-6", "\u00b5s", "1e-6", "\u03bcs", "1e-6", "ms",
          "1e-3", "s", "1", "min", "60", "h", "3600");

  /** Tells whether a text is a number with something after it. */
  public static boolean looksLike(String text) {
    return text.length() <= 100 && WRITTEN.matcher(text).matches();
  }

  /**
   * Reads a text that {@link #looksLike} a quantity.
   *
   * @param rateWanted whether "100G" is a rate, as links are called
   * @throws IllegalArgumentException with a clause that says why it cannot be read
   */
  public static Quantity parse(String text, boolean rateWanted) {
    Matcher parts = WRITTEN.matcher(text);
    BigDecimal number = parts.matches() ? Numerals.parse(parts.group(1)) : null;
    if (number == null) {
      throw new IllegalArgumentException(
          text.contains(",")
              ? "a comma may be a decimal or a thousands separator; write the number with a point or none"
              : "it must be a number and a unit");
    }
    String unit = parts.group(2).replaceAll("\\h", "");
    if (unit.equals("%")) {
      return new Quantity(Kind.SHARE, number.movePointLeft(2));
    }
    BigDecimal seconds = seconds(unit);
    if (seconds != null) {
      return new Quantity(Kind.TIME, number.multiply(seconds));
    }
    String hertz = HERTZ.get(unit);
    if (hertz != null) {
      return new Quantity(Kind.FREQUENCY, number.multiply(new BigDecimal(hertz)));
    }
    Matcher per = PER_TIME.matcher(unit);
    BigDecimal period = per.matches() ? seconds(per.group(1)) : null;
    // Rounding down keeps the last value of a range such as 10/min to 50/min within its end.
    return period != null
        ? new Quantity(Kind.FREQUENCY, number.divide(period, 40, RoundingMode.DOWN))
        : ofData(number, unit, rateWanted);
  }

  private static @Nullable BigDecimal seconds(String unit) {
    String seconds =
        SECONDS.get(
            unit.replaceAll("sec(ond)?s?$", "s")
                .replaceAll("^minutes?$", "min")
                .replaceAll("^hours?$", "h"));
    return seconds == null ? null : new BigDecimal(seconds);
  }

  /** Reads a unit alone, such as "Mb/s", or with a number, such as "1460 B". */
  public static Quantity ofUnit(String text, boolean rateWanted) {
    return parse(looksLike(text) ? text : "1 " + text.strip(), rateWanted);
  }

  private static Quantity ofData(BigDecimal number, String unit, boolean rateWanted) {
    Matcher parts = DATA.matcher(unit);
    if (!parts.matches() || (parts.group(1) == null && parts.group(2) == null)) {
      throw new IllegalArgumentException(
          "\""
              + Names.shorten(unit)
              + "\" is not a known unit; the units are: B, kB, MB, GB, KiB, MiB, GiB; ns, us, ms, s; b/s, kb/s, Mb/s, Gb/s, Tb/s; /s, /min, /h; %");
    }
    String prefix = requireNonNullElse(parts.group(1), "");
    String base = requireNonNullElse(parts.group(2), "");
    boolean rate = parts.group(3) != null || (rateWanted && base.isEmpty());
    if (isAmbiguous(prefix, base, rate)) {
      String usual =
          prefix.isEmpty() || prefix.equalsIgnoreCase("k")
              ? prefix.toLowerCase(Locale.ROOT)
              : prefix.substring(0, 1).toUpperCase(Locale.ROOT)
                  + prefix.substring(1).toLowerCase(Locale.ROOT);
      String start = "\"" + number.toPlainString() + " " + usual;
      String per = rate ? "/s" : "";
      throw new IllegalArgumentException(
          "that may be bytes or bits; write "
              + start
              + "B"
              + per
              + "\" for bytes, or "
              + start
              + "bit"
              + per
              + "\" for bits");
    }
    int power = prefix.isEmpty() ? 0 : "kmgt".indexOf(Character.toLowerCase(prefix.charAt(0))) + 1;
    BigDecimal amount =
        number.multiply(BigDecimal.valueOf(prefix.length() == 2 ? 1024 : 1000).pow(power));
    // In capitals, as in "GBPS", a rate is still in bits.
    boolean bytes =
        (base.equals("B") && !"PS".equals(parts.group(3)))
            || base.toLowerCase(Locale.ROOT).startsWith("byte");
    return rate
        ? new Quantity(Kind.RATE, bytes ? amount.multiply(BITS) : amount)
        : new Quantity(Kind.SIZE, bytes ? amount : amount.divide(BITS));
  }

  /** A small b means bits only where the writer has minded the case of the prefix. */
  private static boolean isAmbiguous(String prefix, String base, boolean rate) {
    boolean careless =
        (prefix.isEmpty() || prefix.equalsIgnoreCase("k"))
            ? !rate
            : Character.isLowerCase(prefix.charAt(0));
    return base.isEmpty() ? !rate : (base.equals("b") && careless);
  }

  /** Returns a text that reads back as exactly this. */
  public String exact() {
    if (kind == Kind.SHARE) {
      return value.movePointRight(2).stripTrailingZeros().toPlainString() + "%";
    }
    int power = power(kind, value.doubleValue());
    return value.movePointLeft(power).stripTrailingZeros().toPlainString()
        + " "
        + symbol(kind, power);
  }

  /** Writes a size, time or rate for people, with so many digits at most. */
  public static String brief(Kind kind, double value, int digits) {
    int power = power(kind, value);
    return Numerals.brief(Numerals.rounded(value / Math.pow(10, power), digits))
        + " "
        + symbol(kind, power);
  }

  /** Returns the power of ten of the prefix that suits a value. */
  public static int power(Kind kind, double value) {
    if (kind == Kind.FREQUENCY) {
      return 0;
    }
    int power = value == 0 ? 0 : 3 * (int) Math.floor(Math.log10(Math.abs(value)) / 3 + 1e-12);
    return kind == Kind.TIME ? Math.max(-9, Math.min(0, power)) : Math.max(0, Math.min(12, power));
  }

  /** Returns the unit of a size, time or rate with the prefix of a {@link #power}. */
  public static String symbol(Kind kind, int power) {
    if (kind == Kind.FREQUENCY) {
      return "/s";
    }
    return List.of("n", "\u00b5", "m", "", "k", "M", "G", "T").get(power / 3 + 3)
        + (kind == Kind.SIZE ? "B" : kind == Kind.TIME ? "s" : "b/s");
  }
}
