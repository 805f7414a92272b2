package org.cellsim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.cellsim.result.Distribution;
import org.cellsim.result.Estimate;
import org.cellsim.result.Measures;
import org.cellsim.result.PointResult;
import org.cellsim.result.Results;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

// Some of these runs have a fraction of a second, which they must not share with other tests.
@Isolated
class SimulationTest {
  private static final String SWEEP =
      "{switch: {type: 'shared-buffer', ports: 4, buffer: 8}, traffic: {type: 'on-off', meanOn: 3}, run: {slots: 3000%s}, sweep: {'traffic.load': %s}}";

  @ParameterizedTest
  @ValueSource(strings = {"", ", replications: 1", ", precision: 0.03", ", method: 'rare-event'"})
  void threadsDoNotChangeTheResult(String more) {
    Scenario scenario = Scenario.parse(String.format(SWEEP, more, "[0.3, 0.6]"));
    assertThat(Runs.points(new Simulation().threads(7).run(scenario)))
        .isEqualTo(Runs.points(new Simulation().threads(1).run(scenario)));
  }

  @Test
  void aPointDoesNotDependOnTheOthersButOnTheSeed() {
    JsonNode alone = Runs.points(Runs.all(SWEEP, "", "[0.6]")).get(0);
    assertThat(Runs.points(Runs.all(SWEEP, "", "[0.9, 0.6, 0.3]")).get(1)).isEqualTo(alone);
    assertThat(Runs.points(Runs.all(SWEEP, ", seed: 2", "[0.6]")).get(0).get("counts"))
        .isNotEqualTo(alone.get("counts"));
  }

  @Test
  void comparedSwitchesSeeTheSameCellsWhateverTheirWarmups() {
    Results results =
        Runs.all(
            "{traffic: {type: 'on-off', meanOn: 2, load: 0.52}, switch: {ports: 8}, run: {slots: 20000}, sweep: {'switch.type': ['output-buffered', 'voq', 'input-buffered']}}");
    assertThat(results.points().stream().map(PointResult::warmup).distinct()).hasSizeGreaterThan(1);
    assertThat(results.points().stream().map(point -> point.counts().offered()).distinct())
        .hasSize(1);
    Estimate difference = results.comparisons().get(0).metric("delay");
    Estimate voq = results.points().get(1).metric("delay");
    assertThat(difference.mean())
        .isCloseTo(voq.mean() - results.points().get(0).metric("delay").mean(), within(1e-9));
    assertThat(difference.standardError()).isPositive().isLessThan(voq.standardError());
  }

  @Test
  void aPrecisionIsReachedOrReportedAsMissed() {
    PointResult reached = Runs.one(SWEEP, ", precision: 0.01", "[0.6]");
    assertThat(reached.status()).isEqualTo(Status.OK);
    assertThat(reached.metric("loss").relativeHalfWidth()).isLessThanOrEqualTo(0.01);
    assertThat(Runs.one(SWEEP, ", precision: 1e-9, maxSeconds: 0.2", "[0.6]").status())
        .isEqualTo(Status.IMPRECISE);
    assertThat(
            Runs.one(SWEEP.replace("3000", "1e14"), ", precision: 1e-9, maxSeconds: 0.2", "[0.6]")
                .status())
        .isEqualTo(Status.IMPRECISE);
  }

  @Test
  void everyPointOfASweepGetsItsOwnTime() {
    assertThat(Runs.all(SWEEP, ", precision: 1e-9, maxSeconds: 0.5", "[0.6, 0.7, 0.8]").points())
        .allMatch(point -> point.counts().offered() > 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "inputs: 2, outputs: 1, buffer: 4 | type: 'on-off', meanOn: 200, load: 0.005 | 100000 | 2.4e-3",
        "ports: 2, buffer: 0 | type: 'cbr', period: 1000 | 20000 | 2.5e-4"
      })
  void theBoundOnAnUnseenLossAllowsForBurstsAndPhases(
      String fabric, String traffic, int slots, double exact) {
    List<Estimate> unseen =
        Runs.all(
                "{switch: {type: 'output-buffered', %s}, traffic: {%s}, run: {slots: %d}, sweep: {'run.seed': {from: 1, to: 6}}}",
                fabric, traffic, slots)
            .points()
            .stream()
            .map(point -> point.metric("loss"))
            .filter(loss -> loss.mean() == 0)
            .toList();
    assertThat(unseen).isNotEmpty().allMatch(loss -> loss.covers(exact) && loss.high() < 1);
  }

  @Test
  void aStoppedRunIsPartial() {
    AtomicBoolean stop = new AtomicBoolean();
    Results results =
        new Simulation()
            .onProgress(share -> stop.set(share > 0))
            .stopWhen(stop::get)
            .run(Scenario.parse(String.format(SWEEP, ", replications: 1e9", "[0.6, 0.7]")));
    assertThat(results.partial()).isTrue();
    assertThat(results.points().get(0).status()).isEqualTo(Status.IMPRECISE);
  }

  @Test
  void portsFlowsAndLawsAddUpToTheTotals() {
    PointResult point =
        Runs.one(SWEEP.replace("buffer: 8", "buffer: 8, policy: 'hspo'"), ", flows: true", "[0.8]");
    for (List<? extends Measures> parts : List.of(point.inputs(), point.outputs(), point.flows())) {
      assertThat(parts.stream().mapToDouble(part -> part.metric("occupancy").mean()).sum())
          .isCloseTo(point.metric("occupancy").mean(), within(1e-9));
      assertThat(parts.stream().mapToDouble(part -> part.metric("throughput").mean()).sum())
          .isCloseTo(4 * point.metric("throughput").mean(), within(1e-9));
    }
    point
        .distributions()
        .forEach(
            (name, law) ->
                assertThat(
                        IntStream.range(0, law.size())
                            .mapToDouble(value -> value * law.probability(value).mean())
                            .sum())
                    .isCloseTo(point.metric(name).mean(), within(1e-9)));
    assertThat(point.drops().values().stream().mapToLong(Long::longValue).sum())
        .isEqualTo(point.counts().dropped());
  }

  @Test
  void aVeryLongTailIsBinned() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: {type: 'cbr', period: 1e5, train: 40000, phase: 0}, run: {slots: 1e5, warmup: 0, replications: 2}}");
    Distribution law = point.distributions().get("delay");
    assertThat(law.above(law.size() - 1).mean())
        .isCloseTo(
            law.tail().stream().mapToDouble(Distribution.Bin::probability).sum(), within(1e-12))
        .isGreaterThan(0.5);
    assertThat(point.metric("delay").mean()).isEqualTo(20000);
    assertThat(point.delayStatistics().get("max")).isEqualTo(40000);
    assertThat(point.delayStatistics().get("p90")).isCloseTo(36000, withinPercentage(1));
    assertThat(point.delayStatistics().get("jitter"))
        .isCloseTo(40000 / Math.sqrt(12), withinPercentage(0.1));
  }

  @Test
  void aHotSpotThatAppearsTakesTheBuffer() {
    List<PointResult.Snapshot> series =
        Runs.one(
                "{switch: {type: 'shared-buffer', ports: 4, buffer: 100}, traffic: {type: 'bernoulli', load: 0.6},"
                    + " events: [{at: 1000, set: {'traffic.pattern': {type: 'hot-spot', output: 2, share: 0.7}}}], run: {slots: 2000, sample: 1000}}")
            .series();
    assertThat(series).extracting(PointResult.Snapshot::slot).containsExactly(999L, 1999L);
    assertThat(series.get(0).held().get(2)).isLessThan(5);
    assertThat(series.get(1).held().get(2)).isGreaterThan(90);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"'shared-buffer', policy: 'hspo'", "'input-buffered'", "'voq', scheduler: 'pim'"})
  void aCellLogReplaysAsATrace(String type, @TempDir Path folder) throws IOException {
    String template =
        "{switch: {type: "
            + type
            + ", ports: 4, buffer: 5}, traffic: %s, run: {slots: 2000, warmup: 100, replications: 1}}";
    Scenario scenario = Scenario.parse(String.format(template, "{type: 'poisson', load: 0.9}"));
    try (Writer out = Files.newBufferedWriter(folder.resolve("log.csv"))) {
      Runs.logCells(scenario, out);
    }
    JsonNode original = Runs.points(new Simulation().run(scenario)).get(0);
    assertThat(original.at("/counts/dropped").longValue()).isPositive();
    JsonNode replayed =
        Runs.points(Runs.all(template, Runs.traceOf(folder.resolve("log.csv")))).get(0);
    // The intervals differ: the arrivals are no longer random.
    assertThat(replayed.findValues("mean"))
        .hasSizeGreaterThan(30)
        .isEqualTo(original.findValues("mean"));
    for (String field : List.of("counts", "drops", "distributions", "delayStatistics")) {
      assertThat(replayed.get(field)).isEqualTo(original.get(field));
    }
  }
}
