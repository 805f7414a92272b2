package org.cellsim.benchmarks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.cellsim.internal.format.text.Numerals;

/** Times whole processes that replay a synthetic capture of IMIX packets in a heap of 256 MB. */
record Captures(String launcher, double length, int rounds) {
  private static final int PORTS = 8;
  private static final int[] IMIX = {64, 64, 64, 64, 64, 64, 64, 594, 594, 594, 594, 1518};

  /** The Ethernet and IPv4 headers, which are all that the file keeps of a packet. */
  private static final int KEPT = 34;

  private static final List<String> SWITCHES =
      List.of(
          "type: 'output-buffered', buffer: 64",
          "type: 'shared-buffer', buffer: 256, policy: 'dynamic-threshold'",
          "type: 'voq', buffer: 64, scheduler: 'islip'");

  /** Prints million packets a second, each the median of its rounds. */
  void print() throws IOException {
    System.out.println(
        "\n| Million packets | Mean gap, ns | output | shared | islip |\n| --- | --- | --- | --- | --- |");
    row(10 * length, 100);
    row(10 * length, 2_000);
    row(10 * length, 1_000_000);
    row(20 * length, 100);
  }

  private void row(double millions, int gapNanos) throws IOException {
    Path capture = Files.createTempFile("compare", ".pcap");
    Path scenario = Files.createTempFile("compare", ".json");
    try {
      write(capture, (int) (millions * 1e6), gapNanos);
      StringBuilder line = new StringBuilder("| " + Numerals.brief(millions) + " | " + gapNanos);
      for (String fabric : SWITCHES) {
        Files.writeString(
            scenario,
            "{link: {rate: '10 Gb/s', cell: '208 B'}, switch: {"
                + fabric
                + ", ports: "
                + PORTS
                + "}, traffic: {type: 'trace', file: '"
                + capture.getFileName()
                + "'}}");
        double[] seconds = new double[rounds];
        for (int round = 0; round < rounds; round++) {
          seconds[round] = seconds(scenario);
        }
        Arrays.sort(seconds);
        line.append(String.format(Locale.ROOT, " | %.1f", millions / seconds[rounds / 2]));
      }
      System.out.println(line + " |");
    } finally {
      Files.delete(capture);
      Files.delete(scenario);
    }
  }

  private double seconds(Path scenario) throws IOException {
    ProcessBuilder command = new ProcessBuilder(launcher, "run", scenario.toString());
    command.environment().put("JAVA_OPTS", "-Xmx256m");
    long start = System.nanoTime();
    Peers.output(command);
    return (double) (System.nanoTime() - start) / 1e9;
  }

  /** Writes a pcap file in nanoseconds: Poisson arrivals, each between two hosts at random. */
  private static void write(Path file, int packets, int gapNanos) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    ByteBuffer bytes = ByteBuffer.allocate(1 << 20);
    bytes.putInt(0xa1b23c4d).putShort((short) 2).putShort((short) 4).putLong(0);
    bytes.putInt(KEPT).putInt(1);
    try (FileChannel out = FileChannel.open(file, StandardOpenOption.WRITE)) {
      long nanos = 0;
      for (int packet = 0; packet < packets; packet++) {
        nanos += Math.round(gapNanos * random.nextExponential());
        int length = IMIX[random.nextInt(IMIX.length)];
        bytes.putInt((int) (nanos / 1_000_000_000)).putInt((int) (nanos % 1_000_000_000));
        bytes.putInt(KEPT).putInt(length);
        bytes.putLong(0).putInt(0).putShort((short) 0x0800);
        bytes.putInt(0x4500_0000 | (length - 14)).putLong(0);
        bytes.putInt(0x0a00_0001 + random.nextInt(PORTS));
        bytes.putInt(0x0a00_0001 + random.nextInt(PORTS));
        if (bytes.remaining() < 2 * KEPT) {
          drain(bytes, out);
        }
      }
      drain(bytes, out);
      // Or the disk is still busy with the file while it is timed.
      out.force(false);
    }
  }

  private static void drain(ByteBuffer bytes, FileChannel out) throws IOException {
    bytes.flip();
    while (bytes.hasRemaining()) {
      out.write(bytes);
    }
    bytes.clear();
  }
}
