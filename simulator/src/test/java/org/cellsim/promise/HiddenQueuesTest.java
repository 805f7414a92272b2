package org.cellsim.promise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.Runs;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Queues on an inner link, at a shared input or behind a class are as slow as that of a multiplexer
 * with the same traffic. Each point holds the truth, or is not ok.
 */
class HiddenQueuesTest {
  private static final String BURSTS = "type: 'on-off', meanOn: 1000, meanOff: 199000";

  /** Each host of the first leaf sends to its own host on the second, over the only uplink. */
  private static String overUplink(int hosts, String buffer, String... sources) {
    List<List<Integer>> rows =
        IntStream.range(0, 2 * hosts)
            .mapToObj(
                from ->
                    IntStream.range(0, 2 * hosts)
                        .mapToObj(to -> to == (from + hosts) % (2 * hosts) ? 1 : 0)
                        .toList())
            .toList();
    return "network: {type: 'leaf-spine', leaves: 2, hosts: "
        + hosts
        + ", spines: 1}, switch: {type: 'output-buffered', buffer: "
        + buffer
        + "}, traffic: "
        + Stream.of(sources)
            .map(source -> "{" + source + ", pattern: {type: 'matrix', rows: " + rows + "}}")
            .toList();
  }

  static Stream<Arguments> cases() {
    return Stream.of(
        Arguments.of("delay", 7.04, overUplink(2, "'infinite'", BURSTS + ", inputs: [0, 1]")),
        Arguments.of(
            "delay",
            2.07,
            overUplink(
                2, "'infinite'", "type: 'bernoulli', load: 0.001, packet: 141, inputs: [0, 1]")),
        Arguments.of(
            "delay",
            51.5,
            overUplink(
                    3,
                    "50",
                    "type: 'cbr', period: 2, phase: 0, inputs: [0, 1]",
                    "type: 'bernoulli', load: 2e-5, inputs: [2]")
                + ", run: {slots: 50000}"),
        Arguments.of(
            "classes[0].delay",
            0.705,
            "switch: {type: 'shared-buffer', inputs: 4, outputs: 1, buffer: 100, service: 'strict-priority', policy: 'priority-push-out'}, traffic: [{"
                + BURSTS
                + ", inputs: [0, 1]}, {type: 'bernoulli', load: 0.6, inputs: [2, 3], class: 1}]"),
        Arguments.of(
            "delay",
            5.04,
            "switch: {type: 'voq', inputs: 1, outputs: 2}, traffic: [{"
                + BURSTS
                + ", pattern: {type: 'hot-spot', output: 0, share: 1}}, {"
                + BURSTS
                + ", pattern: {type: 'hot-spot', output: 1, share: 1}}]"));
  }

  /** An interval at 95% misses more than four of 20 seeds once in 400 times, and none by far. */
  @ParameterizedTest
  @MethodSource("cases")
  @Tag("slow")
  void everySeedIsRightOrNotOk(String metric, double truth, String system) {
    List<Estimate> promised = promised(metric, system, 1, 20);
    assertThat(promised).filteredOn(estimate -> !estimate.covers(truth)).hasSizeLessThan(5);
    assertThat(promised).allMatch(estimate -> estimate.at(0.9999).covers(truth));
  }

  /** In over half of the runs, no two bursts meet at all. */
  @Test
  void aCollisionOnAnUplinkThatWasNeverSeenIsAllowedFor() {
    List<Estimate> promised =
        promised("delay", overUplink(2, "'infinite'", BURSTS + ", inputs: [0, 1]"), 1, 12);
    assertThat(promised)
        .filteredOn(delay -> delay.mean() == 2)
        .isNotEmpty()
        .allMatch(delay -> delay.covers(7.04) && delay.high() < 100);
  }

  private static List<Estimate> promised(
      String metric, String system, int firstSeed, int lastSeed) {
    return Runs.all("{%s, sweep: {'run.seed': {from: %d, to: %d}}}", system, firstSeed, lastSeed)
        .points()
        .stream()
        .filter(point -> point.status() == Status.OK)
        .map(point -> point.estimate(metric).orElseThrow())
        .toList();
  }

  /**
   * A cell that meets a train waits a slot, and so does the rest of the train: 1e-6 × 1000 / 2
   * slots a cell.
   */
  @Test
  void aTrainCountsByItsPeak() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: [{type: 'cbr', period: 10000, train: 1000, phase: 0, inputs: [0]}, {type: 'bernoulli', load: 1e-6, inputs: [1]}], run: {slots: 1e5}}");
    assertThat(point.status()).isEqualTo(Status.OK);
    Runs.assertCovers(point.metric("delay"), 5e-4, 0.02);
  }

  /**
   * Class 0 alone is a multiplexer of two Bernoulli sources of load 0.3, whose delay is 0.3 / (2 ×
   * 0.4).
   */
  @ParameterizedTest
  @ValueSource(strings = {"'output-buffered'", "'shared-buffer'", "'voq'"})
  void aClassAboveAnOverloadHasADelay(String type) {
    PointResult point =
        Runs.one(
            "{switch: {type: %s, inputs: 3, outputs: 1, service: 'strict-priority'}, traffic: [{type: 'bernoulli', load: 0.3, inputs: [0, 1]}, {type: 'bernoulli', load: 0.6, inputs: [2], class: 1}], run: {slots: 5e4}}",
            type);
    assertThat(point.status()).isEqualTo(Status.UNSTABLE);
    Runs.assertCovers(point.classes().get(0).metric("delay"), 0.375, 0.04);
    assertThat(point.classes().get(1).metrics()).containsOnlyKeys("loss", "throughput");
    assertThat(point.metrics()).containsOnlyKeys("loss", "throughput");
    assertThat(point.distributions()).containsOnlyKeys("classes[0].delay");
  }

  @Test
  void aClassWithinItsWeightHasADelay() {
    String json =
        "{switch: {type: 'output-buffered', inputs: 2, outputs: 1, service: {type: 'weighted', weights: [1, 1]}}, traffic: [{type: 'bernoulli', load: 0.9, inputs: [0]}, {type: 'bernoulli', load: %s, inputs: [1], class: 1}], run: {slots: 5e4}}";
    assertThat(
            Runs.one(json, "0.3").classes().stream()
                .map(each -> each.metrics().containsKey("delay")))
        .containsExactly(false, true);
    assertThat(Runs.one(json, "0.6").classes())
        .noneMatch(each -> each.metrics().containsKey("delay"));
    assertThat(Runs.one(json, "0.4999").classes().get(1).metric("delay").high()).isInfinite();
  }
}
