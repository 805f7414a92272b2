package org.cellsim.internal.run.journal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Place;

/**
 * Keeps the keys that were added after format 1 out of a fingerprint while they have their default.
 */
final class LaterKeys {
  private static final String LAW = "type mean rate k min max cv interarrival ";

  /**
   * The keys of format 1, by section. Fingerprints hold these with their defaults. Never edit it.
   */
  private static final Map<String, Set<String>> FORMAT_1 =
      Map.of(
          "switch",
              words(
                  "type ports inputs outputs timing buffer concentrator selection window speedup policy scheduler hotOutput alpha min max iterations weight"),
          "traffic",
              words(
                  "type inputs load pattern period phase train meanOn meanOff destination lengths file shape output share h rows"),
          "events", words("at set stop resume"),
          "line", words("hops through"),
          "queue", words(LAW + "service capacity"),
          "route", words(LAW + "links message packet header propagation cross load"),
          "run",
              words(
                  "slots duration warmup replications seed confidence method precision target maxSeconds floor sample flows"));

  /**
   * The entries of these keep their defaults. Trying each of their keys would take a time that
   * grows with the square of their length.
   */
  private static final Set<String> LONG_LISTS =
      Set.of("network.links", "traffic.list", "traffic.addresses");

  private final Fields grammar;
  private final Place place;
  private final Predicate<JsonNode> plugin;

  /**
   * Prepares for the points of one grammar.
   *
   * @param plugin tells the settings of a plug-in, all of whose parameters count
   */
  LaterKeys(Fields grammar, Place place, Predicate<JsonNode> plugin) {
    this.grammar = grammar;
    this.plugin = plugin;
    this.place = place;
  }

  private static Set<String> words(String text) {
    return Set.of(text.split(" ", -1));
  }

  /** Returns a checked point without the later keys that it would get anyway. */
  ObjectNode dropDefaults(ObjectNode resolved) {
    ObjectNode point = resolved.deepCopy();
    visit(point, point, "");
    return point;
  }

  private void visit(ObjectNode point, JsonNode node, String section) {
    if (!(node instanceof ObjectNode object)) {
      node.forEach(item -> visit(point, item, section));
      return;
    }
    Set<String> released =
        section.isEmpty() ? FORMAT_1.keySet() : FORMAT_1.getOrDefault(section, Set.of());
    for (String key : Json.entries(object).map(Map.Entry::getKey).toList()) {
      JsonNode value = object.get(key);
      if (!released.contains(key) && !plugin.test(object)) {
        JsonNode with = grammar.check(point, place);
        object.remove(key);
        if (with != null && with.equals(grammar.check(point, place))) {
          continue;
        }
        object.set(key, value);
      }
      // An event's changes stand as the user wrote them.
      if (!key.equals("set") && !LONG_LISTS.contains(section + "." + key)) {
        visit(point, value, section.isEmpty() ? key : section);
      }
    }
  }
}
