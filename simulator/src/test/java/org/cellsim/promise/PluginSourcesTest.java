package org.cellsim.promise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.cellsim.spi.Extensions;
import org.cellsim.spi.Setup;
import org.cellsim.spi.Source;
import org.junit.jupiter.api.Test;

/** A user's source declares nothing, so the run itself must show how bursty it is. */
class PluginSourcesTest {
  /** Starts a train of 100 cells with a given chance in each idle slot. */
  static final class Trains implements Source {
    private double chance;
    private int left;

    @Override
    public Map<String, Double> parameters() {
      return Map.of("chance", 0.0);
    }

    @Override
    public void start(Setup setup) {
      chance = setup.parameter("chance");
    }

    @Override
    public void emit(long slot, Port port) {
      if (left == 0 && port.random().nextDouble() < chance) {
        left = 100;
      }
      if (left > 0) {
        left--;
        port.send();
      }
    }
  }

  /** Sends a cell in every 1,000 slots, at a phase that is drawn once if {@code drawn} is 1. */
  static final class Periodic implements Source {
    private int phase;

    @Override
    public Map<String, Double> parameters() {
      return Map.of("drawn", 0.0);
    }

    @Override
    public void start(Setup setup) {
      phase = setup.parameter("drawn") == 1 ? setup.random().nextInt(1000) : -1;
    }

    @Override
    public void emit(long slot, Port port) {
      if (slot % 1000 == (phase < 0 ? port.input() : phase)) {
        port.send();
      }
    }
  }

  private static PointResult run(double chance, String run) {
    Extensions trains = Extensions.none().withSource("trains", Trains::new);
    String text =
        "{switch: {type: 'output-buffered', inputs: 2, outputs: 1, buffer: 100}, traffic: {type: 'trains', chance: %s}, run: {warmup: 1000, %s}}";
    return new Simulation()
        .run(Scenario.parse(text.formatted(chance, run).replace('\'', '"'), trains))
        .points()
        .get(0);
  }

  /**
   * Trains that start d slots apart wait 100 (100 - d) slots in all, so the mean delay is about
   * 5,000 times the chance of a train. Most runs see 100 trains, and no two of them meet.
   */
  @Test
  void theIntervalOfADelayAllowsForTrainsThatNeverMet() {
    List<PointResult> runs =
        IntStream.range(0, 20).mapToObj(seed -> run(5e-5, "slots: 1e5, seed: " + seed)).toList();
    List<Estimate> believed =
        runs.stream()
            .filter(run -> run.status() == Status.OK)
            .map(run -> run.metric("delay"))
            .toList();
    assertThat(believed).hasSizeGreaterThan(10).anyMatch(delay -> delay.mean() == 0);
    assertThat(believed).allMatch(delay -> delay.high() > 0.25);
  }

  @Test
  void aRunOfFewTrainsIsTooShort() {
    PointResult result = run(5e-5, "slots: 1e4");
    assertThat(result.status()).isEqualTo(Status.IMPRECISE);
    assertThat(result.messages().get(0))
        .contains("The source trains sends a burst only about every");
  }

  @Test
  void aSourceThatHasSentNothingIsNotTakenToBeSilent() {
    PointResult result = run(1e-9, "slots: 1e4");
    assertThat(result.status()).isEqualTo(Status.IMPRECISE);
    assertThat(result.messages().get(0)).contains("The source trains has sent no cell yet");
  }

  /** Two random phases meet once in 1,000 replications, and half of the cells are then lost. */
  @Test
  void phasesThatAreDrawnOnceLeaveAnUnseenLossUnbounded() {
    Scenario scenario =
        Scenario.parse(
            "{switch: {type: \"output-buffered\", inputs: 2, outputs: 1, buffer: 0}, traffic: \"periodic\", sweep: {\"traffic.drawn\": [0, 1]}, run: {slots: 1e6}}",
            Extensions.none().withSource("periodic", Periodic::new));
    List<PointResult> points = new Simulation().run(scenario).points();
    assertThat(points).allMatch(point -> point.metric("loss").mean() == 0);
    assertThat(points.get(0).metric("loss").high()).isLessThan(5e-4);
    assertThat(points.get(1).metric("loss").high()).isInfinite();
  }
}
