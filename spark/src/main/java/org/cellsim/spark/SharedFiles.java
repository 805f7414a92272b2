package org.cellsim.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.cellsim.error.SimulationException;

/** Sends traces and plug-ins to the workers, which then need no common file system. */
final class SharedFiles {
  private final JavaSparkContext context;
  private final Map<Path, String> names = new HashMap<>();

  SharedFiles(JavaSparkContext context) {
    this.context = context;
  }

  /** Returns the name under which the workers find a file. */
  String share(Path file) {
    return names.computeIfAbsent(file.toAbsolutePath().normalize(), this::send);
  }

  /** Spark keeps files by name alone, so each gets one of its own. */
  private String send(Path file) {
    String name = "cellsim-" + names.size();
    try {
      Path folder = Files.createTempDirectory("cellsim");
      folder.toFile().deleteOnExit();
      Path alias = folder.resolve(name);
      try {
        Files.createLink(alias, file.toRealPath());
      } catch (IOException otherDisk) {
        Files.copy(file, alias);
      }
      alias.toFile().deleteOnExit();
      context.addFile(alias.toString());
      return name;
    } catch (IOException e) {
      throw new SimulationException(file + " cannot be sent to the cluster: " + e.getMessage(), e);
    }
  }
}
