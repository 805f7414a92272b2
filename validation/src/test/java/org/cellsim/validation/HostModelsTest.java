package org.cellsim.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.result.Estimate;
import org.cellsim.validation.result.ModelResult;
import org.cellsim.validation.result.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The models of multicast and of token buckets, and the questions that they serve. */
class HostModelsTest {
  private static Scenario scenario(String fabric, String traffic) {
    return Scenario.parse("{switch: {" + fabric + "}, traffic: {" + traffic + "}}");
  }

  private static Map<String, Double> metrics(Scenario scenario, String model) {
    return Analysis.of(scenario).get(0).models().stream()
        .filter(result -> result.name().equals(model))
        .findFirst()
        .orElseThrow()
        .metrics();
  }

  @Test
  void theOutputQueueUnderMulticastHasTheReferenceValues() {
    Map<String, Double> exact =
        metrics(
            scenario(
                "type: 'output-buffered', ports: 8, buffer: 6",
                "type: 'bernoulli', load: 0.2, fanout: 4"),
            "multicast-fifo");
    assertThat(exact.get("loss")).isCloseTo(0.007499454603, within(1e-11));
    assertThat(exact.get("delay")).isCloseTo(1.491558447, within(1e-8));
  }

  @Test
  void thePolicerHasTheReferenceValue() {
    assertThat(
            metrics(
                    scenario(
                        "type: 'output-buffered', ports: 1",
                        "type: 'bernoulli', load: 0.2, police: {rate: 0.25, burst: 3}"),
                    "policer-chain")
                .get("policed"))
        .isCloseTo(0.0647657892, within(1e-9));
  }

  /** Each of three sources sends 5 cells in a row, so 15 come while 5 leave. */
  @Test
  void greedySourcesReachTheBoundOfNetworkCalculus() {
    Scenario greedy =
        scenario(
                "type: 'output-buffered', inputs: 3, outputs: 1",
                "type: 'cbr', period: 40, train: 8, phase: 0, police: {rate: 0.25, burst: 4, action: 'shape'}")
            .with("run.slots", 4000);
    assertThat(metrics(greedy, "network-calculus")).containsEntry("delay.max", 10.0);
    assertThat(Validation.of(greedy, new Simulation().run(greedy)).checks())
        .filteredOn(check -> check.model().equals("network-calculus"))
        .hasSize(2)
        .allSatisfy(
            check -> {
              assertThat(check.verdict()).isEqualTo(Verdict.AGREES);
              assertThat(check.simulated().mean()).isEqualTo(10);
            });
  }

  @Test
  void aRunWithoutItsShapersBreaksThatBound() {
    Scenario shaped =
        scenario(
                "type: 'output-buffered', inputs: 3, outputs: 1",
                "type: 'on-off', meanOn: 20, load: 0.2, police: {rate: 0.25, burst: 4, action: 'shape'}")
            .with("run.slots", 4000);
    assertThat(
            new Simulation()
                .run(shaped.with("traffic.police.burst", 1000))
                .points()
                .get(0)
                .delayStatistics()
                .get("max"))
        .isGreaterThan(metrics(shaped, "network-calculus").get("delay.max"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fanout: 2", "police: {rate: 0.1, burst: 2}"})
  void theOtherModelsRefuseThem(String keys) {
    assertThat(
            Analysis.of(
                    scenario(
                        "type: 'output-buffered', ports: 4, buffer: 5",
                        "type: 'bernoulli', load: 0.2, " + keys))
                .get(0)
                .models())
        .extracting(ModelResult::name)
        .isNotEmpty()
        .isSubsetOf("multicast-fifo", "policer-chain", "network-calculus");
  }

  @Test
  void aRareLossUnderMulticastAgreesWithTheExactQueue() {
    Scenario rare =
        scenario(
            "type: 'output-buffered', ports: 4, buffer: 14",
            "type: 'bernoulli', load: 0.2, fanout: 3");
    Estimate loss =
        new Simulation()
            .run(rare.with(Map.of("run.method", "rare-event", "run.replications", 30)))
            .points()
            .get(0)
            .metric("loss")
            .at(0.999);
    double exact = metrics(rare, "multicast-fifo").get("loss");
    assertThat(exact).isLessThan(1e-8).isBetween(loss.low(), loss.high());
    assertThat(loss.relativeHalfWidth()).isLessThan(0.5);
  }
}
