package org.cellsim.validation.internal.sizing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.error.InputException;
import org.cellsim.internal.method.pilot.Pilot;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.validation.internal.catalog.ModelCatalog;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.result.Kind;
import org.cellsim.validation.result.Sizing;

/** Answers one dimensioning question: by formulas, by simulation, or from the one to the other. */
public final class Sizer {
  /** An interval that reaches so many times above a value is no test of it. */
  private static final double VAGUE = 10;

  /** An interval whose ends differ by more than this factor is wider than ±30%. */
  private static final double SHARP = 1.3 / 0.7;

  /** Where the answer comes from. */
  public enum Method {
    /**
     * An exact model where one applies. Elsewhere simulation, which starts from an approximation's
     * answer.
     */
    AUTO,
    /** The best model alone, which may be an approximation. */
    FORMULA,
    /** Simulation alone, which starts from any model's answer. */
    SIMULATION
  }

  /**
   * What a search has come to.
   *
   * @param stopped whether the caller ended it early
   * @param complete whether it ran to its end; else the answer is only the best that it had
   *     confirmed
   */
  public record Outcome(Sizing answer, boolean stopped, boolean complete) {}

  private final Axis axis;
  private final Target target;
  private final SystemSpec system;

  /**
   * Throws an InputException if the scenario has several points, or lacks the path or the metric.
   */
  public Sizer(Scenario onePoint, String vary, Target target) {
    this.target = target;
    axis = Axis.of(onePoint, vary).under(target);
    system = Candidates.point(onePoint).system();
  }

  /**
   * Searches, and tells {@code steps} of each one that takes time. It ends early once {@code stop}
   * is true, or the simulation is stopped.
   */
  public Outcome find(
      Method method, Simulation simulation, Consumer<String> steps, BooleanSupplier stop) {
    target.checkFor(system, axis.type());
    if (method == Method.FORMULA) {
      return new Outcome(byFormula(), false, true);
    }
    SimulationGauge simulated = new SimulationGauge(axis, simulation);
    Predicate<Model.About> trusted = about -> about.kind() == Kind.EXACT && method == Method.AUTO;
    Search.Gauge gauge =
        target.isStability()
            ? StabilityGauge::read
            : inOwnUnits(
                (own, candidate, value) ->
                    new ModelGauge(axis, own, trusted)
                        .read(candidate, value)
                        .orElseGet(() -> simulated.read(own, candidate, value)));
    Search search =
        new Search(
            axis,
            target,
            (candidate, value) -> {
              Halted.stopIf(stop.getAsBoolean());
              return gauge.read(candidate, value);
            },
            simulated::fullest,
            steps);
    try {
      Halted.stopIf(stop.getAsBoolean());
      return new Outcome(
          start(trusted)
              .map(
                  start -> {
                    String words =
                        "the search started from "
                            + Answers.format(start.value())
                            + ", the answer of the model "
                            + start.model();
                    steps.accept(words);
                    simulated.expect(target.isLoss() ? start.elasticity() : 0);
                    return Answers.adding(
                        search.runFrom(start.value(), start.elasticity()), "; " + words);
                  })
              .orElseGet(search::run),
          false,
          true);
    } catch (Halted halted) {
      return new Outcome(search.soFar(halted), halted.stopped, false);
    }
  }

  /**
   * Sets a short simulation beside the answer of an exact model, and says whether the two agree.
   */
  public Sizing confirmed(Sizing answer, Simulation simulation) {
    Sizing.Side exact = answer.meets();
    if (exact == null
        || !answer.method().startsWith("exact")
        || target.isStability()
        || target.isLossless()) {
      return answer;
    }
    try {
      Sizing.Side side =
          inOwnUnits(new SimulationGauge(axis, simulation)::glance)
              .read(axis.at(exact.value()), exact.value())
              .side();
      return Answers.adding(answer, compare(side, exact.mean()));
    } catch (Halted stopped) {
      return answer;
    }
  }

  private static String compare(Sizing.Side simulated, double exact) {
    if (Double.isInfinite(simulated.high())
        || simulated.high() > VAGUE * Math.max(exact, simulated.low())) {
      return "; a few seconds of simulation were too few to check that";
    }
    boolean agrees =
        simulated.low() <= exact * (1 + 1e-9) && exact * (1 - 1e-9) <= simulated.high();
    String found = "; a short simulation there gives " + Answers.interval(simulated);
    if (!agrees) {
      return found + ", which does not agree with the model; check it with --method simulation";
    }
    return found
        + (simulated.high() > SHARP * simulated.low()
            ? ", which is only a rough check, but includes the model's value"
            : ", which agrees with the model");
  }

  /**
   * Returns the answer of one model, which has no value if the model does not apply all the way.
   */
  public Sizing byModel(String name) {
    return new Search(axis, target, gaugeOf(name)).run();
  }

  private Search.Gauge gaugeOf(String name) {
    return inOwnUnits(
        (own, candidate, value) ->
            new ModelGauge(axis, own, about -> about.name().equals(name))
                .read(candidate, value)
                .or(() -> ofOverload(candidate, value))
                .orElseThrow(
                    () ->
                        Unreachable.beyond(
                            name,
                            "the model "
                                + name
                                + " does not apply at "
                                + axis.path()
                                + " = "
                                + Answers.format(value))));
  }

  /**
   * An overloaded system misses any limit on its queues, also where the model has nothing to say.
   */
  private Optional<Reading> ofOverload(Scenario candidate, double value) {
    double never = Double.POSITIVE_INFINITY;
    return Pilot.stableByCapacity(Candidates.point(candidate).system())
        .filter(
            stable ->
                !stable && !target.isLoss() && !target.atLeast() && !target.metric().contains("["))
        .map(
            overloaded ->
                new Reading(new Sizing.Side(value, never, never, never), "exact: capacity", false));
  }

  /** Returns the models that give the metric for the scenario as it is, the exact ones first. */
  private List<Model.About> models() {
    return target.isStability()
        ? List.of()
        : ModelCatalog.all().stream()
            .filter(about -> about.kind() != Kind.BOUND && gives(about::equals))
            .sorted(Comparator.comparing(Model.About::kind))
            .toList();
  }

  private boolean gives(Predicate<Model.About> wanted) {
    try {
      return new ModelGauge(axis, target, wanted).read(axis.scenario(), axis.current()).isPresent()
          || givesAtCurrent(wanted);
    } catch (Unreachable impossible) {
      return true;
    }
  }

  /** The scenario may leave out the path, as it does an infinite buffer. */
  private boolean givesAtCurrent(Predicate<Model.About> wanted) {
    try {
      return new ModelGauge(axis, target, wanted)
          .read(axis.at(axis.current()), axis.current())
          .isPresent();
    } catch (InputException invalid) {
      return false;
    }
  }

  private Sizing byFormula() {
    if (target.isStability()) {
      return new Search(
              axis,
              target,
              (candidate, value) ->
                  StabilityGauge.byCapacity(candidate, value).orElseThrow(Sizer::noFormula))
          .run();
    }
    List<Model.About> models = models();
    if (models.isEmpty()) {
      throw noFormula();
    }
    return models.stream()
        .map(about -> byModel(about.name()))
        .filter(answer -> answer.value() != null || answer.method().startsWith("exact"))
        .findFirst()
        .orElseGet(() -> unmetByModel(models.get(0).name()));
  }

  /** A model that stops applying has not shown that the target cannot be met. */
  private Sizing unmetByModel(String name) {
    Sizing answer = byModel(name);
    if (answer.method().equals(name)) {
      throw new InputException(
          "--method formula has no answer, since "
              + answer.message().replaceFirst("^.*?: (?=the model)", "")
              + ". Leave out --method to simulate");
    }
    return answer;
  }

  private static InputException noFormula() {
    return new InputException(
        "--method formula needs a model that gives the target, and none does here; \"cellsim analyze\" says which assumptions fail");
  }

  /**
   * A model's answer, and by what share its metric moves there over that by which the value does.
   */
  private record Start(String model, double value, double elasticity) {}

  /**
   * Returns nothing if the models that are trusted give the metric, or if no model has an answer.
   */
  private Optional<Start> start(Predicate<Model.About> trusted) {
    boolean oneWay =
        axis.type() != Axis.Type.UNKNOWN
            && (axis.type() != Axis.Type.BUFFER || target.helpedByBuffer());
    List<Model.About> models = oneWay && !target.isLossless() ? models() : List.of();
    for (Model.About about : models.stream().anyMatch(trusted) ? List.<Model.About>of() : models) {
      Sizing answer = byModel(about.name());
      Sizing.Side good = answer.meets();
      Sizing.Side bad = answer.fails();
      if (good != null && bad != null && good.value() > 0) {
        return Optional.of(
            new Start(
                about.name(),
                axis.whole() ? good.value() : rounded(good.value()),
                Math.abs(
                    Math.log(bad.mean() / good.mean()) / Math.log(bad.value() / good.value()))));
      }
    }
    return Optional.empty();
  }

  /** Rounds a value towards those that meet the target, to spare the reader its digits. */
  private double rounded(double value) {
    return new BigDecimal(value)
        .round(new MathContext(3, axis.easier() > 0 ? RoundingMode.UP : RoundingMode.DOWN))
        .doubleValue();
  }

  private interface TargetGauge {
    Reading read(Target own, Scenario candidate, double value);
  }

  /** A limit is in the slots and cells of the scenario as it is given, also if the link varies. */
  private Search.Gauge inOwnUnits(TargetGauge gauge) {
    return (candidate, value) -> {
      double factor = target.unitsPer(Candidates.point(candidate).system().units(), system.units());
      return gauge
          .read(new Target(target.metric(), target.limit() * factor), candidate, value)
          .inUnitsOf(factor);
    };
  }
}
