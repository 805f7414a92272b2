package org.cellsim.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cellsim.internal.export.ResultCsv;
import org.cellsim.internal.export.ResultJson;
import org.cellsim.internal.export.Version;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.scenario.Grammar;
import org.cellsim.internal.scenario.NumberKey;
import org.cellsim.internal.scenario.Point;
import org.cellsim.validation.Dimensioning;
import org.cellsim.validation.internal.sizing.Sizer;
import org.cellsim.validation.internal.sizing.Target;
import org.cellsim.validation.result.Sizing;
import org.jspecify.annotations.Nullable;

/** The answers of {@code dimension}, one a point, in each format. */
public record Sizings(
    List<Point> points, List<Dimensioning.Goal> goals, List<Sizer.Outcome> outcomes) {
  private List<Sizing> answers() {
    return outcomes.stream().map(Sizer.Outcome::answer).toList();
  }

  public List<Block> blocks() {
    List<Block> blocks = new ArrayList<>();
    for (int at = 0; at < answers().size(); at++) {
      Sizing answer = answers().get(at);
      Double value = answer.value();
      Dimensioning.Goal goal = goals.get(at);
      Units units = points.get(at).system().units();
      Units ofPath = points.get(at).unitsAt(answer.vary());
      Display varied =
          Display.of(
              ofPath.measures(Dimension.TIME)
                  ? NumberKey.at(answer.vary()).map(NumberKey::dimension).orElse(Dimension.PLAIN)
                  : Dimension.PLAIN,
              ofPath,
              value == null ? 0 : value);
      Display metric = Display.of(new Target(goal.metric(), 0).dimension(), units, goal.limit());
      String where = points.size() == 1 ? "" : "[" + points.get(at).describe() + "] ";
      blocks.add(
          new Block.Paragraph(
              where
                  + (outcomes.get(at).complete() ? "" : "PARTIAL: ")
                  + (value == null
                      ? (outcomes.get(at).complete()
                          ? "The target cannot be met"
                          : "no value is known to meet the target")
                      : answer.vary()
                          + " = "
                          + both(awayFromTheOtherSide(value, answer), varied, ofPath))
                  + "\nMethod: "
                  + answer.method()
                  + "\n"
                  + answer.message()));
      List<List<String>> rows =
          sides(answer).entrySet().stream()
              .sorted(Comparator.comparingDouble(side -> side.getValue().value()))
              .map(
                  side ->
                      List.of(
                          both(
                              awayFromTheOtherSide(side.getValue().value(), answer),
                              varied,
                              ofPath),
                          reading(side.getValue(), goal, metric.factor(units)),
                          isDecided(side.getValue(), goal) ? side.getKey() : "undecided"))
              .toList();
      if (!rows.isEmpty()) {
        blocks.add(
            new Block.Table(
                "",
                List.of(
                    answer.vary(),
                    goal.metric() + (metric.symbol().isEmpty() ? "" : " (" + metric.symbol() + ")"),
                    isStability(goal) ? "target" : "target " + metric.text(goal.limit(), units)),
                rows));
      }
    }
    return blocks;
  }

  /**
   * Tells whether a side's interval leaves the limit out. A limit of 0 is judged by the cells lost.
   */
  private static boolean isDecided(Sizing.Side side, Dimensioning.Goal goal) {
    if (isStability(goal)) {
      return side.high() == 0 || side.low() > 0;
    }
    return goal.limit() == 0 || goal.limit() <= side.low() || goal.limit() >= side.high();
  }

  private static boolean isStability(Dimensioning.Goal goal) {
    return goal.metric().equals("stable");
  }

  /** Rounds a value to the digits that are printed, so that it stays on its side of the target. */
  private static double awayFromTheOtherSide(double value, Sizing answer) {
    if (value == Math.rint(value) || !Double.isFinite(value)) {
      return value;
    }
    boolean lower = sides(answer).values().stream().anyMatch(side -> side.value() > value);
    return new BigDecimal(value, new MathContext(12))
        .round(new MathContext(6, lower ? RoundingMode.FLOOR : RoundingMode.CEILING))
        .doubleValue();
  }

  private static String both(double value, Display display, Units units) {
    return Numerals.brief(value)
        + (display.symbol().isEmpty()
            ? ""
            : display.dimension() == Dimension.FREQUENCY
                ? " " + display.symbol()
                : " (" + display.text(value, units) + ")");
  }

  private static String reading(Sizing.Side side, Dimensioning.Goal goal, double factor) {
    if (isStability(goal)) {
      return side.high() == 0 ? "yes" : side.low() > 0 ? "no" : "not known";
    }
    if (goal.limit() == 0 && side.mean() == 0) {
      return "none seen";
    }
    if (side.low() == Double.MIN_NORMAL) {
      // Some cells were lost, but too few for the interval to have a lower end.
      return Digits.of(factor * side.mean(), 0, factor * side.high());
    }
    String limit = Numerals.brief(factor * goal.limit());
    if (side.low() == side.high()
        && side.mean() != goal.limit()
        && Numerals.brief(factor * side.mean()).equals(limit)) {
      return (side.mean() < goal.limit() ? "just under " : "just over ") + limit;
    }
    return side.low() == 0 && Double.isInfinite(side.high())
        ? "not known"
        : Digits.of(factor * side.mean(), factor * side.low(), factor * side.high());
  }

  /** Returns the answer itself, or for a sweep a list of them under "points". */
  public ObjectNode json() {
    ObjectNode json =
        Json.NODES.objectNode().put("format", Grammar.FORMAT).put("version", Version.current());
    if (points.size() == 1) {
      json.setAll(json(0));
      Optional.ofNullable(ResultJson.identity(points.get(0)).get("units"))
          .ifPresent(units -> json.set("units", units));
      return json;
    }
    json.putArray("points")
        .addAll(
            IntStream.range(0, answers().size())
                .<JsonNode>mapToObj(at -> ResultJson.identity(points.get(at)).setAll(json(at)))
                .toList());
    return json;
  }

  private ObjectNode json(int at) {
    Sizing answer = answers().get(at);
    Dimensioning.Goal goal = goals.get(at);
    ObjectNode json =
        Json.NODES
            .objectNode()
            .put("vary", answer.vary())
            .<ObjectNode>set("value", Json.of(answer.value()))
            .put("metric", goal.metric())
            .put("limit", goal.limit())
            .put("method", answer.method())
            .put("separated", answer.separated())
            .put("low", answer.low())
            .put("high", answer.high())
            .put("partial", !outcomes.get(at).complete())
            .putNull("meets")
            .putNull("fails");
    sides(answer)
        .forEach(
            (name, side) ->
                json.putObject(name)
                    .<ObjectNode>set("value", Json.of(side.value()))
                    .put("mean", side.mean())
                    .put("low", side.low())
                    .put("high", side.high()));
    return json.put("message", answer.message());
  }

  public void writeCsv(Writer out) throws IOException {
    ResultCsv.writeRows(
        answers().size(),
        at -> {
          Map<String, @Nullable Object> row = ResultCsv.identity(points.get(at));
          Json.forEach(
              json(at),
              (key, value) -> {
                Json.forEach(
                    value, (part, number) -> row.put(key + "_" + part, Json.plain(number)));
                if (value.isValueNode() && !value.isNull()) {
                  row.put(key, Json.plain(value));
                }
              });
          return row;
        },
        out);
  }

  private static Map<String, Sizing.Side> sides(Sizing answer) {
    Map<String, Sizing.Side> sides = new LinkedHashMap<>();
    Optional.ofNullable(answer.meets()).ifPresent(side -> sides.put("meets", side));
    Optional.ofNullable(answer.fails()).ifPresent(side -> sides.put("fails", side));
    return sides;
  }
}
