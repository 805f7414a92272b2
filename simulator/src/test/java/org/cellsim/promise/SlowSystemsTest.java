package org.cellsim.promise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.cellsim.Runs;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A run that is short beside its system gives the right value, or no interval and a way to get one.
 */
class SlowSystemsTest {
  private static final String MULTIPLEXER =
      "{switch: {type: 'output-buffered', inputs: %d, outputs: 1, buffer: %s}, traffic: %s, run: {%s}}";
  private static final String SELDOM =
      "[{type: 'bernoulli', load: 0.15, inputs: [0, 1, 2, 3]}, {type: 'on-off', meanOn: 1e4, meanOff: 1e8, inputs: [4]}]";

  private static final String BUSY = "{type: 'bernoulli', load: 0.9}";
  private static final String ALL_TO_ONE = "{type: 'hot-spot', share: 1}";

  private static void assertNoInterval(PointResult point, String... advice) {
    assertThat(point.status()).isEqualTo(Status.IMPRECISE);
    assertThat(point.messages().get(0)).contains(advice);
    assertThat(point.metric("delay").high()).isInfinite();
    assertThat(point.metric("throughput").low()).isZero();
  }

  @Test
  @Tag("slow")
  void aBufferThatFillsSlowlyIsMeasuredWhenFull() {
    PointResult point = Runs.one(MULTIPLEXER, 2, 100_000, "{type: 'bernoulli', load: 0.505}", "");
    assertThat(point.status()).isEqualTo(Status.OK);
    Runs.assertCovers(point.metric("loss"), 0.01 / 1.01);
    // The free space is geometric, with the ratio of the steps down and up.
    Runs.assertCovers(point.metric("occupancy"), 100_000 - 1 / (Math.pow(0.505 / 0.495, 2) - 1));
  }

  @Test
  @Tag("slow")
  void aBufferThatCannotBeFilledInTimeSaysWhichWarmupWould() {
    assertNoInterval(
        Runs.one(
            MULTIPLEXER,
            2,
            100_000,
            "{type: 'bernoulli', load: 0.505}",
            "warmup: 1000, slots: 1e5"),
        "run.warmup",
        "11000000");
    assertNoInterval(
        Runs.one(MULTIPLEXER, 2, 10_000_000, "{type: 'bernoulli', load: 0.505}", "slots: 1e5"),
        "run.warmup");
    assertNoInterval(
        Runs.one(
            "{switch: {type: 'input-buffered', ports: 16, buffer: 1e6}, traffic: {type: 'bernoulli', load: 0.62}, run: {slots: 1000}}"),
        "still filling");
  }

  @Test
  void aQueueNearItsLimitNeedsALongRun() {
    assertNoInterval(
        Runs.one(MULTIPLEXER, 2, "'infinite'", "{type: 'bernoulli', load: 0.4995}", "slots: 1e5"),
        "output 0",
        "run.slots");
    assertNoInterval(
        Runs.one(
            "{queue: {interarrival: {type: 'exponential', mean: 1}, service: {type: 'exponential', mean: 0.999}}, run: {duration: 1e4}}"),
        "run.duration");
  }

  @Test
  void burstsThatTheRunCanHardlySeeAreKnownBeforehand() {
    assertNoInterval(
        Runs.one(MULTIPLEXER, 5, "'infinite'", SELDOM, "slots: 1e5"), "input 4", "run.slots");
  }

  @Test
  void aPrecisionWaitsForTheBursts() {
    String traffic = SELDOM.replace("1e4", "10").replace("1e8", "1e4");
    PointResult point =
        Runs.one(
            MULTIPLEXER, 5, "'infinite'", traffic, "slots: 5000, precision: 0.5, maxSeconds: 1e6");
    assertThat(point.status()).isEqualTo(Status.OK);
    assertThat(point.length() * (double) point.replications()).isGreaterThan(30 * 1e4);
  }

  /** The exact delay is that of Bernoulli sources, times the sources' index of dispersion. */
  @Test
  void aCollisionThatWasNeverSeenIsAllowedFor() {
    double load = 1e-4;
    double meanOff = 100 * (1 / load - 1);
    PointResult point =
        Runs.one(
            MULTIPLEXER,
            2,
            "'infinite'",
            "{type: 'on-off', meanOn: 100, load: 1e-4}",
            "slots: 3e6");
    double burstiness = 2 / (1 / 100.0 + (1 - 1 / 100.0) / (1 + meanOff)) - 1;
    assertThat(point.status()).isEqualTo(Status.OK);
    assertThat(point.metric("delay").mean()).isZero();
    // The bound allows for a few collisions of 50 slots among 6,000 cells.
    Runs.assertCovers(point.metric("delay"), load / 2 / (1 - 2 * load) * burstiness, 0.04);
  }

  /**
   * Nothing foresees the queues behind a speedup, and one long burst must not excuse their growth.
   */
  @Test
  @Tag("slow")
  void anOverloadByHeavyTailedBurstsIsFound() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'input-buffered', inputs: 4, outputs: 1, buffer: 19, speedup: 1.42}, traffic: {type: 'on-off', meanOn: 5, load: 0.413, lengths: {type: 'pareto', shape: 1.92}}, run: {slots: 1e4}}");
    assertThat(point.status()).isEqualTo(Status.UNSTABLE);
  }

  @Test
  void burstsOfInfiniteVarianceGiveAnUnlimitedQueueNoMeanButAThroughput() {
    String traffic = "{type: 'on-off', meanOn: 5, load: 0.1, lengths: {type: 'pareto', shape: %s}}";
    assertNoInterval(
        Runs.one(MULTIPLEXER, 4, "'infinite'", traffic.formatted("1.2"), "slots: 1e4"), "Pareto");
    PointResult point =
        Runs.one(MULTIPLEXER, 4, "'infinite'", traffic.formatted("1.5"), "slots: 2e5");
    assertThat(point.status()).isEqualTo(Status.IMPRECISE);
    assertThat(point.messages().get(0)).contains("Pareto");
    assertThat(point.metric("delay").high()).isInfinite();
    Runs.assertCovers(point.metric("throughput"), 0.4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.4, 1.8})
  @Tag("slow")
  void heavyTailsWidenTheIntervalsOfAFiniteBuffer(double shape) {
    List<PointResult> points =
        Runs.all(
                "{switch: {type: 'output-buffered', ports: 1, buffer: 5}, traffic: {type: 'on-off', meanOn: 20, meanOff: 2, lengths: {type: 'pareto', shape: %s}}, run: {slots: 10000}, sweep: {'run.seed': {from: 1, to: 300}}}",
                shape)
            .points();
    assertThat(points).allMatch(point -> point.status() == Status.OK);
    assertThat(
            points.stream()
                .mapToDouble(point -> point.metric("throughput").relativeHalfWidth())
                .average()
                .orElseThrow())
        .isLessThan(0.1);
    // Three standard errors below 95% of 300.
    assertThat(points)
        .filteredOn(point -> point.metric("throughput").covers(20 / 22.0))
        .hasSizeGreaterThan(273);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "switch: {type: 'input-buffered', ports: 2, selection: 'fixed-priority'}, traffic: [{type: 'saturated', inputs: [0], pattern: %1$s}, {type: 'bernoulli', load: 1e-4, inputs: [1], pattern: %1$s}]",
        "switch: {type: 'voq', ports: 2, buffer: 8, speedup: 2}, traffic: [{type: 'bernoulli', load: 1, inputs: [0], pattern: %1$s}, {type: 'bernoulli', load: 1e-4, inputs: [1], pattern: %1$s}]",
        "switch: {type: 'output-buffered', inputs: 4, outputs: 1, concentrator: 2}, traffic: {type: 'cbr', period: 3.99}"
      })
  @Tag("slow")
  void aBacklogThatOnlyCreepsIsNotOk(String system) {
    assertThat(Runs.one("{" + system + ", run: {slots: 1e5}}", ALL_TO_ONE).status())
        .isNotEqualTo(Status.OK);
  }

  @Test
  void aThinFlowIsGivenTimeToFillACrossbar() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'input-buffered', ports: 2, buffer: 100, selection: 'fixed-priority'}, traffic: [{type: 'bernoulli', load: 1, inputs: [0], pattern: %1$s}, {type: 'bernoulli', load: 1e-3, inputs: [1], pattern: %1$s}], run: {slots: 1e5}}",
            ALL_TO_ONE);
    assertThat(point.status()).isEqualTo(Status.OK);
    Runs.assertCovers(point.metric("loss"), 1e-3 / 1.001);
  }

  /** Each full hop passes less on, so the overload of the next is smaller. */
  @Test
  void anOverloadedLineIsMeasuredWhenItsLastHopIsFull() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 2, outputs: 1, buffer: 1000}, line: {hops: 4}, traffic: [{type: 'bernoulli', load: 0.9, inputs: [0]}, {type: 'bernoulli', load: 0.5, inputs: [1]}], run: {slots: 1e5}}");
    assertThat(point.status()).isEqualTo(Status.OK);
    assertThat(point.metric("occupancy").low()).isGreaterThan(990);
  }

  /** The buffer is always full, so a cell waits for all that it holds. */
  @ParameterizedTest
  @CsvSource({"3, 500000, slots: 5e4", "30, 5000, 'slots: 5e4, warmup: 1000'"})
  void cellsThatFoundAFullBufferShorterDoNotShortenTheDelay(int inputs, int buffer, String run) {
    PointResult point = Runs.one(MULTIPLEXER, inputs, buffer, BUSY, run);
    assertThat(point.metric("delay").low()).isLessThanOrEqualTo(buffer);
    assertThat(point.metric("delay").high()).isGreaterThan(buffer - 0.01);
  }

  /** By Little's law, from buffers that are within a cell of full and one cell a slot. */
  @Test
  void fullInputQueuesAreMeasuredOnceTheyHaveTurnedOver() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'input-buffered', inputs: 8, outputs: 1, buffer: 20000}, traffic: %s, run: {slots: 5e4}}",
            BUSY);
    assertThat(point.status()).isEqualTo(Status.OK);
    Runs.assertCovers(point.metric("delay"), 8 * point.metric("occupancy").mean());
  }

  @Test
  void aStartThatLosesNothingIsNotTakenForTheOverload() {
    String packets = BUSY.replace("}", ", packet: 4}");
    PointResult early = Runs.one(MULTIPLEXER, 6, 200, packets, "slots: 5e4, warmup: 0");
    PointResult late = Runs.one(MULTIPLEXER, 6, 200, packets, "slots: 5e4");
    assertThat(late.metric("packetDelay").mean()).isEqualTo(203);
    assertThat(early.metric("packetDelay").mean()).isLessThan(180);
    assertThat(early.metric("packetDelay").high()).isInfinite();
    assertThat(early.messages()).singleElement().asString().contains("goodput", "run.warmup");
    Estimate shortWait = early.distributions().get("delay").probability(50);
    assertThat(shortWait.mean()).isPositive();
    assertThat(shortWait.low()).isZero();
  }

  /** Each input's buffer is full early, but its split between the outputs is a slow random walk. */
  @Test
  @Tag("slow")
  void theMixOfFlowsInAFullBufferIsGivenTimeToSpread() {
    String json =
        "{switch: {type: 'voq', inputs: 4, outputs: 2, buffer: 200}, traffic: %s, run: {slots: 5000%s}}";
    PointResult point = Runs.one(json, BUSY, ", replications: 60");
    assertThat(point.status()).isEqualTo(Status.OK);
    Runs.assertCovers(
        point.distributions().get("delay").above(650),
        Runs.one(json, BUSY, "00, warmup: 5e5").distributions().get("delay").above(650).mean());
  }

  /** Each of ten thin inputs sends two cells on average in the whole run. */
  @Test
  void aDelayOfAFewCellsHasNoInterval() {
    PointResult point =
        Runs.one(
            MULTIPLEXER,
            12,
            "'infinite'",
            "[{type: 'bernoulli', load: 0.48, inputs: [0, 1]}, {type: 'bernoulli', load: 2e-6, inputs: [2, 3, 4, 5, 6, 7, 8, 9, 10, 11]}]",
            "slots: 1e5");
    assertThat(point.status()).isEqualTo(Status.OK);
    assertThat(point.inputs().get(0).metric("delay").high()).isFinite();
    assertThat(point.inputs())
        .filteredOn(input -> Math.abs(input.metric("throughput").mean() * 1e6 - 2) < 1.5)
        .isNotEmpty()
        .allSatisfy(input -> assertThat(input.metric("delay").high()).isInfinite());
  }

  /** If all 100 began a packet with their first cell, they would overflow the buffer. */
  @ParameterizedTest
  @ValueSource(strings = {"", "link: {rate: 1e9, cell: 100, framing: 20}, "})
  void sourcesOfPacketsStartInTheirSteadyState(String link) {
    PointResult point =
        Runs.one(
            "{%sswitch: {type: 'output-buffered', inputs: 100, outputs: 1, buffer: 400}, traffic: {type: 'on-off', load: 0.005, meanOn: 1, packet: 20}, run: {slots: 10000}}",
            link);
    assertThat(point.counts().dropped()).isZero();
    Runs.assertMeanIs(point.outputs().get(0).metric("utilization"), 0.5);
  }
}
