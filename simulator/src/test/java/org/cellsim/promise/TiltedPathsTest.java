package org.cellsim.promise;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tilted paths have sources of their own, so they are held to plain runs of the usual ones. */
class TiltedPathsTest {
  private static final String MULTIPLEXER =
      "{switch: {type: 'output-buffered', outputs: 1, buffer: %d}, traffic: [%s], run: {%s}}";
  private static final List<String> FIGURES =
      List.of("loss", "delay", "throughput", "inputs[0].delay");

  private static PointResult tilted(int buffer, String traffic, String run) {
    SimulatedPoint point =
        (SimulatedPoint) Runs.one(MULTIPLEXER, buffer, traffic, "method: 'rare-event', " + run);
    assertThat(point.plan().windows())
        .singleElement()
        .matches(windows -> !windows.splits(), "is tilted");
    return point;
  }

  /** Returns the distance between two estimates, in their joint standard errors. */
  private static double distance(Estimate one, Estimate other) {
    return Math.abs(one.mean() - other.mean())
        / Math.hypot(one.standardError(), other.standardError());
  }

  /** Twelve comparisons at 4.3 standard errors raise a false alarm about once in 300 times. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "20 | {type: 'on-off', period: 10.5, meanOn: 200, meanOff: 800, sources: 28}",
        "4 | {type: 'on-off', period: 60, meanOn: 300, meanOff: 600, sources: 75}",
        "40 | {type: 'on-off', period: 4, meanOn: 40, meanOff: 360, sources: 8}, {type: 'on-off', period: 30, meanOn: 600, meanOff: 900, sources: 15}, {type: 'bernoulli', load: 0.05, sources: 2}, {type: 'poisson', load: 0.1, sources: 1}"
      })
  void burstsPhasesAndMixesAgreeWithAPlainRun(int buffer, String traffic) {
    PointResult rare = tilted(buffer, traffic, "replications: 30");
    PointResult plain = Runs.one(MULTIPLEXER, buffer, traffic, "slots: 5e5, replications: 20");
    assertThat(rare.status()).isEqualTo(Status.OK);
    assertThat(plain.metric("loss").relativeHalfWidth()).isLessThan(0.5);
    FIGURES.forEach(
        figure ->
            assertThat(distance(rare.metric(figure), plain.metric(figure)))
                .as(figure)
                .isLessThan(4.3));
  }

  @Test
  void sourcesThatCannotFillTheBufferAreBelowTheFloorAtOnce() {
    PointResult point =
        tilted(
            20,
            "{type: 'on-off', period: 20, meanOn: 400, meanOff: 1600, sources: 4}",
            "floor: 1e-12");
    assertThat(point.messages()).anyMatch(message -> message.contains("below run.floor"));
    assertThat(point.replications()).isEqualTo(24);
  }

  /**
   * Two bursts meet so seldom that the loss per slot is far under the floor, but that per cell is
   * not.
   */
  @Test
  void theFloorIsOneOnTheLossPerCell() {
    PointResult point =
        tilted(
            60,
            "{type: 'on-off', meanOn: 20, meanOff: 1e9, sources: 16}",
            "floor: 1e-12, replications: 24");
    assertThat(((SimulatedPoint) point).plan().windows().get(0).belowFloor()).isFalse();
  }

  @Test
  void aJournalGivesTheSameResult(@TempDir Path folder) {
    Scenario scenario =
        Scenario.parse(
            MULTIPLEXER.formatted(
                20,
                "{type: 'on-off', period: 20, meanOn: 400, meanOff: 1600, sources: 35}",
                "method: 'rare-event', replications: 4"));
    JsonNode first = Runs.points(new Simulation().resume(scenario, folder));
    assertThat(Runs.points(new Simulation().resume(scenario, folder))).isEqualTo(first);
    assertThat(Runs.points(new Simulation().resume(scenario.with("run.replications", 6), folder)))
        .isEqualTo(
            Runs.points(new Simulation().threads(1).run(scenario.with("run.replications", 6))));
  }

  /** Random mixes, each with the buffer that a plain run finds to lose about 1e-4. */
  @Test
  @Tag("long")
  void randomMixesAgreeWithPlainRuns() {
    SplittableRandom random = new SplittableRandom(1);
    List<Double> distances = new ArrayList<>();
    for (int left = 60; left > 0; left--) {
      int kinds = random.nextInt(1, 4);
      double load = random.nextDouble(0.4, 0.85) / kinds;
      String traffic =
          IntStream.range(0, kinds)
              .mapToObj(
                  kind ->
                      kind > 0 && random.nextInt(3) == 0
                          ? "{type: '"
                              + (random.nextBoolean() ? "poisson" : "bernoulli")
                              + "', sources: 3, load: "
                              + load / 3
                              + "}"
                          : bursts(load, random))
              .collect(Collectors.joining(", "));
      int buffer =
          (int) Runs.one(MULTIPLEXER, 1_000_000, traffic, "slots: 3e5").metric("delay.p99.9").mean()
              + 1;
      SimulatedPoint rare =
          (SimulatedPoint)
              Runs.one(
                  MULTIPLEXER,
                  buffer,
                  traffic,
                  "method: 'rare-event', maxSeconds: 20, precision: 0.15");
      PointResult plain = Runs.one(MULTIPLEXER, buffer, traffic, "slots: 2e6, replications: 30");
      if (rare.status() == Status.OK
          && plain.status() == Status.OK
          && !rare.plan().windows().get(0).splits()) {
        FIGURES.forEach(
            figure -> distances.add(distance(rare.metric(figure), plain.metric(figure))));
      }
    }
    long within = distances.stream().filter(distance -> distance < 2.045).count();
    System.out.println(
        within
            + " of "
            + distances.size()
            + " figures agree; the furthest is "
            + Collections.max(distances)
            + " standard errors off");
    assertThat(distances).hasSizeGreaterThan(160).allMatch(distance -> distance < 5);
    assertThat((double) within / distances.size())
        .isGreaterThan(0.95 - 3 * Math.sqrt(0.95 * 0.05 / (distances.size() / 2.0)));
  }

  private static String bursts(double load, SplittableRandom random) {
    double period = 2 * Math.pow(40, random.nextDouble());
    int sources = (int) Math.ceil(load * period / random.nextDouble(0.1, 0.6));
    return "{type: 'on-off', sources: "
        + sources
        + ", period: "
        + period
        + ", meanOn: "
        + 40 * Math.pow(30, random.nextDouble())
        + ", load: "
        + load / sources
        + "}";
  }
}
