package org.cellsim.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.cellsim.Scenario;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import org.cellsim.internal.format.json.Document;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.scenario.Draft;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Finds and reads scenarios, with the changes asked for on the command line. */
final class ScenarioOptions extends PluginOptions {
  @Option(
      names = "--set",
      paramLabel = "PATH=VALUE",
      description = "Change a value, such as traffic.load=0.9; null removes a key.")
  private List<String> settings = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "N", description = "The same as --set run.seed=N.")
  private @Nullable Long seed;

  /** Reads a file, or else the bundled scenario of that name, which a folder does not hide. */
  Scenario load(String name) {
    if (Files.isDirectory(Path.of(name))
        ? Bundled.find(name).isEmpty()
        : Files.exists(Path.of(name))) {
      return Scenario.load(Path.of(name), extensions(), overrides());
    }
    String bundled =
        Bundled.find(name)
            .orElseThrow(
                () ->
                    new InputException(
                        name
                            + ": there is no such file, and no bundled scenario of that name; "
                            + Bundled.hint(name)));
    return Internals.scenario(
        Draft.of(
                Document.parse(bundled + ".json", Bundled.text(bundled)), Bundled.folderOf(bundled))
            .with(overrides()),
        extensions());
  }

  /** The same, and says so if its files take long to read. */
  Scenario load(String name, Terminal terminal) {
    return Progress.during(terminal, name, "reading it and its files", () -> load(name));
  }

  /** Reads several scenarios to be validated, and reports the mistakes of all of them together. */
  List<Scenario> loadAll(List<String> names) {
    List<Scenario> scenarios = new ArrayList<>();
    Set<String> problems = new LinkedHashSet<>();
    for (String name : names) {
      try {
        Scenario scenario = load(name);
        // An expected value that can have no point is a mistake too.
        scenario.withExpectedPoints();
        scenarios.add(scenario);
      } catch (InputException e) {
        problems.addAll(e.problems());
      }
    }
    if (!problems.isEmpty()) {
      throw new InputException(List.copyOf(problems));
    }
    return scenarios;
  }

  /** Returns a file's name alone, or the scenarios under a folder or a bundled folder. */
  static List<String> expand(String name) {
    if (!Files.isDirectory(Path.of(name))) {
      return Files.exists(Path.of(name)) ? List.of(name) : bundled(name);
    }
    try (Stream<Path> files = Files.walk(Path.of(name))) {
      List<String> found =
          files
              .filter(Files::isRegularFile)
              .map(Path::toString)
              .filter(
                  file ->
                      file.toLowerCase(Locale.ROOT).endsWith(".json")
                          && !file.endsWith(".schema.json")
                          && !file.matches("(.*[/\\\\.])?results\\.json"))
              .sorted()
              .toList();
      if (!found.isEmpty()) {
        return found;
      }
      if (!isBundled(name)) {
        throw new InputException(name + " holds no .json scenario");
      }
      return bundled(name);
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(name + " cannot be read: " + e.getMessage());
    }
  }

  private static boolean isBundled(String name) {
    return Bundled.find(name).isPresent() || !Bundled.under(name).isEmpty();
  }

  private static List<String> bundled(String name) {
    return Bundled.under(name).isEmpty() ? List.of(name) : Bundled.under(name);
  }

  /** Returns a name for each scenario's files, and keeps equal ones apart. */
  static List<String> stems(List<String> names) {
    Set<String> stems = new LinkedHashSet<>();
    for (String name : names) {
      String stem = name.replaceAll(".*[/\\\\]", "").replaceAll("(?i)\\.json$", "");
      for (int copy = 1; !stems.add(copy == 1 ? stem : stem + "-" + copy); copy++) {}
    }
    return List.copyOf(stems);
  }

  private Map<String, JsonNode> overrides() {
    Map<String, JsonNode> values = new LinkedHashMap<>();
    for (String setting : settings) {
      int split = setting.indexOf('=');
      if (split <= 0) {
        throw new InputException(
            "--set " + setting + " is not of the form path=value, such as traffic.load=0.9");
      }
      values.put(setting.substring(0, split), value(setting, setting.substring(split + 1).strip()));
    }
    if (seed != null) {
      values.put("run.seed", Json.of(seed));
    }
    return values;
  }

  /** A value is JSON, or else a word that needs no quotes. */
  private static JsonNode value(String setting, String text) {
    try {
      return Document.parse("--set " + Names.shorten(setting), text).root();
    } catch (InputException e) {
      if (text.startsWith("{") || text.startsWith("[")) {
        throw e;
      }
      return TextNode.valueOf(text);
    }
  }
}
