package org.cellsim.cli;

import java.util.List;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import org.cellsim.validation.internal.catalog.ModelCatalog;
import org.cellsim.validation.result.PointAnalysis;
import picocli.CommandLine.Option;

/** How many local threads simulate, or evaluate formulas. */
class ThreadOptions {
  private static final int MOST_THREADS = 4096;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use; by default all cores. The results do not depend on it.")
  private int threads = Runtime.getRuntime().availableProcessors();

  Simulation simulation() {
    return new Simulation().threads(threads());
  }

  List<PointAnalysis> analyze(Scenario scenario, Terminal terminal) {
    try (Progress progress = new Progress(terminal, scenario.name(), "evaluating formulas")) {
      return ModelCatalog.analyze(Internals.study(scenario).systems(), threads(), progress);
    }
  }

  private int threads() {
    if (threads < 1 || threads > MOST_THREADS) {
      throw new InputException(
          "--threads is " + threads + ", but it lies between 1 and " + MOST_THREADS);
    }
    return threads;
  }
}
