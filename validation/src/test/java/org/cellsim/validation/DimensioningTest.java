package org.cellsim.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.cellsim.validation.Fixtures.assertClose;
import static org.cellsim.validation.Fixtures.bernoulli;
import static org.cellsim.validation.Fixtures.metric;
import static org.cellsim.validation.Fixtures.multiplexer;
import static org.cellsim.validation.Fixtures.queue;
import static org.cellsim.validation.Fixtures.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.error.InputException;
import org.cellsim.error.SimulationException;
import org.cellsim.validation.result.Sizing;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DimensioningTest {
  private static final Scenario FIFO = multiplexer(8, 10, bernoulli(0.1));

  /** No exact model takes a mix of sources, but bursts of one slot make it the same as FIFO. */
  private static final Scenario DISGUISED =
      multiplexer(
          8,
          10,
          "[{'type': 'bernoulli', 'load': 0.1, 'inputs': [0, 1, 2, 3, 4, 5, 6]}, {'type': 'on-off', 'meanOn': 1, 'load': 0.1, 'inputs': [7]}]");

  private static Sizing find(Scenario scenario, String vary, String metric, double limit) {
    return Dimensioning.find(
        scenario, vary, new Dimensioning.Goal(metric, limit), new Simulation());
  }

  private static double loss(int buffer) {
    return metric(FIFO.with("switch.buffer", buffer), "batch-fifo", "loss");
  }

  @Test
  void theSmallestBufferHasTheTargetBetweenItsSides() {
    Sizing sizing = find(FIFO, "switch.buffer", "loss", 1e-9);
    int buffer = sizing.value().intValue();
    assertThat(sizing.method()).isEqualTo("exact: batch-fifo");
    assertThat(sizing.separated()).isTrue();
    assertThat(sizing.meets().mean()).isEqualTo(loss(buffer)).isLessThan(1e-9);
    assertThat(sizing.fails().mean()).isEqualTo(loss(buffer - 1)).isGreaterThan(1e-9);
    assertThat(List.of(sizing.low(), sizing.high())).containsOnly(sizing.value());
  }

  @Test
  void theHighestLoadInvertsTheDelayFormula() {
    Scenario ports =
        scenario(
            "{'switch': {'type': 'output-buffered', 'ports': 16}, 'traffic': "
                + bernoulli(0.3)
                + "}");
    assertClose(find(ports, "traffic.load", "delay", 1.875).value(), 0.8, 1e-6);
    Sizing any = find(ports.with("switch.buffer", 4), "traffic.load", "delay", 10);
    assertThat(any.value()).isEqualTo(1);
    assertThat(any.fails()).isNull();
  }

  @Test
  void aLoadReplacesTheKeyThatGaveIt() {
    Scenario bursts = multiplexer(8, 30, "{'type': 'on-off', 'meanOn': 10, 'meanOff': 20}");
    assertClose(find(bursts, "traffic.load", "loss", 0.01813962425).value(), 10.0 / 160, 1e-6);
    assertThat(find(bursts, "traffic.load", "loss", 2.5e-6).message())
        .contains("loss of at most 2.5e-6 is");
  }

  @Test
  void theMostSourcesStopBeforeOverload() {
    Sizing sizing = find(FIFO.with("switch.buffer", "infinite"), "switch.inputs", "p99", 1000);
    assertThat(sizing.value()).isEqualTo(9);
    assertThat(sizing.fails().mean()).isInfinite();
  }

  @Test
  void aQueuesCapacityFollowsMm1k() {
    // At load 1/2 the loss is 1 / (2^(K + 1) - 1).
    assertThat(
            find(queue(0.5, "{'type': 'exponential', 'mean': 1}"), "queue.capacity", "loss", 1e-3)
                .value())
        .isEqualTo(9);
  }

  @Test
  void aTargetThatCannotBeMetSaysWhy() {
    Sizing exact = find(FIFO.with("traffic.load", 0.25), "switch.buffer", "loss", 1e-3);
    assertThat(exact.value()).isNull();
    assertThat(exact.message()).contains("loss is 0.5");
    Sizing simulated =
        find(
            scenario(
                "{'switch': {'type': 'input-buffered', 'ports': 2}, 'traffic': "
                    + bernoulli(0.9)
                    + "}"),
            "switch.buffer",
            "loss",
            1e-3);
    assertThat(simulated.value()).isNull();
    assertThat(simulated.message()).contains("0.17", "however large the buffer");
    assertThat(
            find(FIFO.with("switch.timing", "arrivals-first"), "traffic.load", "delay", 0.5)
                .value())
        .isNull();
  }

  @ParameterizedTest
  @CsvSource({"8, simulation", "35, rare-event simulation"})
  void simulationFindsTheExactAnswer(int buffer, String method) {
    Sizing sizing =
        find(DISGUISED, "switch.buffer", "loss", Math.sqrt(loss(buffer) * loss(buffer - 1)));
    assertThat(sizing.method()).isEqualTo(method);
    assertThat(sizing.value()).isEqualTo(buffer);
    assertThat(sizing.separated()).isTrue();
  }

  @Test
  @Tag("slow")
  void aTargetOnTheEdgeIsNotSeparated() {
    Sizing sizing = find(DISGUISED, "switch.buffer", "loss", loss(5));
    assertThat(sizing.separated()).isFalse();
    assertThat(List.of(sizing.low(), sizing.high())).containsExactly(5.0, 6.0);
    assertThat(sizing.message())
        .contains("given the noise of the simulation, it could be anything from 5 to 6");
  }

  @Test
  @Tag("slow")
  void aSimulatedLoadBracketsTheExactOne() {
    for (String metric : List.of("delay", "p90")) {
      double exact = find(FIFO, "traffic.load", metric, 2).value();
      // The same system again: the concentrator passes every cell, but rules the exact chain out.
      Scenario bursts =
          multiplexer(8, 10, "{'type': 'on-off', 'meanOn': 1, 'load': 0.1}")
              .with("switch.concentrator", 8);
      Sizing sizing = find(bursts, "traffic.load", metric, 2);
      assertThat(sizing.method()).isEqualTo("simulation");
      assertThat(exact).isBetween(sizing.low() * 0.995, sizing.high() * 1.005);
      assertThat(sizing.high()).isLessThan(sizing.low() * 1.03);
    }
  }

  @Test
  void aContinuousPercentileIsSimulated() {
    // With room for one, the delay is one exponential service, whose 90th percentile is ln(10).
    Scenario half = queue(0.5, "{'type': 'exponential', 'mean': 1}");
    assertThat(find(half, "queue.capacity", "p90", 2).fails().mean())
        .isCloseTo(Math.log(10), within(0.05));
  }

  @Test
  void anApproximationCanBeAskedForItsAnswer() {
    Scenario bursts =
        multiplexer(8, 20, "{'type': 'on-off', 'meanOn': 400, 'meanOff': 1200, 'period': 10}");
    Dimensioning.Goal goal = new Dimensioning.Goal("loss", 1e-3);
    int most = (int) Dimensioning.byModel(bursts, "switch.inputs", goal, "kim-park").orElseThrow();
    assertThat(metric(bursts.with("switch.inputs", most), "kim-park", "loss")).isLessThan(1e-3);
    assertThat(metric(bursts.with("switch.inputs", most + 1), "kim-park", "loss"))
        .isGreaterThan(1e-3);
    assertThat(Dimensioning.byModel(bursts, "switch.inputs", goal, "mm1")).isEmpty();
  }

  @Test
  void badQuestionsAreInputErrors() {
    assertThatThrownBy(() -> find(FIFO, "run.seed", "loss", 0.1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cannot be varied");
    assertThatThrownBy(() -> find(FIFO, "queue.capacity", "loss", 0.1))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(() -> find(FIFO, "switch.buffer", "speed", 0.1))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(() -> find(FIFO, "switch.buffer", "loss", -0.1))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(
            () ->
                find(
                    FIFO.with("sweep", Map.of("switch.inputs", List.of(2, 3))),
                    "switch.buffer",
                    "loss",
                    0.1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("2 points");
  }

  @Test
  void aTraceIsDimensionedExactly(@TempDir Path folder) throws IOException {
    Path trace =
        Files.writeString(
            folder.resolve("burst.csv"),
            IntStream.range(0, 400)
                .mapToObj(cell -> cell / 4 + "," + cell % 4 + ",0")
                .collect(Collectors.joining("\n", "slot,input,output\n", "")));
    Scenario burst =
        Scenario.parse(
            "{switch: {type: 'output-buffered', inputs: 4, outputs: 1}, traffic: {type: 'trace', file: '"
                + trace.toString().replace('\\', '/')
                + "'}}");
    Sizing sizing =
        Dimensioning.find(
            burst, "switch.buffer", new Dimensioning.Goal("loss", 1e-9), new Simulation());
    assertThat(sizing.value()).isEqualTo(300);
    assertThat(sizing.separated()).isTrue();
  }

  @Test
  void soIsPeriodicTrafficWithGivenPhases() {
    Scenario trains =
        Scenario.parse(
            "{switch: {type: 'output-buffered', inputs: 3, outputs: 1}, traffic: {type: 'cbr', period: 100, train: 7, phase: 0}}");
    Sizing sizing =
        Dimensioning.find(
            trains, "switch.buffer", new Dimensioning.Goal("loss", 1e-9), new Simulation());
    assertThat(sizing.value()).isEqualTo(2 * 7);
    assertThat(sizing.separated()).isTrue();
  }

  @Test
  @Tag("long")
  void aRareLossThatIsNotKnownEndsTheSearch() {
    Scenario hurried =
        Scenario.parse(
            "{switch: {type: 'voq', ports: 4, buffer: 9}, traffic: {type: 'on-off', meanOn: 1e9, load: 0.2}, run: {precision: 0.1, maxSeconds: 0.01}}");
    assertThatThrownBy(
            () ->
                Dimensioning.find(
                    hurried, "traffic.load", new Dimensioning.Goal("loss", 1e-6), new Simulation()))
        .isInstanceOf(SimulationException.class)
        .hasMessageContainingAll("traffic.load = 0.2", "is not known");
  }

  @Test
  void serversWithoutRoomToWaitStaySo() {
    Scenario trunks =
        Scenario.parse(
            "{queue: {interarrival: {type: 'exponential', mean: '9 s'}, service: {type: 'exponential', mean: '3 min'}, servers: 20, capacity: 20}}");
    assertThat(find(trunks, "queue.servers", "loss", 0.01).value()).isEqualTo(30);
    assertThat(find(trunks.with("queue.capacity", 25), "queue.servers", "loss", 0.01).message())
        .contains("at 25, the furthest that was tried. Beyond it, queue.capacity is 25");
  }

  @Test
  void anyMetricCanBeTheTarget() {
    Scenario half = queue(0.5, "{'type': 'exponential', 'mean': 1}");
    // M/M/1 holds load / (1 - load) customers.
    assertClose(find(half, "queue.interarrival.mean", "occupancy", 3).value(), 4.0 / 3, 1e-6);
    // With room for K at a load of 1, it carries K / (K + 1).
    Sizing room =
        find(
            half.with(Map.of("queue.interarrival.mean", 1, "queue.capacity", 2)),
            "queue.capacity",
            "throughput",
            0.89);
    assertThat(room.value()).isEqualTo(9);
    assertThat(room.message()).contains("throughput of at least 0.89");
    assertClose(
        find(FIFO.with("switch.buffer", "infinite"), "traffic.load", "throughput", 0.4).value(),
        0.05,
        1e-6);
  }

  @Test
  void aDeepPercentileIsFoundByTheRareEventMethod() {
    double exact =
        find(FIFO.with("switch.buffer", "infinite"), "switch.inputs", "p99.9999999", 27).value();
    Scenario disguised =
        Scenario.parse(
            "{switch: {type: 'output-buffered', outputs: 1}, traffic: [{type: 'bernoulli', load: 0.1, sources: 3}, {type: 'on-off', meanOn: 1, load: 0.1, sources: 1}]}");
    Sizing sizing = find(disguised, "traffic[0].sources", "delay.p99.9999999", 27);
    assertThat(sizing.method()).isEqualTo("rare-event simulation");
    assertThat(sizing.value() + 1).isEqualTo(exact);
  }

  /** Two packets seldom meet on the uplink, and add 70 slots of delay for each unit of load. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20})
  @Tag("long")
  void aLoadThatSeldomCollisionsDecideLiesInTheOpenRange(int seed) {
    Scenario uplink =
        Scenario.parse(
            "{network: {type: 'leaf-spine', leaves: 2, hosts: 2, spines: 1}, switch: 'output-buffered', traffic: {type: 'bernoulli', load: 0.001, packet: 141, inputs: [0, 1], pattern: {type: 'matrix', rows: [[0, 0, 1, 0], [0, 0, 0, 1], [1, 0, 0, 0], [0, 1, 0, 0]]}}, run: {maxSeconds: 0.7, seed: "
                + seed
                + "}}");
    Sizing sizing = find(uplink, "traffic.load", "delay", 2.02);
    assertThat(0.00028).as(sizing.message()).isBetween(sizing.low(), sizing.high());
    // How wide that range is depends on the speed of the machine.
    assertThat(sizing.value()).as(sizing.message()).isLessThan(0.004);
  }

  @Test
  @Tag("long")
  void theLeastMarkingThresholdThatKeepsALineBusyIsFound() {
    Scenario scenario =
        Scenario.parse(
            "{switch: {type: 'output-buffered', inputs: 2, outputs: 1, buffer: 1000, ecn: {min: 20}}, traffic: {type: 'flows', count: 1, rtt: 100, transport: 'dctcp'}}");
    Sizing answer =
        Dimensioning.find(
            scenario,
            "switch.ecn.min",
            new Dimensioning.Goal("throughput", 0.99),
            new Simulation());
    // A seventh of the round trip keeps the line full (Alizadeh and others, 2010).
    assertThat(answer.value()).isBetween(1.0, 100.0 / 7);
    assertThat(answer.meets().low()).isGreaterThanOrEqualTo(0.99);
    assertThat(answer.fails().high()).isLessThan(0.99);
    assertThat(answer.fails().value()).isEqualTo(answer.value() - 1);
  }

  @Test
  void anInfiniteBufferIsNoWayToMeetALoss() {
    assertThatThrownBy(
            () -> find(FIFO.with("switch.buffer", "infinite"), "traffic.load", "loss", 1e-6))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("loses nothing even under overload");
  }

  @Test
  void aBufferThatDeliversNothingIsPassedOver() {
    assertThat(
            find(FIFO.with("switch.timing", "arrivals-first"), "switch.buffer", "delay", 5).value())
        .isEqualTo(1);
  }

  @Test
  void aTighterPolicerLowersTheLoss() {
    Scenario policed =
        multiplexer(
                4, 10, "{'type': 'bernoulli', 'load': 0.4, 'police': {'rate': 0.3, 'burst': 2}}")
            .with("run.precision", 0.3);
    assertThat(find(policed, "traffic.police.rate", "loss", 0.01).value()).isBetween(0.2, 0.3);
  }

  /** The link is an M/D/1 queue with a service of 1, whose delay is 2 at a load of 2/3. */
  @Test
  void longerGapsBetweenMessagesLowerTheDelay() {
    Scenario route =
        Scenario.parse(
            "{route: {links: [{rate: 10}], message: 10, interarrival: {type: 'exponential', mean: 4}}}");
    assertThat(
            Dimensioning.byModel(
                    route,
                    "route.interarrival.mean",
                    new Dimensioning.Goal("delay", 2),
                    "link-queueing")
                .orElseThrow())
        .isCloseTo(1.5, within(1e-3));
  }
}
