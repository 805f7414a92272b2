package org.cellsim.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.ServiceLoader;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import org.cellsim.internal.export.SimulatedResults;
import org.cellsim.internal.run.Cluster;
import org.cellsim.internal.run.journal.Journal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a scenario is simulated, and whether it goes on from its journal. */
final class Simulator extends ThreadOptions {
  @Option(
      names = "--resume",
      description =
          "With --out: go on with an earlier run, and skip the work that its journal has saved.")
  private boolean resume;

  @Option(
      names = "--cluster",
      paramLabel = "URL",
      description = "Run on this Spark cluster, such as spark://host:7077.")
  private @Nullable String cluster;

  /**
   * Takes the folder for a scenario's results, before anything runs; null if there is no folder.
   */
  @Nullable Journal claim(
      Scenario scenario, @Nullable Path folder, boolean force, List<Path> plugins) {
    simulation();
    if (folder == null) {
      if (resume) {
        throw new InputException("--resume needs --out DIR, the folder that holds the journal");
      }
      return null;
    }
    if (resume && force) {
      throw new InputException(
          "--resume keeps the journal and --force throws it away; give one of the two");
    }
    Folder.checkWritable(folder);
    // A resumed study may have grown, and its journal tells whether it is the same one.
    if (!force && !(resume && Files.exists(folder.resolve(Journal.FILE_NAME)))) {
      Folder.checkSameScenario(folder, Internals.study(scenario));
    }
    return Journal.open(
        folder,
        Internals.study(scenario),
        plugins,
        resume ? Journal.Mode.RESUME : force ? Journal.Mode.REPLACE : Journal.Mode.RERUN);
  }

  SimulatedResults run(
      Scenario scenario, @Nullable Journal journal, List<Path> plugins, Terminal terminal) {
    Simulation simulation = simulation().stopWhen(terminal::interrupted);
    // spark-submit hands over its --master as this property.
    if (cluster != null || System.getProperty("spark.master") != null) {
      Cluster service =
          ServiceLoader.load(Cluster.class)
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          "--cluster needs the spark module: use ./cellsim in a checkout, or spark-submit with cellsim-spark.jar"));
      simulation =
          Internals.on(
              simulation,
              study -> service.connect(Objects.requireNonNullElse(cluster, ""), study, plugins));
    }
    terminal.saveOnInterrupt(true);
    SimulatedResults results;
    try (Progress progress = new Progress(terminal, scenario.name(), "simulating")) {
      results = Internals.run(simulation.onProgress(progress), scenario, journal);
    }
    results.notes().forEach(terminal::tell);
    if (resume && journal != null) {
      terminal.tell(
          "Resumed: "
              + journal.reused()
              + " replications came from the journal, counting those of all points.");
    }
    if (results.partial()) {
      terminal.tell(
          "Stopped: the results are partial." + (journal == null ? "" : " Add --resume to go on."));
    }
    return results;
  }
}
