package org.cellsim.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.cellsim.Runs;
import org.cellsim.result.Estimate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * These systems have no exact chain, so splitting is compared with a plain run at a loss that both
 * can see.
 */
@Tag("slow")
class RareWithFeedbackTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "switch: {type: 'output-buffered', inputs: 4, outputs: 1, pause: {above: 3, delay: 3, headroom: 1}}, traffic: {type: 'bernoulli', load: 0.18}",
        "switch: {type: 'shared-buffer', inputs: 4, outputs: 1, buffer: 100, policy: {type: 'red', min: 5, max: 15, weight: 0.1}}, traffic: {type: 'bernoulli', load: 0.18}",
        "network: {type: 'leaf-spine', leaves: 2, hosts: 2, spines: 1}, switch: {type: 'output-buffered', pause: {above: 3, delay: 1, headroom: 1}}, traffic: {type: 'bernoulli', load: 0.55}",
        "network: {type: 'leaf-spine', leaves: 2, hosts: 3, spines: 2, routing: 'adaptive'}, switch: {type: 'voq', buffer: 4}, traffic: {type: 'bernoulli', load: 0.55}"
      })
  void splittingAgreesWithAPlainRun(String system) {
    Estimate rare =
        Runs.one("{%s, run: {method: 'rare-event', precision: 0.2, maxSeconds: 1e6}}", system)
            .metric("loss");
    Estimate plain =
        Runs.one("{%s, run: {target: 'loss', precision: 0.1, maxSeconds: 1e6}}", system)
            .metric("loss");
    assertThat(plain.mean()).isBetween(1e-6, 1e-3);
    assertThat(rare.high()).isLessThan(1.3 * rare.mean());
    assertThat(rare.mean())
        .isCloseTo(
            plain.mean(), within(3.3 * Math.hypot(rare.standardError(), plain.standardError())));
  }
}
