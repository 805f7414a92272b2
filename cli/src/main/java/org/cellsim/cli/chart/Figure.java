package org.cellsim.cli.chart;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.cli.findings.Findings;
import org.cellsim.error.SimulationException;
import org.cellsim.internal.Internals;
import org.cellsim.internal.export.SimulatedResults;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.scenario.Point;
import org.cellsim.validation.Analysis;
import org.cellsim.validation.Dimensioning;
import org.cellsim.validation.internal.sizing.Sizer;
import org.cellsim.validation.internal.sizing.Target;
import org.cellsim.validation.result.Kind;
import org.cellsim.validation.result.ModelResult;
import org.cellsim.validation.result.Sizing;

/**
 * A scenario's plot, and the findings behind it.
 *
 * @param partial whether the run was stopped, so that the chart lacks points and nothing is
 *     compared
 */
public record Figure(Chart chart, Findings findings, boolean partial) {
  private static final int QUICK_VALUES = 3;

  /** Simulates a scenario that has a plot, and evaluates its formulas. */
  public static Figure make(
      Scenario full, boolean quick, Simulation simulation, Consumer<String> steps) {
    Scenario scenario = (quick ? quicker(full) : full).withExpectedPoints();
    Plot plot = Plot.of(Internals.study(scenario)).orElseThrow();
    // A search simulates other points than those that expected values are for.
    Findings none = new Findings(scenario, null, List.of(), List.of());
    SimulatedResults results =
        plot.isDimension() && !Internals.study(scenario).resolved().has("expect")
            ? null
            : Internals.run(simulation, scenario, null);
    if (results != null && results.partial()) {
      return new Figure(chart(plot, Findings.simulated(scenario, results)).asPartial(), none, true);
    }
    Findings findings =
        results == null ? none : new Findings(scenario, results, Analysis.of(scenario), List.of());
    return plot.isDimension()
        ? dimensioned(findings, plot, simulation, steps)
        : new Figure(chart(plot, findings), findings, false);
  }

  /** Draws a plot of findings, with its formulas. */
  public static Chart chart(Plot plot, Findings findings) {
    return Charts.of(plot, findings, Formulas.along(plot, findings));
  }

  /** Keeps the ends and the middle of the x axis, and asks for a ninth of the work at each. */
  private static Scenario quicker(Scenario scenario) {
    Plot plot = Plot.of(Internals.study(scenario)).orElseThrow();
    Map<String, Object> changes = new LinkedHashMap<>();
    List<JsonNode> xs = Formulas.swept(plot);
    if (xs.size() > QUICK_VALUES) {
      changes.put(
          "sweep." + plot.x(),
          IntStream.range(0, QUICK_VALUES)
              .mapToObj(step -> xs.get(step * (xs.size() - 1) / (QUICK_VALUES - 1)))
              .toList());
    }
    JsonNode run = Internals.study(scenario).resolved().path("run");
    if (run.has("precision")) {
      changes.put("run.precision", Math.min(1, 3 * run.get("precision").doubleValue()));
      changes.put("run.replications", Math.min(run.path("replications").asInt(8), 8));
    }
    for (String length : List.of("slots", "duration")) {
      // A time series would lose its end, and a short run has no work to save.
      if (run.path(length).doubleValue() >= 90_000 && !run.has("sample")) {
        changes.put("run." + length, Math.rint(run.get(length).doubleValue() / 9));
      }
    }
    return scenario.with(changes);
  }

  private static Figure dimensioned(
      Findings findings, Plot plot, Simulation simulation, Consumer<String> steps) {
    Scenario scenario = findings.scenario();
    JsonNode question = plot.json().get("dimension");
    String vary = question.get("vary").asText();
    Dimensioning.Goal goal =
        new Dimensioning.Goal(
            question.path("metric").asText("loss"), question.get("loss").doubleValue());
    ChartBuilder builder = new ChartBuilder(plot);
    for (int at = 0; at < scenario.size(); at++) {
      Point point = Internals.study(scenario).points().get(at);
      Scenario alone = scenario.point(at);
      double per =
          question.has("per")
              ? JsonPath.get(point.resolved(), question.get("per").asText()).doubleValue()
              : 1;
      Chart.Group group = builder.group(point, 0);
      double x = builder.x(point);
      String where = "point " + (at + 1) + " of " + scenario.size() + ", ";
      Sizer.Outcome outcome =
          new Sizer(alone, vary, new Target(goal.metric(), goal.limit()))
              .find(Sizer.Method.AUTO, simulation, step -> steps.accept(where + step), () -> false);
      if (outcome.stopped()) {
        return new Figure(builder.build().asPartial(), findings, true);
      }
      Sizing answer = outcome.answer();
      if (!outcome.complete()) {
        throw new SimulationException(answer.message());
      }
      Double value = answer.value();
      if (value != null && answer.method().startsWith("exact")) {
        builder.formula(group, "", Kind.EXACT, x, value / per);
      } else if (value != null) {
        builder.simulated(
            group, Chart.Style.SIMULATED, x, value / per, answer.low() / per, answer.high() / per);
      }
      for (ModelResult model : Analysis.of(alone).get(0).models()) {
        if (model.kind() == Kind.APPROXIMATION
            && model.metrics().containsKey(goal.metric())
            && plot.shows(model.name())) {
          Dimensioning.byModel(alone, vary, goal, model.name())
              .ifPresent(
                  found -> builder.formula(group, model.name(), model.kind(), x, found / per));
        }
      }
    }
    return new Figure(builder.build(), findings, false);
  }
}
