package org.cellsim.validation;

import java.util.OptionalDouble;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.error.InputException;
import org.cellsim.validation.internal.sizing.Axis;
import org.cellsim.validation.internal.sizing.ModelGauge;
import org.cellsim.validation.internal.sizing.Search;
import org.cellsim.validation.internal.sizing.SimulationGauge;
import org.cellsim.validation.internal.sizing.Target;
import org.cellsim.validation.internal.sizing.Unreachable;
import org.cellsim.validation.result.Kind;
import org.cellsim.validation.result.Sizing;

/**
 * Finds the smallest buffer, the highest load or the most sources that meet a target. The search
 * takes the metric to move one way as the varied value grows.
 */
public final class Dimensioning {
  /**
   * A target: the metric may be at most {@code limit}.
   *
   * @param metric {@code loss}, {@code delay} for its mean, or a percentile of it such as {@code
   *     p99}
   */
  public record Goal(String metric, double limit) {
    /** Throws an {@link InputException} unless the metric is known and the limit in its range. */
    public Goal {
      Target.check(metric, limit);
    }
  }

  private Dimensioning() {}

  /**
   * Searches by an exact model where one applies, and by simulation elsewhere.
   *
   * @param vary {@code switch.buffer} or {@code queue.capacity} for the smallest, a path that ends
   *     in {@code load} for the highest, {@code switch.inputs} or {@code switch.ports} for the most
   * @throws InputException if the scenario has several points, or the path cannot be varied in it
   */
  public static Sizing find(Scenario onePoint, String vary, Goal goal, Simulation simulation) {
    Target target = new Target(goal.metric(), goal.limit());
    Axis axis = Axis.of(onePoint, vary);
    ModelGauge exact = new ModelGauge(target, about -> about.kind() == Kind.EXACT);
    SimulationGauge simulated = new SimulationGauge(target, axis, simulation);
    return new Search(
            axis,
            target,
            (candidate, value) ->
                exact.read(candidate, value).orElseGet(() -> simulated.read(candidate, value)))
        .run();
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
    Target target = new Target(goal.metric(), goal.limit());
    ModelGauge gauge = new ModelGauge(target, about -> about.name().equals(modelName));
    Double value =
        new Search(
                Axis.of(onePoint, vary),
                target,
                (candidate, at) ->
                    gauge
                        .read(candidate, at)
                        .orElseThrow(() -> new Unreachable(modelName, "the model does not apply")))
            .run()
            .value();
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
