package org.cellsim.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellsim.validation.Fixtures.analysis;
import static org.cellsim.validation.Fixtures.assertClose;
import static org.cellsim.validation.Fixtures.bernoulli;
import static org.cellsim.validation.Fixtures.law;
import static org.cellsim.validation.Fixtures.metric;
import static org.cellsim.validation.Fixtures.model;
import static org.cellsim.validation.Fixtures.multiplexer;
import static org.cellsim.validation.Fixtures.scenario;

import org.cellsim.Scenario;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.result.PointAnalysis;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputModelsTest {
  private static Scenario fifos(int inputs, int outputs, String traffic) {
    return scenario(
        "{'switch': {'type': 'input-buffered', 'inputs': "
            + inputs
            + ", 'outputs': "
            + outputs
            + "}, 'traffic': "
            + traffic
            + "}");
  }

  @Test
  void saturationWithTwoInputsOrTwoOutputsHasAClosedForm() {
    // Two heads collide with chance 1 / M in every slot; on two outputs the split is a random walk.
    assertClose(
        metric(fifos(2, 7, "'saturated'"), "hol-saturation", "throughput"),
        (2 - 1.0 / 7) / 7,
        1e-12);
    assertClose(
        metric(fifos(7, 2, "'saturated'"), "hol-saturation", "throughput"),
        (2 - 1.0 / 7) / 2,
        1e-12);
  }

  @Test
  void saturationFallsTowardsItsLimit() {
    Scenario largest = fifos(24, 24, "'saturated'");
    PointAnalysis analysis = analysis(largest);
    assertThat(analysis.model("hol-saturation").orElseThrow().metrics().get("throughput"))
        .isStrictlyBetween(
            analysis.model("hol-limit").orElseThrow().metrics().get("throughput"), 0.6016);
    assertThat(analysis(fifos(25, 25, "'saturated'")).rejected())
        .containsEntry("hol-saturation", "needs at most 24 inputs");
  }

  @Test
  void theLossBoundUsesTheSwitchsOwnSize() {
    assertClose(
        metric(fifos(2, 2, bernoulli(0.9)).with("switch.buffer", 5), "hol-loss-bound", "loss"),
        0.15 / 0.9,
        1e-12);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.4, 0.55})
  void largeSwitchDelayEqualsFollowingAHeadCellSlotBySlot(double load) {
    double[] batch = Laws.poisson(load);
    double[] queued =
        law(
            model(
                multiplexer(1, "infinite", "{'type': 'poisson', 'load': " + load + "}"),
                "batch-fifo"),
            "occupancy");
    double[] rivals = Laws.convolve(queued, batch);
    double mean = 0;
    double pairs = 0;
    for (int slots = 1; slots < 500; slots++) {
      double[] left = new double[rivals.length];
      for (int j = 0; j < rivals.length; j++) {
        mean += slots * rivals[j] / (j + 1);
        pairs += slots * (slots - 1.0) * rivals[j] / (j + 1);
        left[Math.max(0, j - 1)] += rivals[j] * j / (j + 1);
      }
      rivals = Laws.convolve(left, batch);
    }
    assertClose(
        metric(fifos(64, 64, bernoulli(load)), "hol-delay", "delay"),
        load * pairs / (2 * (1 - load * mean)) + mean - 1,
        1e-9);
  }

  @Test
  void outputQueueingBoundsTheDelayAndPimSaturatesAsTheUnbufferedFabric() {
    Scenario voq =
        scenario(
            "{'switch': {'type': 'voq', 'ports': 16, 'scheduler': {'type': 'pim', 'iterations': 1}}, 'traffic': 'saturated'}");
    assertClose(metric(voq, "pim-saturation", "throughput"), 0.6439258695, 1e-9);
    assertClose(
        metric(fifos(16, 16, bernoulli(0.5)), "output-queueing-bound", "delay"),
        15.0 / 16 * 0.5,
        1e-12);
  }
}
