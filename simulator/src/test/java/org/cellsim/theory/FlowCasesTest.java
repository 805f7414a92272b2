package org.cellsim.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.stream.Stream;
import org.cellsim.Runs;
import org.cellsim.result.PointResult;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Flows against ns-3 3.37, with packets of 1500 B as cells, selective acknowledgements and none
 * delayed; and against the paper of DCQCN.
 */
@Tag("slow")
class FlowCasesTest {
  @ParameterizedTest
  @CsvSource({"10, 0.832", "50, 0.97"})
  void oneNewRenoFlowUsesAsMuchOfItsLinkAsInNs3(int buffer, double utilization) {
    assertThat(
            Runs.one(
                    "{switch: {type: 'output-buffered', ports: 1, buffer: %d, outputRates: 0.25}, traffic: {type: 'flows', count: 1, rtt: 400, transport: 'newreno'}, run: {slots: 5e5, replications: 2}}",
                    buffer)
                .metric("utilization")
                .mean())
        .isCloseTo(utilization, withinPercentage(3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2 | 20 | count: 1 | occupancy | 17",
        "2 | 20 | count: 1 | marked | 0.179",
        "10 | 30 | count: 1 | occupancy | 25.6",
        "10 | 30 | count: 1 | marked | 0.331",
        "16 | 20 | size: 100, load: 0.03125 | completion | 640"
      })
  void dctcpBehavesAsInNs3(int inputs, int threshold, String flows, String metric, double value) {
    assertThat(
            Runs.one(
                    "{switch: {type: 'output-buffered', inputs: %d, outputs: 1, buffer: 1000, ecn: {min: %d}}, traffic: {type: 'flows', rtt: 100, transport: 'dctcp', %s}, run: {slots: 2e5, warmup: 1e5, replications: 2}}",
                    inputs, threshold, flows)
                .metric(metric)
                .mean())
        .isCloseTo(value, withinPercentage(15));
  }

  static Stream<Arguments> ofPeers() throws IOException {
    return new ObjectMapper()
        .readTree(FlowCasesTest.class.getResource("/flow-peers.json"))
        .valueStream()
        .map(each -> Arguments.of(each.get("name").asText(), each));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("ofPeers")
  void lossesAndNetworksBehaveAsInNs3AndHtsim(String name, JsonNode peer) {
    PointResult point = Runs.one("%s", peer.get("scenario"));
    assertThat(peer.get("metrics").properties())
        .isNotEmpty()
        .allSatisfy(
            metric ->
                assertThat(point.metric(metric.getKey()).mean())
                    .as(metric.getKey())
                    .isCloseTo(metric.getValue().doubleValue(), withinPercentage(15)));
  }

  @Test
  void dcqcnSharesALinkFairlyAndKeepsPausesRare() {
    String scenario =
        "{link: {rate: '40 Gb/s', cell: 1500}, switch: {type: 'output-buffered', inputs: 4, outputs: 1, ecn: {min: '5 kB', max: '200 kB', probability: 0.01}, pause: {above: '100 kB', delay: '2 us'}}, traffic: {type: 'flows', count: 1, rtt: '4 us', transport: '%s'}, run: {slots: '300 ms', warmup: '200 ms', replications: 2}}";
    PointResult controlled = Runs.one(scenario, "dcqcn");
    assertThat(controlled.inputs())
        .allSatisfy(
            input ->
                assertThat(input.metric("throughput").mean())
                    .isCloseTo(0.25, withinPercentage(10)));
    assertThat(controlled.metric("paused").mean()).isLessThan(0.01);
    assertThat(Runs.one(scenario, "line-rate").metric("paused").mean()).isGreaterThan(0.7);
  }
}
