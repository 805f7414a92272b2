package org.cellsim.worked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Multicast, worked by hand and against independent answers. */
class WorkedMulticastTest {
  @TempDir Path folder;

  /** Broadcasts the cells of a trace to all of so many outputs. */
  private PointResult broadcast(String system, int outputs, String rows) throws IOException {
    return Runs.one(
        "{%s, traffic: %s}",
        system, Runs.trace(folder, rows).replace("}", ", fanout: " + outputs + "}"));
  }

  @ParameterizedTest
  @CsvSource({"once, 6", "separate, 2"})
  void aSharedBufferOfTwoCellsTakesTwoBroadcastsOnlyIfItStoresThemOnce(String copies, int delivered)
      throws IOException {
    PointResult result =
        broadcast(
            "switch: {type: 'shared-buffer', ports: 3, buffer: 2, timing: 'departures-first', copies: '"
                + copies
                + "'}",
            3,
            "0,0,0 0,1,0 0,2,0");
    assertThat(result.counts().offered()).isEqualTo(9 * result.replications());
    assertThat(result.counts().delivered()).isEqualTo(delivered * result.replications());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "selection: 'concentrate'",
        "selection: 'tatra'",
        "selection: 'wba'",
        "splitting: false"
      })
  void threeBroadcastsCrossOneAfterAnother(String keys) throws IOException {
    PointResult result =
        broadcast(
            "switch: {type: 'input-buffered', ports: 3, " + keys + "}", 3, "0,0,0 0,1,0 0,2,0");
    assertThat(result.metric("delay").mean()).isEqualTo(1);
    assertThat(result.metric("lastCopyDelay").mean()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"per-cell, 10", "per-packet, 10", "adaptive, 10", "by-destination, 13"})
  void aNetworkCopiesACellOnlyWherePathsPart(String routing, int links) throws IOException {
    PointResult result =
        broadcast(
            "switch: {type: 'output-buffered'}, network: {type: 'leaf-spine', leaves: 3, hosts: 2, spines: 2, routing: '"
                + routing
                + "'}",
            6,
            "0,0,0");
    double crossings =
        result.links().stream()
            .mapToDouble(link -> link.metric("utilization").mean() * result.length())
            .sum();
    // The host's link, one up to a spine, two down to the other leaves, and six to the hosts. By
    // destination, both spines are used.
    assertThat(crossings).isCloseTo(links, within(1e-9));
    assertThat(result.counts().delivered()).isEqualTo(6 * result.replications());
  }

  @Test
  void allCellsOfABurstHaveTheSameOutputs() throws IOException {
    List<String[]> copies =
        Runs.cells(
            Scenario.parse(
                "{switch: {type: 'output-buffered', inputs: 1, outputs: 16}, traffic: {type: 'on-off', meanOn: 20, meanOff: 1000, fanout: 3}, run: {slots: 1e5, warmup: 0}}"));
    Map<Long, Set<String>> outputs =
        copies.stream()
            .collect(
                Collectors.groupingBy(
                    row -> Long.parseLong(row[0]),
                    Collectors.mapping(row -> row[2], Collectors.toSet())));
    assertThat(outputs.values()).allMatch(set -> set.size() == 3);
    long changesWithinBursts =
        outputs.keySet().stream()
            .filter(
                slot ->
                    outputs.containsKey(slot + 1)
                        && !outputs.get(slot).equals(outputs.get(slot + 1)))
            .count();
    // One silence in a thousand lasts no slot.
    assertThat(changesWithinBursts).isLessThan(3);
    assertThat(new HashSet<>(outputs.values())).hasSizeGreaterThan(50);
  }

  @Test
  void aProbabilityGivesAtLeastOneOutput() {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', ports: 4}, traffic: {type: 'bernoulli', load: 0.3, fanout: {probability: 0.1}, outputs: [1, 2, 3], inputs: [0]}, run: {slots: 3e4}}");
    Runs.assertCovers(result.metric("outputs[3].throughput"), 0.3 * 0.1 / (1 - 0.729));
    assertThat(result.metric("outputs[0].throughput").mean()).isZero();
  }

  @Test
  void flowsShareASwitchWithMulticast() {
    PointResult result =
        Runs.one(
            "{switch: {type: 'voq', ports: 4, buffer: 50}, traffic: [{type: 'flows', count: 1, rtt: 20, transport: {type: 'window', packets: 2}, inputs: [0], outputs: [0]}, {type: 'bernoulli', load: 0.1, fanout: 3, inputs: [1], outputs: [1, 2, 3]}], run: {slots: 2e4}}");
    Runs.assertCovers(result.metric("inputs[0].throughput"), 0.1);
    Runs.assertCovers(result.metric("inputs[1].throughput"), 0.3);
  }

  @Test
  void aFanoutDoesNotHideTheHashesThatOverloadALink() {
    assertThat(
            Runs.one(
                    "{network: {type: 'leaf-spine', leaves: 2, hosts: 2, spines: 32, routing: 'ecmp'}, switch: {type: 'output-buffered'}, traffic: [{type: 'bernoulli', load: 0.6, fanout: 1, inputs: [0], outputs: [2]}, {type: 'bernoulli', load: 0.6, fanout: 1, inputs: [1], outputs: [3]}], run: {slots: 2000}}")
                .status())
        .isEqualTo(Status.UNSTABLE);
  }

  @Test
  void copiesThatShareALinkDoNotOverloadIt() {
    PointResult result =
        Runs.one(
            "{network: {type: 'leaf-spine', leaves: 2, hosts: 3, spines: 1, routing: 'ecmp'}, switch: {type: 'output-buffered'}, traffic: {type: 'bernoulli', load: 0.4, fanout: 3, inputs: [0, 1], outputs: [3, 4, 5]}, run: {slots: 1e4}}");
    assertThat(result.status()).isEqualTo(Status.OK);
    Runs.assertCovers(result.metric("outputs[4].throughput"), 0.8);
  }

  @Test
  void copiesThatOverloadAnOutputAreUnstable() {
    assertThat(
            Runs.one(
                    "{switch: {type: 'output-buffered', ports: 4}, traffic: {type: 'bernoulli', load: 0.34, fanout: 3}, run: {slots: 1e4}}")
                .messages()
                .get(0))
        .contains("offered 1.02 cells a slot");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "switch: {type: 'voq', ports: 4} | fanout: 5 | only 4 outputs",
        "switch: {type: 'voq', ports: 4} | fanout: 3, outputs: [0, 1] | only 2 outputs",
        "switch: {type: 'voq', ports: 4} | multicast: 0.5 | needs traffic.fanout",
        "switch: {type: 'load-balanced', ports: 4} | fanout: 2 | cannot copy cells",
        "switch: {type: 'input-buffered', ports: 4, selection: 'tatra', splitting: false} | fanout: 2 | needs fanout splitting",
        "switch: {type: 'voq', buffer: 4}, network: {type: 'fat-tree', k: 4, flow: 'credit'} | fanout: 2 | in place of credits"
      })
  void mistakesAreNamed(String system, String keys, String message) {
    assertThat(Runs.refusal("{%s, traffic: {type: 'bernoulli', load: 0.1, %s}}", system, keys))
        .contains(message);
  }
}
