package org.cellsim.promise;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import org.cellsim.Runs;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Results;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Percentiles beside values that are known by hand. */
class PercentilesTest {
  /**
   * Two Bernoulli sources of load p make a queue that rises with a chance of p², and falls with (1
   * - p)². So the chance of a delay above d is r^(d + 1) / 2p, with r the ratio of the two.
   */
  private static double ofTwoSources(double load, double late) {
    return Math.ceil(Math.log(2 * load * late) / (2 * Math.log(load / (1 - load))) - 1);
  }

  private static final String TWO =
      "switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: {type: 'bernoulli', load: 0.45}";

  private static long held(Results results, String path, double truth) {
    List<Estimate> all = results.points().stream().map(point -> point.metric(path)).toList();
    assertThat(all).allMatch(found -> found.high() < 2 * truth);
    return all.stream().filter(found -> found.covers(truth)).count();
  }

  /** Intervals at 95% hold fewer than 52 of 60 once in 350 times. */
  @Test
  void intervalsHoldTheTruthInSlotsAndInContinuousTime() {
    String seeds = "sweep: {'run.seed': {from: 1, to: 60}}";
    assertThat(
            held(
                Runs.all("{%s, run: {slots: 2e4}, %s}", TWO, seeds),
                "delay.p99",
                ofTwoSources(0.45, 0.01)))
        .isGreaterThan(51);
    // In M/M/1 the delay is exponential, here with a mean of 2.
    Results queue =
        Runs.all(
            "{queue: {interarrival: {type: 'exponential', mean: 2}, service: {type: 'exponential', mean: 1}}, run: {duration: 4000}, %s}",
            seeds);
    assertThat(held(queue, "delay.p50", 2 * Math.log(2))).isGreaterThan(51);
    assertThat(held(queue, "delay.p99", 2 * Math.log(100))).isGreaterThan(51);
  }

  @Test
  void oneThatTheRunCannotReachHasNoUpperEnd() {
    PointResult point = Runs.one("{%s, run: {slots: 2e4, percentiles: [99, 99.9999999]}}", TWO);
    assertThat(point.status()).isEqualTo(Status.OK);
    assertThat(point.metric("delay.p99.9999999").high()).isInfinite();
    assertThat(point.messages())
        .anyMatch(message -> message.contains("--set run.target=delay.p99.9999999"));
  }

  @Test
  void theRareEventMethodReachesNineNines() {
    PointResult point = Runs.one("{%s, run: {method: 'rare-event', percentiles: 99.9999999}}", TWO);
    assertThat(point.status()).isEqualTo(Status.OK);
    Runs.assertCovers(point.metric("delay.p99.9999999"), ofTwoSources(0.45, 1e-9), 4);
  }

  /** Under strict priority, class 0 is such a queue by itself. */
  @Test
  void andDoesSoForAClassAboveAnother() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 3, outputs: 1, service: 'strict-priority'}, traffic: [{type: 'bernoulli', load: 0.3, sources: 2}, {type: 'bernoulli', load: 0.3, sources: 1, class: 1}], run: {method: 'rare-event', target: 'classes[0].delay.p99.9999999'}}");
    assertThat(point.status()).isEqualTo(Status.OK);
    Runs.assertCovers(point.metric("classes[0].delay.p99.9999999"), ofTwoSources(0.3, 1e-9), 2);
  }

  /** A lone source's packet never waits, so its delay is its size less 1. */
  @Test
  void packetsAndClassesHaveTheirsInJsonAndCsv() throws IOException {
    Results results =
        Runs.all(
            "{switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'bernoulli', load: 0.5, classes: [0.5, 0.5], packet: {type: 'geometric', mean: 5}}, run: {slots: 1e5, percentiles: 95}}");
    double truth = Math.ceil(Math.log(0.05) / Math.log(0.8)) - 1;
    JsonNode point = Runs.points(results).get(0);
    for (String place : List.of("", "/classes/0", "/classes/1")) {
      assertThat(point.at(place + "/percentiles/packetDelay/95").toString())
          .isEqualTo("{\"mean\":%1$s,\"low\":%1$s,\"high\":%1$s}".formatted(truth));
      assertThat(point.at(place + "/percentiles/delay/95/high").asDouble(-1)).isZero();
    }
    StringWriter csv = new StringWriter();
    results.writeCsv(csv);
    assertThat(csv.toString().lines().findFirst().orElseThrow())
        .contains("packetDelay_p95_high", "class1_packetDelay_p95_low", "delay_p99.9");
  }

  @Test
  void aPercentileCanBeTheTargetOfAPrecision() {
    PointResult point =
        Runs.one("{%s, run: {slots: 5000, precision: 0.03, target: 'Delay.P99.9'}}", TWO);
    assertThat(point.replications()).isGreaterThan(10);
    Runs.assertCovers(point.metric("delay.p99.9"), ofTwoSources(0.45, 1e-3), 3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "percentiles: [50, 100] | run.percentiles[1] is 100",
        "precision: 0.1, target: 'loss.p99' | percentiles of delay, packetDelay",
        "precision: 0.1, target: 'outputs[0].delay.p99' | for the whole system and for each class",
        "precision: 0.1, target: 'p99' | written as delay.p99.9",
        "precision: 0.1, target: 'packetDelay.p99' | give traffic.packet"
      })
  void aWrongOneIsExplained(String run, String words) {
    assertThat(Runs.refusal("{%s, run: {%s}}", TWO, run)).contains(words);
  }
}
