package org.cellsim.validation.internal.sizing;

import java.util.Map;
import org.cellsim.Scenario;
import org.cellsim.internal.Internals;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.validation.internal.model.continuous.TimeLaw;

/** The scenarios of one point that a search tries, and how long to run them. */
final class Candidates {
  private static final int REPLICATIONS = 16;

  private Candidates() {}

  static Point point(Scenario candidate) {
    return Internals.study(candidate).points().get(0);
  }

  /**
   * Returns a plain run that offers about this many cells in all, or under light traffic takes as
   * long.
   */
  static Scenario sized(Scenario scenario, double cells) {
    SystemSpec system = point(scenario).system();
    double each = cells / REPLICATIONS;
    if (!(system instanceof SlottedSpec slotted)) {
      Choice gaps =
          system instanceof QueueSpec queue
              ? queue.interarrival()
              : ((RouteSpec) system).interarrival();
      return withRun(scenario, "duration", each * new TimeLaw(gaps).mean());
    }
    if (slotted.scripted()) {
      return whole(scenario);
    }
    double rate =
        slotted.traffic().stream().mapToDouble(group -> group.load() * group.inputs().size()).sum();
    return withRun(scenario, "slots", (long) Math.max(2000, each / (rate > 0.05 ? rate : 0.05)));
  }

  /** Returns a run whose length is part of the question, so that no time limit may end it. */
  static Scenario whole(Scenario scenario) {
    RunSpec run = point(scenario).run();
    return run.precision() == 0 && Double.isFinite(run.maxSeconds())
        ? scenario.with("run.maxSeconds", null)
        : scenario;
  }

  static boolean scripted(SystemSpec system) {
    return system instanceof SlottedSpec slotted && slotted.scripted();
  }

  private static Scenario withRun(Scenario scenario, String key, Number length) {
    long seed = point(scenario).run().seed();
    return scenario.with("run", Map.of(key, length, "replications", REPLICATIONS, "seed", seed));
  }
}
