package org.cellsim.worked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.internal.Internals;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.meter.MeterReadings;
import org.cellsim.internal.measure.stats.Measure;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.scenario.Study;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.result.Counts;
import org.cellsim.result.Distribution;
import org.cellsim.result.PointResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small runs whose every cell can be followed on paper. */
class WorkedTracesTest {
  @TempDir Path folder;

  private PointResult run(String fabric, String rows, String more) throws IOException {
    return Runs.one(
        "{switch: {%s}, traffic: %s, run: {slots: 10}%s}", fabric, Runs.trace(folder, rows), more);
  }

  /** Returns the delays of all delivered cells, rising. */
  private static String delays(PointResult point) {
    Distribution law = point.distributions().get("delay");
    return IntStream.range(0, law.size())
        .mapToObj(
            delay ->
                String.valueOf(delay)
                    .repeat(
                        (int)
                            Math.round(
                                law.probability(delay).mean()
                                    * (double) point.counts().delivered())))
        .collect(Collectors.joining());
  }

  /**
   * Four cells, then two, come to a queue of capacity 2. One input makes every type the same FIFO.
   */
  @ParameterizedTest
  @CsvSource({"same-slot, 2, 0122", "arrivals-first, 4, 12", "departures-first, 3, 122"})
  void theTimingsMeanTheSameInEveryType(String timing, int dropped, String delays)
      throws IOException {
    for (String type : List.of("output-buffered", "shared-buffer", "input-buffered", "voq")) {
      PointResult point =
          run(
              "type: '" + type + "', ports: 1, buffer: 2, timing: '" + timing + "'",
              "0,0,0 0,0,0 0,0,0 0,0,0 1,0,0 1,0,0",
              "");
      assertThat(point.counts()).as(type).isEqualTo(new Counts(6, 6 - dropped, dropped, 0, 0));
      assertThat(delays(point)).as(type).isEqualTo(delays);
    }
  }

  @Test
  void anotherCellPushesOutTheNewestHotCell() throws IOException {
    PointResult point =
        run(
            "type: 'shared-buffer', ports: 2, buffer: 3, policy: 'hspo', timing: 'departures-first'",
            "0,0,0 0,1,0 0,1,0 1,0,0 2,0,1 2,1,1",
            "");
    assertThat(point.drops()).containsEntry("pushed-out", 1L).containsEntry("overflow", 0L);
    assertThat(point.outputs().get(0).metric("delay").mean()).isEqualTo(2);
    assertThat(point.outputs().get(1).metric("loss").mean()).isZero();
  }

  @Test
  void aLeavingCellCannotBePushedOut() throws IOException {
    assertThat(
            run(
                    "type: 'shared-buffer', ports: 2, buffer: 1, policy: 'hspo', timing: 'arrivals-first'",
                    "0,0,0 1,0,1",
                    "")
                .drops())
        .containsEntry("pushed-out", 0L)
        .containsEntry("overflow", 1L);
  }

  @Test
  void theLongestQueueLosesItsNewestCell() throws IOException {
    PointResult point =
        run(
            "type: 'shared-buffer', ports: 3, buffer: 4, policy: 'longest-queue-drop', timing: 'departures-first'",
            "0,0,2 0,0,2 0,0,2 0,0,2 1,0,0 1,0,1",
            "");
    assertThat(point.outputs().get(2).metric("loss").mean()).isEqualTo(0.25);
    assertThat(point.counts().dropped()).isEqualTo(1);
  }

  @Test
  void reservedSpaceIsKeptFromOtherOutputs() throws IOException {
    PointResult point =
        run(
            "type: 'shared-buffer', ports: 2, buffer: 4, policy: {type: 'static-threshold', min: 1}, timing: 'departures-first'",
            "0,0,0 0,0,0 0,0,0 0,0,0",
            "");
    assertThat(point.drops()).containsEntry("threshold", 1L);
  }

  @Test
  void aBlockedHeadHoldsUpTheCellBehindItUnlessThereIsAWindow() throws IOException {
    String rows = "0,0,0 0,1,0 1,0,0 1,1,1";
    assertThat(
            delays(run("type: 'input-buffered', ports: 2, selection: 'fixed-priority'", rows, "")))
        .isEqualTo("0022");
    assertThat(
            delays(
                run(
                    "type: 'input-buffered', ports: 2, selection: 'fixed-priority', window: 2",
                    rows,
                    "")))
        .isEqualTo("0002");
  }

  @ParameterizedTest
  @CsvSource({
    "fixed-priority, 0, 2.5",
    "round-robin, 0.5, 2",
    "oldest-first, , ",
    "longest-queue, , "
  })
  void selectionsDecideWhoWaits(String selection, Double first, Double second) throws IOException {
    if (first != null) {
      PointResult point =
          run(
              "type: 'input-buffered', inputs: 2, outputs: 1, selection: '" + selection + "'",
              "0,0,0 0,1,0 0,1,0 1,0,0",
              "");
      assertThat(point.inputs())
          .extracting(input -> input.metric("delay").mean())
          .containsExactly(first, second);
    } else {
      // Input 1 holds older cells, and more of them, when input 0 gets its one.
      PointResult point =
          run(
              "type: 'input-buffered', inputs: 2, outputs: 1, selection: '" + selection + "'",
              "0,1,0 0,1,0 0,1,0 0,1,0 1,0,0",
              "");
      assertThat(point.inputs().get(0).metric("delay").mean())
          .isIn(selection.equals("oldest-first") ? List.of(3.0) : List.of(2.0, 3.0));
    }
  }

  @Test
  void aConcentratorAndAnUnbufferedFabricDropWithinTheSlot() throws IOException {
    assertThat(
            run("type: 'output-buffered', ports: 3, concentrator: 2", "0,0,1 0,1,1 0,2,1", "")
                .drops())
        .containsEntry("concentrator", 1L);
    PointResult point =
        run("type: 'unbuffered', ports: 3, timing: 'arrivals-first'", "0,0,1 0,1,1 0,2,1", "");
    assertThat(point.drops()).containsEntry("contention", 2L);
    assertThat(delays(point)).isEqualTo("1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'output-buffered'",
        "'shared-buffer'",
        "'input-buffered'",
        "'voq'",
        "'voq', speedup: 2"
      })
  void aStoppedOutputHoldsItsCells(String type) throws IOException {
    PointResult point =
        run(
            "ports: 2, type: " + type,
            "1,0,0 1,1,1 2,0,0",
            ", events: [{at: 1, stop: 0}, {at: 5, resume: 0}]");
    assertThat(delays(point)).isEqualTo("044");
    assertThat(point.series())
        .extracting(sample -> sample.held().get(0))
        .containsExactly(0.0, 1.0, 2.0, 2.0, 2.0, 1.0, 0.0, 0.0, 0.0, 0.0);
  }

  @Test
  void theWindowHasItsFirstAndLastSlot() throws IOException {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', ports: 1, timing: 'departures-first'}, traffic: %s, run: {warmup: 5, slots: 3}}",
            Runs.trace(folder, "4,0,0 5,0,0 7,0,0 7,0,0 8,0,0"));
    assertThat(point.counts()).isEqualTo(new Counts(3, 2, 0, 1, 2));
    assertThat(point.metric("occupancy").mean()).isEqualTo(1);
    assertThat(point.inputs().get(0).metric("occupancy").mean()).isEqualTo(1);
  }

  @Test
  void cbrSendsInTheSlotsOfItsFormula() throws IOException {
    Scenario scenario =
        Scenario.parse(
            "{switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'cbr', period: 2.3, phase: 0}, run: {warmup: 0, slots: 2301}}");
    StringWriter log = new StringWriter();
    Runs.logCells(scenario, log);
    assertThat(
            log.toString()
                .lines()
                .skip(1)
                .map(row -> Integer.parseInt(row.substring(0, row.indexOf(',')))))
        .isEqualTo(IntStream.rangeClosed(0, 1000).mapToObj(k -> 23 * k / 10).toList());
  }

  @Test
  void twoTrainsInPhaseLeaveAMeanQueueOfFive() {
    assertThat(
            Runs.one(
                    "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: {type: 'cbr', period: 500, train: 50, phase: 0}, run: {slots: 5000}}")
                .metric("occupancy")
                .mean())
        .isEqualTo(5);
  }

  @Test
  void packetsOverlapOnTheLinksOfARoute() {
    PointResult point =
        Runs.one(
            "{route: {links: [{rate: 100, propagation: 1}, {rate: 50, propagation: 2}], message: 1000, packet: 100, interarrival: {type: 'deterministic', mean: 100}}, run: {duration: 1000}}");
    assertThat(point.metric("delay").mean()).isCloseTo(1 + 2 + 1 + 20, within(1e-9));
  }

  @Test
  void aStoppedUnbufferedOutputKeepsTheCellThatHadCrossed() throws IOException {
    assertThat(
            delays(
                run(
                    "type: 'unbuffered', ports: 1, timing: 'departures-first'",
                    "0,0,0",
                    ", events: [{at: 1, stop: 0}, {at: 5, resume: 0}]")))
        .isEqualTo("5");
  }

  @ParameterizedTest
  @ValueSource(strings = {"output-buffered", "shared-buffer", "input-buffered", "voq"})
  void aCellCanWaitForMoreSlotsThanAnIntHolds(String type) {
    Study study =
        Internals.study(
            Scenario.parse(
                "{switch: {type: '"
                    + type
                    + "', ports: 1, timing: 'departures-first'}, traffic: {type: 'cbr', period: 1e12, phase: 0}}"));
    SlottedSpec spec = (SlottedSpec) study.points().get(0).system();
    Driver element = new Driver(study.catalog(), spec, new Rng.Streams(1, 0, 0));
    Meter meter = new Meter(spec, null);
    element.advance(0, 1, meter);
    element.advance(5_000_000_000L, 1, meter);
    Sample sample = MeterReadings.of(meter, spec.fabric());
    assertThat(List.of(sample.ratio(Measure.of(Metric.DELAY)).value(), sample.longestDelay()))
        .containsOnly(5e9);
  }
}
