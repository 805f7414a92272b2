package org.cellsim.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cellsim.internal.model.catalog.Plugins;
import org.cellsim.spi.Extensions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The only way in which a command loads a user's code. */
class PluginOptions {
  @Option(
      names = "--plugin",
      paramLabel = "JAR",
      description = "Load the schedulers, policies, sources and transports in this jar.")
  List<Path> plugins = new ArrayList<>();

  private @Nullable Extensions loaded;

  Extensions extensions() {
    if (loaded == null) {
      loaded = Plugins.load(plugins);
    }
    return loaded;
  }
}
