package org.cellsim.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.cellsim.Runs;
import org.cellsim.error.InputException;
import org.cellsim.result.PointResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Topologies in the formats of other programs. */
class TopologyFilesTest {
  private static final String HPCC =
      """
      6 2 6
      4 5
      0 4 25Gbps 0.002ms 0
      1 4 25Gbps 2us 0
      2 5 25000000000.0 2000ns 0
      3 5 25Gbps 2us 0.000000
      4 5 10Gbps 3us 0
      4 5 10Gbps 3us 0
      """;
  private static final String HTSIM =
      """
      Nodes 8
      Tiers 2
      Podsize 8

      Tier 0
      Downlink_speed_Gbps 25
      Radix_Down 4
      Radix_Up 1
      Oversubscribed 4
      Downlink_Latency_ns 500

      Tier 1
      Downlink_speed_Gbps 50
      Radix_Down 2
      Downlink_Latency_ns 700
      """;
  private static final String ANYNET =
      """
      router 0 node 0 router 1 7
      router 1 node 1 router 2
      router 2 node 2
      """;
  private static final String GML =
      """
      graph [
        node [ id 0 label "Town" ]
        node [ id 1 label "Town" ]
        node [ id 2 label "Port" ]
        edge [ source 0 target 1 id "e0" LinkSpeedRaw 1000000000.0 ]
        edge [ source 0 target 1 id "e1" LinkSpeedRaw 1000000000.0 ]
        edge [ source 1 target 2 LinkLabel "leased" ]
      ]
      """;
  private static final String GRAPHML =
      """
      <?xml version="1.0" encoding="utf-8"?>
      <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        <key id="d0" for="node" attr.name="label" attr.type="string"/>
        <key id="d1" for="edge" attr.name="LinkSpeedRaw" attr.type="integer"/>
        <graph edgedefault="undirected">
          <node id="0"><data key="d0">Town</data></node>
          <node id="1"><data key="d0">Town</data></node>
          <node id="2"><data key="d0">Port</data></node>
          <edge source="0" target="1"><data key="d1">1000000000</data></edge>
          <edge source="0" target="1"><data key="d1">1000000000</data></edge>
          <edge source="1" target="2"/>
        </graph>
      </graphml>
      """;
  private static final String TABLE =
      """
      from,to,rate (Gb/s),latency
      Oslo,Bern,1,2 us
      Bern,Rome,0.5,5 us
      """;
  private static final List<String> ALL = List.of(HPCC, HTSIM, ANYNET, GML, GRAPHML, TABLE);

  private static final List<String> TOKENS =
      List.of(
          "",
          "0",
          "1",
          "-1",
          "3",
          "0.5",
          "1e30",
          "99999999999",
          "x",
          "\"",
          "[",
          "]",
          "<",
          ">",
          "&",
          ",",
          "\n",
          "#",
          "router",
          "node",
          "edge [",
          "Tier",
          "0Gbps",
          "1 s",
          "NaN",
          "\u0000");

  @TempDir Path folder;

  private String scenario(String topology, String more) throws IOException {
    return "{network: {type: 'graph', file: %s}, switch: {type: 'output-buffered', buffer: 20}, %s}"
        .formatted(
            Runs.quoted(Files.writeString(Files.createTempFile(folder, "net", ""), topology)),
            more);
  }

  /** Returns the slots that a lone cell takes between two hosts. */
  private double delay(String topology, String link, int from, int to) throws IOException {
    return Runs.one(
            "%s",
            scenario(topology, link + "traffic: " + Runs.trace(folder, "0," + from + "," + to)))
        .metric("delay")
        .mean();
  }

  /** Returns the cells a slot that reach a host, to which some others send as fast as they can. */
  private double carried(String topology, String inputs, int to) throws IOException {
    return Runs.one(
            "%s",
            scenario(
                topology,
                "traffic: {type: 'bernoulli', load: 1, inputs: '%s', outputs: [%d]}, run: {slots: 2000, warmup: 2000, replications: 2}"
                    .formatted(inputs, to)))
        .outputs()
        .get(to)
        .metric("throughput")
        .mean();
  }

  /**
   * With cells of 125 bytes a slot is 40 ns at 25 Gb/s. A cell waits up to two slots for its turn
   * on a link of 10 Gb/s.
   */
  @Test
  void hpccHasItsLatenciesAndParallelLinks() throws IOException {
    assertThat(delay(HPCC, "link: {cell: 125}, ", 0, 2)).isBetween(7000 / 40.0, 7000 / 40.0 + 2);
    assertThat(delay(HPCC, "link: {cell: 125}, ", 0, 1)).isEqualTo(4000 / 40.0);
    assertThat(carried(HPCC, "0-1", 2)).isCloseTo(20 / 25.0, within(1e-3));
  }

  /** A slot is 20 ns at 50 Gb/s, and a host's link has every other. */
  @Test
  void htsimHasItsTiers() throws IOException {
    assertThat(delay(HTSIM, "link: {cell: 125}, ", 0, 7)).isBetween(2400 / 20.0, 2400 / 20.0 + 2);
    assertThat(carried(HTSIM, "0-3", 7)).isEqualTo(0.5);
  }

  /** As in BookSim, the link of each host takes a slot too. */
  @Test
  void aLatencyOfAnynetHoldsInOneDirection() throws IOException {
    assertThat(List.of(delay(ANYNET, "", 0, 2), delay(ANYNET, "", 2, 0)))
        .containsExactly(8 + 2.0, 2 + 2.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {GML, GRAPHML})
  void aZooGraphGetsAHostAtEachNode(String topology) throws IOException {
    PointResult result =
        Runs.one(
            "%s",
            scenario(
                topology,
                "link: {rate: '4 Gb/s'}, traffic: {type: 'bernoulli', load: 1, inputs: [0], outputs: [2]}, run: {slots: 2000}"));
    assertThat(result.outputs()).hasSize(3);
    assertThat(result.outputs().get(2).metric("throughput").mean())
        .isCloseTo(2 / 4.0, within(1e-3));
    assertThat(result.links().stream().map(PointResult.Link::from))
        .contains("Town (0)", "Town (1)", "Port");
  }

  @Test
  void aTableNamesItsUnitsInItsHeader() throws IOException {
    assertThat(delay(TABLE, "link: {cell: 125}, ", 0, 1)).isEqualTo(2);
    assertThat(carried(TABLE, "0", 2)).isEqualTo(0.5);
  }

  @ParameterizedTest
  @CsvSource({"GB/s, 1", "Gb/s, 8", "GBPS, 8", "gbps, 8"})
  void capitalsInAHeaderTellBytesFromBits(String unit, int rate) throws IOException {
    String table = "from,to,rate (%s)\na,s,%d\ns,b,%d\n".formatted(unit, rate, rate);
    assertThat(
            Runs.one(
                    "%s",
                    scenario(
                        table,
                        "link: {rate: '16 Gb/s'}, traffic: {type: 'bernoulli', load: 1, inputs: [0], outputs: [1]}, run: {slots: 1000}"))
                .outputs()
                .get(1)
                .metric("throughput")
                .mean())
        .isEqualTo(0.5);
  }

  @Test
  void theDefaultOfAGraphMlKeyHoldsWhereAnEdgeGivesNoValue() throws IOException {
    String graph =
        """
     <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
     <key id="l" for="edge" attr.name="latency" attr.type="int"><default>5</default></key>
     <graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/>
     <edge source="a" target="b"/><edge source="b" target="c"><data key="l">2</data></edge>
     </graph></graphml>
     """;
    assertThat(delay(graph, "", 0, 2)).isEqualTo(5 + 2);
  }

  @Test
  void aFileMayHaveAByteOrderMarkAndOtherLineEnds() throws IOException {
    for (String topology : ALL) {
      assertThat(delay("\ufeff" + topology.replace("\n", "\r\n"), "", 0, 2))
          .isEqualTo(delay(topology, "", 0, 2));
    }
  }

  private String refusal(String topology) throws IOException {
    return Runs.refusal("%s", scenario(topology, "traffic: {type: 'bernoulli', load: 0.1}"));
  }

  @Test
  void aMistakeIsNamedWithItsLine() throws IOException {
    assertThat(refusal(HPCC.replace("3 5 25", "3 9 25"))).contains("line 6", "no node 9");
    assertThat(refusal(HPCC.replace("3 5 25", "5 5 25"))).contains("line 6", "itself");
    assertThat(refusal(HTSIM.replace("Radix_Down 4", "Radix_Down 3")))
        .contains("line 7", "does not divide");
    assertThat(refusal(HTSIM.replace(" 8", " 800000"))).contains("line 1", "limit of 16384 hosts");
    assertThat(refusal(ANYNET.replace("node 2", "nod 2"))).contains("line 3", "nod");
    assertThat(refusal(GML.replace("target 2", "target 7"))).contains("line 7", "no node");
    assertThat(refusal(GRAPHML.replace("<edge source=\"1\" target=\"2\"/>", ""))).contains("Port");
    assertThat(refusal(TABLE.replace("0.5", "fast"))).contains("line 3", "fast");
  }

  @Test
  void anEntityIsNeverRead() throws IOException {
    Path secret = Files.writeString(folder.resolve("other.txt"), "hidden words");
    assertThat(
            refusal(
                GRAPHML
                    .replace(
                        "<graphml",
                        "<!DOCTYPE graphml [<!ENTITY e SYSTEM '"
                            + secret.toUri()
                            + "'>]>\n<graphml")
                    .replace("Port", "&e;")))
        .contains("line 2", "DOCTYPE")
        .doesNotContain("hidden words");
  }

  @Test
  void whateverBecomesOfAFileItRunsOrGetsAClearError() throws IOException {
    SplittableRandom random = new SplittableRandom(31);
    int accepted = 0;
    int tries = Integer.getInteger("mutations", 900);
    for (int at = 0; at < tries; at++) {
      String text = ALL.get(at % ALL.size());
      for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
        List<MatchResult> tokens =
            Pattern.compile("(?s)[\\w.]+|[^ ]").matcher(text).results().toList();
        MatchResult token = tokens.get(random.nextInt(tokens.size()));
        text =
            text.substring(0, token.start())
                + (random.nextBoolean()
                    ? tokens.get(random.nextInt(tokens.size())).group()
                    : TOKENS.get(random.nextInt(TOKENS.size())))
                + text.substring(token.end());
      }
      try {
        Runs.one(
            "%s",
            scenario(
                text,
                "traffic: {type: 'bernoulli', load: 0.1}, run: {slots: 20, warmup: 0, replications: 2, precision: 1, target: 'throughput', maxSeconds: 0.05}"));
        accepted++;
      } catch (InputException e) {
        assertThat(e.problems())
            .as(text)
            .allMatch(
                problem ->
                    problem.matches("(?s).*(net\\d+|scenario)\\b.+")
                        && !problem.matches("(?s).*(Exception|\\bnull\\b|java\\.|org\\.).*"));
      }
    }
    assertThat(accepted).isBetween(tries / 20, tries / 2);
  }
}
