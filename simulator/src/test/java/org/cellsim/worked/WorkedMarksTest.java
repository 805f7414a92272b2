package org.cellsim.worked;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import org.cellsim.Runs;
import org.cellsim.result.PointResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** RED that marks, and the series of flows. */
class WorkedMarksTest {
  private static final String RED =
      "{switch: {type: 'shared-buffer', inputs: 2, outputs: 1, buffer: 400, policy: {type: 'red', min: 20, max: 60, mark: %s}}, traffic: {type: 'flows', count: 1, rtt: 50, packet: %d, transport: 'newreno'}, run: {slots: 5e4, warmup: 3e4, replications: 2}}";

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void redMarksWhereItWouldDrop(int packet) {
    PointResult marking = Runs.one(RED, true, packet);
    PointResult dropping = Runs.one(RED, false, packet);
    assertThat(marking.counts().dropped()).isZero();
    assertThat(marking.metric("marked").mean()).isPositive();
    assertThat(marking.metric("occupancy").mean()).isBetween(10.0, 60.0);
    assertThat(dropping.counts().dropped()).isPositive();
    assertThat(dropping.metric("marked").mean()).isZero();
  }

  @Test
  void aSeriesHasTheWindowAndTheRateOfAFlow() {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', ports: 3}, traffic: {type: 'flows', count: 1, rtt: 40, inputs: [2], transport: {type: 'window', packets: 10}}, run: {slots: 400, warmup: 400, sample: 80, replications: 1}}");
    assertThat(result.flowSeries())
        .containsExactly(
            new PointResult.FlowSeries(
                2, Collections.nCopies(5, 10.0), Collections.nCopies(5, 0.25)));
  }
}
