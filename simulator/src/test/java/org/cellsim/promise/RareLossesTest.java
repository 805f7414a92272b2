package org.cellsim.promise;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellsim.Runs;
import org.cellsim.result.Distribution;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Losses that a queue's length alone does not lead to. The exact values are from independent
 * chains.
 */
class RareLossesTest {
  private static final String SELDOM =
      "{switch: {type: 'output-buffered', inputs: 5, outputs: 1, buffer: %d}, traffic: [{type: 'bernoulli', load: 0.15, inputs: [0, 1, 2, 3]}, {type: 'on-off', meanOn: 100, meanOff: 1e7, inputs: [4]}], run: {method: 'rare-event', %s}}";
  private static final String NEAR_LIMIT =
      "{switch: {type: 'output-buffered', inputs: 2, outputs: 1, buffer: 800}, traffic: {type: 'bernoulli', load: 0.495}, run: {method: 'rare-event', %s}}";

  private static void assertKnown(PointResult point, Estimate estimate, double exact) {
    assertThat(point.status()).isEqualTo(Status.OK);
    assertThat(estimate.relativeHalfWidth()).isLessThanOrEqualTo(0.2);
    Runs.assertCovers(estimate, exact);
  }

  @Test
  void aSourceThatSeldomWakesIsWoken() {
    PointResult point = Runs.one(SELDOM, 30, "maxSeconds: 1e6");
    assertKnown(point, point.metric("loss"), 6.141e-6);
  }

  @ParameterizedTest
  @CsvSource({"16, 8.509e-13", "24, 3.655e-19"})
  @Tag("slow")
  void coldOutputsGetTheirOwnPaths(int buffer, double exact) {
    PointResult point =
        Runs.one(
            "{switch: {type: 'shared-buffer', ports: 3, buffer: %d, policy: 'longest-queue-drop', timing: 'departures-first'}, traffic: {type: 'bernoulli', load: 0.5, pattern: {type: 'hot-spot', share: 0.5}}, run: {method: 'rare-event', maxSeconds: 1e6}}",
            buffer);
    assertKnown(point, point.outputs().get(1).metric("loss"), exact);
    assertKnown(point, point.outputs().get(2).metric("loss"), exact);
  }

  @Test
  void aLossThatTakesManyCellsAtOnceIsForced() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 8, outputs: 1, buffer: 5}, traffic: {type: 'bernoulli', load: 0.01}, run: {method: 'rare-event', maxSeconds: 1e6}}");
    assertKnown(point, point.metric("loss"), 3.328e-11);
  }

  @ParameterizedTest
  @CsvSource({"cell, 'packet: 1,'", "whole-packet, 'packet: 1,'", "partial-packet, ''"})
  void aLossOfOneCellPacketsIsForced(String discard, String packet) {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 8, outputs: 1, buffer: 3, discard: '%s'}, traffic: {type: 'bernoulli', %s load: 1e-4}, run: {method: 'rare-event', maxSeconds: 1e6}}",
            discard, packet);
    assertKnown(point, point.metric("packetLoss"), 7.087e-16);
  }

  @Test
  void aLossOfSingleCellsBesideLongerPacketsIsForced() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 6, outputs: 1, buffer: 6}, traffic: [{type: 'bernoulli', load: 1e-4, inputs: [0, 1, 2, 3]}, {type: 'bernoulli', load: 0.1, packet: 2, inputs: [4, 5]}], run: {method: 'rare-event', maxSeconds: 1e6}}");
    assertKnown(point, point.metric("loss"), 1.276e-8);
  }

  @Test
  @Tag("slow")
  void aQueueLengthThatTakesManyCellsAtOnceIsForced() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', ports: 1, buffer: 10, timing: 'arrivals-first'}, traffic: {type: 'poisson', load: 0.8}, run: {method: 'rare-event', target: 'tail', floor: 1e-10, maxSeconds: 1e6}}");
    assertKnown(point, point.distributions().get("occupancy").probability(10), 2.9185e-9);
  }

  @Test
  void aFewPathsGiveNoInterval() {
    PointResult point = Runs.one(SELDOM, 30, "slots: 20, replications: 8");
    assertThat(point.status()).isEqualTo(Status.IMPRECISE);
    assertThat(point.metric("loss").high()).isInfinite();
    assertThat(point.messages().get(0)).contains("--set run.");
  }

  /** However far the run gets in its time, what it prints must hold. */
  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.1, 1})
  void theTimeLimitLeavesNoFalseInterval(double seconds) {
    PointResult point = Runs.one(NEAR_LIMIT, "precision: 0.001, maxSeconds: " + seconds);
    assertThat(point.status()).isEqualTo(Status.IMPRECISE);
    assertThat(point.messages().get(0)).contains("run.maxSeconds");
    // On a busy machine, the time can be up before the warm-up has ended.
    assertThat(point.metrics().isEmpty()).isEqualTo(point.counts().offered() == 0);
    assertThat(point.metrics().values()).allMatch(estimate -> estimate.high() > estimate.low());
  }

  @ParameterizedTest
  @ValueSource(strings = {"replications: 1, slots: 2000", "replications: 30, slots: 30"})
  @Tag("slow")
  void aShortWindowStillHoldsEveryTrain(String run) {
    String trains =
        "{switch: {type: 'output-buffered', inputs: 3, outputs: 1, buffer: 3}, traffic: [{type: 'bernoulli', load: 0.3, inputs: [0, 1]}, {type: 'cbr', period: 2000, phase: 1000, train: 200, inputs: [2]}], run: {%s}}";
    Estimate plain = Runs.one(trains, "seed: 2").metric("loss");
    Estimate rare = Runs.one(trains, "method: 'rare-event', " + run).metric("loss");
    // Precise enough that a window without the train would fail.
    assertThat(3.9 * rare.standardError()).isLessThan(plain.mean());
    assertThat(Math.abs(rare.mean() - plain.mean()))
        .isLessThan(3.9 * Math.hypot(rare.standardError(), plain.standardError()));
  }

  @Test
  void backlogsThatNoPhasesWereCrowdedTowardsHaveNoInterval() {
    Distribution law =
        Runs.one(
                "{switch: {type: 'output-buffered', inputs: 60, outputs: 1, buffer: 25}, traffic: {type: 'cbr', period: 75}, run: {method: 'rare-event', maxSeconds: 1e6}}")
            .distributions()
            .get("occupancy");
    assertThat(law.above(2).high()).isFinite();
    assertThat(law.above(16).high()).isInfinite();
  }

  @Test
  void aProbabilityNextToOneIsNotCalledExact() {
    Estimate empty =
        Runs.one(
                "{switch: {type: 'output-buffered', inputs: 2, outputs: 1, buffer: 2}, traffic: {type: 'bernoulli', load: 1e-4}, run: {method: 'rare-event', maxSeconds: 1e6}}")
            .distributions()
            .get("occupancy")
            .probability(0);
    assertThat(empty.high()).isGreaterThan(empty.low());
  }

  @Test
  void aSwitchThatNeverQueuesEndsBelowTheFloor() {
    assertThat(
            Runs.one(
                    "{switch: {type: 'output-buffered', ports: 1, buffer: 5}, traffic: {type: 'bernoulli', load: 0.5}, run: {method: 'rare-event', maxSeconds: 1e6}}")
                .messages())
        .singleElement()
        .asString()
        .contains("below run.floor");
  }

  /**
   * Each of two other inputs is ON for the same output with probability p / 5, and one of two
   * rivals loses.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1, 5})
  void seldomBurstsAreAlsoForcedTogether(double meanOn) {
    PointResult point =
        Runs.one(
            "{switch: {type: 'unbuffered', inputs: 3, outputs: 5}, traffic: {type: 'on-off', meanOn: %s, meanOff: 1e9}, run: {method: 'rare-event', precision: 0.05, maxSeconds: 1e6}}",
            meanOn);
    assertKnown(point, point.metric("loss"), 2 * meanOn / 1e9 / 5 / 2);
  }
}
