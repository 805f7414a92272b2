package org.cellsim.internal.format.schema;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.function.BiConsumer;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.format.text.Names;

/**
 * Where a value stands, and where its problems go.
 *
 * @param inputs the switch's inputs, or 0 if they are unknown
 * @param elementPorts those of the largest element, if the inputs are the ends of a network; else 0
 * @param inputShares the share of the link's rate that each input has; empty if no port is slower
 *     than the link
 * @param problems takes a path and a sentence
 */
public record Place(
    String path,
    int inputs,
    int outputs,
    int elementPorts,
    Units units,
    List<Double> inputShares,
    BiConsumer<String, String> problems) {
  public Place(
      String path,
      int inputs,
      int outputs,
      int elementPorts,
      Units units,
      BiConsumer<String, String> problems) {
    this(path, inputs, outputs, elementPorts, units, List.of(), problems);
  }

  /** Returns a place whose problems nobody hears. */
  public static Place nowhere(int inputs, int outputs, Units units) {
    return new Place("", inputs, outputs, 0, units, (path, sentence) -> {});
  }

  public Place key(String key) {
    return new Place(
        JsonPath.child(path, key), inputs, outputs, elementPorts, units, inputShares, problems);
  }

  public Place withShares(List<Double> shares) {
    return new Place(path, inputs, outputs, elementPorts, units, shares, problems);
  }

  /** Returns it for values that are all read in other units. */
  public Place in(Units other) {
    return new Place(path, inputs, outputs, elementPorts, other, problems);
  }

  public Place inNetwork(int ports) {
    return new Place(path, inputs, outputs, ports, units, inputShares, problems);
  }

  /** Returns the inputs of the switch, or of a network's largest element. */
  public int switchInputs() {
    return elementPorts > 0 ? elementPorts : inputs;
  }

  public int switchOutputs() {
    return elementPorts > 0 ? elementPorts : outputs;
  }

  public Place reportingTo(BiConsumer<String, String> others) {
    return new Place(path, inputs, outputs, elementPorts, units, inputShares, others);
  }

  public Place item(int index) {
    return new Place(
        path + "[" + index + "]", inputs, outputs, elementPorts, units, inputShares, problems);
  }

  /** Reports a sentence whose subject is this path. */
  public void report(String predicate) {
    problems.accept(
        path, (path.isEmpty() ? "the scenario" : Names.shorten(path)) + " " + predicate);
  }

  /** Reports a wrong value. */
  public void reject(JsonNode value, String rule) {
    report("is " + Names.shorten(Json.compact(value)) + ", but " + rule);
  }
}
