package org.cellsim.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.cellsim.internal.format.text.Numerals;

/**
 * Times whole processes, start-up included, and prints the ratios as Markdown.
 *
 * <pre>
 * Compare ./cellsim [--sim BINARY] [--switch-simulator BINARY] [--booksim BINARY] [--only peers|scaling|tags|rates|captures] [--length SHARE]
 * </pre>
 */
public final class Compare {

  private static final String UNIFORM = "traffic: {type: 'bernoulli', load: 0.8}";

  /**
   * One kind of work; {@code fabric} has a place for its ports, and SIM names it by fabric and
   * algorithm.
   */
  private record Row(String name, String fabric, double load, long slots, String sim) {
    String keys(int ports) {
      return "switch: {"
          + fabric.replace("BUFFER", String.valueOf(4 * ports))
          + ", ports: "
          + ports
          + "}, traffic: {type: 'bernoulli', load: "
          + load
          + "}";
    }

    String scenario(int ports) {
      return keys(ports) + ", run: {slots: " + slots * 16 / ports + "}";
    }
  }

  private static final List<Row> ROWS =
      List.of(
          new Row(
              "output",
              "type: 'output-buffered', buffer: 64",
              0.8,
              10_000_000,
              "outputQueued null"),
          new Row(
              "shared",
              "type: 'shared-buffer', buffer: BUFFER, policy: 'hspo', timing: 'departures-first'",
              0.8,
              8_000_000,
              ""),
          new Row("input", "type: 'input-buffered'", 0.5, 4_000_000, "crossbar fifo"),
          new Row(
              "islip",
              "type: 'voq', scheduler: {type: 'islip', iterations: 4}",
              0.8,
              4_000_000,
              "crossbar islip -n 4"),
          new Row(
              "max-weight", "type: 'voq', scheduler: 'max-weight'", 0.8, 200_000, "crossbar lqf"));

  /** A source, with the keys that give it packets or classes. */
  private record Tagged(String name, String source, String ofTraffic, String ofSwitch) {}

  private static final String TWO_CLASSES = "classes: [0.5, 0.5]";

  private static final List<Tagged> TAGGED =
      List.of(
          new Tagged("packets of 1", "bernoulli", "packet: 1", ""),
          new Tagged("packets of 8", "bernoulli", "packet: 8", ""),
          new Tagged(
              "packets of 8, whole-packet", "bernoulli", "packet: 8", "discard: 'whole-packet', "),
          new Tagged("IMIX", "bernoulli", "packet: 'imix'", ""),
          new Tagged("Poisson IMIX", "poisson", "packet: 'imix'", ""),
          new Tagged("fifo", "bernoulli", TWO_CLASSES, ""),
          new Tagged("strict-priority", "bernoulli", TWO_CLASSES, "service: 'strict-priority', "),
          new Tagged(
              "weighted",
              "bernoulli",
              TWO_CLASSES,
              "service: {type: 'weighted', weights: [3, 1]}, "));

  private static final List<Tagged> RATED =
      List.of(
          new Tagged("all ports at 1/2", "bernoulli", "pattern: 'uniform'", "rates: 0.5, "),
          new Tagged(
              "ports of three rates",
              "bernoulli",
              "pattern: 'uniform'",
              "inputRates: {'0-7': 0.5, '8-15': 1}, outputRates: {'0-7': 0.75, '8-15': 1}, "),
          new Tagged(
              "packets of 8, stored",
              "bernoulli",
              "packet: 8",
              "forwarding: 'store-and-forward', "));

  private final String launcher;
  private final Map<String, String> options = new HashMap<>();

  /** The share of their full length that the runs have. Shortened runs are made only once. */
  private final double length;

  private final int rounds;

  private Compare(String[] args) {
    launcher = args[0];
    for (int at = 1; at + 1 < args.length; at += 2) {
      options.put(args[at], args[at + 1]);
    }
    length = Double.parseDouble(options.getOrDefault("--length", "1"));
    rounds = length < 1 ? 1 : 3;
  }

  public static void main(String[] args) throws IOException {
    if (args.length % 2 == 0) {
      System.err.println(
          "usage: Compare ./cellsim [--sim BINARY] [--switch-simulator BINARY] [--booksim BINARY] [--only peers|scaling|tags|rates|captures] [--length SHARE]");
      System.exit(2);
    }
    Compare compare = new Compare(args);
    String only = compare.options.getOrDefault("--only", "peers scaling tags rates captures");
    if (only.contains("peers")) {
      compare.peers();
      compare.networks();
    }
    if (only.contains("scaling")) {
      compare.scaling();
    }
    if (only.contains("tags")) {
      compare.tags(TAGGED);
    }
    if (only.contains("rates")) {
      compare.tags(RATED);
    }
    if (only.contains("captures")) {
      new Captures(compare.launcher, compare.length, compare.rounds).print();
    }
  }

  private void peers() throws IOException {
    System.out.println(
        "| Work | cellsim | Baseline | Ratio | SIM | switch-simulator | Ratio to the faster peer |\n| --- | --- | --- | --- | --- | --- | --- |");
    for (Row row : ROWS) {

      String sim = options.get("--sim");
      String other = options.get("--switch-simulator");
      double own = 0;
      double bare = 0;
      // In turns, and the best of each, since a shared machine's speed drifts.
      for (int round = 0; round < rounds; round++) {
        own = Math.max(own, cellsim(row.scenario(16), 1).rate());
        bare = row.name().equals("max-weight") ? 0 : Math.max(bare, Peers.baseline(row.name()));
      }
      double stanford =
          sim == null || row.sim().isEmpty() ? 0 : Peers.sim(sim, row.sim(), row.load());
      double gong = other == null || !row.name().equals("islip") ? 0 : Peers.switchSimulator(other);
      System.out.println(
          "| "
              + row.name()
              + DoubleStream.of(
                      own, bare, own / bare, stanford, gong, own / Math.max(stanford, gong))
                  .mapToObj(Compare::shown)
                  .collect(Collectors.joining(" | ", " | ", " |")));
    }
  }

  private void networks() throws IOException {
    System.out.println("\n| Question | Figure |\n| --- | --- |");
    String traffic = ", traffic: {type: 'bernoulli', load: 0.4}, run: {slots: %d}";
    double banyan =
        cellsim(
                "network: {type: 'banyan', radix: 2, stages: 6, flow: 'credit'}, switch: {type: 'input-buffered', buffer: 16}"
                    + traffic.replace("%d", "60000"),
                1)
            .rate();
    report("Million cells a second through a banyan of 64 hosts", banyan);
    String bookSim = options.get("--booksim");
    if (bookSim != null) {
      report("That over BookSim's", banyan / Peers.bookSim(bookSim, 6, 0.4));
    }
    for (int k : new int[] {4, 16}) {
      // The elements that a cell crosses under uniform traffic.
      double hops = 5 - 2.0 / k - 4.0 / k / k;
      double tree =
          hops
              * cellsim(
                      "network: {type: 'fat-tree', k: "
                          + k
                          + "}, switch: {type: 'output-buffered', buffer: 16}"
                          + traffic.replace("%d", String.valueOf(k == 4 ? 400_000 : 10_000)),
                      1)
                  .rate();
      double alone =
          cellsim(
                  "switch: {type: 'output-buffered', buffer: 16, ports: "
                      + k
                      + "}"
                      + traffic.replace("%d", String.valueOf(32_000_000 / k)),
                  1)
              .rate();
      report("Nanoseconds a hop in a fat tree with k = " + k, 1e3 / tree);
      report("That over a cell in one of its elements alone", alone / tree);
    }
  }

  private void scaling() throws IOException {
    System.out.println("\n| Question | Ratio |\n| --- | --- |");
    List<Row> mixed = ROWS.subList(0, 4);
    double alone = 0;
    for (Row row : mixed) {
      alone += cellsim(row.keys(16) + ", run: {slots: 1500000}", 1).simulating();
    }
    String cases =
        mixed.stream()
            .map(row -> "{set: {" + row.keys(16) + "}}")
            .collect(Collectors.joining(", ", "cases: [", "], run: {slots: 1500000}"));
    report(
        "Speed of a mixed sweep, over that of its types alone",
        alone / cellsim(cases, 1).simulating());
    speedup("a single point", ROWS.get(0).keys(16) + ", run: {slots: 20000000}");
    speedup(
        "uneven points",
        "switch: {type: 'output-buffered'}, "
            + UNIFORM
            + ", run: {slots: 2000000}, sweep: {'switch.ports': [2, 64, 4, 8, 32]}");
    for (Row row : ROWS.subList(0, 3)) {
      Row shorter = new Row(row.name(), row.fabric(), row.load(), row.slots() / 4, "");
      report(
          "Cost of a cell at 1024 ports, over 16: " + row.name(),
          cellsim(shorter.scenario(16), 1).rate() / cellsim(shorter.scenario(1024), 1).rate());
    }
    for (String source : List.of("type: 'cbr'", "type: 'on-off', meanOn: 10")) {
      IntFunction<String> scenario =
          sources ->
              "switch: {type: 'output-buffered', inputs: "
                  + sources
                  + ", outputs: 1}, traffic: {"
                  + source
                  + ", load: "
                  + 1000.0 / 2115 / sources
                  + "}, run: {slots: 3000000}";
      report(
          "Cost of a cell from 1000 sources, over 10: " + source.replaceAll("type: |'", ""),
          cellsim(scenario.apply(10), 1).rate() / cellsim(scenario.apply(1000), 1).rate());
    }
    report(
        "Seconds for a tiny scenario",
        cellsim(
                "switch: {type: 'output-buffered', ports: 2}, " + UNIFORM + ", run: {slots: 1000}",
                2)
            .seconds());
  }

  /** Prints the speed with some keys, over that of plain cells. */
  private void tags(List<Tagged> kinds) throws IOException {
    System.out.println(
        "\n| Traffic | output-buffered | shared buffer | iSLIP |\n| --- | --- | --- | --- |");
    for (Tagged tagged : kinds) {
      StringBuilder line = new StringBuilder("| " + tagged.name());
      for (Row row : List.of(ROWS.get(0), ROWS.get(1), ROWS.get(3))) {
        String plain =
            "link: {rate: '100 Gb/s', cell: '208 B'}, "
                + new Row(row.name(), row.fabric(), row.load(), row.slots() / 6, "")
                    .scenario(16)
                    .replace("bernoulli", tagged.source())
                    .replace(" policy: 'hspo',", "")
                    .replaceAll("buffer: \\d+", "buffer: 4000");
        String keys =
            plain
                .replace("ports:", tagged.ofSwitch() + "ports:")
                .replace("load:", tagged.ofTraffic() + ", load:");
        line.append(" | ").append(shown(speedOver(keys, plain)));
      }
      System.out.println(line + " |");
    }
  }

  /** Returns the median of rounds in which the plain scenario runs just before and just after. */
  private double speedOver(String keys, String plain) throws IOException {
    double[] ratios = new double[rounds];
    double before = cellsim(plain, 1).simulatingRate();
    for (int round = 0; round < rounds; round++) {
      double rate = cellsim(keys, 1).simulatingRate();
      double after = cellsim(plain, 1).simulatingRate();
      ratios[round] = 2 * rate / (before + after);
      before = after;
    }
    Arrays.sort(ratios);
    return ratios[rounds / 2];
  }

  private void speedup(String what, String scenario) throws IOException {
    report(
        "Two threads over one, on " + what,
        cellsim(scenario, 1).seconds() / cellsim(scenario, 2).seconds());
  }

  private static void report(String question, double value) {
    System.out.println("| " + question + " | " + shown(value) + " |");
  }

  private static String shown(double value) {
    return value > 0 && Double.isFinite(value)
        ? Numerals.brief(Numerals.rounded(value, value < 1 ? 2 : 3))
        : "";
  }

  /** The cells of a process, its whole time, and the part of that spent simulating. */
  private record Timing(double cells, double seconds, double simulating) {
    /** Returns million cells a second. */
    double rate() {
      return cells / seconds / 1e6;
    }

    /** The same without the start of the process. */
    double simulatingRate() {
      return cells / simulating / 1e6;
    }
  }

  private Timing cellsim(String keys, int threads) throws IOException {
    String scaled =
        Pattern.compile("(?<=slots: )\\d+")
            .matcher(keys)
            .replaceAll(
                slots ->
                    String.valueOf((long) Math.ceil(length * Double.parseDouble(slots.group()))));
    Path file = Files.writeString(Files.createTempFile("compare", ".json"), "{" + scaled + "}");
    try {
      long start = System.nanoTime();
      String json =
          Peers.output(
              List.of(
                  launcher,
                  "run",
                  file.toString(),
                  "--threads",
                  String.valueOf(threads),
                  "--format",
                  "json"));
      // Packets have a count of the same name.
      double cells = sum(json, "counts\": \\{\\s*\"offered");
      return new Timing(cells, (double) (System.nanoTime() - start) / 1e9, sum(json, "seconds"));
    } finally {
      Files.delete(file);
    }
  }

  private static double sum(String json, String field) {
    return Pattern.compile('"' + field + "\": ([\\d.E]+)")
        .matcher(json)
        .results()
        .mapToDouble(match -> Double.parseDouble(match.group(1)))
        .sum();
  }
}
