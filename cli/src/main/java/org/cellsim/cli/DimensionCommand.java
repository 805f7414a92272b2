package org.cellsim.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.cli.report.Report;
import org.cellsim.cli.view.Sizings;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.validation.Dimensioning;
import org.cellsim.validation.internal.sizing.Sizer;
import org.cellsim.validation.internal.sizing.Target;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Find the smallest buffer, the highest load, or any other number that meets a target.")
final class DimensionCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "FILE", description = RunCommand.FILE_HELP)
  private String file = "";

  @Option(
      names = "--vary",
      required = true,
      paramLabel = "PATH",
      description = "The path of a number, such as switch.buffer, traffic.load or switch.speedup.")
  private String vary = "";

  @Option(
      names = "--loss",
      paramLabel = "P",
      description = "The highest loss allowed; with 0, no run may lose a cell.")
  private @Nullable String loss;

  @Option(
      names = "--packet-loss",
      paramLabel = "P",
      description = "The highest packet loss allowed.")
  private @Nullable String packetLoss;

  @Option(
      names = "--delay",
      paramLabel = "SLOTS",
      description = "The highest mean delay allowed: slots, or a time such as 50us.")
  private @Nullable String delay;

  @Option(
      names = "--metric",
      paramLabel = "PATH",
      description =
          "What the limit is on, such as occupancy, outputs[0].loss or packetDelay.p99.9.")
  private @Nullable String metric;

  @Option(
      names = "--at-most",
      paramLabel = "VALUE",
      description = "The highest value of --metric allowed.")
  private @Nullable String atMost;

  @Option(
      names = "--at-least",
      paramLabel = "VALUE",
      description = "The lowest throughput or goodput allowed, as --metric names it.")
  private @Nullable String atLeast;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description =
          "auto (default); formula, which uses a queueing model and simulates nothing; or simulation, which uses a model only to choose where to start.")
  private Sizer.Method method = Sizer.Method.AUTO;

  @Option(names = "--stable", description = "No backlog may grow without bound.")
  private boolean stable;

  @Option(
      names = "--percentile",
      paramLabel = "P",
      description = "Makes --delay a limit on this percentile, such as 99.")
  private @Nullable Double percentile;

  @Mixin private OutputOptions output = new OutputOptions();

  @Mixin private ScenarioOptions input = new ScenarioOptions();
  @Mixin private ThreadOptions threads = new ThreadOptions();

  DimensionCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    checkOneTarget();
    Scenario given = input.load(file, terminal);
    // A sweep over the path to be found would only repeat the search.
    JsonNode first = Internals.study(given).points().get(0).parameters().get(vary);
    Scenario scenario = first == null ? given : given.with(vary, first);
    List<Dimensioning.Goal> goals =
        Internals.study(scenario).points().stream()
            .map(point -> goal(point.system().units()))
            .toList();
    Path folder = output.folder;
    if (folder != null) {
      Folder.checkWritable(folder);
      if (!output.force) {
        Folder.checkNoResults(folder);
      }
    }
    List<Sizer.Outcome> outcomes = search(scenario, goals);
    Sizings sizings = new Sizings(Internals.study(scenario).points(), goals, outcomes);
    switch (output.format) {
      case TABLE -> terminal.out().print(output.text(sizings.blocks()));
      case JSON -> terminal.out().print(Json.pretty(sizings.json()) + "\n");
      case CSV -> sizings.writeCsv(terminal.out());
    }
    if (folder != null) {
      Folder.write(
          folder,
          Map.of(
              Folder.RESULTS,
              Folder.text(out -> out.write(Json.pretty(sizings.json()) + "\n")),
              "results.csv",
              Folder.text(sizings::writeCsv),
              "report.html",
              Folder.text(
                  out ->
                      out.write(Report.of(scenario, sizings.blocks(), terminal.commandLine())))));
    }
    List<Sizer.Outcome> unmet =
        outcomes.stream()
            .filter(outcome -> outcome.answer().value() == null || !outcome.complete())
            .toList();
    if (output.format != OutputOptions.Format.TABLE) {
      unmet.forEach(outcome -> terminal.tell(outcome.answer().message()));
    }
    return unmet.isEmpty()
        ? Main.DONE
        : unmet.stream().allMatch(Sizer.Outcome::complete) ? Main.NOT_MET : Main.FAILURE;
  }

  /** Returns an outcome for each point. Once the user has stopped the search, they are partial. */
  private List<Sizer.Outcome> search(Scenario scenario, List<Dimensioning.Goal> goals) {
    List<Sizer.Outcome> outcomes = new ArrayList<>();
    terminal.saveOnInterrupt(method != Sizer.Method.FORMULA);
    try (Progress progress = new Progress(terminal, scenario.name(), "evaluating formulas")) {
      Simulation simulation =
          threads.simulation().stopWhen(terminal::interrupted).onProgress(progress.ofSteps());
      for (int at = 0; at < scenario.size(); at++) {
        String where = scenario.size() == 1 ? "" : "[" + (at + 1) + "/" + scenario.size() + "] ";
        Sizer sizer =
            new Sizer(
                scenario.point(at),
                vary,
                new Target(goals.get(at).metric(), goals.get(at).limit()));
        Sizer.Outcome outcome =
            sizer.find(
                method, simulation, step -> progress.tell(where + step), terminal::interrupted);
        outcomes.add(
            method == Sizer.Method.AUTO && outcome.complete()
                ? new Sizer.Outcome(sizer.confirmed(outcome.answer(), simulation), false, true)
                : outcome);
      }
    }
    return outcomes;
  }

  private void checkOneTarget() {
    if (limits().count() != (stable ? 0 : 1)
        || (percentile != null
            && (delay == null
                || (metric != null
                    && !MetricPath.spelt(metric).matches("(classes.*\\.)?(delay|packetDelay)"))))
        || (metric == null ? atMost != null || atLeast != null : stable || packetLoss != null)) {
      throw new InputException(
          "give one target: --loss P, --packet-loss P, --delay SLOTS, --delay SLOTS with --percentile P, --metric PATH with --at-most or --at-least, or --stable");
    }
  }

  private Stream<String> limits() {
    return Stream.of(loss, packetLoss, delay, atMost, atLeast).filter(Objects::nonNull);
  }

  private Dimensioning.Goal goal(Units units) {
    if (stable) {
      return new Dimensioning.Goal("stable", 0);
    }
    String option =
        delay != null
            ? "--delay"
            : loss != null
                ? "--loss"
                : packetLoss != null
                    ? "--packet-loss"
                    : atMost != null ? "--at-most" : "--at-least";
    String mean =
        metric != null
            ? MetricPath.spelt(metric)
            : packetLoss != null ? "packetLoss" : option.substring(2);
    String name =
        percentile == null
            ? mean
            : (mean + ".p" + BigDecimal.valueOf(percentile).stripTrailingZeros().toPlainString())
                .replace("delay.p", "p");
    Target target = new Target(name, 0);
    target.check();
    Metric.Unit unit = target.path().map(path -> path.metric().unit()).orElse(Metric.Unit.SHARE);
    if (target.atLeast() != (atLeast != null)
        || (atMost == null
            && atLeast == null
            && unit != (delay != null ? Metric.Unit.TIME : Metric.Unit.SHARE))) {
      throw new InputException(
          option
              + " cannot limit "
              + name
              + ", which can only have "
              + (target.atLeast()
                  ? "a lower limit; use --at-least"
                  : "an upper limit; use --at-most"));
    }
    JsonNode limit =
        Range.number(-Range.HUGE, Range.HUGE)
            .of(unit.dimension())
            .check(
                TextNode.valueOf(limits().findFirst().orElseThrow()),
                new Place(
                    option,
                    0,
                    0,
                    0,
                    units,
                    (path, sentence) -> {
                      throw new InputException(sentence);
                    }));
    return new Dimensioning.Goal(name, requireNonNull(limit).doubleValue());
  }
}
