package org.cellsim.internal.model.flows.files;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.format.text.Sheet;
import org.cellsim.internal.format.text.WordRow;
import org.cellsim.internal.spec.FlowSpec;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Topology;

/**
 * A list of flows in the format of HPCC, ConWeave or htsim, or as a table. This tells them apart by
 * their content, and has what their readers share.
 */
public final class FlowFile {
  private static final String WANTED =
      "a list of flows of HPCC, ConWeave or htsim, or a table with the columns start, from, to and size";

  /** The flows of a file, and what a user should know about how it was read. */
  public record Contents(List<FlowSpec.Listed> flows, List<String> notes) {}

  final Units units;
  final List<FlowSpec.Listed> flows = new ArrayList<>();
  final List<String> notes = new ArrayList<>();

  /** The line of each flow. */
  final List<Integer> lines = new ArrayList<>();

  private final String name;
  private final SwitchSpec fabric;
  private final Set<Integer> inputs;
  private final Map<String, Integer> hosts = new HashMap<>();

  private FlowFile(Path path, SwitchSpec fabric, List<Integer> inputs) {
    name = String.valueOf(path.getFileName());
    this.fabric = fabric;
    this.inputs = Set.copyOf(inputs);
    units = fabric.units();
    for (int host = 0; fabric.network() != null && host < fabric.inputs(); host++) {
      hosts.put(fabric.layout().topology().name(Topology.Port.host(host)), host);
    }
  }

  /**
   * Reads the flows that some inputs of a switch or a network send, or throws an InputException
   * with the first mistake.
   */
  public static Contents read(Path path, SwitchSpec fabric, List<Integer> inputs) {
    FlowFile file = new FlowFile(path, fabric, inputs);
    String text = Sheet.textOf(path, WANTED);
    String first =
        WordRow.of(text).findFirst().map(row -> String.join(" ", row.words())).orElse("");
    String format;
    if (first.matches("\\d++")) {
      format = "HPCC flows ";
      HpccFlows.read(file, WordRow.of(text).iterator());
    } else if (first.matches("(?i)(nodes|connections|triggers|failures) \\d++")) {
      format = "htsim connections ";
      new HtsimFlows(file).read(WordRow.of(text).toList());
    } else {
      format = "table of flows ";
      FlowTable.read(file, path, WANTED);
    }
    if (file.flows.isEmpty()) {
      throw file.problem(1, "it has no flows");
    }
    Dependencies.firstOnCycle(file.flows)
        .ifPresent(
            at -> {
              throw file.problem(
                  file.lines.get(at),
                  "this flow waits for others that wait for it, so it could never begin");
            });
    file.notes.add(
        0,
        "Read the "
            + format
            + file.name
            + ": "
            + file.flows.size()
            + (file.flows.size() == 1 ? " flow." : " flows."));
    return new Contents(List.copyOf(file.flows), List.copyOf(file.notes));
  }

  InputException problem(int line, String cause) {
    return new InputException(name + ", line " + line + ": " + cause);
  }

  /**
   * Where the hosts of a graph are named by numbers, as those of an HPCC topology are, a number is
   * such a name.
   */
  private int host(String word, int line, int ports) {
    Integer named = hosts.get(word);
    boolean numbered =
        named == null
            && word.matches("\\d{1,9}")
            && Integer.parseInt(word) < ports
            && !(fabric.network() != null
                && fabric.layout().topology().name(Topology.Port.host(0)).matches("\\d+"));
    if (named == null && !numbered) {
      throw problem(line, "there is no host " + Names.quoted(word));
    }
    return named != null ? named : Integer.parseInt(word);
  }

  /** Reads a number of slots or cells. A bare number has the given unit, if that is not empty. */
  double amount(String word, String unit, Dimension dimension, int line) {
    String what =
        (dimension == Dimension.TIME ? "the start is " : "the size is ")
            + Names.quoted(word)
            + ", but ";
    BigDecimal bare = Numerals.parse(word);
    if (bare == null && !Quantity.looksLike(word)) {
      throw problem(line, what + "it must be a number");
    }
    double value;
    try {
      value =
          (bare != null && unit.isEmpty()
                  ? bare
                  : units.convert(
                      bare == null ? word : word + " " + unit,
                      dimension,
                      dimension == Dimension.TIME || !units.framed()))
              .doubleValue();
    } catch (IllegalArgumentException e) {
      throw problem(line, what + e.getMessage());
    }
    if (dimension == Dimension.TIME
        ? value < 0 || value > 1e15
        : value <= 0 || value > SizeLaw.LONGEST) {
      throw problem(
          line,
          what
              + (dimension == Dimension.TIME
                  ? "it must lie between 0 and 1e15 slots"
                  : "it must be above 0, and at most 1e9 cells"));
    }
    return value;
  }

  void add(
      int line, String id, double start, String from, String to, double cells, int trafficClass) {
    int input = host(from, line, fabric.inputs());
    if (!inputs.contains(input)) {
      throw problem(
          line, "the host " + Names.quoted(from) + " is not among the inputs of this source");
    }
    flows.add(
        new FlowSpec.Listed(
            id,
            Math.round(start),
            input,
            host(to, line, fabric.outputs()),
            FlowSpec.size(cells, units),
            trafficClass,
            List.of()));
    lines.add(line);
  }

  int trafficClass(String word, int line) {
    if (!word.matches("[0-7]")) {
      throw problem(
          line, "the class is " + Names.quoted(word) + ", but it must lie between 0 and 7");
    }
    return Integer.parseInt(word);
  }

  /** Gives a flow another class, and others to wait for. */
  void change(int at, int trafficClass, List<Integer> after) {
    FlowSpec.Listed flow = flows.get(at);
    flows.set(
        at,
        new FlowSpec.Listed(
            flow.id(), flow.start(), flow.from(), flow.to(), flow.size(), trafficClass, after));
  }
}
