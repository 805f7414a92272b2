package org.cellsim.internal.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.model.traffic.laws.OwnLines;
import org.cellsim.internal.spec.Expectation;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.Turns;

/**
 * One combination of case and sweep values.
 *
 * @param label the case's label, or empty
 * @param parameters the paths that the case and the sweep set, in order
 * @param resolved a scenario of this point alone, with every default filled in; never modified
 * @param expectations the {@code expect} entries, curves included, that apply here
 */
public record Point(
    String label,
    Map<String, JsonNode> parameters,
    SystemSpec system,
    RunSpec run,
    ObjectNode resolved,
    List<Expectation> expectations) {
  /** Names the point in a message; empty when the scenario has only this one. */
  public String describe() {
    if (!label.isEmpty() && parameters.isEmpty()) {
      return label;
    }
    String values =
        parameters.entrySet().stream()
            .map(entry -> entry.getKey() + "=" + Json.compact(entry.getValue()).replace("\"", ""))
            .collect(Collectors.joining(", "));
    return label.isEmpty() ? values : label + " (" + values + ")";
  }

  /**
   * Returns the units of the number at a path. A source's times and loads are in those of its line,
   * and have none if its lines differ.
   */
  public Units unitsAt(String path) {
    Dimension dimension =
        system instanceof SlottedSpec
                && JsonPath.within(path, "traffic")
                && !path.contains(".pattern")
                && system.units().linked()
            ? NumberKey.at(path).map(NumberKey::dimension).orElse(Dimension.PLAIN)
            : Dimension.PLAIN;
    if (!(system instanceof SlottedSpec spec
        && spec.fabric().rates().slowInputs()
        && (dimension == Dimension.TIME || dimension == Dimension.LOAD))) {
      return system.units();
    }
    int entry =
        path.startsWith("traffic[")
            ? Integer.parseInt(path.substring("traffic[".length(), path.indexOf(']')))
            : 0;
    List<List<Integer>> inputs =
        OwnLines.inputsOf(
            resolved.get("traffic"),
            Place.nowhere(spec.fabric().inputs(), spec.outputs(), spec.units()));
    Set<Turns> lines =
        entry < inputs.size() ? spec.fabric().rates().byRate(inputs.get(entry)).keySet() : Set.of();
    return lines.size() == 1 ? lines.iterator().next().of(spec.units()) : Units.NONE;
  }
}
