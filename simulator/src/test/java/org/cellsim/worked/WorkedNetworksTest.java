package org.cellsim.worked;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.cellsim.Runs;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Networks and the switches with several paths, worked by hand. */
class WorkedNetworksTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 3", "4, 5"})
  void aLoneCellCrossesOneThreeOrFiveElements(int end, int elements) throws IOException {
    PointResult result =
        Runs.one(
            "{network: {type: 'fat-tree', k: 4, latency: 10}, switch: {type: 'voq', timing: 'departures-first'}, traffic: %s}",
            Runs.trace(folder, "0,0," + end));
    assertThat(result.metric("delay").mean()).isEqualTo(elements + 10 * (elements - 1));
    assertThat(result.stages().stream().filter(stage -> stage.metric("throughput").mean() > 0))
        .hasSize(elements);
  }

  /** A credit is back two latencies after its cell was sent. */
  @ParameterizedTest
  @CsvSource({
    "input-buffered, 2, 0.25",
    "output-buffered, 2, 0.25",
    "voq, 8, 1",
    "shared-buffer, 8, 1"
  })
  void aLinkCarriesItsCreditsOnceInARoundTrip(String type, int buffer, double load) {
    PointResult result =
        Runs.one(
            "{network: {type: 'banyan', radix: 2, stages: 2, latency: 4, flow: 'credit'}, switch: {type: '%s', buffer: %d}, traffic: {type: 'cbr', period: 1, phase: 0, inputs: [0], pattern: {type: 'hot-spot', share: 1}}, run: {slots: 800, warmup: 80}}",
            type, buffer);
    assertThat(result.outputs().get(0).metric("throughput").mean()).isEqualTo(load);
    assertThat(result.stages().get(1).metric("loss").mean()).isZero();
  }

  /**
   * Of four ports, the cell of slot 0 is at middle port 0, which meets output 3 in slot 3. That of
   * slot 1 is at port 1, which does in slot 2.
   */
  @Test
  void aLoadBalancedSwitchLetsALaterCellOvertake() throws IOException {
    Path file =
        Files.writeString(folder.resolve("packet.csv"), "slot,input,output,length\n0,0,3,2\n");
    PointResult result =
        Runs.one("{switch: {type: 'load-balanced', ports: 4}, traffic: %s}", Runs.traceOf(file));
    assertThat(
            Stream.of("delay", "reordered", "packetDelay").map(name -> result.metric(name).mean()))
        .containsExactly((3 + 1) / 2.0, 0.5, 3.0);
  }

  /** Behind a stopped output, an input holds its buffer and its crosspoint. */
  @Test
  void aCrosspointHoldsCellsOfItsOwn() throws IOException {
    PointResult result =
        Runs.one(
            "{switch: {type: 'crosspoint-buffered', ports: 2, buffer: 1, crosspoint: 2}, traffic: %s, events: [{at: 0, stop: 0}, {at: 9, resume: 0}]}",
            Runs.trace(folder, "0,0,0 1,0,0 2,0,0 3,0,0 4,0,0"));
    assertThat(result.metric("loss").mean()).isEqualTo(2 / 5.0);
    assertThat(result.metric("delay").mean()).isEqualTo(9);
  }

  /**
   * The packet loses its third cell at the stopped exit. Its fourth is discarded there, though the
   * first element has passed it.
   */
  @Test
  void anElementDiscardsOnlyWhatItHasDamaged() throws IOException {
    Path file =
        Files.writeString(folder.resolve("packet.csv"), "slot,input,output,length\n0,0,0,8\n");
    PointResult result =
        Runs.one(
            "{network: {type: 'banyan', radix: 2, stages: 2}, switch: {type: 'output-buffered', buffer: 2, discard: 'partial-packet'}, traffic: %s, events: [{at: 0, stop: 0}, {at: 4, resume: 0}]}",
            Runs.traceOf(file));
    assertThat(result.stages().stream().map(stage -> stage.metric("loss").mean()))
        .containsExactly(0.0, 6 / 8.0);
    assertThat(result.messages()).contains("The most cells were lost at element 0 of stage 1.");
  }

  @Test
  void anInnerLinkCanBeOverloaded() {
    PointResult result =
        Runs.one(
            "{network: {type: 'leaf-spine', leaves: 4, hosts: 8, spines: 4}, switch: 'output-buffered', traffic: {type: 'bernoulli', load: 0.667}, run: {slots: 1000}}");
    assertThat(result.status()).isEqualTo(Status.UNSTABLE);
    assertThat(result.messages().get(0)).contains("leaf 0", "1.0005 cells a slot");
  }

  /** The cell log of this run shows that about one copy in 200 is overtaken. */
  @Test
  void aWindowLetsCellsPassAMulticastCellThatWaits() {
    assertThat(
            Runs.one(
                    "{network: {type: 'leaf-spine', leaves: 2, hosts: 3, spines: 1}, switch: {type: 'input-buffered', window: 4, splitting: false, buffer: 16}, traffic: {type: 'bernoulli', load: 0.3, fanout: 2, multicast: 0.5}, run: {slots: 10000}}")
                .metric("reordered")
                .mean())
        .isBetween(0.004, 0.006);
  }
}
