package org.cellsim.internal.model.traffic.laws;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.TrafficSpec;

/** The destination patterns. */
public final class Patterns {

  /** Builds a pattern's table. */
  public interface Factory {
    Destinations create(Choice pattern, int outputs);
  }

  public static final Family<Factory> ALL =
      Family.<Factory>named("pattern")
          .with(
              "uniform",
              "every output is equally likely, including the one with the input's own number",
              (pattern, outputs) -> Destinations.uniform(outputs))
          .with(
              "others",
              "every output is equally likely, except the one with the input's own number, so no host sends to itself",
              (pattern, outputs) -> others(outputs))
          .with(
              "hot-spot",
              "one output gets more than the others, which are equally likely",
              Fields.of(
                      Key.withDefault("output", Shapes.OUTPUT, 0, "the hot output"),
                      Key.optional(
                          "share",
                          Range.number(0, 1).called("a share").of(Dimension.SHARE),
                          "the share of all cells that go to the hot output"),
                      Key.optional(
                          "h",
                          Range.number(0, 1).of(Dimension.SHARE),
                          "the share sent there on top of uniform traffic: share = h + (1 - h) / outputs"))
                  .oneOf("share", "h"),
              Patterns::hotSpot)
          .with(
              "diagonal",
              "2/3 to output i, 1/3 to output i + 1",
              (pattern, outputs) -> Destinations.rotated(outputs, step -> step < 2 ? 2 - step : 0))
          .with(
              "log-diagonal",
              "halving from output i on",
              (pattern, outputs) -> Destinations.rotated(outputs, step -> Math.scalb(1.0, -step)))
          .with(
              "quasi-diagonal",
              "1/2 to output i, the rest evenly",
              (pattern, outputs) ->
                  Destinations.rotated(outputs, step -> step == 0 ? Math.max(1, outputs - 1) : 1))
          .with(
              "unbalanced",
              "w + (1 - w) / outputs to output i, the rest evenly",
              Fields.of(
                  Key.required(
                      "w",
                      Range.number(0, 1).of(Dimension.SHARE),
                      "the share sent to output i on top of uniform traffic")),
              (pattern, outputs) ->
                  Destinations.rotated(
                      outputs,
                      step ->
                          (step == 0 ? pattern.number("w") : 0)
                              + (1 - pattern.number("w")) / outputs))
          .with(
              "permutation",
              "all cells of an input go to one output",
              Fields.of(
                  Key.optional(
                      "shift",
                      Range.whole(-Cell.MOST_PORTS, Cell.MOST_PORTS),
                      "input i sends to output i + shift, going round; without it, each replication draws a permutation in which no input has its own output")),
              Patterns::permutation)
          .with(
              "matrix",
              "any probabilities or rates, input by input",
              RateMatrix.KEYS,
              (pattern, outputs) ->
                  Destinations.byInput(Json.table(pattern.settings().get("rows"))));

  private Patterns() {}

  /** Returns the table of a group's pattern. */
  public static Destinations of(TrafficSpec traffic, int outputs) {
    Choice pattern = traffic.pattern();
    int[] chosen = traffic.outputs().stream().mapToInt(Integer::intValue).toArray();
    if (chosen.length == 0) {
      return ALL.factory(pattern).create(pattern, outputs).with(traffic.rules().fanout());
    }
    ObjectNode byColumn = pattern.settings().deepCopy();
    traffic.hotOutput().ifPresent(hot -> byColumn.put("output", traffic.outputs().indexOf(hot)));
    return ALL.factory(pattern)
        .create(new Choice(byColumn), chosen.length)
        .among(chosen, outputs)
        .with(traffic.rules().fanout());
  }

  private static Destinations others(int outputs) {
    return Destinations.rotated(outputs, step -> step == 0 ? 0 : 1);
  }

  private static Destinations hotSpot(Choice pattern, int outputs) {
    if (outputs == 1) {
      return Destinations.uniform(1);
    }
    double share =
        pattern.has("share")
            ? pattern.number("share")
            : pattern.number("h") + (1 - pattern.number("h")) / outputs;
    int hot = pattern.whole("output");
    return Destinations.common(
        outputs, output -> output == hot ? share : (1 - share) / (outputs - 1));
  }

  /** Before a permutation is drawn, this is the mean of all draws. */
  private static Destinations permutation(Choice pattern, int outputs) {
    if (pattern.has("shift")) {
      return Destinations.rotated(
          outputs, step -> step == Math.floorMod(pattern.whole("shift"), outputs) ? 1 : 0);
    }
    if (!pattern.has(TrafficSpec.DRAW)) {
      return others(outputs);
    }
    Rng random =
        new Rng.Streams(pattern.settings().get(TrafficSpec.DRAW).longValue(), 0, 0)
            .of(Rng.Purpose.PATTERN);
    int[] order = IntStream.range(0, outputs).toArray();
    // About one shuffle in three leaves no number in its place.
    while (IntStream.range(0, outputs).anyMatch(at -> order[at] == at)) {
      random.shuffle(order, outputs);
    }
    return Destinations.permuted(order);
  }

  /** Checks a source's pattern against the outputs that it may choose among. */
  static void check(ObjectNode source, Place place) {
    JsonNode pattern = source.path("pattern");
    String type = pattern.path("type").asText();
    List<Integer> chosen = Json.items(source.path("outputs")).map(JsonNode::intValue).toList();
    if (chosen.stream().distinct().count() < chosen.size()) {
      place.key("outputs").report("names an output more than once");
    } else if (!chosen.isEmpty() && type.equals("matrix")) {
      place.key("outputs").report("contradicts the matrix, which names the outputs itself");
    } else if (!chosen.isEmpty()
        && type.equals("hot-spot")
        && !chosen.contains(pattern.get("output").intValue())) {
      place
          .key("pattern")
          .key("output")
          .reject(
              pattern.get("output"), "the hot output must be among " + place.key("outputs").path());
    } else if (type.equals("others")
        && !(source.has("inputs")
                ? Json.items(source.get("inputs")).mapToInt(JsonNode::intValue)
                : IntStream.range(0, place.inputs()))
            .allMatch(
                input -> chosen.isEmpty() ? input < place.outputs() : chosen.contains(input))) {
      place
          .key("pattern")
          .report(
              "is \"others\", but not every input has its own number among the outputs; use \"uniform\" for those that do not");
    } else if ((chosen.isEmpty() ? place.outputs() : chosen.size()) == 1
        && (type.equals("others") || (type.equals("permutation") && !pattern.has("shift")))) {
      place
          .key("pattern")
          .report(
              (type.equals("others") ? "is \"others\"" : "is a permutation")
                  + ", which needs at least 2 outputs");
    }
  }
}
