package org.cellsim.cli;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.cellsim.Scenario;
import org.cellsim.cli.findings.Findings;
import org.cellsim.cli.findings.TidyTables;
import org.cellsim.cli.view.SlotTable;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import org.cellsim.internal.export.SimulatedResults;
import org.cellsim.internal.method.task.Plan;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.run.Tasks;
import org.cellsim.internal.run.journal.Journal;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.SlottedSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Simulate a scenario.")
final class RunCommand implements Callable<Integer> {
  static final String FILE_HELP = "A scenario, a results.json, or the name of a bundled scenario.";

  private final Terminal terminal;

  @Parameters(paramLabel = "FILE", description = FILE_HELP)
  private String file = "";

  @Mixin private ScenarioOptions input = new ScenarioOptions();
  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private Simulator simulator = new Simulator();

  @Option(
      names = "--log-cells",
      paramLabel = "CSV",
      description = "Log every cell of the first replication. The log replays as a trace.")
  private @Nullable Path cellLog;

  @Option(
      names = "--log-flows",
      paramLabel = "CSV",
      description = "Log every flow that the first replication completes.")
  private @Nullable Path flowLog;

  @Option(
      names = "--slot-by-slot",
      paramLabel = "SLOTS",
      description = "Instead of the results, print what happens in each of the first slots.")
  private @Nullable Integer shownSlots;

  private interface Logger {
    void write(Catalog catalog, Point point, Plan plan, Writer out) throws IOException;
  }

  RunCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Scenario scenario = input.load(file, terminal);
    if (shownSlots != null) {
      showSlots(scenario, shownSlots);
      return Main.DONE;
    }
    if (cellLog != null) {
      checkLog(scenario, "--log-cells", cellLog);
    }
    if (flowLog != null) {
      checkFlowLog(scenario, flowLog);
    }
    SimulatedResults results;
    try (Journal journal = simulator.claim(scenario, output.folder, output.force, input.plugins)) {
      results = simulator.run(scenario, journal, input.plugins, terminal);
      output.deliver(Findings.simulated(scenario, results), terminal);
      if (results.partial()) {
        return Main.FAILURE;
      }
    }
    if (cellLog != null) {
      writeLog(scenario, results, cellLog, "cells", Tasks::logCells);
    }
    if (flowLog != null) {
      writeLog(scenario, results, flowLog, "flows", Tasks::logFlows);
    }
    return Main.DONE;
  }

  private void showSlots(Scenario scenario, int slots) {
    Study study = Internals.study(scenario);
    if (slots < 1 || slots > SlotTable.MOST_SLOTS) {
      throw new InputException(
          "--slot-by-slot is "
              + slots
              + ", but it must lie between 1 and "
              + SlotTable.MOST_SLOTS
              + "; --log-cells logs a whole run");
    }
    if (output.format != OutputOptions.Format.TABLE
        || output.folder != null
        || cellLog != null
        || flowLog != null) {
      throw new InputException(
          "--slot-by-slot only prints a table, so leave out --format, --out and the logs");
    }
    checkOnePoint(scenario, "--slot-by-slot");
    if (!(study.points().get(0).system() instanceof SlottedSpec)) {
      throw new InputException(
          "--slot-by-slot needs a switch, since a queue or a route has no slots");
    }
    terminal.out().print(output.text(SlotTable.of(study, slots)));
  }

  private static void checkOnePoint(Scenario scenario, String option) {
    if (scenario.size() > 1) {
      throw new InputException(
          option
              + " needs one point, but this scenario has "
              + scenario.size()
              + ". Give each swept path one value with --set. If there are cases, remove them with --set cases=null, and set the values of one");
    }
  }

  private void writeLog(
      Scenario scenario, SimulatedResults results, Path target, String things, Logger logger)
      throws IOException {
    terminal.saveOnInterrupt(false);
    Study study = Internals.study(scenario);
    Progress.during(
        terminal,
        scenario.name(),
        "logging the " + things,
        () -> {
          Folder.write(
              target.toAbsolutePath().resolveSibling(""),
              Map.of(
                  String.valueOf(target.getFileName()),
                  Folder.text(
                      out ->
                          logger.write(
                              study.catalog(),
                              study.points().get(0),
                              results.simulated().get(0).plan(),
                              out))));
          return target;
        });
  }

  private void checkFlowLog(Scenario scenario, Path log) {
    checkLog(scenario, "--log-flows", log);
    if (!Metric.of(Internals.study(scenario).points().get(0).system())
        .contains(Metric.COMPLETION)) {
      throw new InputException("--log-flows needs traffic with flows that end");
    }
    if (cellLog != null
        && cellLog.toAbsolutePath().normalize().equals(log.toAbsolutePath().normalize())) {
      throw new InputException("--log-flows and --log-cells name the same file");
    }
  }

  private void checkLog(Scenario scenario, String option, Path log) {
    Path target = log.toAbsolutePath().normalize();
    Point point = Internals.study(scenario).points().get(0);
    checkOnePoint(scenario, option);
    if (!(point.system() instanceof SlottedSpec) || point.run().rareEvent()) {

      throw new InputException(option + " needs a switch and the plain method");
    }
    if (Files.isDirectory(target)) {
      throw new InputException(option + " " + log + " is a folder, but must name a file");
    }
    Path out = output.folder;
    boolean result =
        out != null
            && Stream.concat(
                    TidyTables.FILES.stream(),
                    Stream.of(Folder.RESULTS, "results.csv", "report.html", Journal.FILE_NAME))
                .anyMatch(name -> out.resolve(name).toAbsolutePath().normalize().equals(target));
    if (result
        || point.resolved().findValuesAsText("file").contains(target.toString())
        || target.equals(Path.of(file).toAbsolutePath().normalize())) {
      throw new InputException(
          option + " " + log + " would replace a file that this run reads or writes");
    }
    Folder.checkWritable(target.resolveSibling(""));
  }
}
