package org.cellsim.promise;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.internal.Internals;
import org.cellsim.internal.method.task.Deadline;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Tally;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.run.Tasks;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.result.PointResult;
import org.cellsim.result.Results;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run of the default length that would be imprecise is run again for longer. */
class LengtheningTest {
  /**
   * Two sources of load 0.1 whose bursts and silences take 6e5 slots: the default run sees too few.
   */
  private static final String SLOW =
      "{switch: {type: 'output-buffered', inputs: 2, outputs: 1, buffer: 0}, traffic: {type: 'on-off', meanOn: 6e4, load: 0.1}, run: {%s}}";

  @Test
  void itLengthensItselfAndItsResultFileRepeatsThat(@TempDir Path folder) {
    Scenario scenario = Scenario.parse(SLOW.formatted(""));
    Results results = new Simulation().resume(scenario, folder);
    PointResult point = results.points().get(0);
    assertThat(point.status()).isEqualTo(Status.OK);
    assertThat(point.length()).isEqualTo(4.5e6);
    assertThat(point.messages())
        .anyMatch(message -> message.contains("lengthened itself to 4500000 slots"));
    // A cell meets one of the other source with a chance of 0.1, and one of the two is lost.
    assertThat(point.metric("loss").at(0.999).covers(0.05)).isTrue();
    assertThat(Runs.points(new Simulation().resume(Scenario.parse(scenario.toJson()), folder)))
        .isEqualTo(Runs.points(results));
  }

  @ParameterizedTest
  @ValueSource(strings = {"slots: 1e6", "lengthen: false"})
  void aLengthThatIsGivenIsKept(String run) {
    PointResult point = Runs.one(SLOW, run);
    assertThat(point.status()).isEqualTo(Status.IMPRECISE);
    assertThat(point.length()).isEqualTo(1e6);
  }

  @Test
  void soIsOneThatIsSetOnAResultFile() {
    Scenario again =
        Scenario.parse(Scenario.parse(SLOW.formatted("")).toJson()).with("run.slots", 1000);
    assertThat(new Simulation().run(again).points().get(0).length()).isEqualTo(1000);
  }

  @Test
  void aRunThatCannotEndInTimeIsNotBegun() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: {type: 'on-off', meanOn: 1e11, meanOff: 1e11, period: 4}, run: {warmup: 0}}");
    assertThat(point.status()).isEqualTo(Status.IMPRECISE);
    assertThat(point.length()).isEqualTo(1e6);
    assertThat(String.join(" ", point.messages()))
        .contains("would take about", "the time limit is 60 s", "--set run.maxSeconds=");
  }

  @Test
  void withEventsItAddsReplications() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: {type: 'on-off', meanOn: 100, load: 0.1}, events: [{at: 100, stop: 0}, {at: 120, resume: 0}], run: {slots: 500}}");
    assertThat(point.status()).isEqualTo(Status.OK);
    assertThat(point.length()).isEqualTo(500);
    assertThat(point.replications()).isEqualTo(150);
  }

  @Test
  void aTimeLimitNeedsNoPrecision() {
    PointResult point =
        Runs.one(
            "{switch: {type: 'voq', ports: 16}, traffic: {type: 'bernoulli', load: 0.5}, run: {slots: 1e12, warmup: 100, maxSeconds: 0.5}}");
    assertThat(point.status()).isEqualTo(Status.IMPRECISE);
  }

  /** Their silences are leapt over, and their changes drawn ahead. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "switch: {type: 'output-buffered', ports: 2} | type: 'on-off', meanOn: 200, load: 1e-4 | 1e-4 | 2e8",
        "switch: 'output-buffered', network: {type: 'banyan', radix: 2, stages: 2} | type: 'on-off', meanOn: 20, load: 1e-3 | 1e-3 | 2e6",
        "switch: 'output-buffered', network: {type: 'banyan', radix: 2, stages: 2} | type: 'bernoulli', packet: 20, load: 1e-3 | 1e-3 | 2e6"
      })
  void seldomSourcesKeepTheirLoad(String system, String source, double load, double slots) {
    Runs.assertCovers(
        Runs.one("{%s, traffic: {%s}, run: {slots: %s}}", system, source, slots)
            .metric("throughput"),
        load,
        0.2 * load);
  }

  @Test
  void repeatsThatTheTimeLimitEndsGiveNoInterval() {
    Study study =
        Internals.study(
            Scenario.parse(
                "{switch: {type: 'output-buffered', ports: 2}, traffic: {type: 'bernoulli', load: 0.5}, events: [{at: 5, stop: 0}, {at: 9, resume: 0}], run: {slots: 1e5, replications: 1}}"));
    Point point = study.points().get(0);
    Plan plan =
        (Plan)
            Tasks.execute(
                study.catalog(), point, new Task(0, Task.PILOT, null, false, 1e5, Deadline.NEVER));
    Tally tally =
        (Tally)
            Tasks.execute(study.catalog(), point, new Task(0, 0, plan, true, 1e5, new Deadline(0)));
    assertThat(tally.cutShort()).isTrue();
    assertThat(tally.batches()).isEmpty();
  }

  @Test
  void aResumedRunKeepsTheDecisionsThatTheTimeLimitMade(@TempDir Path folder) {
    Scenario scenario =
        Scenario.parse(
            "{switch: {type: 'output-buffered', inputs: 2, outputs: 1}, traffic: {type: 'on-off', meanOn: 1e9, meanOff: 1e9, period: 4}, run: {warmup: 0}}");
    JsonNode first = Runs.points(new Simulation().resume(scenario, folder));
    assertThat(Runs.points(new Simulation().resume(scenario, folder))).isEqualTo(first);
  }

  @Test
  void theTimeLimitEndsTheExtraRunOfFewReplications() {
    assertThat(
            Runs.one(
                    "{switch: {type: 'output-buffered', ports: 2}, traffic: {type: 'bernoulli', load: 0.5}, run: {slots: 1e13, warmup: 100, replications: 3, maxSeconds: 0.2}}")
                .status())
        .isEqualTo(Status.IMPRECISE);
  }
}
