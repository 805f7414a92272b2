package org.cellsim.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cellsim.validation.Fixtures.analysis;
import static org.cellsim.validation.Fixtures.assertClose;
import static org.cellsim.validation.Fixtures.bernoulli;
import static org.cellsim.validation.Fixtures.law;
import static org.cellsim.validation.Fixtures.metric;
import static org.cellsim.validation.Fixtures.model;
import static org.cellsim.validation.Fixtures.multiplexer;
import static org.cellsim.validation.Fixtures.scenario;

import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.cellsim.Scenario;
import org.cellsim.validation.internal.math.Laws;
import org.cellsim.validation.result.ModelResult;
import org.cellsim.validation.result.PointAnalysis;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputModelsTest {
  @Property(seed = "1", tries = 60)
  void fifoEqualsBruteForce(
      @ForAll @IntRange(min = 1, max = 5) int buffer,
      @ForAll @IntRange(min = 0, max = 2) int timing,
      @ForAll @IntRange(min = 1, max = 99) int first,
      @ForAll @IntRange(min = 30, max = 70) int others) {
    double[] loads = {first / 100.0, others / 100.0, others / 100.0};
    Scenario scenario =
        multiplexer(
                3,
                buffer,
                "[{'type': 'bernoulli', 'inputs': [0], 'load': "
                    + loads[0]
                    + "}, {'type': 'bernoulli', 'inputs': [1, 2], 'load': "
                    + loads[1]
                    + "}]")
            .with("switch.timing", Fixtures.TIMINGS[timing]);
    BruteForceSwitch slow =
        new BruteForceSwitch(
            buffer, "complete-sharing", Fixtures.TIMINGS[timing], loads, new double[] {1});
    assertClose(metric(scenario, "batch-fifo", "loss"), slow.lost[0] / Laws.sum(loads), 1e-8);
    assertClose(metric(scenario, "batch-fifo", "occupancy"), slow.held[0], 1e-8);
  }

  @Property(seed = "2", tries = 60)
  void burstsOfOneSlotAreBernoulli(
      @ForAll @IntRange(min = 2, max = 6) int inputs,
      @ForAll @IntRange(min = 1, max = 40) int buffer,
      @ForAll @IntRange(min = 0, max = 2) int timing,
      @ForAll @IntRange(min = 1, max = 95) int percent) {
    String onOff = "{'type': 'on-off', 'meanOn': 1, 'load': " + percent / 100.0 + "}";
    ModelResult chain =
        model(
            multiplexer(inputs, buffer, onOff).with("switch.timing", Fixtures.TIMINGS[timing]),
            "on-off-chain");
    ModelResult fifo =
        model(
            multiplexer(inputs, buffer, bernoulli(percent / 100.0))
                .with("switch.timing", Fixtures.TIMINGS[timing]),
            "batch-fifo");
    fifo.metrics()
        .forEach((metric, value) -> assertClose(chain.metrics().get(metric), value, 1e-8));
  }

  @Property(seed = "3", tries = 100)
  void lawsSumToOneAndCellsAreConserved(
      @ForAll @IntRange(min = 1, max = 300) int buffer,
      @ForAll @IntRange(min = 0, max = 2) int timing,
      @ForAll @IntRange(min = 1, max = 500) int percent) {
    double load = percent / 100.0;
    ModelResult fifo =
        model(
            multiplexer(1, buffer, "{'type': 'poisson', 'load': " + load + "}")
                .with("switch.timing", Fixtures.TIMINGS[timing]),
            "batch-fifo");
    assertClose(Laws.sum(law(fifo, "delay")), 1, 1e-10);
    assertClose(fifo.metrics().get("throughput"), load * (1 - fifo.metrics().get("loss")), 1e-10);
  }

  @Test
  void lossKeepsItsDigitsFarDown() {
    // Two sources make a birth-death chain: up with p^2, down with (1 - p)^2.
    double ratio = 0.04 / 0.64;
    double full = Math.pow(ratio, 32) * (1 - ratio) / (1 - Math.pow(ratio, 33));
    assertThat(full * 0.1).isLessThan(1e-39);
    assertClose(
        metric(multiplexer(2, 32, bernoulli(0.2)), "batch-fifo", "loss"), full * 0.04 / 0.4, 1e-9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.0005, 0.001, 0.002, 0.9, 1})
  void nothingOverflowsWithManySourcesAndALargeBuffer(double load) {
    ModelResult fifo = model(multiplexer(1000, 10_000, bernoulli(load)), "batch-fifo");
    assertClose(fifo.metrics().get("throughput"), Math.min(1, 1000 * load), 1e-4);
    assertThat(fifo.metrics().get("loss"))
        .isCloseTo(Math.max(0, 1 - 1 / (1000 * load)), within(1e-4));
    assertClose(Laws.sum(law(fifo, "occupancy")), 1, 1e-9);
  }

  @Test
  void burstyChainsTakeALargeBufferAndManySources() {
    String heavy = "{'type': 'on-off', 'meanOn': 10, 'load': 0.5}";
    assertClose(metric(multiplexer(8, 10_000, heavy), "on-off-chain", "loss"), 0.75, 1e-9);
    String thin = "{'type': 'on-off', 'meanOn': 400, 'meanOff': 400, 'period': 250}";
    // At a load of 2 the buffer is always near full, so its size makes no difference.
    assertClose(
        metric(multiplexer(1000, 10_000, thin), "kim-park", "loss"),
        metric(multiplexer(1000, 100, thin), "kim-park", "loss"),
        1e-9);
  }

  @Test
  void aThousandBurstySourcesAreSolvedWithFewPhases() {
    Scenario slots = multiplexer(1000, 60, "{'type': 'on-off', 'meanOn': 1, 'load': 0.0004}");
    assertClose(
        metric(slots, "on-off-chain", "loss"),
        metric(multiplexer(1000, 60, bernoulli(0.0004)), "batch-fifo", "loss"),
        1e-7);
  }

  @Test
  void anInfiniteBufferTooLongForTheChainKeepsItsMeanDelay() {
    // The mean is linear in the burst length, so two chains that fit give the one that does not.
    Scenario bursts = multiplexer(8, "infinite", "{'type': 'on-off', 'meanOn': 1, 'load': 0.05}");
    double one = metric(bursts, "on-off-chain", "delay");
    double two = metric(bursts.with("traffic.meanOn", 2), "on-off-chain", "delay");
    ModelResult tooLong = model(bursts.with("traffic.meanOn", 10_001), "on-off-chain");
    assertThat(tooLong.distributions()).isEmpty();
    assertClose(tooLong.metrics().get("delay"), one + 10_000 * (two - one), 1e-9);
  }

  @Test
  void anInfiniteBufferIsTheLimitOfFiniteOnes() {
    for (String timing : Fixtures.TIMINGS) {
      Scenario infinite = multiplexer(8, "infinite", bernoulli(0.1)).with("switch.timing", timing);
      ModelResult limit = model(infinite, "batch-fifo");
      ModelResult large = model(infinite.with("switch.buffer", 400), "batch-fifo");
      assertClose(limit.metrics().get("delay"), large.metrics().get("delay"), 1e-12);
      assertClose(law(limit, "delay")[1], law(large, "delay")[1], 1e-12);
      assertClose(
          Laws.atLeast(law(limit, "occupancy"))[180],
          Laws.atLeast(law(large, "occupancy"))[180],
          1e-7);
      assertClose(
          metric(infinite.with("switch.buffer", 179), "tail-as-loss", "loss"),
          Laws.atLeast(law(large, "occupancy"))[180],
          1e-9);
    }
    assertClose(
        metric(
            multiplexer(8, "infinite", "{'type': 'on-off', 'meanOn': 5, 'meanOff': 95}"),
            "on-off-chain",
            "delay"),
        2.508333333,
        1e-8);
  }

  @Test
  void anOverloadedInfiniteBufferHasThroughputButNoDelay() {
    assertThat(model(multiplexer(10, "infinite", bernoulli(0.1)), "batch-fifo").metrics())
        .containsEntry("throughput", 1.0)
        .doesNotContainKeys("delay", "occupancy");
    assertThat(metric(multiplexer(1, "infinite", bernoulli(1)), "batch-fifo", "delay")).isZero();
  }

  @Test
  void theBooksDelayCountsLostCells() {
    Scenario book = multiplexer(8, 10, bernoulli(0.1)).with("switch.timing", "arrivals-first");
    assertThat(law(model(book, "pitts-delay"), "delay")[10]).isCloseTo(0.0023, within(0.0002));
    assertThat(Laws.at(law(model(book, "batch-fifo"), "delay"), 11)).isZero();
    Scenario large = book.with("switch.buffer", 200);
    assertClose(
        law(model(large, "pitts-delay"), "delay")[10],
        law(model(large, "batch-fifo"), "delay")[10],
        1e-9);
  }

  @Test
  void ndd1EqualsTheAverageOverAllPhases() {
    for (String timing : Fixtures.TIMINGS) {
      Scenario cbr =
          multiplexer(6, "infinite", "{'type': 'cbr', 'period': 8}").with("switch.timing", timing);
      assertThat(Laws.trim(law(model(cbr, "ndd1"), "occupancy"), 0))
          .containsExactly(
              law(model(cbr.with("switch.buffer", 20), "cbr-phases"), "occupancy"), within(1e-12));
    }
  }

  @Test
  void periodicSourcesLoseLessThanTheirApproximationsSay() {
    Scenario cbr = multiplexer(40, 12, "{'type': 'cbr', 'period': 48}");
    assertThat(metric(cbr, "ndd1-tail", "loss")).isLessThan(metric(cbr, "kim-park", "loss") / 10);
    assertClose(
        metric(cbr, "md1-s", "loss"),
        metric(
            multiplexer(1, 12, "{'type': 'poisson', 'load': " + 40 / 48.0 + "}"),
            "batch-fifo",
            "loss"),
        1e-9);
  }

  @Test
  void aConcentratorOfOneIsTheUnbufferedFabric() {
    Scenario knockout =
        scenario(
            "{'switch': {'type': 'output-buffered', 'ports': 16, 'concentrator': 1}, 'traffic': "
                + bernoulli(0.9)
                + "}");
    double loss = 1 - (1 - Math.pow(1 - 0.9 / 16, 16)) / 0.9;
    assertClose(metric(knockout, "knockout", "loss"), loss, 1e-12);
    assertClose(metric(knockout, "batch-fifo", "loss"), loss, 1e-12);
  }

  @Test
  void aLineAddsTheDelaysOfItsHops() {
    Scenario hop = multiplexer(8, 10, bernoulli(0.1));
    double[] one = law(model(hop, "batch-fifo"), "delay");
    double[] three =
        law(model(hop.with("line", Map.of("hops", 3, "through", 1)), "convolution"), "delay");
    assertClose(three[1], 3 * one[0] * one[0] * one[1], 1e-12);
    assertClose(Laws.mean(three), 3 * Laws.mean(one), 1e-12);
  }

  @Test
  void aRejectionNamesTheAssumptionThatFails() {
    PointAnalysis none =
        analysis(
            multiplexer(
                4,
                "infinite",
                "{'type': 'on-off', 'meanOn': 10, 'load': 0.1, 'lengths': {'type': 'pareto', 'shape': 1.5}}"));
    assertThat(none.models()).isEmpty();
    assertThat(none.rejected())
        .containsEntry("on-off-chain", "needs geometric lengths")
        .doesNotContainKeys("mm1", "zhang-sun");
  }
}
