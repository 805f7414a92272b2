package org.cellsim.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.internal.Internals;
import org.cellsim.internal.method.task.Caveats;
import org.cellsim.internal.method.task.Outcome;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.method.task.Task;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where ten warm-ups do not fit into the time limit, one long replication takes their place. */
class SingleReplicationTest {
  private static final String FILLING =
      "{switch: {type: 'output-buffered', inputs: 2, outputs: 1, buffer: %s}, traffic: {type: 'bernoulli', load: %s}, run: {%s}}";

  @ParameterizedTest
  @CsvSource({"'', true", "replications: 12, false"})
  void itIsChosenUnlessTheScenarioCountsItsReplications(String run, boolean alone) {
    Study study = Internals.study(Scenario.parse(FILLING.formatted(1e6, 0.50001, run)));
    Point point = study.points().get(0);
    Attempt ended = finished(study, attempt(study, 1e4, point.run().replications()));
    Attempt longer = attempt(study, 1e11, point.run().replications());
    Plan plan = (Plan) step(study, longer);
    double left = ended.secondsFor(plan.warmup() + plan.length());

    Lengthening next = Lengthening.afterPilot(longer, plan, ended, point, left);
    assertThat(next.alone()).isEqualTo(alone);
    assertThat(next.factor() * longer.length())
        .isGreaterThan(alone ? Caveats.Memory.FEWEST * plan.caveats().memory().time() : 0);
    assertThat(Lengthening.parse(next.text())).isEqualTo(next);
    assertThat(Lengthening.afterPilot(longer, plan, ended, point, 10 * left))
        .isEqualTo(Lengthening.AS_PLANNED);
  }

  @Test
  void itsBatchesGiveItsIntervals() {
    Study study = Internals.study(Scenario.parse(FILLING.formatted(200, 0.51, "")));
    Plan plan = (Plan) step(study, attempt(study, 2e5, 10));
    SimulatedPoint result = finished(study, attempt(study, 2e6, 1).following(plan)).result();
    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(result.replications()).isEqualTo(1);
    assertThat(result.length()).isEqualTo(2e6);
    // The output is never idle, so all that exceeds one cell a slot is lost.
    Runs.assertCovers(result.metric("loss"), 0.02 / 1.02, 0.003);
  }

  private static Attempt attempt(Study study, double length, int replications) {
    return new Attempt(study.catalog(), 0, study.points().get(0), length, replications, 1e9);
  }

  private static Attempt finished(Study study, Attempt attempt) {
    while (!attempt.finished()) {
      step(study, attempt);
    }
    return attempt;
  }

  private static Outcome step(Study study, Attempt attempt) {
    Task task = attempt.next(1);
    Outcome outcome = Tasks.execute(study.catalog(), study.points().get(0), task);
    attempt.accept(task, outcome);
    return outcome;
  }
}
