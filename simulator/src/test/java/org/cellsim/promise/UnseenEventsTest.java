package org.cellsim.promise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.Runs;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Many runs of these systems never meet the event that makes up most of a figure. Their intervals
 * must allow for it.
 */
@Tag("slow")
class UnseenEventsTest {
  private static final String TWO_TO_ONE =
      "switch: {type: 'output-buffered', inputs: 2, outputs: 1%s}, ";

  private static final String ONE_FLOW =
      "switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'flows', count: 1, transport: {type: 'window', packets: 10}, ";

  private static final String DEEP_BUCKET =
      "switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'bernoulli', load: 0.5, police: {rate: 0.52, burst: 45, action: 'shape'}}";

  private static final String LONG_STOP =
      "events: [{at: 1000, stop: 1}, {at: 4000, resume: 1}], run: {slots: 5000, sample: 5000}";

  private static final String FAR_HOST =
      "network: {type: 'graph', %shosts: ['a', 'b', 'c'], links: [{from: 'a', to: 's'}, {from: 'b', to: 's'}, {from: 's', to: 't', latency: %d}, {from: 't', to: 'c'}]}, ";

  static Stream<Arguments> cases() {
    return Stream.of(
        // Two sources share a phase once in 20 draws, and later once in 40. One of their cells then
        // waits a slot.
        Arguments.of(
            "delay",
            (900 / 40.0 + 50 / 80.0) / 950,
            TWO_TO_ONE.formatted("")
                + "traffic: {type: 'cbr', period: 20}, events: [{at: 9000, set: {'traffic.period': 40}}], run: {slots: 10000}"),
        // Trains that start d slots apart wait 10 (10 - d) slots in all.
        Arguments.of(
            "delay",
            1000.0 / 2000 / 20,
            "switch: {type: 'output-buffered', inputs: 3, outputs: 1}, traffic: [{type: 'cbr', period: 2000, train: 10, inputs: [0, 1]}, {type: 'bernoulli', load: 1e-6, inputs: [2]}], run: {slots: 4e4}"),
        // The shaper is an M/D/1 queue at a load of 0.01, with a service of 100 slots.
        Arguments.of(
            "senderDelay",
            0.5,
            "switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'bernoulli', load: 1e-4, police: {rate: 0.01, burst: 1, action: 'shape'}}, run: {slots: 1e5}"),
        // One cell in 500 comes during the stop, and waits 10.5 slots on average.
        Arguments.of(
            "delay",
            10.5 / 500,
            "switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'bernoulli', load: 0.005}, events: [{at: 5000, stop: 0}, {at: 5020, resume: 0}], run: {slots: 10000}"),
        // A flow has a window of 10, and draws its round trip once.
        Arguments.of(
            "throughput",
            (0.5 + 0.1) / 2,
            ONE_FLOW + "rtt: [20, 100]}, run: {slots: 5000, replications: 1}"),
        Arguments.of(
            "throughput",
            (1 + 9 * 0.1) / 10,
            ONE_FLOW
                + "rtt: [10, 100, 100, 100, 100, 100, 100, 100, 100, 100]}, run: {slots: 2000}"),
        // One hash in 16 takes the link that is down for a quarter of the run.
        Arguments.of(
            "loss",
            1 / 64.0,
            "network: {type: 'leaf-spine', leaves: 2, hosts: 1, spines: 16, routing: 'ecmp', reroute: 500}, switch: 'output-buffered', traffic: {type: 'bernoulli', load: 0.5, inputs: [0], outputs: [1]}, events: [{at: 100, fail: [['leaf 0', 'spine 0']]}], run: {slots: 2000}"),
        // One cell of input 0 in 50,000 finds a full queue of 1,000, and two in three of those get
        // in.
        Arguments.of(
            "inputs[0].delay",
            0.013,
            "switch: {type: 'output-buffered', ports: 2, buffer: 1000}, traffic: [{type: 'bernoulli', load: 0.5, inputs: [0], pattern: {type: 'matrix', rows: [[0.99998, 2e-5], [0, 1]]}}, {type: 'poisson', load: 1.5, inputs: [1], outputs: [1]}], run: {slots: 10000}"),
        // The same cells, counted as a class.
        Arguments.of(
            "classes[0].delay",
            0.033,
            "switch: {type: 'output-buffered', ports: 2, buffer: 100}, traffic: [{type: 'bernoulli', load: 0.1, inputs: [0], class: 0, pattern: {type: 'matrix', rows: [[0.9995, 0.0005], [0, 1]]}}, {type: 'poisson', load: 1.5, inputs: [1], outputs: [1], class: 1}], run: {slots: 1500}"),
        // In the stop, 0.045 cells come for its output and wait 1,500 slots, among 2,500 in all.
        Arguments.of(
            "delay",
            0.027,
            "switch: {type: 'output-buffered', ports: 2}, traffic: {type: 'bernoulli', load: 0.5, inputs: [0], pattern: {type: 'hot-spot', output: 1, share: 3e-5}}, "
                + LONG_STOP),
        // With a chance of 0.018, such a cell blocks its input, which then loses 356 cells on
        // average.
        Arguments.of(
            "loss",
            0.018 * 356 / 1500,
            "switch: {type: 'input-buffered', ports: 2, buffer: 100}, traffic: {type: 'bernoulli', load: 0.3, inputs: [0], pattern: {type: 'hot-spot', output: 1, share: 2e-5}}, "
                + LONG_STOP),
        // One cell in 100,000 crosses a link of 1,000 slots.
        Arguments.of(
            "delay",
            0.01,
            FAR_HOST.formatted("", 1000)
                + "switch: 'output-buffered', traffic: {type: 'bernoulli', load: 0.3, inputs: [0], pattern: {type: 'matrix', rows: [[0, 0.99999, 1e-5], [1, 0, 0], [1, 0, 0]]}}, run: {slots: 10000}"),
        // A packet that waits for credits blocks those behind it. The truth is from a run 100 times
        // as long.
        Arguments.of(
            "outputs[1].delay",
            0.052,
            FAR_HOST.formatted("flow: 'credit', entry: 'wait', ", 200)
                + "switch: {type: 'input-buffered', buffer: 4}, traffic: {type: 'bernoulli', load: 0.3, inputs: [0], packet: 16, pattern: {type: 'matrix', rows: [[0, 0.9999, 1e-4], [1, 0, 0], [1, 0, 0]]}}, run: {slots: 20000}"),
        // Bursts of small packets meet, beside large packets at other ports. The truth is from 1e8
        // slots of the two sources alone.
        Arguments.of(
            "outputs[0].packetDelay",
            0.29,
            "switch: {type: 'output-buffered', ports: 6, buffer: 60}, traffic: [{type: 'on-off', inputs: [0, 1], meanOn: 200, load: 0.004, outputs: [0], packet: 1}, {type: 'bernoulli', load: 0.9, inputs: '2-5', packet: 50, pattern: {type: 'permutation', shift: 0}}], run: {slots: 1e5}"),
        // A rare class of weight 1 in 1,001 meets an M/D/1 queue with a service of 1,001 slots.
        Arguments.of(
            "classes[1].occupancy",
            5e-5 * 26,
            "switch: {type: 'shared-buffer', inputs: 3, outputs: 1, buffer: 40, policy: 'dynamic-threshold', service: {type: 'weighted', weights: [1000, 1]}}, traffic: [{type: 'bernoulli', inputs: [0, 1], load: 0.7, class: 0}, {type: 'bernoulli', inputs: [2], load: 5e-5, class: 1}], run: {slots: 20000}"),
        // One long packet in 500 is of the highest class, and holds up 380 small ones for 400
        // slots.
        Arguments.of(
            "packetDelay",
            (779 + 0.002 * 151620) / 401,
            "switch: {type: 'output-buffered', inputs: 2, outputs: 1, service: 'strict-priority'}, traffic: [{type: 'cbr', inputs: [0], period: 1000, phase: 0, train: 400, class: 1}, {type: 'cbr', inputs: [1], period: 1000, phase: 20, packet: 400, classes: [0.002, 0, 0.998]}], run: {slots: 10000}"),
        // One packet in 1,000 goes to an idle output and not a full one. The truth is from a far
        // longer run.
        Arguments.of(
            "inputs[8].delay",
            19.81,
            "switch: {type: 'output-buffered', inputs: 9, outputs: 2, buffer: 20}, traffic: [{type: 'bernoulli', inputs: '0-7', load: 0.9, outputs: [0]}, {type: 'bernoulli', inputs: [8], load: 0.5, packet: 100, pattern: {type: 'hot-spot', output: 0, share: 0.999}}], run: {slots: 5000}"),
        // A rare packet joins an output that is kept full under pause. The truth is from a run 50
        // times as long.
        Arguments.of(
            "outputs[0].delay",
            81.07,
            "switch: {type: 'output-buffered', inputs: 5, outputs: 2, buffer: 2000, pause: {above: 20, below: 18, delay: 2}}, traffic: [{type: 'flows', count: 1, packet: 1, inputs: [0, 2, 3, 4], outputs: [0], transport: {type: 'window', packets: 40}}, {type: 'bernoulli', inputs: [1], load: 0.3, packet: 100, pattern: {type: 'hot-spot', output: 0, share: 0.002}}], run: {slots: 10000}"),
        // One packet in 100,000 has 60 cells, and never fits.
        Arguments.of(
            "loss",
            6e-4,
            "switch: {type: 'output-buffered', ports: 2, buffer: 40, discard: 'whole-packet'}, traffic: {type: 'bernoulli', load: 0.2, packet: {type: 'table', rows: [[1, 0.99999], [60, 1]], interpolate: 'step'}}, run: {slots: 20000}"),
        // One packet in 40,000 holds a saturated input for 900 slots more than the usual 10.
        Arguments.of(
            "inputs[0].throughput",
            1 / (1 + 2.5e-5 * 90),
            "switch: {type: 'input-buffered', ports: 2, outputRates: {'0': 1, '1': 0.01}}, traffic: {type: 'saturated', inputs: [0], packet: 10, pattern: {type: 'hot-spot', output: 1, share: 2.5e-5}}, run: {slots: 20000}"),
        // The next four truths are from runs that are at least 50 times as large.
        Arguments.of(
            "throughput",
            0.4427,
            "switch: {type: 'input-buffered', ports: 2, buffer: 50}, traffic: {type: 'bernoulli', load: 0.9, inputs: [0], pattern: {type: 'hot-spot', output: 1, share: 2e-5}}, "
                + LONG_STOP),
        Arguments.of(
            "loss",
            0.0137,
            "switch: {type: 'shared-buffer', ports: 4, buffer: 16, timing: 'arrivals-first'}, traffic: [{type: 'bernoulli', load: 0.02, inputs: [0], packet: 20, outputs: [0, 1], pattern: {type: 'hot-spot', output: 1, share: 0.015}}, {type: 'bernoulli', load: 0.8, inputs: [2, 3], pattern: {type: 'permutation', shift: 0}}], "
                + LONG_STOP),
        Arguments.of(
            "loss",
            2.9e-4,
            "switch: {type: 'shared-buffer', ports: 16, buffer: 100, discard: {type: 'early-packet', threshold: 4}}, traffic: [{type: 'bernoulli', load: 0.8, inputs: [0], outputs: [0], packet: 40}, {type: 'bernoulli', load: 0.3, inputs: [1], outputs: [0, 1], pattern: {type: 'hot-spot', output: 0, share: 0.0007}, packet: 40}, {type: 'bernoulli', load: 0.8, inputs: '2-15', packet: 2, pattern: {type: 'permutation', shift: 0}}], run: {slots: 20000}"),
        Arguments.of(
            "delay",
            0.094,
            "network: {type: 'graph', hosts: ['a', 'b', 'c'], links: [{from: 'a', to: 's1'}, {from: 'b', to: 's1'}, {from: 'c', to: 's2'}, {from: 's1', to: 's2'}, {from: 's1', to: 's3', latency: 1500}, {from: 's3', to: 's2', latency: 1500}]}, switch: 'output-buffered', traffic: {type: 'bernoulli', load: 0.5, inputs: [0], outputs: [1, 2], pattern: {type: 'hot-spot', output: 2, share: 0.001}}, events: [{at: 500, fail: [['s1', 's2']]}, {at: 600, repair: [['s1', 's2']]}], run: {slots: 4000, sample: 4000}"),
        // Erlang's C formula gives the wait.
        Arguments.of(
            "wait",
            0.001072,
            "queue: {interarrival: {type: 'exponential', mean: 1}, service: {type: 'exponential', mean: 70}, servers: 100}, run: {duration: 1500}"),
        // Nearly all packets have one cell, but half of all cells are in those of 200.
        Arguments.of(
            "outputs[0].throughput",
            0.02,
            "switch: {type: 'output-buffered', ports: 16}, traffic: {type: 'bernoulli', load: 0.02, packet: {type: 'table', rows: [[1, 0.995], [200, 1]], interpolate: 'step'}}, run: {slots: 2500}"));
  }

  /** An interval at 95% misses more than four of 20 seeds once in 400 times. */
  @ParameterizedTest
  @MethodSource("cases")
  void nearlyEverySeedHoldsTheTruth(String metric, double truth, String system) {
    assertThat(overSeeds(metric, system))
        .hasSize(20)
        .filteredOn(estimate -> !estimate.covers(truth))
        .hasSizeLessThan(5);
  }

  /**
   * Each case gives the metric, the slots and the system. A run that is 50 times longer gives the
   * truth.
   */
  static Stream<Arguments> withoutFormula() {
    return Stream.of(
        Arguments.of(
            "senderDelay",
            1e4,
            TWO_TO_ONE.formatted(", pause: {above: 14, delay: 200}")
                + "traffic: {type: 'on-off', meanOn: 3, load: 0.3}"),
        Arguments.of(
            "completion",
            2e5,
            TWO_TO_ONE.formatted("") + "traffic: {type: 'flows', size: 200, load: 0.005, rtt: 10}"),
        Arguments.of(
            "delay",
            2e5,
            TWO_TO_ONE.formatted(", buffer: 50")
                + "traffic: {type: 'flows', size: 200, load: 0.005, rtt: 10}"),
        Arguments.of(
            "marked",
            4e3,
            TWO_TO_ONE.formatted(", ecn: {min: 22}") + "traffic: {type: 'bernoulli', load: 0.46}"),
        Arguments.of(
            "delay",
            2200,
            TWO_TO_ONE.formatted("")
                + "traffic: [{type: 'flows', inputs: [0], count: 1, rtt: 400, transport: {type: 'window', packets: 40}}, {type: 'bernoulli', inputs: [1], load: 0.0003}]"),
        Arguments.of(
            "completion",
            1e5,
            "switch: {type: 'output-buffered', inputs: 9, outputs: 1}, traffic: [{type: 'incast', inputs: '1-8', size: 50, period: 100000}, {type: 'flows', inputs: [0], size: 4, load: 0.001, rtt: 10}]"),
        Arguments.of("senderDelay", 2e4, DEEP_BUCKET),
        Arguments.of("policed", 2e4, DEEP_BUCKET));
  }

  @ParameterizedTest
  @MethodSource("withoutFormula")
  void aRunThatSawNothingHoldsTheValueOfAFarLongerOne(String metric, double slots, String system) {
    double truth = Runs.one("{%s, run: {slots: %s}}", system, 50 * slots).metric(metric).mean();
    List<Estimate> estimates = overSeeds(metric, system + ", run: {slots: " + slots + "}");
    double least = estimates.stream().mapToDouble(Estimate::mean).min().orElseThrow();
    assertThat(estimates)
        .filteredOn(estimate -> estimate.mean() == least)
        .hasSizeGreaterThan(1)
        .allMatch(estimate -> estimate.covers(truth), "covers " + truth);
  }

  /** A burst meets the 500 cells of the trace in one replication of 20. */
  @Test
  void aBurstThatMeetsATraceDelaysAllTheRestOfIt(@TempDir Path folder) throws IOException {
    Path trace =
        Files.writeString(
            folder.resolve("t.csv"),
            IntStream.range(5000, 5500)
                .mapToObj(slot -> slot + ",0,0\n")
                .collect(Collectors.joining("", "slot,input,output\n", "")));
    String system =
        TWO_TO_ONE.formatted("")
            + "traffic: [{type: 'trace', file: '"
            + trace
            + "', inputs: [0]}, {type: 'on-off', inputs: [1], meanOn: 20, load: 0.002}], run: {slots: 5e4, replications: %d}";
    double truth = Runs.one("{%s}", system.formatted(1000)).metric("delay").mean();
    assertThat(overSeeds("delay", system.formatted(10)))
        .hasSize(20)
        .filteredOn(delay -> !delay.covers(truth))
        .hasSizeLessThan(5);
  }

  /**
   * The pair of ports has the very cells of its input, of which one in 20,000 is of a slow class.
   */
  @Test
  void aPairOfPortsAllowsForASlowClass() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'shared-buffer', inputs: 3, outputs: 1, buffer: 300, service: 'strict-priority', policy: 'priority-push-out'}, traffic: [{type: 'bernoulli', load: 0.1, inputs: [0], classes: [0.99995, 5e-5]}, {type: 'bernoulli', load: 0.6, inputs: [1, 2], class: 1}], run: {slots: 10000, flows: true}}");
    assertThat(point.flows().get(0).metrics().get("delay").high())
        .isGreaterThan(point.metric("inputs[0].delay").high() / 2);
  }

  /**
   * The truth is from a run 500 times as long. At 95%, 200 seeds miss over 20 times once in 800.
   */
  @Test
  void theCellsOfALowClassAreLateTogether() {
    assertThat(
            Runs.all(
                    "{switch: {type: 'shared-buffer', inputs: 3, outputs: 1, buffer: 300, service: 'strict-priority', policy: 'priority-push-out'}, traffic: [{type: 'bernoulli', load: 0.1, inputs: [0], class: 0}, {type: 'bernoulli', load: 0.6, inputs: [1, 2], class: 1}], run: {slots: 10000}, sweep: {'run.seed': {from: 1, to: 200}}}")
                .points())
        .filteredOn(point -> point.status() == Status.OK)
        .hasSizeGreaterThan(150)
        .filteredOn(point -> !point.metric("delay.p99.9").covers(353))
        .hasSizeLessThan(21);
  }

  /**
   * The phases begin half a period apart, and drift until all are equally likely. Packets of 20
   * cells that start d slots apart then wait 20 (20 - d) slots, which averages 2 for each cell.
   */
  @Test
  void thePhaseOfPacketsOfRandomSizesDrifts() {
    String system =
        "{%s traffic: [{type: 'cbr', inputs: [0], period: 100, phase: 0, packet: {type: 'table', rows: [[20, 0.99], [21, 1]], interpolate: 'step'}}, {type: 'cbr', inputs: [1], period: 100, phase: 50, packet: 20}], run: {slots: %s}}";
    PointResult brief = Runs.one(system, TWO_TO_ONE.formatted(""), 2e4);
    assertThat(brief.status()).isEqualTo(Status.IMPRECISE);
    assertThat(brief.messages().get(0)).contains("its phase drifts");
    PointResult enough = Runs.one(system, TWO_TO_ONE.formatted(""), 3e6);
    assertThat(enough.status()).isEqualTo(Status.OK);
    assertThat(enough.metric("delay").covers(2)).isTrue();
  }

  /** An allowance for an event that cannot matter would make an interval useless. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "inputs[0].delay | switch: {type: 'output-buffered', ports: 4, buffer: 1000}, traffic: [{type: 'on-off', meanOn: 20, load: 0.1, inputs: [0, 1], outputs: [0]}, {type: 'on-off', meanOn: 20, load: 0.7, inputs: [2, 3], outputs: [1]}], run: {slots: 2e4}",
        "delay.p99.9 | switch: {type: 'output-buffered', inputs: 4, outputs: 1, buffer: 200}, traffic: [{type: 'cbr', period: 20, inputs: [0, 1]}, {type: 'bernoulli', load: 0.3, inputs: [2, 3]}], run: {slots: 3e4}"
      })
  void anOrdinaryFigureKeepsANarrowInterval(String metric, String system) {
    Estimate estimate = Runs.one("{%s}", system).metric(metric);
    assertThat(estimate.high()).isLessThan(1.7 * estimate.mean());
  }

  /** By the exact chain, a buffer of 40 takes 0.00273 off the delay. Most runs never fill it. */
  @Test
  void twoSwitchesThatSeldomDifferAreNotCalledEqual() {
    assertThat(
            Runs.all(
                    "{switch: {type: 'output-buffered', inputs: 8, outputs: 1}, traffic: {type: 'bernoulli', load: 0.1125}, run: {slots: 2e4}, cases: [{set: {'switch.buffer': 1000}}, {set: {'switch.buffer': 40}}], sweep: {'run.seed': {from: 1, to: 6}}}")
                .comparisons())
        .map(pair -> pair.metric("delay"))
        .filteredOn(difference -> difference.mean() == 0)
        .isNotEmpty()
        .allMatch(difference -> difference.covers(-0.00273));
  }

  /** In most stretches of 500 slots, no two bursts meet. */
  @Test
  void aTimeSeriesAllowsForBurstsThatMeet() {
    PointResult point =
        Runs.one(
            "{%s traffic: {type: 'on-off', meanOn: 50, load: 0.05}, run: {slots: 1e5, sample: 500}}",
            TWO_TO_ONE.formatted(""));
    List<Estimate> delays =
        point.series().stream()
            .map(sample -> sample.metrics().get("delay"))
            .filter(Objects::nonNull)
            .toList();
    assertThat(delays)
        .filteredOn(delay -> !delay.covers(point.metric("delay").mean()))
        .hasSizeLessThan(delays.size() / 10);
  }

  /**
   * At a load of 1, a queue that has once filled loses about its whole room before it is empty
   * again.
   */
  @Test
  void theLossesOfACriticalQueueComeTogether() {
    String system =
        "switch: {type: 'output-buffered', inputs: 1, outputs: 1, buffer: 30}, traffic: {type: 'poisson', load: 1}, run: {slots: %s}";
    Estimate truth = Runs.one("{%s}", system.formatted("3e5")).metric("loss");
    assertThat(
            Runs.all(
                    "{%s, sweep: {'run.seed': {from: 1, to: 250}}}",
                    system.formatted("4000, replications: 1"))
                .points())
        .map(point -> point.metric("loss"))
        .filteredOn(loss -> loss.mean() < truth.mean() / 10)
        .isNotEmpty()
        .allMatch(loss -> loss.covers(truth.mean()));
  }

  /**
   * By Erlang's formula, 0.0333 of the customers are served. All 100 servers start together, and
   * end 3,000 later.
   */
  @Test
  void overloadedServersStayInStep() {
    PointResult point =
        Runs.one(
            "{queue: {interarrival: {type: 'exponential', mean: 1}, service: {type: 'deterministic', mean: 3000}, servers: 100, capacity: 100}, run: {duration: 40000}}");
    assertThat(point.status()).isEqualTo(Status.OK);
    assertThat(point.metric("throughput").covers(0.03332)).isTrue();
  }

  private static List<Estimate> overSeeds(String metric, String system) {
    return Runs.all("{%s, sweep: {'run.seed': {from: 1, to: 20}}}", system).points().stream()
        .filter(point -> point.status() == Status.OK)
        .map(point -> point.metric(metric))
        .toList();
  }
}
