package org.cellsim.validation;

import java.util.OptionalDouble;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.validation.internal.sizing.Axis;
import org.cellsim.validation.internal.sizing.ModelGauge;
import org.cellsim.validation.internal.sizing.Search;
import org.cellsim.validation.internal.sizing.SimulationGauge;
import org.cellsim.validation.internal.sizing.StabilityGauge;
import org.cellsim.validation.internal.sizing.Target;
import org.cellsim.validation.internal.sizing.Unreachable;
import org.cellsim.validation.result.Kind;
import org.cellsim.validation.result.Sizing;

/**
 * Finds the value of a number that just meets a target: the smallest buffer, the highest load, the
 * least speedup. Where too much and too little both miss it, it finds the best value.
 */
public final class Dimensioning {
  /**
   * A target: the metric may be at most {@code limit}.
   *
   * @param metric {@code loss}, {@code delay} for its mean, a percentile of it such as {@code p99},
   *     another path such as {@code packetLoss} or {@code outputs[0].delay}, or {@code stable} with
   *     a limit of 0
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
   * @param vary the path of any number of the system
   * @throws InputException if the scenario has several points, or the path cannot be varied in it
   */
  public static Sizing find(Scenario onePoint, String vary, Goal goal, Simulation simulation) {
    Target target = new Target(goal.metric(), goal.limit());
    Axis axis = Axis.of(onePoint, vary);
    SystemSpec system = Internals.study(onePoint).points().get(0).system();
    target.checkFor(system);
    if (target.isStability()) {
      return new Search(axis, target, StabilityGauge::read).run();
    }
    SimulationGauge simulated = new SimulationGauge(axis, simulation);
    return new Search(
            axis,
            target,
            (candidate, value) -> {
              // A limit on a time is in the slots of the scenario as it is given, also if the link
              // varies.
              Units units = Internals.study(candidate).points().get(0).system().units();
              double shorter =
                  units.linked() ? system.units().slotSeconds() / units.slotSeconds() : 1;
              Target own = target.inSlotsShorterBy(shorter);
              return new ModelGauge(own, about -> about.kind() == Kind.EXACT)
                  .read(candidate, value)
                  .orElseGet(() -> simulated.read(own, candidate, value))
                  .inSlotsLongerBy(shorter, target);
            },
            simulated::fullest)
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
