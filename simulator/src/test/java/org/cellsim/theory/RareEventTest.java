package org.cellsim.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.error.InputException;
import org.cellsim.result.Distribution;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RareEventTest {
  private static final String RARE = "run: {method: 'rare-event', maxSeconds: 1e6%s}";
  private static final String HOT_SPOT =
      "{switch: {type: 'shared-buffer', ports: 4, buffer: %d, policy: 'hspo', timing: 'departures-first'}, traffic: {type: 'bernoulli', load: %s, pattern: {type: 'hot-spot', share: 0.4}}, ";

  static Stream<Arguments> rareCases() throws IOException {
    return ReferenceCasesTest.all().stream()
        .filter(each -> each.at("/metrics/loss").asDouble(1) < 1e-5)
        .map(each -> Arguments.of(each.get("name").asText(), each));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("rareCases")
  @Tag("slow")
  void reachesTheExactLoss(String name, JsonNode reference) {
    PointResult point =
        new Simulation()
            .run(
                Scenario.parse(reference.get("scenario").toString())
                    .with(Map.of("run.method", "rare-event", "run.maxSeconds", 1e6)))
            .points()
            .get(0);
    assertThat(point.metric("loss").relativeHalfWidth()).as(name).isLessThanOrEqualTo(0.1);
    Runs.assertCovers(point.metric("loss"), reference.at("/metrics/loss").doubleValue());
    Runs.assertCovers(point.metric("occupancy"), reference.at("/metrics/occupancy").doubleValue());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "switch: {type: 'output-buffered', ports: 4, buffer: 12}, traffic: {type: 'poisson', load: 0.7}",
        "switch: {type: 'input-buffered', ports: 4, buffer: 10}, traffic: {type: 'bernoulli', load: 0.5}",
        "switch: {type: 'input-buffered', ports: 4, buffer: 6, selection: 'round-robin', window: 2, timing: 'arrivals-first'}, traffic: {type: 'bernoulli', load: 0.45}",
        "switch: {type: 'voq', ports: 4, buffer: 7}, traffic: {type: 'bernoulli', load: 0.7}",
        "switch: {type: 'voq', ports: 4, buffer: 9, scheduler: 'serena'}, traffic: {type: 'on-off', meanOn: 4, load: 0.4}",
        "switch: {type: 'shared-buffer', ports: 4, buffer: 13, policy: 'longest-queue-drop'}, traffic: {type: 'bernoulli', load: 0.7}",
        "switch: {type: 'shared-buffer', ports: 4, buffer: 24, policy: 'dynamic-threshold'}, traffic: {type: 'bernoulli', load: 0.7}",
        "switch: {type: 'shared-buffer', ports: 4, buffer: 24, policy: {type: 'static-threshold', min: 2, max: 10}}, traffic: {type: 'bernoulli', load: 0.7}",
        "switch: {type: 'unbuffered', ports: 4}, traffic: {type: 'bernoulli', load: 0.1}",
        "switch: {type: 'output-buffered', inputs: 40, outputs: 1, buffer: 9}, traffic: {type: 'cbr', period: 48}"
      })
  @Tag("long")
  void agreesWithPlainSimulation(String system) {
    Estimate plain =
        Runs.one("{%s, run: {slots: 500000, replications: 20, seed: 2}}", system).metric("loss");
    Estimate rare = Runs.one("{%s, " + RARE + "}", system, "").metric("loss");
    assertThat(plain.relativeHalfWidth()).as("%s", plain).isLessThan(0.5);
    assertThat(Math.abs(rare.mean() - plain.mean()))
        .as("%s against %s", rare, plain)
        .isLessThan(3.9 * Math.hypot(rare.standardError(), plain.standardError()));
  }

  @Test
  void reachesTheLossOfOtherCellsUnderPushOut() {
    PointResult point = Runs.one(HOT_SPOT + RARE + "}", 12, 0.5, ", target: 'outputs[1].loss'");
    Estimate other = point.outputs().get(1).metric("loss");
    assertThat(other.relativeHalfWidth()).isLessThanOrEqualTo(0.1);
    assertThat(other.mean()).isLessThan(1e-4 * point.outputs().get(0).metric("loss").mean());
  }

  @Test
  void followsTheTailOfPeriodicSources() {
    Distribution law =
        Runs.one(
                "{switch: {type: 'output-buffered', inputs: 50, outputs: 1, timing: 'arrivals-first'}, traffic: {type: 'cbr', load: 0.019}, "
                    + RARE
                    + "}",
                ", floor: 1e-10")
            .distributions()
            .get("occupancy");
    Map.of(0, 0.95, 5, 0.207681494, 10, 0.006229471315, 20, 9.722648517e-09)
        .forEach((cells, exact) -> Runs.assertCovers(law.above(cells), exact));
    assertThat(law.above(21).relativeHalfWidth()).isLessThanOrEqualTo(0.1);
  }

  /** Two sources of p make a birth-and-death chain, whose tail is a power of (p / (1 - p))^2. */
  @Test
  void followsTheTailOfAnInfiniteBuffer() {
    Distribution law =
        Runs.one(
                "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: {type: 'bernoulli', load: 0.4}, "
                    + RARE
                    + "}",
                "")
            .distributions()
            .get("occupancy");
    for (int cells : new int[] {0, 10, 20, 30}) {
      Runs.assertCovers(law.above(cells), Math.pow(4.0 / 9, cells + 1));
    }
    assertThat(law.above(30).relativeHalfWidth()).isLessThanOrEqualTo(0.1);
  }

  @Test
  void givesUpBelowTheFloor() {
    PointResult point = Runs.one(HOT_SPOT + RARE + "}", 40, 0.3, ", floor: 1e-10");
    assertThat(point.status()).isEqualTo(Status.IMPRECISE);
    assertThat(point.messages()).singleElement().asString().contains("below run.floor");
  }

  @Test
  void aPlainRunWithoutLossesPointsHere() {
    PointResult point = Runs.one(HOT_SPOT + "run: {slots: 10000}}", 20, 0.3);
    assertThat(point.metric("loss").mean()).isZero();
    assertThat(point.metric("loss").high()).isPositive();
    assertThat(point.messages()).singleElement().asString().contains("rare-event");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "switch: {type: 'voq', ports: 4, buffer: 9}, traffic: 'saturated' | saturated",
        "switch: {type: 'voq', ports: 4, buffer: 9}, traffic: {type: 'cbr', period: 2} | one output",
        "switch: {type: 'voq', ports: 4, buffer: 9}, traffic: {type: 'on-off', meanOn: 9, load: 0.2, lengths: 'pareto'} | Pareto",
        "switch: {type: 'output-buffered', ports: 4, concentrator: 2}, traffic: {type: 'poisson', load: 0.2} | concentrator",
        "queue: {interarrival: {type: 'exponential', mean: 2}, service: {type: 'exponential', mean: 1}} | not a queue or route",
        "switch: {type: 'output-buffered', inputs: 4, outputs: 1}, line: {hops: 2}, traffic: {type: 'on-off', meanOn: 9, load: 0.2} | on a line"
      })
  void refusesWhatItCannotDo(String system, String reason) {
    assertThatThrownBy(() -> Scenario.parse("{" + system + ", run: {method: 'rare-event'}}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("run.method")
        .hasMessageContaining(reason);
  }

  @Test
  @Tag("long")
  void followsTheDelayOverALineAsAPlainRunDoes() {
    String line =
        "{switch: {type: 'output-buffered', inputs: 4, outputs: 1, buffer: 8, timing: 'arrivals-first'}, line: {hops: 3}, traffic: {type: 'bernoulli', load: 0.18}, ";
    Distribution plain =
        Runs.one(line + "run: {slots: 5e5, replications: 20, seed: 2}}")
            .distributions()
            .get("delay");
    Distribution rare =
        Runs.one(line + RARE + "}", ", floor: 1e-7, precision: 0.2").distributions().get("delay");
    for (int delay : new int[] {3, 8, 14, 17}) {
      Estimate one = plain.probability(delay);
      Estimate other = rare.probability(delay);
      assertThat(Math.abs(one.mean() - other.mean()))
          .as("%s against %s", other, one)
          .isLessThan(3.9 * Math.hypot(one.standardError(), other.standardError()));
    }
    assertThat(rare.probability(20).mean()).isBetween(1e-7, 1e-5);
    assertThat(rare.probability(20).relativeHalfWidth()).isLessThanOrEqualTo(0.2);
  }

  /** Thirteen slow inputs all have their turn in the same slot, and none in the three after it. */
  @Test
  @Tag("slow")
  void slotsWithoutATurnKeepTheirWeight() {
    String system =
        "{switch: {type: 'output-buffered', ports: 15, buffer: 3, rates: {'0-1': 1, '2-14': 0.25}}, traffic: [{type: 'bernoulli', inputs: '2-14', outputs: [0], load: 0.05}, {type: 'bernoulli', inputs: [0], outputs: [1], load: 0.05}], run: {%s}}";
    Estimate plain = Runs.one(system, "").metric("delay");
    Runs.assertCovers(
        Runs.one(system, "method: 'rare-event', maxSeconds: 600").metric("delay"),
        plain.mean(),
        0.1);
  }
}
