package org.cellsim.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.cellsim.Scenario;
import org.cellsim.cli.findings.Findings;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import org.cellsim.internal.run.journal.Journal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Evaluate every formula that applies to a scenario.")
final class AnalyzeCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "FILE", description = RunCommand.FILE_HELP)
  private String file = "";

  @Mixin private ScenarioOptions input = new ScenarioOptions();
  @Mixin private OutputOptions output = new OutputOptions();

  @Mixin private ThreadOptions threads = new ThreadOptions();

  AnalyzeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Scenario scenario = input.load(file, terminal);
    Path folder = output.folder;
    if (folder != null) {
      Folder.checkWritable(folder);
      if (!output.force && Files.exists(folder.resolve(Journal.FILE_NAME))) {
        throw new InputException(
            folder
                + " holds simulated results. Choose another folder, or replace them with --force");
      }
      if (!output.force) {
        Folder.checkSameScenario(folder, Internals.study(scenario));
      }
    }
    output.deliver(
        new Findings(scenario, null, threads.analyze(scenario, terminal), List.of()), terminal);
    return Main.DONE;
  }
}
