package org.cellsim.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.cli.chart.Chart;
import org.cellsim.cli.chart.Figure;
import org.cellsim.cli.findings.Findings;
import org.cellsim.cli.picture.Pictures;
import org.cellsim.cli.report.Report;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Make figures by simulation, and compare each with its exact curves.")
final class FiguresCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "ID",
      description = "Bundled figures, or scenario files with a plot; by default all bundled ones.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where ID.svg, ID.png, ID.csv and index.html go.")
  private Path folder = Path.of("");

  @Option(names = "--quick", description = "Fewer points and wider intervals.")
  private boolean quick;

  @Option(names = "--format", paramLabel = "FORMAT", description = OutputOptions.FORMAT_HELP)
  private OutputOptions.Format format = OutputOptions.Format.TABLE;

  @Mixin private ScenarioOptions input = new ScenarioOptions();
  @Mixin private ThreadOptions threads = new ThreadOptions();

  FiguresCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    List<String> names =
        ids.isEmpty()
            ? Bundled.under("figures")
            : ids.stream()
                .distinct()
                .map(
                    id ->
                        Files.isRegularFile(Path.of(id))
                            ? id
                            : Bundled.find("figures/" + id).orElse(id))
                .toList();
    List<Scenario> scenarios = input.loadAll(names);
    List<String> stems = ScenarioOptions.stems(names);
    for (int at = 0; at < names.size(); at++) {
      if (!Internals.study(scenarios.get(at)).resolved().has("plot")) {
        throw new InputException(names.get(at) + " has no \"plot\", so it is not a figure");
      }
    }
    Simulation simulation = threads.simulation().stopWhen(terminal::interrupted);
    Folder.checkWritable(folder);
    boolean drawable = Pictures.possible(terminal::tell);
    List<Figure> figures = new ArrayList<>();
    List<String> made = new ArrayList<>();
    terminal.saveOnInterrupt(true);
    for (int at = 0; at < scenarios.size() && figures.stream().noneMatch(Figure::partial); at++) {
      long start = System.nanoTime();
      try (Progress progress = new Progress(terminal, stems.get(at), "evaluating formulas")) {
        figures.add(
            Figure.make(
                scenarios.get(at), quick, simulation.onProgress(progress), progress::doing));
      }
      // A whole figure of an earlier run is worth more than a part of one.
      made.add(stems.get(at) + (figures.get(at).partial() ? ".partial" : ""));
      save(figures.get(at).chart(), made.get(at), drawable);
      terminal.tell(
          String.format(
              Locale.ROOT,
              "[%d/%d] %s, %.1f s",
              at + 1,
              scenarios.size(),
              stems.get(at),
              (double) (System.nanoTime() - start) / 1e9));
    }
    List<Findings> checked = Findings.compare(figures.stream().map(Figure::findings).toList());
    String index =
        Report.gallery(
            figures.stream().map(Figure::chart).toList(),
            checked,
            made,
            terminal.commandLine(),
            drawable);
    Folder.write(folder, Map.of("index.html", Folder.text(out -> out.write(index))));
    OutputOptions.printAll(format, checked, made, terminal);
    terminal.tell("Wrote index.html and the figures to " + folder);
    if (figures.stream().anyMatch(Figure::partial)) {
      terminal.tell(
          "Stopped: the last figure is partial, and "
              + (scenarios.size() - figures.size())
              + " more were not begun.");
      return Main.FAILURE;
    }
    return ValidateCommand.status(checked, format, terminal);
  }

  private void save(Chart chart, String id, boolean drawable) {
    Folder.write(folder, Map.of(id + ".csv", Folder.text(chart::writeCsv)));
    if (drawable) {
      Folder.write(
          folder,
          Map.of(
              id + ".svg",
              Folder.text(out -> out.write(Pictures.svg(chart, "c"))),
              id + ".png",
              out -> Pictures.png(chart, out)));
    }
  }
}
