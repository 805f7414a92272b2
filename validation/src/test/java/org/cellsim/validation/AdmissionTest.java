package org.cellsim.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.cellsim.validation.internal.catalog.ModelValues;
import org.cellsim.validation.result.Sizing;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How many slow ON-OFF sources fit a link. */
class AdmissionTest {
  private static final Dimensioning.Goal RARE = new Dimensioning.Goal("loss", 1e-9);
  private static final Scenario SMALL =
      Fixtures.multiplexer(
          30, 20, "{'type': 'on-off', 'period': 20, 'meanOn': 400, 'meanOff': 1600}");
  private static final Scenario ATM =
      Scenario.parse(
          "{link: {rate: '155.52 Mb/s', cell: '53 B', overhead: '5 B'}, switch: {type: 'output-buffered', inputs: 100, outputs: 1, buffer: 100}, traffic: {type: 'on-off', peak: '2 Mb/s', meanOn: '10 ms', meanOff: '40 ms'}}");

  private static Estimate rareLoss(Scenario scenario, double precision) {
    PointResult point =
        new Simulation()
            .run(
                scenario.with(
                    "run",
                    Map.of("method", "rare-event", "precision", precision, "maxSeconds", 3600)))
            .points()
            .get(0);
    assertThat(point.status()).isEqualTo(Status.OK);
    return point.metric("loss").at(0.999);
  }

  @Test
  void theFluidModelAdmitsWhatAnIndependentSolutionDoes() {
    assertThat(Dimensioning.byModel(SMALL, "switch.inputs", RARE, "fluid")).hasValue(36);
    assertThat(Dimensioning.byModel(ATM, "switch.inputs", RARE, "fluid")).hasValue(241);
  }

  /** With bursts of 500 slots, a cell is a small step, and the exact chain is nearly a fluid. */
  @Test
  void itIsTheLimitOfTheExactChain() {
    Scenario slow = Fixtures.multiplexer(4, 2000, "{'type': 'on-off', 'meanOn': 500, 'load': 0.1}");
    Fixtures.assertClose(
        Fixtures.metric(slow, "fluid", "loss"),
        Fixtures.metric(slow, "on-off-chain", "loss"),
        0.01);
    Scenario unlimited = slow.with(Map.of("switch.buffer", "infinite", "traffic.meanOn", 100));
    Fixtures.assertClose(
        ModelValues.of(Fixtures.model(unlimited, "fluid"), "delay.p99.9999"),
        ModelValues.of(Fixtures.model(unlimited, "on-off-chain"), "delay.p99.9999"),
        0.01);
  }

  @Test
  void theOtherTwoRulesAreItsEnds() {
    Fixtures.assertClose(
        Fixtures.metric(SMALL.with("switch.buffer", 0), "fluid", "loss"),
        Fixtures.metric(SMALL, "bufferless", "loss"),
        1e-3);
    ToDoubleFunction<String> fall =
        model ->
            Fixtures.metric(
                    SMALL.with(Map.of("switch.inputs", 90, "switch.buffer", 2000)), model, "loss")
                / Fixtures.metric(
                    SMALL.with(Map.of("switch.inputs", 90, "switch.buffer", 3000)), model, "loss");
    Fixtures.assertClose(
        fall.applyAsDouble("effective-bandwidth"), fall.applyAsDouble("fluid"), 0.01);
  }

  /**
   * Two sources of rate 0.6 that are ON half the time lose 0.2 for a quarter of it, beside a load
   * of 0.6.
   */
  @Test
  void theBufferlessRuleAddsKinds() {
    Scenario mix =
        Scenario.parse(
            "{switch: {type: 'output-buffered', outputs: 1, buffer: 5}, traffic: [{type: 'on-off', peak: 0.6, meanOn: 9, meanOff: 9, sources: 1}, {type: 'on-off', peak: 0.6, meanOn: 50, meanOff: 50, sources: 1}]}");
    Fixtures.assertClose(Fixtures.metric(mix, "bufferless", "loss"), 0.2 / 4 / 0.6, 1e-9);
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 200, 1000})
  @Tag("slow")
  void rareLossesAgreeWithTheExactChain(int sources) {
    Scenario scenario =
        Fixtures.multiplexer(
            sources, 400, "{'type': 'on-off', 'meanOn': 20, 'load': " + 0.2 / sources + "}");
    double exact = Fixtures.metric(scenario, "on-off-chain", "loss");
    assertThat(exact).isLessThan(1e-9);
    assertThat(rareLoss(scenario, 0.2)).matches(loss -> loss.covers(exact), "covers " + exact);
  }

  /**
   * Periodic cells queue a little where a fluid does not: on a full link about half the root of the
   * period, and never more than twice it, in all but 1 of 3,000 slots. That bounds the model's
   * error.
   */
  @ParameterizedTest
  @CsvSource({"50, 25, 2000, 400", "200, 66.5, 3000, 300", "1000, 245.5, 5000, 300"})
  @Tag("slow")
  void andForBurstsOfThousandsOfSlotsWithTheFluidModel(
      int sources, double period, int meanOn, int buffer) {
    Scenario scenario =
        Fixtures.multiplexer(
            sources,
            buffer,
            "{'type': 'on-off', 'period': "
                + period
                + ", 'meanOn': "
                + meanOn
                + ", 'meanOff': "
                + 4 * meanOn
                + "}");
    Estimate loss = rareLoss(scenario, 0.15);
    assertThat(loss.high())
        .isLessThan(1e-8)
        .isGreaterThan(Fixtures.metric(scenario, "fluid", "loss"));
    assertThat(loss.low())
        .isLessThan(
            Fixtures.metric(
                scenario.with("switch.buffer", buffer - (int) (2 * Math.sqrt(period))),
                "fluid",
                "loss"));
  }

  @Test
  @Tag("slow")
  void simulationAdmitsALittleLessThanTheFluidModel() {
    Sizing small =
        Dimensioning.find(
            SMALL.with("run.maxSeconds", 600), "switch.inputs", RARE, new Simulation());
    assertThat(small.value()).isBetween(33.0, 35.0);
    Sizing atm =
        Dimensioning.find(ATM.with("run.maxSeconds", 600), "switch.inputs", RARE, new Simulation());
    assertThat(atm.method()).isEqualTo("rare-event simulation");
    assertThat(atm.message()).contains("started from 241, the answer of the model fluid");
    assertThat(List.of(atm.low(), atm.value(), atm.high()))
        .allMatch(sources -> sources >= 236 && sources <= 241);
  }
}
