package org.cellsim.internal.scenario;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.model.cell.Tags;
import org.cellsim.internal.model.trace.TraceFile;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.jspecify.annotations.Nullable;

/**
 * Turns the checked entries of {@code traffic} into groups of sources, and reads the files that
 * they name.
 */
record TrafficReader(Draft draft, Catalog catalog, Problems problems) {
  /** Takes the traffic as it is checked and as it is written. Returns null after a report. */
  @Nullable List<TrafficSpec> read(
      JsonNode traffic, JsonNode written, SwitchSpec fabric, Place place) {
    List<JsonNode> sources = traffic.isArray() ? Json.items(traffic).toList() : List.of(traffic);
    List<TrafficSpec> groups = new ArrayList<>();
    BitSet fed = new BitSet();
    BitSet saturated = new BitSet();
    boolean valid = true;
    int counted = 0;
    for (int at = 0; at < sources.size(); at++) {
      ObjectNode source = (ObjectNode) sources.get(at);
      Place here = traffic.isArray() ? place.item(at) : place;
      int first = counted;
      JsonNode count = countOf(source);
      counted += count == null ? 0 : count.intValue();
      if (counted > fabric.inputs()) {
        here.key("sources")
            .reject(
                source.get("sources"),
                "that makes " + counted + " sources, and there are " + fabric.inputs() + " inputs");
        return null;
      }
      List<Integer> inputs =
          source.has("inputs")
              ? Json.items(source.get("inputs")).map(JsonNode::intValue).toList()
              : count != null ? range(first, counted - first) : range(0, fabric.inputs());
      List<TrafficSpec> entry =
          inputs.isEmpty()
              ? List.of()
              : entry(source, traffic.isArray() ? written.path(at) : written, inputs, fabric, here);
      valid &= inputs.isEmpty() || !entry.isEmpty();
      BitSet own = new BitSet();
      for (TrafficSpec group : entry) {
        for (int input : group.inputs()) {
          if (own.get(input) || saturated.get(input) || (group.onDemand() && fed.get(input))) {
            here.key("inputs")
                .report(
                    "names input "
                        + input
                        + ", which already has a source"
                        + (own.get(input)
                            ? " in this entry"
                            : ", and a saturated source cannot share its input"));
            return null;
          }
          own.set(input);
          saturated.set(input, group.onDemand());
        }
      }
      fed.or(own);
      groups.addAll(entry);
    }
    if (valid && groups.isEmpty()) {
      place.report("has no source, since every entry has 0 sources");
    }
    return valid && !groups.isEmpty() ? List.copyOf(groups) : null;
  }

  /**
   * Returns null if an entry counts no sources. A user's source may have a key of that name for
   * itself.
   */
  private @Nullable JsonNode countOf(JsonNode source) {
    return catalog.isPlugin(source.path("type").asText())
        ? null
        : Json.asNumber(source.path("sources"));
  }

  /** Gives a switch that names only its outputs as many inputs as its traffic counts sources. */
  void countInputs(ObjectNode point) {
    JsonNode traffic = point.path("traffic");
    List<@Nullable JsonNode> counts =
        (traffic.isArray() ? Json.items(traffic) : Stream.of(traffic))
            .<@Nullable JsonNode>map(this::countOf)
            .toList();
    if (point.path("switch") instanceof ObjectNode fabric
        && fabric.has("outputs")
        && !fabric.has("inputs")
        && !fabric.has("ports")
        && counts.stream().allMatch(Objects::nonNull)) {
      fabric.put(
          "inputs",
          Math.max(1, counts.stream().mapToInt(count -> requireNonNull(count).intValue()).sum()));
    }
  }

  /** Returns no group after a report. */
  private List<TrafficSpec> entry(
      ObjectNode source, JsonNode written, List<Integer> inputs, SwitchSpec fabric, Place place) {
    try {
      return findFiles(source, place)
          ? catalog.trafficSpecs(source, written, inputs, fabric, place)
          : List.of();
    } catch (InputException e) {
      problems.addAll(e);
      return List.of();
    }
  }

  /** Makes file names absolute, so that a result file repeats its run from any folder. */
  private boolean findFiles(ObjectNode keys, Place place) {
    boolean found = true;
    if (keys.path("file").isTextual()) {
      Path file = draft.file(keys.get("file"), place.key("file"));
      found = file != null;
      keys.put("file", String.valueOf(file));
    }
    for (Map.Entry<String, JsonNode> part : keys.properties()) {
      found &=
          !(part.getValue() instanceof ObjectNode inner)
              || findFiles(inner, place.key(part.getKey()));
    }
    return found;
  }

  /**
   * Returns consecutive inputs as a view, so that the points of a sweep do not each hold that list.
   */
  private static List<Integer> range(int first, int count) {
    return new AbstractList<>() {
      @Override
      public Integer get(int index) {
        return first + Objects.checkIndex(index, count);
      }

      @Override
      public int size() {
        return count;
      }
    };
  }

  /**
   * Refuses to step through the years before a trace's first cell, where they cannot be leapt over.
   */
  void checkEpochs(SlottedSpec spec, Place place) {
    for (TrafficSpec group : spec.traffic()) {
      if (group.recorded() && group.traits().end() > TraceFile.EPOCH) {
        TraceFile trace =
            TraceFile.of(group.settings(), group.inputs(), spec.fabric(), catalog.files());
        boolean leaps =
            spec.traffic().stream().allMatch(TrafficSpec::recorded)
                && !spec.fabric().hasPlugin()
                && !spec.fabric().isMixed()
                && catalog
                    .newSwitch(
                        spec, new Rng.Streams(0, 0, 0).of(Rng.Purpose.ARBITRATION), Tags.of(spec))
                    .restsWhenEmpty();
        if (trace.startsAtEpoch() && !leaps) {
          place.report(
              "has a trace whose first slot is "
                  + trace.first()
                  + ", and every slot before it would have to be run. "
                  + TraceFile.EPOCH_ADVICE);
        }
      }
    }
  }
}
