package org.cellsim.internal.model.traffic.laws;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Family;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shape;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.model.flows.files.Dependencies;
import org.cellsim.internal.model.flows.files.FlowFile;
import org.cellsim.internal.model.transport.Transports;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.FlowSpec;
import org.cellsim.internal.spec.SizeLaw;
import org.cellsim.internal.spec.SourceTraits;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Turns;

/** The keys and traits of the source {@code flows}. */
public record FlowKeys(Family<Transports.Type> transports) {
  private static final double PACKET_BYTES = 1500;
  private static final Range SIZE =
      Range.whole(1, SizeLaw.LONGEST).called("a flow's cells").of(Dimension.PAYLOAD);
  private static final Shape ROUND_TRIPS = Shapes.oneOrList(Range.whole(1, 1e9).of(Dimension.TIME));
  private static final Shape NAME =
      Shapes.either(
          JsonNode::isNumber, Range.whole(0, Range.HUGE), Shapes.TEXT, "a name or a number");

  private static final Fields LISTED =
      Fields.of(
          Key.withDefault(
              "start",
              Range.whole(0, SourceKeys.LONGEST).of(Dimension.TIME),
              0,
              "the slot before which it does not begin"),
          Key.required("from", Shapes.INPUT, "its input"),
          Key.required("to", Shapes.OUTPUT, "its output"),
          Key.required("size", SIZE, "its cells"),
          Key.optional(
              "class",
              Range.whole(0, ClassShares.MOST - 1).called("a class"),
              "by default that of the source"),
          Key.optional("id", NAME, "its name; by default its place in the list, from 0"),
          Key.optional(
              "after", Shapes.oneOrList(NAME), "the flows that must be complete before it begins"));

  public Fields keys() {
    return Fields.of(
            Key.optional(
                "size",
                Shapes.either(
                    value -> value.isNumber() || value.asText().matches("\\s*[-+.\\d].*"),
                    SIZE,
                    Sizes.ALL,
                    "cells or a size, or: " + Sizes.ALL.describe()),
                "that of flows which start as a Poisson process"),
            Key.optional(
                "load",
                Range.number(1e-9, 1000).called("a load of flows").of(Dimension.LOAD),
                "with size: the share of its line that each input is offered"),
            Key.optional(
                "count", Range.whole(1, 1e5), "in place of size: the endless flows on each input"),
            Key.optional("list", Shapes.list(LISTED), "in place of size: each flow by itself"),
            Key.optional(
                "file",
                Shapes.TEXT,
                "in place of list: the flows of HPCC, ConWeave or htsim, or a table of start, from, to and size"),
            Key.optional(
                "packet",
                Range.whole(1, 1e6).called("a packet's cells").of(Dimension.PAYLOAD),
                "the size of a full packet; one cell, or with a link 1500 B"),
            Key.withDefault(
                "rtt",
                ROUND_TRIPS,
                1,
                "the slots from a delivery until the sender hears of it, beside the latency of the way back; each flow draws one of a list"),
            Key.withDefault(
                "transport", transports, "line-rate", "how a flow answers what it hears"))
        .plus(SourceKeys.DESTINATIONS)
        .where(FlowKeys::check);
  }

  /** Returns the keys that make flows of an incast. */
  public Fields ofIncast() {
    return Fields.of(
            Key.optional(
                "transport",
                transports,
                "makes a flow of what each input sends, as the type flows has them"),
            Key.optional(
                "rtt",
                ROUND_TRIPS,
                "makes each burst an acknowledged flow with this round trip; by default 1"))
        .where(
            (keys, place) -> {
              if (areFlows(keys) && keys.path("packet").isObject()) {
                place
                    .key("packet")
                    .report(
                        "is a distribution of sizes, but flows are cut into packets of one size; give a single size");
              }
            });
  }

  public static boolean areFlows(JsonNode incast) {
    return incast.has("transport") || incast.has("rtt");
  }

  private static List<FlowSpec.Listed> fromFile(Path file, SourceReading reading) {
    SwitchSpec fabric = reading.fabric();
    FlowFile.Contents contents =
        reading
            .files()
            .get(
                FlowFile.Contents.class,
                file,
                List.of(fabric.arrangement(), fabric.units(), reading.inputs()),
                () -> FlowFile.read(file, fabric, reading.inputs()));
    reading.notes().addAll(contents.notes());
    return contents.flows();
  }

  private static void check(ObjectNode keys, Place place) {
    if (Stream.of("size", "count", "list", "file").filter(keys::has).count() != 1) {
      place.report(
          "needs one of these keys: size for flows that start at random, count for endless ones, or list or file for given ones");
    } else if (keys.has("size") != keys.has("load")) {
      place
          .key("load")
          .report(
              keys.has("size")
                  ? "is missing: the share of its line that each input is offered"
                  : "applies only to flows with a size");
    } else if (RateMatrix.isIn(keys)) {
      place
          .key("pattern")
          .report(
              "gives rates, but flows take only the shares of their outputs from a pattern; give rows that each sum to 1");
    }
  }

  public SourceTraits traits(Choice keys, SourceReading reading) {
    Units units = reading.fabric().units();
    double cells =
        keys.numberOr("packet", units.linked() ? PACKET_BYTES / units.payloadBytes() : 1);
    Choice transport =
        keys.has("transport") ? keys.choice("transport") : Choice.of(Map.of("type", "line-rate"));
    // An incast counts the turns of its inputs' lines.
    double period = keys.numberOr("period", 0);
    Turns line = reading.fabric().rates().input(reading.inputs().get(0));
    FlowSpec flows =
        new FlowSpec(
            keys.has("size") ? Sizes.of(keys, "size", reading) : null,
            period > 0 ? keys.number("size") / period : keys.numberOr("load", 0),
            line.slotOf((long) period) - line.slotOf(0),
            (int) keys.numberOr("count", 0),
            keys.has("file")
                ? fromFile(Path.of(keys.text("file")), reading)
                : list(keys.settings().path("list"), reading),
            (int) FlowSpec.size(cells, units),
            keys.has("rtt")
                ? Arrays.stream(keys.numbers("rtt")).mapToObj(slots -> (int) slots).toList()
                : List.of(1),
            transports.factory(transport).traits().apply(transport));
    int[] classes =
        flows.list().stream()
            .mapToInt(FlowSpec.Listed::trafficClass)
            .filter(each -> each >= 0)
            .toArray();
    if (classes.length > 0) {
      reading
          .classes()
          .add(
              shares(
                  flows.list(),
                  ClassMix.sharesOf(keys),
                  Arrays.stream(classes).max().orElseThrow()));
    }
    return SourceTraits.ofFlows(flows, (int) Math.ceil(cells));
  }

  private static ClassShares shares(List<FlowSpec.Listed> list, ClassShares usual, int highest) {
    return new ClassShares(
        IntStream.range(0, Math.max(highest + 1, usual.shares().size()))
            .mapToObj(
                each ->
                    list.stream()
                        .mapToDouble(
                            flow ->
                                flow.trafficClass() < 0
                                    ? usual.share(each)
                                    : flow.trafficClass() == each ? 1 : 0)
                        .average()
                        .orElseThrow())
            .toList(),
        true);
  }

  private static List<FlowSpec.Listed> list(JsonNode entries, SourceReading reading) {
    Place place = reading.place().key("list");
    Map<String, Integer> ids = new HashMap<>();
    for (int at = 0; at < entries.size(); at++) {
      String id = entries.get(at).path("id").asText(String.valueOf(at));
      if (ids.put(id, at) != null) {
        throw SourceReading.refusal(
            place.item(at),
            "has the id \"" + Names.shorten(id) + "\", which an earlier flow has too");
      }
    }
    Set<Integer> inputs = entries.isEmpty() ? Set.of() : Set.copyOf(reading.inputs());
    List<FlowSpec.Listed> list = new ArrayList<>();
    for (JsonNode entry : entries) {
      Place here = place.item(list.size());
      if (!inputs.contains(entry.get("from").intValue())) {
        throw SourceReading.refusal(here.key("from"), "is not among the inputs of this source");
      }
      List<Integer> after =
          (entry.path("after").isValueNode()
                  ? Stream.of(entry.get("after"))
                  : Json.items(entry.path("after")))
              .map(
                  id ->
                      Optional.ofNullable(ids.get(id.asText()))
                          .orElseThrow(
                              () ->
                                  SourceReading.refusal(
                                      here.key("after"),
                                      "names \""
                                          + Names.shorten(id.asText())
                                          + "\", but no flow has that id")))
              .distinct()
              .toList();
      list.add(
          new FlowSpec.Listed(
              entry.path("id").asText(String.valueOf(list.size())),
              entry.get("start").longValue(),
              entry.get("from").intValue(),
              entry.get("to").intValue(),
              FlowSpec.size(entry.get("size").doubleValue(), reading.fabric().units()),
              entry.path("class").asInt(-1),
              after));
    }
    Dependencies.firstOnCycle(list)
        .ifPresent(
            at -> {
              throw SourceReading.refusal(
                  place.item(at).key("after"), "leads back to this flow, so it could never begin");
            });
    return List.copyOf(list);
  }
}
