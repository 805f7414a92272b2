package org.cellsim.internal.export;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Grammar;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.MetricPath;
import org.cellsim.internal.spec.Scope;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.result.Counts;
import org.cellsim.result.Estimate;
import org.cellsim.result.Measures;
import org.cellsim.result.PointResult;

/** Writes results.json, a point at a time. */
public final class ResultJson {
  private ResultJson() {}

  /** Writes results, with the fields that {@code extra} gives each point. */
  public static void write(SimulatedResults results, IntFunction<ObjectNode> extra, Writer out)
      throws IOException {
    ObjectNode end = Json.NODES.objectNode();
    ArrayNode comparisons = end.putArray("comparisons");
    results
        .comparisons()
        .forEach(
            pair ->
                comparisons
                    .addObject()
                    .put("point", pair.point())
                    .put("baseline", pair.baseline())
                    .set(
                        "differences",
                        metrics(
                            pair,
                            Metric.of(results.simulated().get(pair.point()).point().system()))));
    end.put("partial", results.partial()).putObject("timing").put("seconds", results.seconds());
    writeDocument(
        results.study(),
        results.simulated().size(),
        index -> point(results.simulated().get(index)).setAll(extra.apply(index)),
        end,
        out);
  }

  /**
   * Writes the frame that all result files share. "version" stands before "scenario", which is how
   * readers know one.
   */
  public static void writeDocument(
      Study study, int points, IntFunction<ObjectNode> point, ObjectNode end, Writer out)
      throws IOException {
    try (JsonGenerator json = Json.generator(out, true)) {
      json.writeStartObject();
      json.writeNumberField("format", Grammar.FORMAT);
      json.writeStringField("version", Version.current());
      json.writeFieldName("scenario");
      Json.write(study.resolved(), json);
      json.writeArrayFieldStart("points");
      for (int index = 0; index < points; index++) {
        Json.write(point.apply(index), json);
      }
      json.writeEndArray();
      for (Map.Entry<String, JsonNode> field : end.properties()) {
        json.writeFieldName(field.getKey());
        Json.write(field.getValue(), json);
      }
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  /** Returns the fields that say which point this is. */
  public static ObjectNode identity(Point point) {
    ObjectNode json = Json.NODES.objectNode();
    if (!point.label().isEmpty()) {
      json.put("label", point.label());
    }
    json.putObject("parameters").setAll(point.parameters());
    Units units = point.system().units();
    if (units.linked()) {
      json.putObject("units")
          .put("slotSeconds", units.slotSeconds())
          .put("cellBytes", (long) units.cellBytes());
    }
    return json;
  }

  public static ObjectNode estimate(Estimate estimate) {
    return Json.NODES
        .objectNode()
        .put("mean", estimate.mean())
        .put("low", estimate.low())
        .put("high", estimate.high());
  }

  private static ObjectNode point(SimulatedPoint result) {
    ObjectNode json = identity(result.point()).put("status", result.status().key());
    if (!result.messages().isEmpty()) {
      json.put("message", String.join(" ", result.messages()));
    }
    json.put("replications", result.replications());
    json.set(
        result.point().system() instanceof SlottedSpec ? "slots" : "duration",
        Json.of(result.length()));
    json.set("warmup", Json.of(result.warmup()));
    json.set("metrics", metrics(result, Metric.of(result.point().system())));
    json.set(
        "delayStatistics",
        result.delayStatistics().isEmpty() ? NullNode.instance : Json.of(result.delayStatistics()));
    json.set("percentiles", percentiles(result, -1));
    json.put("fairness", result.fairness().orElse(Double.NaN));
    Counts counts = result.counts();
    json.putObject("counts")
        .put("offered", counts.offered())
        .put("delivered", counts.delivered())
        .put("dropped", counts.dropped())
        .put("backlogStart", counts.backlogStart())
        .put("backlogEnd", counts.backlogEnd());
    if (result.point().system().pauses()) {
      json.withObjectProperty("counts").put("pauses", result.pauses());
    }
    if (!result.packets().isEmpty()) {
      json.set("packets", Json.of(result.packets()));
    }
    if (!result.flowCounts().isEmpty()) {
      json.set("flowCounts", Json.of(result.flowCounts()));
    }
    for (PointResult.SizeRange range : result.bySize()) {
      json.withArrayProperty("bySize")
          .addObject()
          .put("from", range.from())
          .put("to", range.to())
          .setAll(metrics(range, Metric.OF_SIZES));
    }
    json.set("drops", Json.of(result.drops()));
    addLaws(result, json);
    json.putArray("inputs")
        .addAll(
            result.inputs().stream()
                .<JsonNode>map(
                    port -> metrics(port, Metric.of(result.point().system(), Scope.INPUT)))
                .toList());
    json.putArray("outputs")
        .addAll(
            result.outputs().stream()
                .<JsonNode>map(
                    port -> metrics(port, Metric.of(result.point().system(), Scope.OUTPUT)))
                .toList());
    for (int each = 0; each < result.classes().size(); each++) {
      Map<String, Double> statistics = result.delayStatistics(each);
      json.withArrayProperty("classes")
          .add(
              metrics(result.classes().get(each), Metric.of(result.point().system()))
                  .<ObjectNode>set(
                      "delayStatistics",
                      statistics.isEmpty() ? NullNode.instance : Json.of(statistics))
                  .<ObjectNode>set("percentiles", percentiles(result, each)));
    }
    result
        .stages()
        .forEach(stage -> json.withArrayProperty("stages").add(metrics(stage, Metric.COMMON)));
    List<Measures> elements = result.elements();
    for (int at = 0; at < elements.size(); at++) {
      json.withArrayProperty("elements")
          .addObject()
          .put("name", result.elementName(at))
          .setAll(metrics(elements.get(at), Metric.COMMON));
    }
    result
        .lossiestElement()
        .ifPresent(element -> json.put("lossiestElement", result.elementName(element)));
    for (PointResult.Link link : result.links()) {
      json.withArrayProperty("links")
          .addObject()
          .put("from", link.from())
          .put("to", link.to())
          .setAll(metrics(link, Metric.OF_LINKS));
    }
    result
        .deadlock()
        .ifPresent(
            deadlock ->
                json.putObject("deadlock")
                    .put("slot", deadlock.slot())
                    .set("cycle", Json.of(deadlock.cycle())));
    for (PointResult.Flow flow : result.flows()) {
      json.withArrayProperty("flows")
          .addObject()
          .put("input", flow.input())
          .put("output", flow.output())
          .setAll(metrics(flow, Metric.COMMON));
    }
    for (PointResult.Snapshot sample : result.series()) {
      json.withArrayProperty("series")
          .addObject()
          .put("slot", sample.slot())
          .<ObjectNode>setAll(metrics(sample, Metric.COMMON))
          .set("held", Json.of(sample.held()));
    }
    for (PointResult.FlowSeries flow : result.flowSeries()) {
      json.withArrayProperty("flowSeries")
          .addObject()
          .put("input", flow.input())
          .<ObjectNode>set("window", Json.of(flow.window()))
          .set("rate", Json.of(flow.rate()));
    }
    return json;
  }

  private static ObjectNode percentiles(SimulatedPoint result, int trafficClass) {
    ObjectNode json = Json.NODES.objectNode();
    for (MetricPath path :
        result.point().run().percentiles(result.point().system(), trafficClass)) {
      json.withObjectProperty(path.metric().key())
          .set(
              path.level(),
              result.estimate(path).<JsonNode>map(ResultJson::estimate).orElse(NullNode.instance));
    }
    return json;
  }

  private static void addLaws(PointResult result, ObjectNode json) {
    ObjectNode laws = json.putObject("distributions");
    ObjectNode tails = json.putObject("tails");
    result
        .distributions()
        .forEach(
            (name, law) -> {
              ArrayNode probabilities = laws.putArray(name);
              ObjectNode tail = tails.putObject(name);
              for (int value = 0; value < law.size(); value++) {
                probabilities.add(law.probability(value).mean());
                Json.forEach(
                    estimate(law.above(value)),
                    (end, number) -> tail.withArrayProperty(end).add(number));
              }
              law.tail()
                  .forEach(
                      bin ->
                          json.withObjectProperty("binned")
                              .withArrayProperty(name)
                              .addObject()
                              .put("from", bin.from())
                              .put("to", bin.to())
                              .put("probability", bin.probability()));
            });
  }

  private static ObjectNode metrics(Measures measures, List<Metric> metrics) {
    ObjectNode json = Json.NODES.objectNode();
    Map<String, Estimate> known = measures.metrics();
    for (Metric metric : metrics) {
      String name = metric.key();
      Estimate estimate = known.get(name);
      json.set(name, estimate == null ? NullNode.instance : estimate(estimate));
    }
    return json;
  }
}
