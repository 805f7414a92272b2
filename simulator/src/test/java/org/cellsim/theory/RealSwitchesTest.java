package org.cellsim.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellsim.Runs;
import org.cellsim.result.PointResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a data sheet or a standard says about a line and a lossless class. */
class RealSwitchesTest {
  /** At 10 Gb/s, Ethernet's shortest frame comes every 67.2 ns. A capture shows 60 B of its 84. */
  @Test
  void aCaptureOfAFullLineShowsItFull(@TempDir Path folder) throws IOException {
    String rows =
        IntStream.range(0, 400)
            .mapToObj(frame -> frame * 672 + "e-10,10.0.0.1,10.0.0.9,60\n")
            .collect(Collectors.joining());
    String trace =
        Runs.traceOf(
            Files.writeString(
                folder.resolve("frames.csv"), "time,source,destination,length\n" + rows));
    String scenario =
        "{link: {rate: '10 Gb/s', cell: '12 B'%s}, switch: {type: 'output-buffered', ports: 3}, traffic: %s}";
    assertThat(
            Runs.one(scenario, ", framing: 24", trace)
                .outputs()
                .get(1)
                .metric("utilization")
                .mean())
        .isEqualTo(1);
    assertThat(Runs.one(scenario, "", trace).outputs().get(1).metric("utilization").mean())
        .isCloseTo(60 / 84.0, within(0.001));
  }

  /** Of every 84 B on a line, 64 B are the packet's. */
  @Test
  void aLoadCountsTheFramingAndTheDataRateDoesNot() {
    PointResult result =
        Runs.one(
            "{link: {rate: '100 Gb/s', cell: '208 B', framing: 20}, switch: {type: 'output-buffered', ports: 2},"
                + " traffic: {type: 'bernoulli', load: '80 Gb/s', packet: '64 B'}, run: {slots: 2e4}}");
    Runs.assertCovers(result.metric("utilization"), 0.8, 0.01);
    Runs.assertCovers(result.metric("dataRate"), 0.8 * 64 / 84, 0.01);
    Runs.assertCovers(result.metric("throughput"), 0.8 * 208 / 84, 0.02);
  }

  @Test
  void aWideIncastLosesNothingOfALosslessClass() {
    String scenario =
        "{link: {rate: '100 Gb/s', cell: '208 B'}, switch: {type: 'shared-buffer', ports: 32, buffer: '10 MB',"
            + " service: {type: 'weighted', weights: [15, 14]}, policy: {type: 'dynamic-threshold', alpha: [1, 8], reserved: ['1248 B', '1518 B']},"
            + " pause: {%s, delay: '3 us', headroom: '60 kB', classes: [0]}},"
            + " traffic: {type: 'incast', inputs: '1-31', output: 0, size: '1 MB', period: '10 ms', packet: '4 kB', class: 0},"
            + " events: [{at: 0, resume: 0}], run: {slots: '3 ms', replications: 2}}";
    PointResult atInputs = Runs.one(scenario, "alpha: 1");
    assertThat(atInputs.counts().dropped()).isZero();
    assertThat(atInputs.counts().delivered()).isEqualTo(2 * 31 * 4808);
    assertThat(atInputs.pauses()).isGreaterThanOrEqualTo(2 * 31);
    PointResult atOutputs = Runs.one(scenario, "above: '400 kB'");
    assertThat(atOutputs.metric("loss").mean()).isGreaterThan(0.5);
    assertThat(String.join(" ", atOutputs.messages())).contains("pause.alpha");
  }

  /**
   * SONiC reserves the bytes in flight times cell / 64, which counts no gap between frames. In 3 us
   * a line of 100 Gb/s brings 37,500 B, or 586 frames by that count. With the 20 B between frames
   * they are 446.4.
   */
  @ParameterizedTest
  @CsvSource({"0, 586", "20, 446.4"})
  void theHeadroomForSmallPacketsIsTheFramesInFlight(int framing, double frames) {
    String scenario =
        "{link: {rate: '100 Gb/s', cell: '208 B', framing: %d}, switch: {type: 'shared-buffer', ports: 1, buffer: 2000,"
            + " pause: {alpha: 1, delay: '3 us', headroom: %d}}, traffic: {type: 'bernoulli', load: 1, packet: '64 B'},"
            + " events: [{at: 0, stop: 0}], run: {slots: 1000, replications: 2}}";
    assertThat(Runs.one(scenario, framing, Math.round(1.01 * frames)).counts().dropped()).isZero();
    assertThat(Runs.one(scenario, framing, Math.round(0.99 * frames)).counts().dropped())
        .isPositive();
  }

  /** An output sends three of these packets in a slot, so its whole queue may be about to leave. */
  @Test
  void theLongestQueueMayHaveNoCellToPushOut() {
    assertThat(
            Runs.one(
                    "{link: {rate: '100 Gb/s', cell: 256, framing: 20}, switch: {type: 'shared-buffer', ports: 8, buffer: 12, timing: 'arrivals-first', policy: 'longest-queue-drop'}, traffic: {type: 'bernoulli', load: 0.9, packet: '64 B'}, run: {slots: 500}}")
                .drops()
                .get("overflow"))
        .isPositive();
  }
}
