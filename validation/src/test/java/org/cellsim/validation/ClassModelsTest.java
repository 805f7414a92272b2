package org.cellsim.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.validation.result.ModelResult;
import org.cellsim.validation.result.PointAnalysis;
import org.cellsim.validation.result.Sizing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClassModelsTest {
  private static final String MULTIPLEXER =
      "{switch: {type: 'shared-buffer', inputs: 8, outputs: 1, buffer: %d, timing: 'departures-first', service: 'strict-priority', policy: %s}, traffic: %s}";
  private static final String MIXED = "{type: 'bernoulli', load: 0.11, classes: [0.5, 0.5]}";

  private static PointAnalysis analysis(String json, Object... values) {
    return Analysis.of(Scenario.parse(String.format(Locale.ROOT, json, values))).get(0);
  }

  private static Map<String, Double> metrics(PointAnalysis analysis, String name) {
    return analysis.models().stream()
        .filter(model -> model.name().equals(name))
        .findFirst()
        .orElseThrow()
        .metrics();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "12 | 'priority-push-out' | 2.6604103e-9 | 0.008612647878",
        "24 | {type: 'partial-sharing', limits: [24, 12]} | 1.42417326e-11 | 0.0076639353",
        "16 | {type: 'dynamic-threshold', alpha: [4, 1]} | 7.256703699e-7 | 0.0222894463"
      })
  void theChainGivesIndependentValuesHoweverItCountsTheArrivals(
      int buffer, String policy, double high, double low) {
    // Groups that differ at all have their cells counted out by class.
    String groups =
        "[{type: 'bernoulli', load: 0.11, classes: [0.5, 0.5], inputs: [0, 1, 2]}, {type: 'bernoulli', load: 0.11, classes: [0.5000000001, 0.4999999999], inputs: [3, 4, 5, 6, 7]}]";
    for (String traffic : List.of(MIXED, groups)) {
      Map<String, Double> metrics =
          metrics(analysis(MULTIPLEXER, buffer, policy, traffic), "class-chain");
      assertThat(metrics.get("classes[0].loss")).isCloseTo(high, withinPercentage(1e-5));
      assertThat(metrics.get("classes[1].loss")).isCloseTo(low, withinPercentage(1e-5));
    }
  }

  @Test
  void priorityWaitsAverageToThatOfAFifo() {
    PointAnalysis analysis =
        analysis(
            "{switch: {type: 'output-buffered', ports: 16, service: 'strict-priority'}, traffic: {type: 'bernoulli', load: 0.8, classes: [0.5, 0.5]}}");
    assertThat(metrics(analysis, "priority-waits").get("classes[0].delay"))
        .isCloseTo(0.3125, within(1e-12));
    assertThat(metrics(analysis, "priority-waits").get("classes[1].delay"))
        .isCloseTo(3.4375, within(1e-12));
    assertThat(metrics(analysis, "conservation").get("delay")).isCloseTo(1.875, within(1e-12));
  }

  @Test
  void saturatedQueuesSettleInProportionToAlpha() {
    Map<String, Double> levels =
        metrics(
            analysis(
                MULTIPLEXER,
                600,
                "{type: 'dynamic-threshold', alpha: [4, 1]}",
                MIXED.replace("0.11", "0.5")),
            "class-levels");
    assertThat(levels)
        .containsOnly(
            Map.entry("classes[0].occupancy", 400.0), Map.entry("classes[1].occupancy", 100.0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"output-buffered", "shared-buffer", "voq", "input-buffered"})
  void olderModelsRefuseClassesAndAllRefusePause(String type) {
    assertThat(
            analysis("{switch: {type: '%s', ports: 4, buffer: 6}, traffic: %s}", type, MIXED)
                .models())
        .extracting(ModelResult::name)
        .isSubsetOf("conservation");
    assertThat(
            analysis(
                    "{switch: {type: '%s', ports: 4, pause: {above: 3}}, traffic: {type: 'bernoulli', load: 0.3}}",
                    type)
                .models())
        .isEmpty();
  }

  @Test
  void theHeadroomIsTheCellsThatAreStillSent() {
    Scenario scenario =
        Scenario.parse(
            "{switch: {type: 'output-buffered', inputs: 2, outputs: 1, buffer: 100, pause: {above: 10, delay: 6}}, traffic: {type: 'cbr', period: 1, phase: 0, inputs: [0]}, events: [{at: 5, stop: 0}, {at: 50, resume: 0}], run: {slots: 100}}");
    assertThat(
            Dimensioning.find(
                    scenario,
                    "switch.pause.headroom",
                    new Dimensioning.Goal("loss", 0),
                    new Simulation())
                .value())
        .isEqualTo(6);
  }

  @Test
  void aHeadroomThatNoPauseTestsIsCalledSo() {
    Scenario scenario =
        Scenario.parse(
            "{switch: {type: 'output-buffered', inputs: 2, outputs: 1, buffer: 100, pause: {above: 10, delay: 6}}, traffic: {type: 'cbr', period: 2, phase: 0, inputs: [0]}, run: {slots: 100}}");
    Sizing answer =
        Dimensioning.find(
            scenario, "switch.pause.headroom", new Dimensioning.Goal("loss", 0), new Simulation());
    assertThat(answer.value()).isZero();
    assertThat(answer.message()).contains("may never have caused a pause");
  }

  @Test
  void noBufferIsLosslessUnderRandomArrivals() {
    Scenario scenario =
        Scenario.parse(
            "{switch: {type: 'output-buffered', ports: 4, buffer: 8}, traffic: {type: 'bernoulli', load: 0.5}}");
    Sizing answer =
        Dimensioning.find(
            scenario, "switch.buffer", new Dimensioning.Goal("loss", 0), new Simulation());
    assertThat(answer.value()).isNull();
    assertThat(answer.message()).contains("overflow any buffer");
  }

  @Test
  void aThresholdIsFoundByTheLossOfAClass() {
    Scenario scenario =
        Scenario.parse(
            String.format(
                Locale.ROOT,
                MULTIPLEXER,
                24,
                "{type: 'partial-sharing', limits: [24, 20]}",
                MIXED));
    assertThat(
            Dimensioning.find(
                    scenario,
                    "switch.policy.limits[1]",
                    new Dimensioning.Goal("classes[0].loss", 2e-11),
                    new Simulation())
                .value())
        .isEqualTo(12);
  }
}
