package org.cellsim.validation.internal.sizing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.cellsim.Scenario;
import org.cellsim.validation.result.Sizing;
import org.junit.jupiter.api.Test;

/** The range that noise leaves open holds only values that the path can take. */
class SearchTest {
  private static final Scenario SWITCH =
      Scenario.parse(
          "{switch: {type: 'output-buffered', ports: 2, buffer: 4}, traffic: {type: 'bernoulli', load: 0.4}}");

  /** Searches for a loss of 0.1, where every reading is uncertain by 0.05. */
  private static Sizing search(Scenario scenario, String path, DoubleUnaryOperator loss) {
    return new Search(
            Axis.of(scenario, path),
            new Target("loss", 0.1),
            (candidate, value) -> {
              double mean = loss.applyAsDouble(value);
              return new Reading(
                  new Sizing.Side(value, mean, mean - 0.05, mean + 0.05), "simulation", true);
            })
        .run();
  }

  @Test
  void aBufferIsNeverNegative() {
    Sizing sizing = search(SWITCH, "switch.buffer", buffer -> buffer < 3 ? 0.11 : 0.01);
    assertThat(sizing.low()).isZero();
    assertThat(sizing.message())
        .endsWith("is 3; given the noise of the simulation, it could be anything from 0 to 3");
  }

  @Test
  void aClearReadingOnTheWayEndsTheOpenRange() {
    List<Double> tried = new ArrayList<>();
    Sizing sizing =
        search(
            SWITCH.with("switch.buffer", 16),
            "switch.buffer",
            buffer -> {
              tried.add(buffer);
              return buffer <= 8 ? 0.5 : buffer < 12 ? 0.11 : 0.01;
            });
    assertThat(sizing.message())
        .endsWith("is 12; given the noise of the simulation, it could be anything from 9 to 12");
    assertThat(tried).allMatch(buffer -> buffer >= 8);
  }

  @Test
  void aGoodGuessSavesReadingsAndABadOneKeepsTheAnswer() {
    for (int start : new int[] {100, 400}) {
      int unguided = readingsToFind(150, start, Double.NaN);
      assertThat(readingsToFind(150, start, 150)).isLessThanOrEqualTo(unguided);
      for (int guess = 1; guess < 500; guess += 37) {
        assertThat(readingsToFind(150, start, guess)).isLessThanOrEqualTo(unguided + 2);
      }
    }
    assertThat(readingsToFind(105, 100, 105)).isLessThan(readingsToFind(105, 100, Double.NaN) - 2);
  }

  /** Counts the readings of a search whose loss falls to 0 at the answer. */
  private static int readingsToFind(int answer, int start, double guess) {
    List<Double> tried = new ArrayList<>();
    Sizing sizing =
        new Search(
                Axis.of(SWITCH.with("switch.buffer", start), "switch.buffer"),
                new Target("loss", 1e-4),
                (candidate, buffer) -> {
                  tried.add(buffer);
                  double loss = Math.max(0, answer - buffer) / answer;
                  return new Reading(new Sizing.Side(buffer, loss, loss, loss), "simulation", true);
                },
                () -> guess,
                step -> {})
            .run();
    assertThat(sizing.value()).isEqualTo(answer);
    return tried.size();
  }

  @Test
  void aQueueHoldsAtLeastOne() {
    Scenario queue =
        Scenario.parse(
            "{queue: {interarrival: {type: 'exponential', mean: 2}, service: {type: 'exponential', mean: 1}}}");
    assertThat(search(queue, "queue.capacity", room -> room < 4 ? 0.11 : 0.01).low()).isEqualTo(1);
  }

  @Test
  void aBernoulliLoadEndsAtOne() {
    assertThat(search(SWITCH, "traffic.load", load -> load < 0.95 ? 0.01 : 0.11).high())
        .isEqualTo(1);
    assertThat(search(SWITCH, "traffic.load", load -> 0.09).high()).isEqualTo(1);
  }

  @Test
  void theOpenRangeReachesEveryLoadThatNoiseLeavesOpen() {
    // The intervals hold the target for all loads from 0.05 to 0.15.
    Sizing sizing = search(SWITCH, "traffic.load", load -> load);
    assertThat(sizing.low()).isBetween(0.01, 0.05);
    assertThat(sizing.high()).isBetween(0.15, 0.5);
  }
}
