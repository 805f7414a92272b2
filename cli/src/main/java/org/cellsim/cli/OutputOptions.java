package org.cellsim.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellsim.cli.findings.Exports;
import org.cellsim.cli.findings.Findings;
import org.cellsim.cli.findings.TidyTables;
import org.cellsim.cli.report.Report;
import org.cellsim.cli.view.Block;
import org.cellsim.cli.view.Page;
import org.cellsim.cli.view.PlainText;
import org.cellsim.cli.view.Summaries;
import org.cellsim.cli.view.Verdicts;
import org.cellsim.internal.Internals;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Prints findings, and saves them. */
final class OutputOptions {
  enum Format {
    TABLE,
    JSON,
    CSV
  }

  static final String FORMAT_HELP = "What standard output gets: table (default), json or csv.";

  @Option(names = "--format", paramLabel = "FORMAT", description = FORMAT_HELP)
  Format format = Format.TABLE;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Also write results.json, results.csv, report.html and the tidy tables here.")
  @Nullable Path folder;

  @Option(
      names = "--force",
      description = "With --out: replace another scenario's results and journal.")
  boolean force;

  @Option(
      names = "--wide",
      description = "Print every column of the tables, however long the lines get.")
  boolean wide;

  /** Returns blocks as text for the terminal. */
  String text(List<Block> blocks) {
    return new PlainText(wide ? Integer.MAX_VALUE : PlainText.TERMINAL).of(blocks);
  }

  /** Prints and saves the findings of one scenario. */
  void deliver(Findings findings, Terminal terminal) throws IOException {
    switch (format) {
      case TABLE ->
          terminal
              .out()
              .print(
                  Progress.during(
                      terminal,
                      findings.scenario().name(),
                      "making the tables",
                      () -> text(Summaries.of(findings))));
      case JSON -> Exports.json(findings, terminal.out());
      case CSV -> Exports.csv(List.of(findings), terminal.out());
    }
    terminal.out().flush();
    if (format != Format.TABLE) {
      Summaries.notes(findings).forEach(terminal::tell);
    }
    if (folder != null) {
      save(findings, folder, terminal);
      terminal.tell("Wrote report.html, results.json and the CSV tables to " + folder);
    }
  }

  /** Prints the checked findings of several scenarios. */
  static void printAll(Format format, List<Findings> all, List<String> names, Terminal terminal)
      throws IOException {
    switch (format) {
      case TABLE -> terminal.out().print(Page.plainText(Verdicts.overview(all, names)));
      case JSON -> Exports.jsonList(all, terminal.out());
      case CSV -> Exports.csv(all, terminal.out());
    }
  }

  /** The numbers are saved first, so that nothing that goes wrong with a chart can cost them. */
  static void save(Findings findings, Path folder, Terminal terminal) throws IOException {
    try (Progress progress =
        new Progress(terminal, findings.scenario().name(), "writing the results")) {
      save(findings, folder, terminal, progress);
    }
  }

  private static void save(Findings findings, Path folder, Terminal terminal, Progress progress)
      throws IOException {
    Path old = folder.resolve(Folder.RESULTS);
    if (Folder.holdsComplete(old)
        && (findings.partial() || !Folder.holds(old, Internals.study(findings.scenario())))) {
      Folder.write(folder, Map.of("previous." + Folder.RESULTS, out -> Files.copy(old, out)));
      terminal.tell(
          "The earlier results are kept as " + folder.resolve("previous." + Folder.RESULTS));
    }
    Folder.write(
        folder,
        Map.of(
            Folder.RESULTS,
            Folder.text(out -> Exports.json(findings, out)),
            "results.csv",
            Folder.text(out -> Exports.csv(List.of(findings), out))));
    progress.doing("writing the tidy tables");
    saveTables(findings, folder, terminal);
    progress.doing("drawing the report");
    String report = Report.of(findings, terminal.commandLine(), terminal::tell);
    Folder.write(folder, Map.of("report.html", Folder.text(out -> out.write(report))));
  }

  /**
   * Tables of an earlier run are replaced or removed. Their names are common ones, so a file of the
   * user's is left alone.
   */
  private static void saveTables(Findings findings, Path folder, Terminal terminal)
      throws IOException {
    Map<String, TidyTables.Table> tables = TidyTables.of(findings);
    Map<String, Folder.Content> files = new LinkedHashMap<>();
    for (String name : TidyTables.FILES) {
      Path file = folder.resolve(name);
      TidyTables.Table table = tables.get(name);
      boolean foreign =
          Files.exists(file)
              && !Folder.firstLine(file).matches(TidyTables.FIRST_COLUMN + ",(.*,)?status,.*");
      if (table == null && !foreign) {
        Files.deleteIfExists(file);
      } else if (table != null && foreign) {
        terminal.tell(
            file
                + " is not a table of results, so it is left as it is; choose another folder to get that table");
      } else if (table != null) {
        files.put(name, Folder.text(table::writeTo));
      }
    }
    Folder.write(folder, files);
  }
}
