package org.cellsim.worked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.internal.Internals;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.run.Tasks;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.cellsim.spi.CongestionControl;
import org.cellsim.spi.Extensions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Flows, their transports and their marks, worked by hand. */
class WorkedFlowsTest {
  private static final String SWITCH = "switch: {type: 'output-buffered', ports: 4}";

  @TempDir Path folder;

  private static double mean(PointResult result, String path) {
    return result.estimate(path).orElseThrow().mean();
  }

  private static PointResult alone(String system, String keys, int cells) {
    return Runs.one(
        "{%s, traffic: {type: 'flows', %s, list: [{from: 0, to: 3, size: %d}]}}",
        system, keys, cells);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "switch: {type: 'output-buffered', ports: 4} | rtt: 30 | 129",
        "switch: {type: 'voq', ports: 4, timing: 'departures-first'} | rtt: 30, packet: 7 | 130",
        "switch: {type: 'shared-buffer', ports: 4, forwarding: 'store-and-forward'} | rtt: 30, packet: 5 | 133",
        "network: {type: 'fat-tree', k: 4, latency: 9, routing: 'ecmp'}, switch: 'output-buffered' | rtt: 30 | 165",
        "switch: {type: 'output-buffered', ports: 4, pause: {above: 5}} | rtt: 1, packet: 3 | 100"
      })
  void aFlowThatIsAloneHasNoSlowdown(String system, String keys, int completion) {
    PointResult result = alone(system, keys, 100);
    assertThat(mean(result, "completion")).isEqualTo(completion);
    assertThat(mean(result, "slowdown")).isEqualTo(1);
    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(result.bySize())
        .singleElement()
        .matches(range -> range.from() == 64 && range.to() == 127);
  }

  /**
   * Rounds of 10, 20 and 40 packets are followed by one of 30. Each begins a round trip after the
   * last.
   */
  @Test
  void slowStartDoublesTheWindowInEachRoundTrip() {
    assertThat(mean(alone(SWITCH, "rtt: 100, transport: 'newreno'", 100), "completion"))
        .isEqualTo(3 * 100 + 29 + 100);
  }

  @ParameterizedTest
  @CsvSource({"5, 0.125", "40, 1", "90, 1"})
  void aWindowIsCarriedOnceInARoundTrip(int window, double carried) {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'flows', count: 1, rtt: 40, transport: {type: 'window', packets: %d}}, run: {slots: 4000}}",
            window);
    assertThat(mean(result, "throughput")).isEqualTo(carried);
  }

  @Test
  void aFlowWaitsForThoseThatItComesAfter() throws IOException {
    assertThat(
            log(
                "{"
                    + SWITCH
                    + ", traffic: {type: 'flows', rtt: 10, list: [{id: '=a', from: 0, to: 1, size: 5}, {id: 'b', from: 2, to: 3, size: 20, start: 3}, {from: 1, to: 2, size: 1, after: ['=a', 'b']}]}}"))
        .containsExactly(
            "id,from,to,size,start,completion,slowdown",
            "'=a,0,1,5,0,14,1.0",
            "b,2,3,20,3,29,1.0",
            "2,1,2,1,32,10,1.0");
  }

  private static List<String> log(String scenario) throws IOException {
    Study study = Internals.study(Scenario.parse(scenario));
    Point point = study.points().get(0);
    StringWriter out = new StringWriter();
    Tasks.logFlows(
        study.catalog(),
        point,
        (Plan)
            Tasks.execute(
                study.catalog(),
                point,
                new Task(0, Task.PILOT, null, false, point.run().length(), Deadline.NEVER)),
        out);
    return out.toString().lines().toList();
  }

  @Test
  void aHostSendsItsHighestClassFirstAndItsFlowsInTurn() throws IOException {
    assertThat(
            log(
                    "{"
                        + SWITCH
                        + ", traffic: {type: 'flows', class: 1, list: [{from: 0, to: 1, size: 4}, {from: 0, to: 2, size: 4}, {from: 0, to: 3, size: 3, class: 0}]}}")
                .stream()
                .skip(1)
                .map(row -> row.split(",", -1)[5]))
        .containsExactly("3", "10", "11");
  }

  /** The stopped output keeps two of the first five packets, and drops three. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {"'line-rate' | 3 | 0", "'newreno' | 3 | 0", "'dcqcn' | 8 | 0"})
  void whatIsLostIsSentAgain(String transport, int again, long timeouts) {
    PointResult result =
        Runs.one(
            "{link: {rate: 1e9}, switch: {type: 'output-buffered', ports: 2, buffer: 2}, traffic: {type: 'flows', packet: 1, rtt: 50, transport: %s, list: [{from: 0, to: 1, size: 10}]}, events: [{at: 0, stop: 1}, {at: 5, resume: 1}]}",
            transport);
    assertThat(mean(result, "retransmitted")).isCloseTo(again / (10.0 + again), within(1e-12));
    assertThat(mean(result, "goodput") / mean(result, "throughput"))
        .isCloseTo(10.0 / (7 + again), within(1e-12));
    assertThat(result.flowCounts())
        .containsEntry("complete", 1L)
        .containsEntry("timeouts", timeouts);
  }

  /** Nothing follows the lost packet, so only a timeout can tell. */
  @Test
  void theLossOfALastPacketCostsATimeout() {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', ports: 2, buffer: 0}, traffic: {type: 'flows', rtt: 20, transport: {type: 'newreno', minTimeout: 500}, list: [{from: 0, to: 1, size: 1}]}, events: [{at: 0, stop: 1}, {at: 5, resume: 1}]}");
    assertThat(mean(result, "completion")).isEqualTo(500 + 20);
  }

  @Test
  void aPlugInTakesAShortestTimeoutToo() {
    Scenario scenario =
        Scenario.parse(
            "{switch: {type: 'output-buffered', ports: 2, buffer: 0}, traffic: {type: 'flows', rtt: 20, transport: {type: 'deaf', minTimeout: 500}, list: [{from: 0, to: 1, size: 1}]}, events: [{at: 0, stop: 1}, {at: 5, resume: 1}]}",
            Extensions.none().withTransport("deaf", () -> news -> {}));
    assertThat(mean(new Simulation().run(scenario).points().get(0), "completion"))
        .isEqualTo(500 + 20);
  }

  /** Windows of 30 and 10 get three quarters and a quarter, whose index is 1 / (2 (9 + 1) / 16). */
  @Test
  void theFairnessOfEndlessFlowsComparesTheirThroughputs() {
    String flow =
        "{type: 'flows', count: 1, rtt: 20, inputs: [%d], transport: {type: 'window', packets: %d}}";
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: [%s, %s], run: {slots: 4000}}",
            flow.formatted(0, 30), flow.formatted(1, 10));
    assertThat(result.fairness().orElseThrow()).isBetween(0.79, 0.81);
  }

  @Test
  void flowsThatCannotEndLeaveNoInterval() {
    PointResult result =
        Runs.one(
            "{"
                + SWITCH
                + ", traffic: {type: 'flows', list: [{from: 0, to: 1, size: 9}, {from: 1, to: 2, size: 9}]}, events: [{at: 0, stop: 1}]}");
    assertThat(result.flowCounts()).containsEntry("unfinished", 1L);
    assertThat(result.metric("completion").high()).isInfinite();
    assertThat(result.messages())
        .anyMatch(message -> message.contains("Some flows had not finished"));
  }

  /** Ten cells come to a stopped output, and find 0 to 9 others. */
  @ParameterizedTest
  @ValueSource(strings = {"output-buffered", "shared-buffer", "voq", "input-buffered"})
  void aPacketThatFindsTheThresholdIsMarked(String type) throws IOException {
    PointResult result =
        Runs.one(
            "{switch: {type: '%s', ports: 2, ecn: {min: 6}}, traffic: %s, events: [{at: 0, stop: 0}, {at: 20, resume: 0}]}",
            type,
            Runs.trace(
                folder,
                IntStream.range(0, 10)
                    .mapToObj(slot -> slot + ",1,0")
                    .collect(Collectors.joining(" "))));
    assertThat(mean(result, "marked")).isEqualTo(0.4);
  }

  /**
   * The chance rises evenly from 0 at 100 cells to a half at 300, and the last 100 cells are all
   * marked.
   */
  @Test
  void theChanceOfAMarkRisesBetweenTheThresholds() throws IOException {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', ports: 1, ecn: {min: 100, max: 300, probability: 0.5}}, traffic: %s, events: [{at: 0, stop: 0}, {at: 400, resume: 0}], run: {replications: 200}}",
            Runs.trace(
                folder,
                IntStream.range(0, 400)
                    .mapToObj(slot -> slot + ",0,0")
                    .collect(Collectors.joining(" "))));
    Runs.assertMeanIs(result.metric("marked"), (0.5 * 199 / 2 + 100) / 400);
  }

  @Test
  void flowsThatOfferMoreThanALineCarriesAreUnstable() {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 4, outputs: 1, buffer: 20}, traffic: {type: 'flows', size: 10, load: 0.26, transport: 'newreno'}, run: {slots: 1000}}");
    assertThat(result.status()).isEqualTo(Status.UNSTABLE);
    assertThat(result.messages().get(0)).contains("output 0", "1.04");
  }

  /**
   * Eight flows of ten cells leave one after another in 80 slots, and the last is heard of 20
   * later.
   */
  @Test
  void anIncastCanBeMadeOfFlows() {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 8, outputs: 1}, traffic: {type: 'incast', size: 10, period: 200, rtt: 20}, run: {slots: 4000}}");
    assertThat(mean(result, "completion")).isEqualTo((72 + 79) / 2.0 + 20);
    assertThat(mean(result, "throughput")).isEqualTo(0.4);
  }

  /** It keeps to a quarter of the line. */
  @Test
  void aPlugInSetsARate() {
    Extensions own =
        Extensions.none()
            .withTransport(
                "quarter",
                () ->
                    new CongestionControl() {
                      @Override
                      public void acknowledged(Acknowledgement news) {}

                      @Override
                      public double rate(long slot) {
                        return 0.25;
                      }
                    });
    PointResult result =
        new Simulation()
            .run(
                Scenario.parse(
                    "{switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'flows', count: 1, rtt: 9, transport: 'quarter'}, run: {slots: 4000}}",
                    own))
            .points()
            .get(0);
    assertThat(mean(result, "throughput")).isEqualTo(0.25);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2\n0 2 3 100 40000 0.000001\n2 3 3 100 60000 0.001\n0 3 3 100 90000 0.6\n",
        "2 \n0 2 3 40000 0.000001\n2 3 3 60000 0.001\n",
        "Nodes 4\nConnections 2\nTriggers 1\n0->2 id 0 start 1000000 size 40000 send_done_trigger 1\n2->3 id 1 trigger 1 size 60000\ntrigger id 1 oneshot\n",
        "start (us),from,to,size (kB),after\n1,0,2,40,\n0,2,3,60,0\n",
        "start (us),src_port,src,dst,Size (kbit),after\n1,3,0,2,320,\n0,1,2,3,480,0\n",
        "start (us),from,to,Size (Mb),after\n1,0,2,0.32,\n0,2,3,0.48,0\n"
      })
  void flowsAreReadFromFiles(String text) throws IOException {
    List<String> rows =
        log(
            "{link: {rate: '8 Gb/s', cell: 1000}, "
                + SWITCH
                + ", traffic: {type: 'flows', file: "
                + Runs.quoted(Files.writeString(folder.resolve("flows"), text))
                + "}}");
    assertThat(rows.subList(1, 3))
        .containsExactly(
            "0,0,2,40,1,40,1.0", "1,2,3,60," + (text.startsWith("2") ? 1000 : 41) + ",60,1.0");
    assertThat(rows).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "1;0 9 3 100 40000 0 | line 2: there is no host",
        "3;0 1 3 100 40000 0 | line 2: the file ends after 1",
        "Nodes 4;0->1 trigger 7 size 5 | line 2: there is no trigger",
        "from,to,size,after;0,1,5,1;1,0,5,0 | line 2: this flow waits for others that wait for it",
        "from,to,size;0,1,big | line 2: the size is",
        "src_ip,src_port,to,size;0,0,1,5 | may both be"
      })
  void aMistakeInAFileIsNamedWithItsLine(String text, String message) throws IOException {
    assertThat(
            Runs.refusal(
                "{link: {rate: 1e9}, %s, traffic: {type: 'flows', file: %s}}",
                SWITCH,
                Runs.quoted(Files.writeString(folder.resolve("flows"), text.replace(';', '\n')))))
        .contains(message);
  }

  @Test
  void theTimeBeforeAFlowIsLeaptOver() {
    assertThat(
            mean(
                Runs.one(
                    "{"
                        + SWITCH
                        + ", traffic: {type: 'flows', rtt: 5, list: [{from: 0, to: 1, size: 9, start: 1e11}]}}"),
                "completion"))
        .isEqualTo(8 + 5);
  }

  /**
   * Packets of 16 cells are stored, and the line before or after the switch has every fourth slot.
   * The first cell waits up to three slots for its turn.
   */
  @ParameterizedTest
  @CsvSource({"0, 16, 76", "3, 16, 76", "0, 48, 204", "3, 48, 204", "0, 34, 142", "3, 34, 148"})
  void aLoneFlowOverUnequalLinesHasNoSlowdown(int slow, int cells, double ideal) {
    PointResult result =
        alone(
            "switch: {type: 'output-buffered', ports: 4, forwarding: 'store-and-forward', rates: %s}"
                .formatted(slow == 0 ? "{'0': 0.25, '1-3': 1}" : "{'0-2': 1, '3': 0.25}"),
            "packet: 16, rtt: 1",
            cells);
    assertThat(mean(result, "completion") / mean(result, "slowdown"))
        .isCloseTo(ideal, within(1e-9));
    assertThat(mean(result, "completion")).isBetween(ideal, ideal + 3);
  }

  /** Half of the cells take 100 slots where 1 would do, and the acknowledgement takes 2. */
  @Test
  void aFlowThatSpreadsIsMeasuredAgainstItsQuickestPath() {
    PointResult result =
        Runs.one(
            "{network: {type: 'graph', hosts: ['a', 'b'], links: [{from: 'a', to: 's'}, {from: 's', to: 't', latency: 100}, {from: 's', to: 't', latency: 1}, {from: 't', to: 'b'}]}, switch: 'output-buffered', traffic: {type: 'flows', size: 1, load: 0.01, pattern: 'others', rtt: 1}, run: {slots: 20000}}");
    Runs.assertMeanIs(result.metric("slowdown"), (3 + 102) / 2.0 / 3);
  }

  @Test
  void anEventCannotChangeListedFlows() {
    assertThat(
            Runs.refusal(
                "{%s, traffic: {type: 'flows', list: [{from: 0, to: 1, size: 9}]}, events: [{at: 100, set: {'traffic.rtt': 20}}]}",
                SWITCH))
        .contains("events[0].set", "listed flows");
  }

  @Test
  void anEventCanChangeASourceBesideListedFlows() {
    assertThat(
            Runs.one(
                    "{%s, traffic: [{type: 'flows', inputs: [0], list: [{from: 0, to: 1, size: 9}]}, {type: 'bernoulli', inputs: [2], load: 0}], events: [{at: 100, set: {'traffic[1].load': 1}}], run: {slots: 500}}",
                    SWITCH)
                .metric("inputs[2].throughput")
                .mean())
        .isCloseTo(0.8, within(0.01));
  }

  /** With two links between each pair of switches, the quickest path must be searched for. */
  @Test
  void aFlowOverVeryManyHopsHasItsIdealTime() {
    String links =
        IntStream.range(0, 1500)
            .mapToObj(at -> "{from: 's%d', to: 's%d'}".formatted(at, at + 1))
            .collect(Collectors.joining(", "));
    assertThat(
            Runs.one(
                    "{network: {type: 'graph', hosts: ['a', 'b'], links: [{from: 'a', to: 's0'}, {from: 's0', to: 's1'}, %s, {from: 's1500', to: 'b'}]}, switch: 'output-buffered', traffic: {type: 'flows', list: [{from: 0, to: 1, size: 1}]}, run: {replications: 1}}",
                    links)
                .metric("slowdown")
                .mean())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "switch: {type: 'output-buffered', ports: 4}",
        "switch: {type: 'output-buffered', ports: 4, pause: {above: 5}}",
        "switch: 'output-buffered', network: {type: 'leaf-spine', leaves: 2, hosts: 2, spines: 1}"
      })
  void packetsOfFlowsGoBesideMulticast(String system) {
    PointResult result =
        Runs.one(
            "{%s, traffic: [{type: 'flows', inputs: [0, 1], packet: 8, rtt: 10, size: 32, load: 0.2}, {type: 'bernoulli', inputs: [2, 3], load: 0.1, fanout: 2}], run: {slots: 20000}}",
            system);
    Runs.assertMeanIs(result.metric("throughput"), 0.2);
  }

  /**
   * Half of the flows have one packet and half two, and each packet adds 500 B to the time on the
   * line.
   */
  @Test
  void theLoadOfFlowsCountsTheFramingOfEachPacket() {
    PointResult result =
        Runs.one(
            "{link: {rate: 1e9, cell: 500, framing: 500}, switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'flows', packet: '1000 B', load: 0.4, size: {type: 'table', unit: 'cells', interpolate: 'step', rows: [[2, 0.5], [4, 1]]}}, run: {slots: 50000}}");
    Runs.assertMeanIs(result.outputs().get(0).metric("utilization"), 0.4);
  }

  @Test
  void aPrecisionHoldsForAPercentileOfSlowdown() {
    Estimate slowdown =
        Runs.one(
                "{%s, traffic: {type: 'flows', size: {type: 'geometric', mean: 20}, load: 0.3, rtt: 20}, run: {slots: 5000, target: 'slowdown.p90', precision: 0.02, maxSeconds: 600}}",
                SWITCH)
            .estimate("slowdown.p90")
            .orElseThrow();
    assertThat(slowdown.high() - slowdown.low())
        .isLessThanOrEqualTo(2 * 0.02 * slowdown.mean() + 0.01);
  }
}
