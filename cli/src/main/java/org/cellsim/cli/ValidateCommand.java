package org.cellsim.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.cellsim.Scenario;
import org.cellsim.cli.findings.Findings;
import org.cellsim.cli.report.Report;
import org.cellsim.cli.view.Verdicts;
import org.cellsim.internal.export.SimulatedResults;
import org.cellsim.internal.run.journal.Journal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Simulate, and compare with the formulas and with your own expected values.")
final class ValidateCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "PATH", arity = "1..*", description = "Scenarios, or folders of them.")
  private List<String> paths = new ArrayList<>();

  @Mixin private ScenarioOptions input = new ScenarioOptions();
  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private Simulator simulator = new Simulator();

  ValidateCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    List<String> names =
        paths.stream().flatMap(path -> ScenarioOptions.expand(path).stream()).toList();
    List<Scenario> scenarios =
        Progress.during(
            terminal,
            "validate",
            "reading the scenarios",
            () -> input.loadAll(names).stream().map(Scenario::withExpectedPoints).toList());
    List<String> stems = ScenarioOptions.stems(names);
    if (output.folder != null && !output.force && scenarios.size() > 1) {
      Folder.checkNoResults(output.folder);
    }
    List<@Nullable Journal> journals = new ArrayList<>();
    try {
      for (int at = 0; at < scenarios.size(); at++) {
        journals.add(
            simulator.claim(scenarios.get(at), folder(stems, at), output.force, input.plugins));
      }
      List<Findings> runs = new ArrayList<>();
      for (int at = 0; at < scenarios.size(); at++) {
        Scenario scenario = scenarios.get(at);
        SimulatedResults results =
            simulator.run(scenario, journals.get(at), input.plugins, terminal);
        if (results.partial()) {
          Path folder = folder(stems, at);
          if (folder != null) {
            OutputOptions.save(Findings.simulated(scenario, results), folder, terminal);
          }
          return Main.FAILURE;
        }
        terminal.saveOnInterrupt(false);
        runs.add(new Findings(scenario, results, simulator.analyze(scenario, terminal), List.of()));
      }
      List<Findings> checked =
          Progress.during(
              terminal, "validate", "comparing with the formulas", () -> Findings.compare(runs));
      if (checked.size() == 1) {
        output.deliver(checked.get(0), terminal);
      } else {
        deliverAll(checked, stems);
      }
      return status(checked, output.format, terminal);
    } finally {
      journals.stream().filter(Objects::nonNull).forEach(Journal::close);
    }
  }

  /**
   * Returns the exit status of checked runs. Only a table has said why a value was not compared.
   */
  static int status(List<Findings> checked, OutputOptions.Format format, Terminal terminal) {
    if (format != OutputOptions.Format.TABLE) {
      Verdicts.uncompared(checked).ifPresent(terminal::tell);
    }
    return checked.stream().anyMatch(Findings::failed) ? Main.NOT_MET : Main.DONE;
  }

  private @Nullable Path folder(List<String> stems, int index) {
    return output.folder == null || stems.size() == 1
        ? output.folder
        : output.folder.resolve(stems.get(index));
  }

  private void deliverAll(List<Findings> all, List<String> stems) throws IOException {
    OutputOptions.printAll(output.format, all, stems, terminal);
    Path top = output.folder;
    if (top != null) {
      for (int at = 0; at < all.size(); at++) {
        OutputOptions.save(all.get(at), top.resolve(stems.get(at)), terminal);
      }
      Folder.write(
          top,
          Map.of(
              "report.html",
              Folder.text(out -> out.write(Report.overview(all, stems, terminal.commandLine())))));
      terminal.tell("Wrote report.html, and a folder for each scenario, to " + top);
    }
  }
}
