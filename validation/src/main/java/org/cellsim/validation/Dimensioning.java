package org.cellsim.validation;

import java.util.OptionalDouble;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.error.InputException;
import org.cellsim.error.SimulationException;
import org.cellsim.validation.internal.sizing.Sizer;
import org.cellsim.validation.internal.sizing.Target;
import org.cellsim.validation.result.Sizing;

/**
 * Finds the value of a number that just meets a target: the smallest buffer, the highest load, the
 * least speedup. Where too much and too little both miss it, it finds the best value.
 */
public final class Dimensioning {
  /**
   * A target: the metric may be at most {@code limit}, or if it is a throughput or goodput must be
   * at least that.
   *
   * @param metric any path such as {@code loss}, {@code outputs[0].delay} or {@code
   *     packetDelay.p99.9}; {@code p99} for that percentile of the delay; or {@code stable} with a
   *     limit of 0
   */
  public record Goal(String metric, double limit) {
    /** Throws an {@link InputException} unless the metric is known and the limit in its range. */
    public Goal {
      new Target(metric, limit).check();
    }
  }

  private Dimensioning() {}

  /**
   * Searches by an exact model where one applies, and by simulation elsewhere. That starts from the
   * answer of an approximation, if there is one.
   *
   * @param vary the path of any number of the system
   * @throws InputException if the scenario has several points, or the path cannot be varied in it
   */
  public static Sizing find(Scenario onePoint, String vary, Goal goal, Simulation simulation) {
    Sizer.Outcome outcome =
        new Sizer(onePoint, vary, new Target(goal.metric(), goal.limit()))
            .find(Sizer.Method.AUTO, simulation, step -> {}, () -> false);
    if (!outcome.complete()) {
      throw new SimulationException(outcome.answer().message());
    }
    return outcome.answer();
  }

  /**
   * Returns the answer of one model, which may be an approximation; nothing if it has none, because
   * the target cannot be met or the model does not apply to a value that the search needs.
   *
   * @throws InputException as {@link #find} does, and if there is no such model
   */
  public static OptionalDouble byModel(
      Scenario onePoint, String vary, Goal goal, String modelName) {
    if (!Analysis.catalog().containsKey(modelName)) {
      throw new InputException(
          "there is no model "
              + modelName
              + "; there are: "
              + String.join(", ", Analysis.catalog().keySet()));
    }
    Double value =
        new Sizer(onePoint, vary, new Target(goal.metric(), goal.limit()))
            .byModel(modelName)
            .value();
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
