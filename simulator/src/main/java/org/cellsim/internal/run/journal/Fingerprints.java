package org.cellsim.internal.run.journal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.scenario.Grammar;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.spec.Graph;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;

/**
 * Says what decides the outcomes of a point's tasks, and nothing that only decides how many there
 * are.
 */
final class Fingerprints {
  private final Map<Path, String> digests = new HashMap<>();
  private final List<Path> plugins;

  private final Catalog catalog;
  private final Fields grammar;

  Fingerprints(Catalog catalog, List<Path> plugins) {
    this.catalog = catalog;
    this.plugins = plugins;
    grammar = Grammar.point(catalog);
  }

  /** Returns the point with each file replaced by a digest of its contents. */
  ObjectNode describe(Point point) {
    SwitchSpec fabric = point.system() instanceof SlottedSpec spec ? spec.fabric() : null;
    ObjectNode essence =
        new LaterKeys(
                grammar,
                Place.nowhere(
                        fabric == null ? 0 : fabric.inputs(),
                        fabric == null ? 0 : fabric.outputs(),
                        point.system().units())
                    .inNetwork(
                        fabric == null || fabric.network() == null
                            ? 0
                            : fabric.network().arrangement().mostPorts()),
                settings -> catalog.isPlugin(settings.path("type").asText()))
            .dropDefaults(point.resolved());
    ObjectNode run =
        ((ObjectNode) essence.get("run"))
            .remove(
                List.of(
                    "replications",
                    "confidence",
                    "precision",
                    "maxSeconds",
                    "lengthen",
                    "percentiles"));
    if (point.run().rareEvent()) {
      // A lone rare-event replication is cut into short ones, so it differs from the first of many.
      run.put("alone", point.run().replications() == 1 && point.run().precision() == 0);
    } else {
      run.remove("target");
    }
    if (point.system() instanceof SlottedSpec spec) {
      essence.findParents("file").forEach(source -> ((ObjectNode) source).remove("file"));
      spec.allTraffic()
          .filter(TrafficSpec::recorded)
          .forEach(
              trace ->
                  essence
                      .withArrayProperty("the trace file")
                      .add(digest(Path.of(trace.settings().text("file")))));
      spec.allTraffic()
          .flatMap(group -> group.tables().stream())
          .distinct()
          .forEach(
              table -> essence.withArrayProperty("the table of sizes or rates").add(digest(table)));
      if (spec.fabric().arrangement() instanceof Graph graph && graph.origin().file() != null) {
        essence.put("the file of the network", digest(graph.origin().file()));
      }
    }
    plugins.forEach(jar -> essence.withArrayProperty("the plug-in").add(digest(jar)));
    return essence;
  }

  static UUID key(JsonNode essence) {
    return UUID.nameUUIDFromBytes(Json.compact(sorted(essence)).getBytes(StandardCharsets.UTF_8));
  }

  /** Returns a key that follows from another and from more that decides the outcomes. */
  static UUID key(UUID base, String more) {
    return UUID.nameUUIDFromBytes((base + more).getBytes(StandardCharsets.UTF_8));
  }

  /** The order of keys must not matter, or a later version could not resume this one's journals. */
  private static JsonNode sorted(JsonNode node) {
    if (node.isArray()) {
      return Json.NODES.arrayNode().addAll(Json.items(node).map(Fingerprints::sorted).toList());
    }
    Map<String, JsonNode> keys = new TreeMap<>();
    Json.forEach(node, (key, value) -> keys.put(key, sorted(value)));
    return node.isObject() ? Json.NODES.objectNode().setAll(keys) : node;
  }

  /** Names the first thing in which two descriptions differ. */
  static String difference(JsonNode then, JsonNode now, String path) {
    if (path.startsWith("the ")) {
      return path
          + " has changed"
          + (path.startsWith("the plug-in") ? ", or its jar was packed again" : "");
    }
    if (then.isObject() && now.isObject()) {
      return Stream.concat(Json.entries(then), Json.entries(now))
          .map(Map.Entry::getKey)
          .filter(key -> !then.path(key).equals(now.path(key)))
          .findFirst()
          .map(key -> difference(then.path(key), now.path(key), JsonPath.child(path, key)))
          .orElse("its points differ");
    }
    return path + " was " + shown(then) + ", and is now " + shown(now);
  }

  private static String shown(JsonNode value) {
    return value.isMissingNode() ? "absent" : Names.shorten(Json.compact(value));
  }

  private String digest(Path file) {
    return digests.computeIfAbsent(
        file,
        key -> {
          try (DigestInputStream in =
              new DigestInputStream(
                  Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
            in.transferTo(OutputStream.nullOutputStream());
            return HexFormat.of().formatHex(in.getMessageDigest().digest());
          } catch (IOException | NoSuchAlgorithmException e) {
            throw new InputException(file + " cannot be read: " + e.getMessage());
          }
        });
  }
}
