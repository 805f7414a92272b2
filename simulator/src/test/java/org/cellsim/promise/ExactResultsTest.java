package org.cellsim.promise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.result.Counts;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.cellsim.spi.Extensions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** With nothing random the answer is exact, and nothing else has an interval of no width. */
class ExactResultsTest {
  @TempDir Path folder;

  private static void assertExact(PointResult point, String metric, double value) {
    Estimate estimate = point.estimate(metric).orElseThrow();
    assertThat(point.status()).isEqualTo(Status.OK);
    assertThat(estimate.mean()).as(metric).isCloseTo(value, within(1e-12 * value));
    assertThat(List.of(estimate.low(), estimate.high())).as(metric).containsOnly(estimate.mean());
  }

  private static void assertSampled(Estimate estimate, double value) {
    assertThat(estimate.high()).isGreaterThan(estimate.low()).isFinite();
    Runs.assertCovers(estimate, value);
  }

  /** Four inputs send for 100 slots. */
  private String burst() throws IOException {
    return Runs.trace(
        folder,
        IntStream.range(0, 400)
            .mapToObj(cell -> cell / 4 + "," + cell % 4 + ",0")
            .collect(Collectors.joining(" ")));
  }

  @ParameterizedTest
  @CsvSource({"output-buffered, 300000, 100000", "voq, 400000, 70000", "shared-buffer, 1e9, 1000"})
  void trainsAreMeasuredOverWholePeriods(String type, double period, int train) {
    PointResult point =
        Runs.one(
            "{switch: {type: '%s', inputs: 2, outputs: 1}, traffic: {type: 'cbr', period: %s, train: %d, phase: 0}, run: {replications: 2}}",
            type, period, train);
    assertExact(point, "throughput", 2 * train / period);
    assertExact(point, "delay", train / 2.0);
    assertExact(point, "loss", 0);
  }

  @Test
  void periodicTrafficIsMeasuredAfterItsTransient() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 2, outputs: 1, buffer: 5000}, traffic: [{type: 'cbr', load: 0.37, phase: 70000, inputs: [0]}, {type: 'cbr', period: 1.5, phase: 0, inputs: [1]}], run: {slots: 1000, replications: 2}}");
    assertExact(point, "loss", 1 - 1 / (0.37 + 1 / 1.5));
    assertThat(point.length()).isEqualTo(1200);
  }

  @Test
  void aWindowThatCutsPeriodsIsKeptButNotCalledExact() {
    String json =
        "{switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'cbr', period: 30, train: 10, phase: 0}, run: {warmup: 0, slots: %d}}";
    assertExact(Runs.one(json, 990), "throughput", 1 / 3.0);
    assertSampled(Runs.one(json, 1000).metric("throughput"), 1 / 3.0);
    assertThat(Runs.one(json, 40).status()).isEqualTo(Status.IMPRECISE);
    assertThat(Runs.one(json, 40).counts().offered()).isEqualTo(10 * 20);
  }

  /** Input 2 waits once, before the arbiter's pointer has found its rhythm. */
  @Test
  void waitingThatOnlyTheStartHasIsNotTakenForTheRhythm() {
    String json =
        "{switch: {type: 'input-buffered', selection: 'round-robin', inputs: 3, outputs: 1}, traffic: [{type: 'cbr', period: 6, phase: 0, inputs: [0, 2]}, {type: 'cbr', period: 4, phase: 5, inputs: [1]}], run: {slots: 62400%s}}";
    assertExact(Runs.one(json, ""), "inputs[2].delay", 0);
    PointResult early = Runs.one(json, ", warmup: 0");
    assertThat(early.inputs().get(2).metric("delay").mean()).isPositive();
    assertThat(early.status()).isEqualTo(Status.IMPRECISE);
  }

  @Test
  void periodsWithNoCommonMultipleAreSampled() {
    String json =
        "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: [{type: 'cbr', period: %s, phase: 0, inputs: [0]}, {type: 'cbr', period: %s, phase: 0, inputs: [1]}], run: {slots: 1e5}}";
    // In a share 1 / (pi e) of the slots both send, and one of the two waits for one slot.
    assertSampled(Runs.one(json, Math.PI, Math.E).metric("delay"), 1 / (Math.PI + Math.E));
    assertThat(Runs.one(json, 1000, 1000.0000001).status()).isEqualTo(Status.IMPRECISE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'output-buffered'",
        "'shared-buffer', buffer: 999, policy: 'dynamic-threshold'",
        "'voq'",
        "'input-buffered', selection: 'round-robin'"
      })
  void aTraceRunsUntilTheSwitchIsEmpty(String type) throws IOException {
    PointResult point =
        Runs.one("{switch: {type: %s, inputs: 4, outputs: 1}, traffic: %s}", type, burst());
    assertThat(point.counts()).isEqualTo(new Counts(400, 400, 0, 0, 0));
    assertThat(point.length()).isEqualTo(400);
    assertExact(point, "delay", 150);
    assertExact(point, "loss", 0);
    assertThat(point.delayStatistics()).containsEntry("max", 300.0);
  }

  @Test
  void whatChanceDecidesInATraceHasAnInterval() throws IOException {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 4, outputs: 1, buffer: 0}, traffic: %s}",
            burst());
    assertExact(point, "loss", 0.75);
    assertSampled(point.inputs().get(0).metric("loss"), 0.75);
  }

  @Test
  void cellsThatCannotLeaveEndTheRunWithAWord() throws IOException {
    PointResult point =
        Runs.one(
            "{switch: {type: 'input-buffered', ports: 2}, traffic: %s, events: [{at: 0, stop: 0}]}",
            Runs.trace(folder, "0,0,0 1,0,1 1,1,1"));
    assertThat(point.counts().backlogEnd()).isEqualTo(2);
    assertThat(point.messages())
        .singleElement()
        .asString()
        .contains("2 cells were still in the switch");
  }

  @Test
  void randomTrafficIsExactOnlyWhereItCannotBeOtherwise() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 3, outputs: 1}, traffic: {type: 'bernoulli', load: 1e-4, inputs: [0, 1]}, run: {slots: 1e5}}");
    assertExact(point, "loss", 0);
    assertExact(point, "inputs[2].throughput", 0);
    assertThat(point.metric("delay").mean()).isZero();
    // No cell of the 200 has waited, so all that the run can give is a bound of a few in 200.
    Runs.assertCovers(point.metric("delay"), 0.5e-4 / (1 - 2e-4), 0.025);
  }

  @Test
  void aUsersPeriodicSourceIsNotTakenForExact() {
    Extensions mine =
        Extensions.none()
            .withSource(
                "trains",
                () ->
                    (slot, port) -> {
                      if (slot % 700 < 100) {
                        port.send();
                      }
                    });
    Scenario scenario =
        Scenario.parse(
            "{switch: {type: 'output-buffered', ports: 1}, traffic: 'trains', run: {slots: 20000}}",
            mine);
    assertSampled(new Simulation().run(scenario).points().get(0).metric("throughput"), 1 / 7.0);
  }

  @ParameterizedTest
  @CsvSource({"0.1, 0.3, 3", "0.1, 0.7, 7", "1, 7, 7", "0.003, 0.021, 7", "1.1, 3.3, 3"})
  void decimalTimesTieAsWholeOnesDo(double gap, double service, int ratio) {
    String json =
        "{queue: {interarrival: {type: 'deterministic', mean: %s}, service: {type: 'deterministic', mean: %s}, capacity: %d}, run: {duration: 3, replications: 2}}";
    for (int capacity : new int[] {1, 4}) {
      PointResult point = Runs.one(json, gap, service, capacity);
      assertExact(point, "loss", 1 - 1.0 / ratio);
      assertExact(point, "delay", capacity * service);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 24, 0", "0.1, 2.4, 0", "0.1, 2.4, 0.7", "0.7, 16.8, 2.1", "1, 24, '\"auto\"'"})
  void aWindowHoldsItsLastInstantButNotItsFirst(double gap, double duration, String warmup) {
    assertThat(
            Runs.one(
                    "{queue: {interarrival: {type: 'deterministic', mean: %1$s}, service: {type: 'deterministic', mean: %1$s}}, run: {duration: %2$s, warmup: %3$s, replications: 1}}",
                    gap, duration, warmup)
                .counts()
                .offered())
        .isEqualTo(24);
  }

  @Test
  void binnedPercentilesAreSaidToBeSo() {
    assertThat(
            Runs.one(
                    "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: {type: 'cbr', period: 1e5, train: 20000, phase: 0}, run: {slots: 1e5}}")
                .messages())
        .singleElement()
        .asString()
        .contains("counted in bins");
  }

  @Test
  void aTimeSeriesDoesNotCutATraceShort() throws IOException {
    String traced = burst().replace("}", ", inputs: [0, 1, 2, 3]}");
    PointResult point =
        Runs.one(
            "{switch: {type: 'input-buffered', inputs: 5, outputs: 1}, traffic: [%s, {type: 'bernoulli', load: 0.1, inputs: [4]}], run: {sample: 10, replications: 30}}",
            traced);
    double delivered =
        IntStream.range(0, 4)
                .mapToDouble(input -> point.inputs().get(input).metric("throughput").mean())
                .sum()
            * point.length();
    assertThat(delivered).isCloseTo(400, within(1e-6));
  }

  @Test
  void theOrderOfTwoCellsOfOneFlowIsChance() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'voq', ports: 2}, traffic: [{type: 'cbr', period: 10, phase: 0, inputs: [0], outputs: [1], class: 0}, {type: 'cbr', period: 10, phase: 0, inputs: [0], outputs: [1], class: 1}], run: {slots: 1e4}}");
    Runs.assertCovers(point.classes().get(0).metric("delay"), 0.5, 0.1);
  }
}
