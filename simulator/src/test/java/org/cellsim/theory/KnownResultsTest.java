package org.cellsim.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import org.cellsim.Runs;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Results;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Agreement with results that take one line to state. */
class KnownResultsTest {
  private static final String RUN = "run: {slots: 50000, replications: 20}";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{type: 'bernoulli', load: 0.3}",
        "{type: 'poisson', load: 0.3}",
        "{type: 'cbr', load: 0.3, train: 3}",
        "{type: 'on-off', meanOn: 7, load: 0.3}",
        "{type: 'on-off', meanOn: 7, load: 0.3, period: 2.5, destination: 'per-cell'}"
      })
  void sourcesOfferTheirLoad(String traffic) {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', ports: 5}, traffic: %s, " + RUN + "}", traffic);
    Runs.assertCovers(point.metric("throughput"), 0.3);
    Runs.assertCovers(point.inputs().get(4).metric("throughput"), 0.3);
  }

  @Test
  void paretoBurstsOfferTheirLoad() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', ports: 5}, traffic: {type: 'on-off', meanOn: 7, load: 0.3, lengths: {type: 'pareto', shape: 2.5}}, "
                + RUN
                + "}");
    Runs.assertMeanIs(point.metric("throughput"), 0.3);
    Runs.assertMeanIs(point.inputs().get(4).metric("throughput"), 0.3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"'geometric'", "{type: 'pareto', shape: 1.3}"})
  void burstsStartInSteadyState(String lengths) {
    Runs.assertMeanIs(
        Runs.one(
                "{switch: {type: 'output-buffered', ports: 500, buffer: 0}, traffic: {type: 'on-off', meanOn: 5, load: 0.3, lengths: %s}, run: {warmup: 0, slots: 6, replications: 200}}",
                lengths)
            .metric("throughput"),
        1 - Math.pow(1 - 0.3 / 500, 500));
  }

  @Test
  void sparseSourcesMatchTheBinomialQueue() {
    Runs.assertCovers(
        Runs.one(
                "{switch: {type: 'output-buffered', inputs: 100, outputs: 1}, traffic: {type: 'bernoulli', load: 0.007}, "
                    + RUN
                    + "}")
            .metric("delay"),
        0.99 * 0.7 / (2 * 0.3));
  }

  @Test
  void burstsOfOneSlotAreBernoulli() {
    Runs.assertCovers(
        Runs.one(
                "{switch: {type: 'output-buffered', ports: 4}, traffic: {type: 'on-off', meanOn: 1, load: 0.8}, "
                    + RUN
                    + "}")
            .metric("delay"),
        0.75 * 0.8 / (2 * 0.2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'diagonal' | 0 | 0.666666666667 | 0.333333333333",
        "'log-diagonal' | 0.0666666666667 | 0.533333333333 | 0.266666666667",
        "'quasi-diagonal' | 0.166666666667 | 0.5 | 0.166666666667",
        "'others' | 0.333333333333 | 0 | 0.333333333333",
        "{type: 'hot-spot', output: 3, h: 0.2} | 0.2 | 0.4 | 0.2",
        "{type: 'matrix', rows: [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0.25, 0, 0.05, 0.7]]} | 0.05 | 0.7 | 0.25"
      })
  void patternsShareOutTheLastInput(String pattern, double toBefore, double toOwn, double toNext) {
    PointResult point =
        Runs.one(
            "{switch: {type: 'voq', ports: 4}, traffic: {type: 'bernoulli', load: 1, inputs: [3], pattern: %s}, "
                + RUN
                + "}",
            pattern);
    Map.of(2, toBefore, 3, toOwn, 0, toNext)
        .forEach(
            (output, share) ->
                Runs.assertCovers(point.outputs().get(output).metric("throughput"), share));
  }

  /**
   * Three neighbours among many inputs: a rotating order would favour the first, and spare the
   * middle one.
   */
  @ParameterizedTest
  @ValueSource(strings = {"'output-buffered', buffer: 1", "'shared-buffer', buffer: 1"})
  void simultaneousCellsShareTheDrops(String type) {
    PointResult point =
        Runs.one(
            "{switch: {type: %s, inputs: 16, outputs: 1}, traffic: {type: 'cbr', period: 4, phase: 0, inputs: [0, 1, 2]}, "
                + RUN
                + "}",
            type);
    for (int input = 0; input < 3; input++) {
      Runs.assertCovers(point.inputs().get(input).metric("loss"), 1.0 / 3);
      Runs.assertCovers(point.inputs().get(input).metric("delay"), 0.5);
    }
  }

  @Test
  void bernoulliInputsShareTheDrops() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 4, outputs: 1, buffer: 2}, traffic: {type: 'bernoulli', load: 1}, "
                + RUN
                + "}");
    point.inputs().forEach(input -> Runs.assertCovers(input.metric("loss"), 0.75));
    assertThat(point.fairness().orElseThrow()).isGreaterThan(0.999);
  }

  @Test
  void saturatedSchedulers() {
    String saturated =
        "{switch: {type: 'voq', ports: 8, scheduler: %s}, traffic: 'saturated', run: {slots: 10000, replications: 20}}";
    Runs.assertCovers(
        Runs.one(saturated, "{type: 'pim', iterations: 1}").metric("throughput"),
        1 - Math.pow(7.0 / 8, 8));
    assertThat(Runs.one(saturated, "{type: 'islip', iterations: 1}").metric("throughput").mean())
        .isEqualTo(1);
    // Pointers that start in step stay so, and all outputs grant the same input.
    assertThat(Runs.one(saturated, "{type: 'rrm', iterations: 1}").metric("throughput").mean())
        .isEqualTo(1.0 / 8);
    assertThat(Runs.one(saturated, "'wavefront'").metrics()).containsOnlyKeys("loss", "throughput");
  }

  /** Hluchyj and Karol give two digits. */
  @ParameterizedTest
  @CsvSource({"2, 0.71", "4, 0.81", "8, 0.88"})
  void aWindowLiftsTheThroughputOf16Ports(int window, double published) {
    Estimate throughput =
        Runs.one(
                "{switch: {type: 'input-buffered', ports: 16, window: %d}, traffic: 'saturated', run: {slots: 10000}}",
                window)
            .metric("throughput")
            .at(0.999);
    assertThat(published).isBetween(throughput.low() - 0.005, throughput.high() + 0.005);
  }

  @ParameterizedTest
  @ValueSource(strings = {"voq", "input-buffered"})
  void fullSpeedupIsOutputQueueing(String type) {
    Results results =
        Runs.all(
            "{traffic: {type: 'bernoulli', load: 0.8}, run: {slots: 20000}, sweep: {switch: [{type: 'output-buffered', ports: 4}, {type: '%s', ports: 4, speedup: 4}]}}",
            type);
    assertThat(results.points().get(1).metric("delay").mean())
        .isCloseTo(results.points().get(0).metric("delay").mean(), within(1e-3));
    assertThat(results.points().get(1).metric("occupancy").mean())
        .isEqualTo(results.points().get(0).metric("occupancy").mean());
  }

  @Test
  void serenaAndMaxWeightCarryADiagonalLoadThatIslipCannot() {
    Results results =
        Runs.all(
            "{switch: {type: 'voq', ports: 8}, traffic: {type: 'bernoulli', load: 0.93, pattern: 'diagonal'}, run: {slots: 20000}, sweep: {'switch.scheduler': ['serena', 'max-weight', 'islip']}}");
    assertThat(results.points())
        .extracting(PointResult::status)
        .containsExactly(Status.OK, Status.OK, Status.UNSTABLE);
  }

  @Test
  void aCongestedQueueSettlesAtItsDynamicThreshold() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'shared-buffer', ports: 2, buffer: 500, policy: {type: 'dynamic-threshold', alpha: 2}}, traffic: {type: 'poisson', load: 9}, "
                + RUN
                + "}");
    assertThat(point.outputs().get(0).metric("occupancy").mean())
        .isCloseTo(2 * 500 / (1 + 2 * 2.0), within(1.0));
    assertThat(point.drops().get("threshold")).isEqualTo(point.counts().dropped());
  }

  @Test
  void aLineOfThroughTrafficAloneQueuesOnlyOnce() {
    Runs.assertCovers(
        Runs.one(
                "{switch: {type: 'output-buffered', inputs: 8, outputs: 1, timing: 'arrivals-first'}, traffic: {type: 'bernoulli', load: 0.1}, line: {hops: 4, through: 8}, "
                    + RUN
                    + "}")
            .metric("delay"),
        2.75 + 3);
  }

  @Test
  void aSingleServerWithAFiniteCapacity() {
    PointResult point =
        Runs.one(
            "{queue: {interarrival: {type: 'exponential', rate: 0.5}, service: {type: 'exponential', mean: 1}, capacity: 2}, run: {duration: 20000, replications: 20}}");
    Runs.assertCovers(point.metric("loss"), 1.0 / 7);
    Runs.assertCovers(point.distributions().get("occupancy").probability(0), 4.0 / 7);
    Runs.assertCovers(point.distributions().get("occupancyAtArrivals").probability(1), 2.0 / 7);
    Runs.assertCovers(point.distributions().get("occupancyAtDepartures").probability(0), 2.0 / 3);
    Runs.assertCovers(point.metric("wait"), 1.0 / 3);
  }

  /**
   * The heads of two FIFOs want the same output or different ones. With packets of two cells, the
   * states (same or different, the cells left of each head) form a small chain, which is solved
   * here.
   */
  @Test
  void saturatedFifosCarryPacketsAsTheirChainSays() {
    double[] law = {1, 0, 0, 0, 0, 0, 0, 0};
    for (int step = 0; step < 200; step++) {
      double[] next = new double[law.length];
      for (int state = 0; state < law.length; state++) {
        // Bit 2 says that the outputs differ, and bits 0 and 1 that a head is its packet's last
        // cell.
        for (int winners : state < 4 ? new int[] {1, 2} : new int[] {3, 3}) {
          int cells = (state ^ winners) & 3;
          boolean anew = (state & winners) != 0;
          next[cells | (anew ? 0 : state & 4)] += law[state] / 4;
          next[cells | (anew ? 4 : state & 4)] += law[state] / 4;
        }
      }
      law = next;
    }
    double exact = (1 + Arrays.stream(law, 4, 8).sum()) / 2;
    PointResult point =
        Runs.one(
            "{switch: {type: 'input-buffered', ports: 2}, traffic: {type: 'saturated', packet: 2}, "
                + RUN
                + "}");
    assertThat(Math.abs(exact - 0.75)).as("the difference from single cells").isGreaterThan(0.01);
    Runs.assertCovers(point.metric("throughput"), exact, 0.005);
    Runs.assertCovers(point.metric("goodput"), exact, 0.005);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'voq'",
        "'voq', service: 'strict-priority'",
        "'crosspoint-buffered'",
        "'output-buffered'",
        "'voq', pause: {above: 9}"
      })
  void saturatedPacketsFillALoneLink(String fabric) {
    PointResult point =
        Runs.one(
            "{switch: {type: %s, ports: 1}, traffic: {type: 'saturated', classes: [0.5, 0.5], packet: {type: 'geometric', mean: 5}}, run: {slots: 20000}}",
            fabric);
    assertThat(point.metric("throughput").mean()).isEqualTo(1);
    assertThat(point.metric("goodput").mean()).isCloseTo(1, within(0.002));
  }
}
