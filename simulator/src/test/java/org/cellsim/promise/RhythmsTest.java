package org.cellsim.promise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.cellsim.Runs;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Some systems keep up a rhythm of their own, which a run must not take for their average. */
@Tag("slow")
class RhythmsTest {

  /** The spine carries its 62 credits once in each round trip of 196 slots, for four outputs. */
  @ParameterizedTest
  @ValueSource(strings = {"'auto'", "20000"})
  void aRunDoesNotAlwaysCutTheRoundOfTheCreditsAtOnePlace(String warmup) {
    assertCovered(
        "network: {type: 'leaf-spine', leaves: 2, hosts: 2, spines: 1, flow: 'credit', latency: 98}, switch: {type: 'input-buffered', buffer: 62}, traffic: {type: 'bernoulli', load: 0.8, inputs: '0-1', outputs: '2-3'}, run: {slots: 4883, warmup: %s}"
            .formatted(warmup),
        "throughput",
        62 / 196.0 / 4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"'auto'", "20000"})
  void aRunDoesNotAlwaysCutTheRoundOfPausesAtOnePlace(String warmup) {
    String system =
        "switch: {type: 'shared-buffer', inputs: 4, outputs: 1, buffer: 4000, pause: {above: 20, below: 10, delay: 100}}, traffic: [{type: 'saturated', inputs: '0-2'}, {type: 'bernoulli', load: 0.025, inputs: [3]}], run: {slots: %s, warmup: %s}";
    double truth = Runs.one("{%s}", system.formatted(1e6, "'auto'")).metric("throughput").mean();
    assertCovered(system.formatted(1e4, warmup), "throughput", truth);
  }

  /** On average 96 of the 128 credits are in use, and many runs never lack one. */
  @Test
  void aLightLoadCanUseUpTheCreditsOfALongLink() {
    String system =
        "network: {type: 'graph', hosts: ['a', 'b'], links: [{from: 'a', to: 's'}, {from: 's', to: 't', latency: 1000}, {from: 't', to: 'b'}], flow: 'credit', entry: 'wait'}, switch: {type: 'input-buffered', buffer: 128}, traffic: {type: 'bernoulli', load: 0.048, inputs: [0], outputs: [1]}, run: {slots: %s}";
    double truth = Runs.one("{%s}", system.formatted(2e6)).metric("stages[0].delay").mean();
    assertThat(truth).isPositive();
    assertCovered(system.formatted(5e4), "stages[0].delay", truth);
  }

  @Test
  void aFixedWindowSpreadsOutBeforeItIsMeasured() {
    String system =
        "switch: {type: 'output-buffered', inputs: 4, outputs: 1, buffer: 16, ecn: {min: 8}}, traffic: [{type: 'flows', inputs: [0], count: 1, packet: 1, rtt: 500, transport: {type: 'window', packets: 200}}, {type: 'bernoulli', load: 0.13, inputs: '1-3'}], run: {slots: %s}";
    double truth = Runs.one("{%s}", system.formatted("1e6, warmup: 7e5")).metric("marked").mean();
    assertCovered(system.formatted(1e4), "marked", truth);
  }

  /** Each of the four buckets passes one cell in 100 slots. */
  @Test
  void anEmptyBucketPassesCellsAtRegularTimes() {
    assertCovered(
        "switch: {type: 'output-buffered', inputs: 4, outputs: 1}, traffic: {type: 'bernoulli', load: 0.9, police: {rate: 0.01, burst: 5}}, run: {slots: 5050}",
        "throughput",
        0.04);
  }

  /** The policy lets three cells wait, and one leaves in each slot. */
  @Test
  void aBusyOutputServesWeightedClassesInRegularRounds() {
    assertCovered(
        "switch: {type: 'shared-buffer', inputs: 2, outputs: 1, buffer: 4, policy: 'dynamic-threshold', service: {type: 'weighted', weights: [100, 1]}}, traffic: [{type: 'bernoulli', load: 1, inputs: [0], class: 0}, {type: 'bernoulli', load: 0.5, inputs: [1], class: 1}], run: {slots: 10050}",
        "delay",
        3);
  }

  /** The eight inputs are alike, but one of them often wins in no replication. */
  @Test
  void packetsThatComeBackToBackKeepTheirPhase() {
    assertThat(
            Runs.all(
                    "{switch: {type: 'output-buffered', inputs: 8, outputs: 1, buffer: 100, discard: 'whole-packet'}, traffic: {type: 'saturated', packet: 24}, run: {slots: 5000}, sweep: {'run.seed': {from: 1, to: 5}}}")
                .points())
        .flatMap(PointResult::inputs)
        .map(input -> input.metric("throughput"))
        .filteredOn(throughput -> throughput.mean() == 0)
        .isNotEmpty()
        .allMatch(throughput -> throughput.covers(0.125));
  }

  /** Of 20 true intervals, five or more miss once in 400 times. */
  private static void assertCovered(String system, String metric, double truth) {
    List<PointResult> points =
        Runs.all("{%s, sweep: {'run.seed': {from: 1, to: 20}}}", system).points();
    assertThat(points)
        .allSatisfy(
            point -> assertThat(point.status()).as("%s", point.messages()).isEqualTo(Status.OK));
    List<Estimate> estimates = points.stream().map(point -> point.metric(metric)).toList();
    assertThat(estimates).filteredOn(estimate -> !estimate.covers(truth)).hasSizeLessThan(5);
  }
}
