package org.cellsim.worked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.Runs;
import org.cellsim.internal.model.network.Routing;
import org.cellsim.internal.spec.LeafSpine;
import org.cellsim.result.PointResult;
import org.cellsim.result.Results;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Networks that are given as graphs, worked by hand. */
class WorkedGraphsTest {
  /** From a to b over either of two middle elements. The links by the upper one are short. */
  private static final String DIAMOND =
      "type: 'graph', hosts: ['a', 'b'], links: [{from: 'a', to: 'in'}, {from: 'in', to: 'upper'}, {from: 'in', to: 'lower', latency: 5}, {from: 'upper', to: 'out'}, {from: 'lower', to: 'out', latency: 5}, {from: 'out', to: 'b'}]";

  private static final String A_TO_B =
      "{type: 'cbr', period: 1, phase: 0, inputs: [0], outputs: [1]}";

  @TempDir Path folder;

  /** Returns five elements in a ring, with a host at each. */
  private static String ring() {
    return "type: 'graph', hosts: [0, 1, 2, 3, 4], links: "
        + IntStream.range(0, 5)
            .mapToObj(
                at ->
                    "{from: %d, to: 's%d'}, {from: 's%d', to: 's%d'}"
                        .formatted(at, at, at, (at + 1) % 5))
            .toList();
  }

  private static double mean(PointResult result, String path) {
    return result.estimate(path).orElseThrow().mean();
  }

  private static PointResult.Link link(PointResult result, String from, String to) {
    return result.links().stream()
        .filter(link -> link.from().equals(from) && link.to().equals(to))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void theDelayHasTheLatencyOfEveryLink() throws IOException {
    PointResult result =
        Runs.one(
            "{network: {type: 'graph', latency: 20, hosts: ['a', 'b'], links: [{from: 'a', to: 's', latency: 3}, {from: 's', to: 't'}, {from: 'u', to: 't', latency: 700}, {from: 'u', to: 'b', latency: 4000}]}, switch: 'output-buffered', traffic: %s}",
            Runs.trace(folder, "0,0,1 9,1,0"));
    assertThat(mean(result, "delay")).isEqualTo(3 + 20 + 700 + 4000);
    assertThat(result.status()).isEqualTo(Status.OK);
  }

  @ParameterizedTest
  @CsvSource({"per-cell, 0.5", "adaptive, 0.5", "by-destination, 0.25", "ecmp, 0.25"})
  void parallelLinksAddUpUnlessAFlowKeepsToOne(String routing, double carried) {
    PointResult result =
        Runs.one(
            "{network: {type: 'graph', routing: '%s', hosts: ['a', 'b'], links: [{from: 'a', to: 's'}, {from: 's', to: 't', rate: 0.25}, {from: 's', to: 't', rate: 0.25}, {from: 't', to: 'b'}]}, switch: {type: 'output-buffered', buffer: 30}, traffic: %s, run: {slots: 4000, warmup: 1000}}",
            routing, A_TO_B);
    assertThat(mean(result, "outputs[1].throughput")).isCloseTo(carried, within(1e-9));
  }

  @Test
  void aHostOnTwoElementsIsReachedByTheNearer() throws IOException {
    PointResult result =
        Runs.one(
            "{network: {type: 'graph', hosts: ['a', 'b', 'both'], links: [{from: 'a', to: 's'}, {from: 'b', to: 't'}, {from: 's', to: 't', latency: 9}, {from: 'both', to: 's'}, {from: 'both', to: 't'}]}, switch: 'output-buffered', traffic: %s}",
            Runs.trace(folder, "0,0,2 20,1,2 40,2,0 60,2,1 80,0,1"));
    assertThat(mean(result, "delay"))
        .as("only the last cell crosses, and not through the host")
        .isEqualTo(9 / 5.0);
  }

  @Test
  void aLinkThatIsDownIsAvoided() {
    assertThat(
            mean(
                Runs.one(
                    "{network: {%s, down: [['in', 'upper']]}, switch: 'output-buffered', traffic: %s, run: {slots: 200}}",
                    DIAMOND, A_TO_B),
                "delay"))
        .isEqualTo(10);
  }

  /** Destination 1 takes the second path, which is the lower. */
  @ParameterizedTest
  @ValueSource(ints = {0, 30})
  void cellsAreLostOnAFailedLinkUntilTheRoutesChange(int reroute) {
    Results results =
        Runs.all(
            "{network: {%s, routing: 'by-destination', reroute: %d}, switch: 'output-buffered', traffic: %s, events: [{at: 100, fail: [['lower', 'in']]}, {at: 500, repair: [['in', 'lower']]}], run: {slots: 1000, warmup: 0, replications: 1}}",
            DIAMOND, reroute, A_TO_B);
    assertThat(Runs.points(results).at("/0/drops/failed").asLong()).isEqualTo(reroute);
    assertThat(link(results.points().get(0), "in", "upper").metric("utilization").mean())
        .isEqualTo(0.4);
  }

  @Test
  void anElementCanDifferFromTheOthers() throws IOException {
    PointResult result =
        Runs.one(
            "{network: {%s, down: [['in', 'lower']], elements: [{names: ['in', 'out'], set: {timing: 'departures-first'}}]}, switch: 'output-buffered', traffic: %s}",
            DIAMOND, Runs.trace(folder, "0,0,1"));
    assertThat(mean(result, "delay")).isEqualTo(2 + 2);
  }

  /**
   * Each of the three elements waits for the last of five cells, which the first passes on at once.
   */
  @ParameterizedTest
  @ValueSource(strings = {"ecmp", "per-packet", "adaptive", "by-destination"})
  void aStoredPacketKeepsToOnePath(String routing) throws IOException {
    Path file =
        Files.writeString(folder.resolve("packet.csv"), "slot,input,output,length\n0,0,4,5\n");
    PointResult result =
        Runs.one(
            "{network: {type: 'leaf-spine', leaves: 2, hosts: 4, spines: 4, routing: '%s'}, switch: {type: 'shared-buffer', buffer: 5, forwarding: 'store-and-forward', discard: 'whole-packet'}, traffic: %s}",
            routing, Runs.traceOf(file));
    assertThat(mean(result, "packetDelay")).isEqualTo(4 + 3 * 4 + 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"per-cell", "by-destination", "ecmp", "adaptive"})
  void aBuiltInNetworkIsTheSameAsItsGraph(String routing) {
    List<String> links = new ArrayList<>();
    IntStream.range(0, 6)
        .forEach(host -> links.add("{from: 'host %d', to: 'leaf %d'}".formatted(host, host / 2)));
    IntStream.range(0, 6)
        .forEach(
            link -> links.add("{from: 'leaf %d', to: 'spine %d'}".formatted(link / 2, link % 2)));
    List<JsonNode> points =
        Stream.of(
                "type: 'leaf-spine', leaves: 3, hosts: 2, spines: 2",
                "type: 'graph', links: "
                    + links
                    + ", hosts: "
                    + IntStream.range(0, 6).mapToObj(host -> "'host " + host + "'").toList())
            .map(
                network ->
                    Runs.points(
                            Runs.all(
                                "{network: {%s, routing: '%s', latency: 2}, switch: {type: 'output-buffered', buffer: 3}, traffic: {type: 'bernoulli', load: 0.8}, run: {slots: 3000, warmup: 500, replications: 4}}",
                                network, routing))
                        .get(0))
            .toList();
    assertThat(points.get(0).at("/metrics/loss/mean").asDouble()).isPositive();
    for (String part : List.of("metrics", "stages", "elements", "links", "outputs")) {
      assertThat(points.get(1).get(part)).as(part).isNotNull().isEqualTo(points.get(0).get(part));
    }
  }

  /** Four flows that each draw one of four spines keep 1 - (3/4)^4 of them busy. */
  @Test
  void hashedFlowsCollideAsIfEachDrewItsPath() {
    Runs.assertMeanIs(
        Runs.one(
                "{network: {type: 'leaf-spine', leaves: 2, hosts: 4, spines: 4, routing: 'ecmp'}, switch: {type: 'output-buffered', buffer: 8}, traffic: {type: 'bernoulli', load: 1, pattern: {type: 'permutation', shift: 4}}, run: {slots: 50, warmup: 50, replications: 5000}}")
            .metric("throughput"),
        0.68359375);
  }

  @Test
  void anIncastAcrossAFatTreeLosesNothingUnderPause() {
    String scenario =
        "{network: {type: 'fat-tree', k: 4, routing: 'by-destination', latency: 2}, switch: {type: 'shared-buffer', buffer: 60%s}, traffic: {type: 'incast', size: 100, period: 2000, inputs: '1-15', output: 0}, run: {slots: 4000, warmup: 2000, replications: 2}}";
    assertThat(mean(Runs.one(scenario, ""), "loss")).isGreaterThan(0.5);
    PointResult paused = Runs.one(scenario, ", pause: {above: 8, delay: 1}");
    assertThat(mean(paused, "loss")).isZero();
    assertThat(mean(paused, "outputs[0].throughput")).isEqualTo(15 * 100 / 2000.0);
    assertThat(link(paused, "host 15", "edge 7").metric("paused").mean()).isPositive();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        ", flow: 'credit' | buffer: 4",
        ", flow: 'credit', entry: 'wait' | buffer: 4",
        "\"\" | pause: {above: 4}"
      })
  void aRingThatWaitsForItselfIsDeadlocked(String ofNetwork, String ofSwitch) {
    PointResult result =
        Runs.one(
            "{network: {%s%s}, switch: {type: 'output-buffered', %s}, traffic: {type: 'bernoulli', load: 0.9, pattern: {type: 'permutation', shift: 2}}, run: {slots: 1e4}}",
            ring(), ofNetwork, ofSwitch);
    assertThat(result.status()).isEqualTo(Status.UNSTABLE);
    assertThat(result.deadlock().orElseThrow().cycle())
        .containsExactlyInAnyOrder("s0", "s1", "s2", "s3", "s4");
  }

  @Test
  void hostsThatWaitForCreditLoseNothing() {
    String scenario =
        "{network: {type: 'leaf-spine', leaves: 2, hosts: 2, spines: 1, flow: 'credit', entry: '%s'}, switch: {type: 'input-buffered', buffer: 2}, traffic: {type: 'bernoulli', load: 0.4}, run: {slots: 1e4}}";
    assertThat(mean(Runs.one(scenario, "drop"), "loss")).isPositive();
    PointResult waiting = Runs.one(scenario, "wait");
    assertThat(mean(waiting, "loss")).isZero();
    assertThat(mean(waiting, "senderDelay")).isPositive();
    Runs.assertCovers(waiting.metric("throughput"), 0.4);
  }

  /** Its tables have a row for each element with hosts, not for each host. */
  @Test
  void routingTablesDoNotGrowWithPairsOfHosts() {
    assertThat(Routing.of(new LeafSpine(100, 100, 16, 1)).size()).isLessThan(10 * 10_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "hosts: ['a', 'b'], links: [{from: 'a', to: 's'}, {from: 'b', to: 't'}] | no path",
        "hosts: ['a', 'c'], links: [{from: 'a', to: 's'}, {from: 'b', to: 's'}] | network.hosts[1]",
        "hosts: ['a', 'b'], links: [{from: 'a', to: 's'}, {from: 'b', to: 's'}, {from: 's', to: 's'}] | network.links[2]",
        "hosts: ['a', 'b'], links: [{from: 'a', to: 'sw'}, {from: 'b', to: 'sw'}], down: [['a', 'sx']] | network.down[0]",
        "hosts: ['a', 'b'], links: [{from: 'a', to: 's'}, {from: 'b', to: 's'}], down: [['a', 'b']] | network.down[0]",
        "hosts: ['a', 'b'], links: [{from: 'a', to: 's'}, {from: 'b', to: 's'}], elements: [{names: 'a', set: {buffer: 1}}] | that is not a switch"
      })
  void aMistakeIsNamedWithItsPlace(String keys, String message) {
    assertThat(
            Runs.refusal(
                "{switch: 'output-buffered', traffic: {type: 'bernoulli', load: 0.1},\nnetwork: {type: 'graph', %s}}",
                keys))
        .contains("line 2", message);
  }

  /** A cell is on the link for sixty times as long as a replication measures. */
  @Test
  void theWarmUpFillsLongLinks() {
    PointResult result =
        Runs.one(
            "{network: {type: 'graph', hosts: ['a', 'b', 'c'], links: [{from: 'a', to: 's'}, {from: 'b', to: 's'}, {from: 's', to: 't', latency: 3e5}, {from: 't', to: 'c'}]}, switch: 'output-buffered', traffic: {type: 'bernoulli', load: 0.25, inputs: [0, 1], outputs: [2]}, run: {slots: 5000}}");
    assertThat(result.status()).isEqualTo(Status.OK);
    Runs.assertCovers(result.outputs().get(2).metric("throughput"), 0.5);
    // Two inputs of load p wait p / (2 - 4p) slots.
    Runs.assertCovers(result.metric("delay"), 3e5 + 0.25, 0.05);
  }
}
