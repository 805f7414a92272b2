package org.cellsim.internal.model.topology;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.format.text.Sheet;
import org.cellsim.internal.format.text.WordRow;
import org.cellsim.internal.model.topology.Blueprint.Figure;

/**
 * A file that describes a network, in any of the formats. This tells them apart by their content,
 * and has what their readers share.
 */
public final class TopologyFile {
  private static final String WANTED =
      "a topology of HPCC, htsim or BookSim, GraphML, GML, or a table with the columns from and to";
  private static final Pattern GML = Pattern.compile("(?m)^\\h*+graph\\s*+\\[");
  private static final Pattern ANYNET =
      Pattern.compile("(router|node)\\h++\\d++(\\h++(router|node)\\b.*)?");
  private static final Pattern HTSIM = Pattern.compile("(?i)(nodes|tiers|podsize)\\h++\\S.*");
  private static final Pattern HPCC = Pattern.compile("\\d++(\\h++\\d++){2,3}(\\h++\\d\\S*+){0,2}");

  /** A bare rate up to 1 is a share. Below this it is most likely in Gb/s, without saying so. */
  private static final double LEAST_BITS = 1000;

  final String name;
  final String text;

  TopologyFile(String name, String text) {
    this.name = name;
    this.text = text;
  }

  /** Reads a file, or throws an InputException with its first mistake. */
  public static Blueprint read(Path path) {
    TopologyFile file =
        new TopologyFile(String.valueOf(path.getFileName()), Sheet.textOf(path, WANTED));
    String first = file.rows().findFirst().map(row -> String.join(" ", row.words())).orElse("");
    Blueprint plan =
        first.startsWith("<")
            ? GraphFile.ofGraphMl(file)
            : GML.matcher(file.text).find()
                ? GraphFile.ofGml(file)
                : ANYNET.matcher(first).matches()
                    ? AnynetFile.read(file)
                    : HTSIM.matcher(first).matches()
                        ? new HtsimFile(file).read()
                        : HPCC.matcher(first).matches()
                            ? new HpccFile(file).read()
                            : LinkTable.read(file, path, WANTED);
    if (plan.wires().isEmpty()) {
      throw file.problem(1, "it has no links");
    }
    return plan;
  }

  Stream<WordRow> rows() {
    return WordRow.of(text);
  }

  InputException problem(int line, String cause) {
    return new InputException(name + ", line " + line + ": " + cause);
  }

  /** Returns what throws the mistakes of the link on a line. */
  Consumer<String> blame(int line) {
    return sentence -> {
      throw problem(line, "the link " + sentence);
    };
  }

  /** Reads a whole number from 0 up to a limit. */
  int whole(String word, int line, String what, int most) {
    if (!word.matches("\\d{1,30}")) {
      throw problem(line, what + " is " + Names.quoted(word) + ", but it must be a whole number");
    }
    if (Double.parseDouble(word) > most) {
      throw problem(line, what + " is " + word + ", but the limit is " + most);
    }
    return Integer.parseInt(word);
  }

  /** Reads a rate. A bare number is in bits a second, or up to 1 a share of the link's rate. */
  Figure rate(String word, int line) {
    Figure rate = figure(word, line, Quantity.Kind.RATE);
    if (rate.value() == 0 || (!rate.real() && rate.value() > 1 && rate.value() < LEAST_BITS)) {
      throw problem(
          line,
          "the rate is "
              + Names.quoted(word)
              + (rate.value() == 0
                  ? ", but it must be above 0"
                  : ", which is neither a share up to 1 nor bits a second; give its unit, as in \"100 Gb/s\""));
    }
    return new Figure(rate.value(), rate.real() || rate.value() > 1);
  }

  /** Reads a latency. A bare number is in slots. */
  Figure latency(String word, int line) {
    Figure latency = figure(word, line, Quantity.Kind.TIME);
    if (!latency.real() && latency.value() != Math.rint(latency.value())) {
      throw problem(
          line,
          "the latency is "
              + Names.quoted(word)
              + ", which is not a whole number of slots; give its unit, as in \"2 us\"");
    }
    return latency;
  }

  Figure figure(String word, int line, Quantity.Kind kind) {
    String start =
        (kind == Quantity.Kind.RATE ? "the rate is " : "the latency is ")
            + Names.quoted(word)
            + ", but ";
    BigDecimal bare = Numerals.parse(word);
    Quantity read;
    try {
      read =
          bare != null
              ? new Quantity(kind, bare)
              : Quantity.parse(Quantity.looksLike(word) ? word : "", kind == Quantity.Kind.RATE);
    } catch (IllegalArgumentException e) {
      throw problem(line, start + e.getMessage());
    }
    if (read.kind() != kind
        || read.value().signum() < 0
        || read.value().doubleValue() > Range.HUGE) {
      throw problem(line, start + "it must be " + kind.described());
    }
    return new Figure(read.value().doubleValue(), bare == null);
  }

  /** Returns names in the order of their numbers if they all are numbers, and else as they are. */
  static List<String> byId(List<String> ids) {
    return ids.stream().allMatch(id -> id.matches("-?\\d{1,18}"))
        ? ids.stream().sorted(Comparator.comparingLong(Long::parseLong)).toList()
        : ids;
  }
}
