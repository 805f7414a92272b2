package org.cellsim.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Runs other programs under uniform Bernoulli traffic, on 16 ports unless it is a network. Speeds
 * are in million cells a second.
 */
final class Peers {
  private static final int PORTS = 16;
  private static final int SLOTS = 800_000;

  private Peers() {}

  /** Stanford's SIM, given a fabric and an algorithm with its options. */
  static double sim(String binary, String work, double load) throws IOException {
    int split = work.indexOf(' ');
    String sources =
        IntStream.range(0, PORTS)
            .mapToObj(input -> input + " bernoulli_iid_uniform -u " + load + "\n")
            .collect(Collectors.joining());
    Path file =
        Files.writeString(
            Files.createTempFile("sim", ".cfg"),
            "Numswitches 1\nSwitch 0\nNuminputs 16\nNumoutputs 16\nInputAction defaultInputAction\nOutputAction defaultOutputAction\nFabric "
                + work.substring(0, split)
                + "\nAlgorithm"
                + work.substring(split)
                + "\n"
                + sources
                + "Stats\nArrivals\nDepartures\nLatency\nOccupancy\nHistograms\nArrivals\nDepartures\nLatency\nOccupancy\n");
    try {
      long start = System.nanoTime();
      output(List.of(binary, "-l", String.valueOf(SLOTS), "-f", file.toString()));
      return rate(load, start);
    } finally {
      Files.delete(file);
    }
  }

  /**
   * Gong's simulator runs every pattern and iteration count in turn, so one section of its output
   * is timed.
   */
  static double switchSimulator(String binary) throws IOException {
    Process process =
        new ProcessBuilder(
                "stdbuf",
                "-oL",
                binary,
                "-n",
                "16",
                "-m",
                String.valueOf(SLOTS / PORTS),
                "-l",
                "0.8",
                "-L",
                "0.8")
            .redirectErrorStream(true)
            .start();
    try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
      long start = 0;
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.contains("| iSLIP(4) | uniform")) {
          start = System.nanoTime();
        } else if (start != 0 && line.startsWith("0.80")) {
          return rate(0.8, start);
        }
      }
      throw new IOException(binary + " does not run iSLIP with 4 iterations");
    } finally {
      process.destroy();
    }
  }

  /** Runs {@link Baseline} in a process of its own. */
  static double baseline(String work) throws IOException {
    return Double.parseDouble(
        output(
                List.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-cp",
                    System.getProperty("java.class.path"),
                    Baseline.class.getName(),
                    work))
            .split(" ", -1)[1]);
  }

  /**
   * BookSim 2 on a banyan of 2 x 2 routers with one FIFO of 16 cells at each input, which allocate
   * within a cycle.
   */
  static double bookSim(String binary, int stages, double load) throws IOException {
    Path file =
        Files.writeString(
            Files.createTempFile("booksim", ".cfg"),
            ("topology = fly; k = 2; n = "
                    + stages
                    + "; routing_function = dest_tag; num_vcs = 1; vc_buf_size = 16; speculative = 1; routing_delay = 0; credit_delay = 0; vc_allocator = separable_input_first; sw_allocator = separable_input_first; sim_type = throughput; warmup_periods = 1; sample_period = 5000; max_samples = 3; injection_rate = "
                    + load
                    + ";")
                .replace("; ", ";\n"));
    try {
      long start = System.nanoTime();
      // Its exit status is not 0 after a good run.
      Process process =
          new ProcessBuilder(binary, file.toString()).redirectErrorStream(true).start();
      Matcher cycles =
          Pattern.compile("Time taken is (\\d+) cycles")
              .matcher(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
      if (!cycles.find()) {
        throw new IOException(binary + " did not finish its run");
      }
      return (1 << stages)
          * load
          * Double.parseDouble(cycles.group(1))
          * 1e3
          / (double) (System.nanoTime() - start);
    } finally {
      Files.delete(file);
    }
  }

  static String output(List<String> command) throws IOException {
    return output(new ProcessBuilder(command));
  }

  static String output(ProcessBuilder builder) throws IOException {
    Process process = builder.redirectErrorStream(true).start();
    String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(builder.command() + " failed: " + text);
    }
    return text;
  }

  private static double rate(double load, long start) {
    return PORTS * load * SLOTS * 1e3 / (double) (System.nanoTime() - start);
  }
}
