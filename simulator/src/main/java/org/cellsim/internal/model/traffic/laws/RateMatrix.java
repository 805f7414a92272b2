package org.cellsim.internal.model.traffic.laws;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shape;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.model.files.Rates;
import org.cellsim.internal.spec.PortRates;

/**
 * A matrix of rates, which stands for a source at each input with a load and a pattern of its own.
 */
public final class RateMatrix {
  static final Fields KEYS =
      Fields.of(
              Key.optional(
                  "rows",
                  Shapes.table(
                      Range.number(0, 1).called("a probability (\"rates\" takes any numbers)")),
                  "a row for each input, with a probability for each output"),
              Key.optional(
                  "rates",
                  Shapes.table(Range.number(0, Range.HUGE).of(Dimension.LOAD)),
                  "the same with any numbers: cells per slot, or scaled so that the busiest port has the source's load"),
              Key.optional(
                  "file", Shapes.TEXT, "the rates, as a spreadsheet or a public data set has them"),
              Key.optional(
                  "unit",
                  Shapes.checked(
                      Shapes.TEXT,
                      "a rate such as \"Mb/s\"",
                      (text, place) -> GivenRates.loadOf(text.asText(), place.units())),
                  "what the rates count, if there is no load; by default the unit that the file states"),
              Key.optional(
                  "index", Range.whole(0, 1e9), "which matrix, from 0, of a file that has several"),
              Key.optional(
                  "symmetric",
                  Shapes.FLAG,
                  "whether each rate also flows in the opposite direction; by default it does not"))
          .where(RateMatrix::check);

  private static final double ROUNDING = 1e-6;

  private RateMatrix() {}

  /** Tells whether a source's pattern gives rates, and not only where its cells go. */
  public static boolean isIn(JsonNode source) {
    return source.path("pattern").has("rates") || source.path("pattern").has("file");
  }

  private static void check(ObjectNode pattern, Place place) {
    List<String> given = Stream.of("rows", "rates", "file").filter(pattern::has).toList();
    if (given.size() != 1) {
      place.report("needs one of \"rows\", \"rates\" and \"file\"");
      return;
    }
    String key = given.get(0);
    Stream.of("unit", "index", "symmetric")
        .filter(
            other ->
                pattern.has(other)
                    && !key.equals("file")
                    && (key.equals("rows") || other.equals("index")))
        .forEach(other -> place.key(other).report("does not apply to " + key));
    if (pattern.path("symmetric").asBoolean()
        && Math.min(place.inputs(), place.outputs()) > 0
        && place.inputs() != place.outputs()) {
      place
          .key("symmetric")
          .report(
              "needs as many inputs as outputs, but the switch has "
                  + place.inputs()
                  + " and "
                  + place.outputs());
    }
    JsonNode rows = pattern.get(key);
    if (rows.isArray() && place.inputs() > 0 && rows.size() != place.inputs()) {
      place
          .key(key)
          .report("has " + rows.size() + " rows, but the switch has " + place.inputs() + " inputs");
    }
    for (int input = 0; input < rows.size(); input++) {
      JsonNode row = rows.get(input);
      double sum = Json.items(row).mapToDouble(JsonNode::doubleValue).sum();
      if (place.outputs() > 0 && row.size() != place.outputs()) {
        place
            .key(key)
            .item(input)
            .report(
                "has "
                    + row.size()
                    + " entries, but the switch has "
                    + place.outputs()
                    + " outputs");
        return;
      }
      if (key.equals("rows") && Math.abs(sum - 1) > ROUNDING * row.size()) {
        place
            .key(key)
            .item(input)
            .report(
                "sums to "
                    + Numerals.brief(sum)
                    + ", but each row must sum to 1; \"rates\" in place of \"rows\" takes any numbers");
        return;
      }
    }
  }

  /**
   * Returns the keys of each input that sends anything. Their pattern is a matrix of one row.
   *
   * @param loaded whether this type of source has a load
   * @param reading takes the notes on the matrix as a whole
   */
  public static Map<Integer, ObjectNode> byInput(
      ObjectNode source, boolean loaded, Shape sources, SourceReading reading) {
    Choice pattern = new Choice(source.get("pattern"));
    Place place = reading.place().key("pattern");
    GivenRates given = new GivenRates(pattern, reading);
    Rates rates = given.rates();
    double[] columns = new double[reading.fabric().outputs()];
    reading
        .inputs()
        .forEach(
            input -> Arrays.setAll(columns, output -> columns[output] + rates.at(input, output)));
    // A load with a unit is that of the busiest port, and a plain one a share of that port's own
    // line.
    boolean absolute = OwnLines.hasUnit(source.path("load"));
    PortRates lines = reading.fabric().rates();
    PortRates scale = absolute ? PortRates.FULL : lines;
    double busiest =
        DoubleStream.concat(
                IntStream.range(0, columns.length)
                    .mapToDouble(output -> columns[output] / scale.output(output).share()),
                reading.inputs().stream()
                    .mapToDouble(input -> rates.from(input) / scale.input(input).share()))
            .max()
            .orElseThrow();
    double most =
        absolute ? loadOf(source.get("load"), reading.place()) : source.path("load").doubleValue();
    if (busiest == 0) {
      throw SourceReading.refusal(place, "has no rate above 0");
    }
    double unit = loaded && !source.has("load") ? given.unitLoad() : 1;
    Map<Integer, ObjectNode> groups = new LinkedHashMap<>();
    for (int at = 0; at < reading.inputs().size(); at++) {
      int input = reading.inputs().get(at);
      double sum = rates.from(input);
      if (sum > 0) {
        ObjectNode keys =
            Json.NODES
                .objectNode()
                .<ObjectNode>setAll(source)
                .without(List.of("inputs", "pattern"));
        if (source.path("phase").isArray()) {
          keys.set("phase", source.get("phase").get(at));
        }
        if (loaded) {
          // Rates that sum to 1 in decimals must not exceed it.
          double load =
              Numerals.rounded(
                  (source.has("load") ? most * (sum / busiest) : sum * unit)
                      / lines.input(input).share(),
                  15);
          checkLoad(
              keys.put("load", load),
              input,
              sources,
              place.in(lines.input(input).of(place.units())),
              source.has("load"));
        }
        ArrayNode row = keys.putObject("pattern").put("type", "matrix").putArray("rows").addArray();
        for (int output = 0; output < columns.length; output++) {
          row.add(rates.at(input, output) / sum);
        }
        groups.put(input, keys);
      }
    }
    return groups;
  }

  private static double loadOf(JsonNode load, Place place) {
    JsonNode number = Range.number(0, Range.HUGE).of(Dimension.LOAD).check(load, place.key("load"));
    if (number == null) {
      throw new InputException(List.of());
    }
    return number.doubleValue();
  }

  private static void checkLoad(
      ObjectNode keys, int input, Shape sources, Place place, boolean scaled) {
    List<String> problems = new ArrayList<>();
    sources.check(
        keys,
        Place.nowhere(1, place.outputs(), place.units())
            .reportingTo((path, sentence) -> problems.add(sentence)));
    if (!problems.isEmpty()) {
      throw SourceReading.refusal(
          place,
          "gives input "
              + input
              + " a rate that its source cannot send: its "
              + problems.get(0)
              + (scaled ? "" : ". Give a \"load\" to scale the rates, or their \"unit\""));
    }
  }
}
