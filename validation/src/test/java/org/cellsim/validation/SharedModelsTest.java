package org.cellsim.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellsim.validation.Fixtures.analysis;
import static org.cellsim.validation.Fixtures.assertClose;
import static org.cellsim.validation.Fixtures.hotSpot;
import static org.cellsim.validation.Fixtures.law;
import static org.cellsim.validation.Fixtures.metric;
import static org.cellsim.validation.Fixtures.model;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.cellsim.Scenario;
import org.cellsim.validation.result.ModelResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SharedModelsTest {
  static Stream<Arguments> policiesAndTimings() {
    return Stream.of(
            "{'type': 'complete-sharing'}",
            "{'type': 'hspo'}",
            "{'type': 'longest-queue-drop'}",
            "{'type': 'dynamic-threshold', 'alpha': 1.5}",
            "{'type': 'static-threshold', 'min': 1, 'max': 3}")
        .flatMap(
            policy -> Arrays.stream(Fixtures.TIMINGS).map(timing -> Arguments.of(policy, timing)));
  }

  @ParameterizedTest
  @MethodSource("policiesAndTimings")
  void chainEqualsBruteForce(String policy, String timing) {
    ModelResult model =
        model(hotSpot(3, 4, policy, 0.8).with("switch.timing", timing), "shared-chain");
    double[] shares = {0.4, 0.3, 0.3};
    BruteForceSwitch slow =
        new BruteForceSwitch(
            4, policy.split("'", -1)[3], timing, new double[] {0.8, 0.8, 0.8}, shares);
    for (int output = 0; output < 3; output++) {
      assertClose(
          model.metrics().get("outputs[" + output + "].loss"),
          slow.lost[output] / (2.4 * shares[output]),
          1e-9);
      assertClose(
          model.metrics().get("outputs[" + output + "].occupancy"), slow.held[output], 1e-9);
    }
  }

  @Test
  void aLargeBufferActsAsIndependentFifos() {
    Scenario finite = hotSpot(4, 24, "'complete-sharing'", 0.3);
    ModelResult chain = model(finite, "shared-chain");
    ModelResult fifos = model(finite.with("switch.buffer", "infinite"), "batch-fifo");
    assertClose(chain.metrics().get("occupancy"), fifos.metrics().get("occupancy"), 1e-9);
    assertClose(law(chain, "delay")[3], law(fifos, "delay")[3], 1e-9);
  }

  @Test
  void iterationKeepsTheDigitsOfTinyLosses() {
    // With thresholds that share nothing, each output is a FIFO of its own, and that is solved
    // directly.
    Scenario shared = hotSpot(4, 40, "{'type': 'static-threshold', 'min': 10, 'max': 10}", 0.01);
    Scenario apart =
        shared.with("switch", Map.of("type", "output-buffered", "ports", 4, "buffer", 10));
    double loss = metric(apart, "batch-fifo", "outputs[1].loss");
    assertThat(loss).isLessThan(1e-26);
    assertClose(metric(shared, "shared-chain", "outputs[1].loss"), loss, 1e-7);
  }

  @Test
  void delayUnderPushOutIsOnlyAnApproximation() {
    Scenario hspo = hotSpot(4, 8, "'hspo'", 0.9).with("switch.timing", "departures-first");
    assertThat(model(hspo, "shared-chain").metrics())
        .doesNotContainKeys("delay", "outputs[0].delay")
        .containsKey("outputs[1].delay");
    assertClose(metric(hspo, "push-out-delay", "delay"), 7.673373558 / (4 * 0.7736467734), 1e-6);
  }

  @Test
  void zhangSunIsExactWithOneOtherOutput() {
    Scenario two = hotSpot(2, 6, "'hspo'", 0.9).with("switch.timing", "departures-first");
    assertClose(
        metric(two, "zhang-sun", "outputs[1].loss"),
        metric(two, "shared-chain", "outputs[1].loss"),
        1e-9);
  }

  @Test
  void aChainThatIsTooLargeIsRefusedWithItsLimit() {
    assertThat(analysis(hotSpot(16, 200, "'hspo'", 0.5)).rejected().get("shared-chain"))
        .contains("50,000 states");
  }

  @Test
  void anOverloadedQueueSettlesNearTheThresholdLevel() {
    Scenario hot =
        hotSpot(2, 60, "{'type': 'dynamic-threshold', 'alpha': 2}", 1)
            .with("traffic.pattern.share", 0.9);
    assertThat(metric(hot, "threshold-level", "outputs[0].occupancy")).isEqualTo(40);
    assertClose(metric(hot, "shared-chain", "outputs[0].occupancy"), 40, 0.02);
  }
}
