package org.cellsim.internal.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.topology.NetworkPlan;
import org.cellsim.internal.model.topology.NodeNames;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.Topology;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code network.elements}, the elements that differ from {@code switch}.
 *
 * @param hot the output that a policy singles out, unless it is told which
 */
record ElementVariants(Catalog catalog, NetworkPlan plan, int hot) {
  /**
   * Each entry of the checked point gets whole keys in place of its paths, so that it still means
   * the same once the switch has its defaults.
   */
  NetworkSpec.Variants read(ObjectNode written, ObjectNode point, Place root) {
    JsonNode entries = point.at("/network/elements");
    if (entries.isEmpty()) {
      return NetworkSpec.Variants.NONE;
    }
    List<Topology.Element> elements = NetworkSpec.topologyOf(plan.arrangement()).elements();
    List<Integer> kinds = new ArrayList<>(Collections.nCopies(elements.size(), 0));
    List<NetworkSpec.Variant> variants = new ArrayList<>();
    for (int at = 0; at < entries.size(); at++) {
      Place place = root.key("network").key("elements").item(at);
      List<Integer> named = named(entries.get(at).get("names"), elements, place.key("names"));
      named.stream()
          .filter(element -> kinds.get(element) > 0)
          .findFirst()
          .ifPresent(
              element ->
                  place
                      .key("names")
                      .report(
                          "names "
                              + Names.quoted(elements.get(element).name())
                              + ", which an earlier entry already has; give each element one entry"));
      int ports =
          named.stream().mapToInt(element -> elements.get(element).inputs()).max().orElse(1);
      ObjectNode keys =
          changed(
              written.get("switch"),
              written.at("/network/elements/" + at + "/set"),
              place.key("set").inNetwork(ports));
      if (keys != null) {
        checkPause(keys, point.get("switch"), place.key("set"));
        ((ObjectNode) entries.get(at)).set("set", difference(point.get("switch"), keys));
        int buffer = SystemReader.capacity(keys.path("buffer"));
        variants.add(new NetworkSpec.Variant(new Choice(keys), buffer, traits(keys)));
        named.forEach(element -> kinds.set(element, variants.size()));
      }
    }
    return new NetworkSpec.Variants(List.copyOf(variants), List.copyOf(kinds));
  }

  private SwitchTraits traits(ObjectNode keys) {
    return catalog
        .switches()
        .factory(new Choice(keys))
        .traits()
        .apply(new Choice(keys), SystemReader.capacity(keys.path("buffer")));
  }

  private List<Integer> named(JsonNode names, List<Topology.Element> elements, Place place) {
    Map<String, Integer> numbers = new HashMap<>();
    IntStream.range(0, elements.size())
        .forEach(element -> numbers.put(elements.get(element).name(), element));
    NodeNames known = plan.names().get();
    Set<Integer> named = new TreeSet<>();
    for (int at = 0; at < Math.max(1, names.size()); at++) {
      JsonNode name = names.isArray() ? names.get(at) : names;
      Place here = names.isArray() ? place.item(at) : place;
      String text = name.asText();
      List<Integer> matches =
          text.endsWith("*")
              ? IntStream.range(0, elements.size())
                  .filter(
                      element ->
                          elements
                              .get(element)
                              .name()
                              .startsWith(text.substring(0, text.length() - 1)))
                  .boxed()
                  .toList()
              : List.of();
      String found = matches.isEmpty() ? known.find(name, here) : null;
      named.addAll(matches);
      if (found != null && numbers.containsKey(found)) {
        named.add(numbers.get(found));
      } else if (found != null) {
        here.reject(
            name, "that is not a switch of the network: it is a host, or all its links are down");
      }
    }
    return List.copyOf(named);
  }

  /** Returns the checked keys of a switch with some changes, or null after a report. */
  private @Nullable ObjectNode changed(JsonNode base, JsonNode set, Place place) {
    List<Sweep.Setting> settings =
        Sweep.settings(set, place).stream()
            .map(
                setting ->
                    new Sweep.Setting(
                        JsonPath.within(setting.path(), "switch")
                            ? setting.path()
                            : "switch." + setting.path(),
                        setting.value(),
                        setting.origin()))
            .toList();
    ObjectNode holder =
        new Sweep.Variant("", settings).applyTo(Json.NODES.objectNode().set("switch", base), place);
    ObjectNode keys = (ObjectNode) catalog.switches().check(holder.path("switch"), place);
    if (keys != null && traits(keys).admission().singledOut() >= 0) {
      keys.withObjectProperty("policy").putIfAbsent("hotOutput", Json.of(hot));
    }
    return keys;
  }

  private static void checkPause(JsonNode keys, JsonNode base, Place place) {
    if (keys.has("pause")
        && !(base.has("pause") && keys.at("/pause/classes").equals(base.at("/pause/classes")))) {
      place.report(
          "must pause the same classes as switch.pause, since all hosts follow that. A single switch can have other thresholds, or turn pause off with \"pause\": null");
    }
  }

  private static ObjectNode difference(JsonNode base, ObjectNode keys) {
    ObjectNode set = Json.NODES.objectNode();
    Json.entries(keys)
        .filter(key -> !key.getValue().equals(base.get(key.getKey())))
        .forEach(key -> set.set(key.getKey(), key.getValue().deepCopy()));
    Json.entries(base)
        .filter(key -> !keys.has(key.getKey()))
        .forEach(key -> set.putNull(key.getKey()));
    return set;
  }
}
