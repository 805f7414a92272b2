package org.cellsim.theory;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellsim.Runs;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PatternsTest {
  private static final String FROM_ONE =
      "{switch: {type: 'output-buffered', ports: 6}, traffic: {type: 'bernoulli', load: 1, inputs: 3, %s}, run: {slots: 2e4}}";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "outputs: '1, 4' | 0 0.5 0 0 0.5 0",
        "pattern: {type: 'unbalanced', w: 0.4} | 0.1 0.1 0.1 0.5 0.1 0.1",
        "outputs: '2-5', pattern: {type: 'unbalanced', w: 0.6} | 0 0 0.1 0.7 0.1 0.1",
        "outputs: '4-5', pattern: {type: 'hot-spot', output: 5, share: 0.8} | 0 0 0 0 0.2 0.8",
        "pattern: {type: 'permutation', shift: 4} | 0 1 0 0 0 0",
        "pattern: {type: 'permutation', shift: -1} | 0 0 1 0 0 0",
        "outputs: '0-1', pattern: {type: 'permutation', shift: 0} | 0 1 0 0 0 0"
      })
  void anInputSpreadsItsCellsAsItsPatternSays(String keys, String shares) {
    PointResult point = Runs.one(FROM_ONE, keys);
    String[] expected = shares.split(" ", -1);
    for (int output = 0; output < expected.length; output++) {
      Runs.assertCovers(
          point.outputs().get(output).metric("throughput"), Double.parseDouble(expected[output]));
    }
  }

  @Test
  void eachReplicationDrawsAPermutationWithoutAFixedPoint() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'voq', ports: 4}, traffic: {type: 'bernoulli', load: 1, pattern: 'permutation'}, run: {slots: 50, replications: 300, flows: true}}");
    assertThat(point.metric("delay").mean()).isZero();
    assertThat(point.flows())
        .hasSize(12)
        .allSatisfy(
            flow -> {
              assertThat(flow.input()).isNotEqualTo(flow.output());
              Runs.assertCovers(flow.metric("throughput"), 1.0 / 3);
            });
  }

  /** One draw in 15 sends both inputs to output 2, which then loses a quarter of all cells. */
  @Test
  void anIntervalAllowsForThePermutationsThatWereNotDrawn() {
    String scenario =
        "{switch: {type: 'output-buffered', ports: 16, buffer: %s}, run: {slots: 1e4, seed: %d}, traffic: [{type: 'bernoulli', load: 0.6667, inputs: 0, pattern: 'permutation'}, {type: 'bernoulli', load: 0.6667, inputs: 1, outputs: 2}]}";
    for (int seed = 0; seed < 8; seed++) {
      assertThat(Runs.one(scenario, "20", seed).metric("loss").high()).isGreaterThan(0.25 / 15);
    }
    assertThat(Runs.one(scenario, "'infinite'", 1).status()).isEqualTo(Status.UNSTABLE);
  }

  @Test
  void othersNeedsEachInputAmongTheOutputs() {
    assertThat(
            Runs.refusal(
                "{switch: {type: 'output-buffered', ports: 4}, traffic: {type: 'bernoulli', load: 0.5, inputs: [0], outputs: [2, 3], pattern: 'others'}}"))
        .contains("traffic.pattern", "own number");
  }
}
