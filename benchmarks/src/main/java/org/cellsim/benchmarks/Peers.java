package org.cellsim.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Runs other programs on 16 ports of uniform Bernoulli traffic. Speeds are in million cells a
 * second.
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

  /** A Java source file that, given the work's name, prints that name and its speed. */
  static double bareLoop(String source, String work) throws IOException {
    return Double.parseDouble(
        output(
                List.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    source,
                    work))
            .split(" ", -1)[1]);
  }

  static String output(List<String> command) throws IOException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(command + " failed: " + text);
    }
    return text;
  }

  private static double rate(double load, long start) {
    return PORTS * load * SLOTS * 1e3 / (double) (System.nanoTime() - start);
  }
}
