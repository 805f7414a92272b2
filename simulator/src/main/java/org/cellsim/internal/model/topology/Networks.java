package org.cellsim.internal.model.topology;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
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
import org.cellsim.internal.model.switches.Switches;
import org.cellsim.internal.model.switches.parts.RateKeys;
import org.cellsim.internal.spec.Arrangement;
import org.cellsim.internal.spec.Banyan;
import org.cellsim.internal.spec.FatTree;
import org.cellsim.internal.spec.LeafSpine;
import org.cellsim.internal.spec.Turns;

/** The types of network. */
public final class Networks {
  public static final int MOST_LINKS = 1 << 19;

  /** The longest latency of a link, in slots. */
  static final double LONGEST_LATENCY = 1e8;

  private static final Range SOME = Range.whole(1, Switches.MAX_PORTS / 2);
  private static final Range RATE =
      Range.number(Turns.LEAST_SHARE, 1).called("a link's rate").of(Dimension.LOAD);

  private static final Key RATES =
      Key.optional(
          "rates",
          Fields.of(
              Key.optional("hosts", RATE, "of the hosts' links"),
              Key.optional("fabric", RATE, "of the links between elements")),
          "those of the links that have none of their own; by default link.rate");

  private static final Fields LINK =
      Fields.of(
          Key.required("from", NodeNames.NAME, "a host or an element"),
          Key.required("to", NodeNames.NAME, "the other end"),
          Key.optional("rate", RATE, "in each direction"),
          Key.optional(
              "latency",
              Range.whole(0, LONGEST_LATENCY).of(Dimension.TIME),
              "in each direction; 0 on a host's link, and else network.latency"));

  private static final Fields VARIANT =
      Fields.of(
          Key.required(
              "names",
              Shapes.oneOrList(NodeNames.NAME),
              "those of the elements; \"spine *\" stands for all that begin so"),
          Key.required("set", Shapes.PATHS, "new values for keys of the switch"));

  /** A type gives its shape, unless that is a graph. */
  public static final Family<Function<Choice, Optional<Arrangement>>> ALL =
      Family.<Function<Choice, Optional<Arrangement>>>named("network")
          .sharing(
              Fields.of(
                  Key.withDefault(
                      "routing",
                      Shapes.word(
                          "per-cell",
                          "per-packet",
                          "ecmp",
                          "adaptive",
                          "by-destination",
                          "per-flow"),
                      "per-cell",
                      "which of the shortest paths a cell takes; per-flow is another name for by-destination"),
                  Key.withDefault(
                      "flow",
                      Shapes.word("drop", "credit"),
                      "drop",
                      "whether a cell that finds no space in the next element is lost, or waits"),
                  Key.optional(
                      "entry",
                      Shapes.word("drop", "wait"),
                      "with credits, whether a host's cell that finds no space is lost, or waits; by default drop"),
                  Key.withDefault(
                      "latency",
                      Range.whole(1, 1e6).of(Dimension.TIME),
                      1,
                      "the slots from one element to the next"),
                  Key.optional("down", NodeNames.PAIRS, "links that are absent"),
                  Key.optional(
                      "reroute",
                      Range.whole(0, Range.HUGE).of(Dimension.TIME),
                      "the slots from the failure or repair of a link until routes change; by default 0"),
                  Key.optional(
                      "elements", Shapes.list(VARIANT), "elements that differ from the switch")))
          .with(
              "banyan",
              "stages of elements with one path between any two of radix^stages hosts",
              Fields.of(
                      Key.required(
                          "radix", Range.whole(2, Switches.MAX_PORTS), "the ports of an element"),
                      Key.required(
                          "stages",
                          Range.whole(1, Cell.PORT_BITS),
                          "the elements that a cell crosses"))
                  .where(Networks::checkSize),
              keys ->
                  Optional.of(new Banyan(keys.whole("radix"), keys.whole("stages"), latency(keys))))
          .with(
              "leaf-spine",
              "leaves with hosts, and a link from each to every spine",
              Fields.of(
                      Key.required("leaves", Range.whole(2, Switches.MAX_PORTS / 2), "how many"),
                      Key.required("hosts", SOME, "the hosts on each leaf"),
                      Key.required("spines", Range.whole(1, 1024), "how many"),
                      RATES)
                  .where(Networks::checkSize),
              keys ->
                  Optional.of(
                      new LeafSpine(
                          keys.whole("leaves"),
                          keys.whole("hosts"),
                          keys.whole("spines"),
                          latency(keys))))
          .with(
              "fat-tree",
              "three tiers of elements, in k pods",
              Fields.of(
                      Key.required(
                          "k", Range.whole(2, 40), "the ports of an element, an even number"),
                      Key.optional("hosts", SOME, "the hosts on each edge element; k / 2"),
                      RATES)
                  .where(
                      (keys, place) -> {
                        if (keys.get("k").intValue() % 2 == 1) {
                          place.key("k").reject(keys.get("k"), "it must be even");
                        }
                      })
                  .where(Networks::checkSize),
              keys ->
                  Optional.of(
                      new FatTree(
                          keys.whole("k"),
                          (int) keys.numberOr("hosts", keys.number("k") / 2),
                          latency(keys))))
          .with(
              "graph",
              "any hosts, elements and links, from a list or a file",
              Fields.of(
                      Key.optional(
                          "hosts",
                          Shapes.list(NodeNames.NAME),
                          "their names, in the order of their numbers; every other node is an element"),
                      Key.optional("links", Shapes.list(LINK), "each works in both directions"),
                      Key.optional(
                          "file",
                          Shapes.TEXT,
                          "in place of links: a topology of HPCC, htsim or BookSim, GraphML, GML, or a table of from, to, rate and latency"),
                      RATES)
                  .oneOf("links", "file")
                  .where(
                      (keys, place) -> {
                        if (keys.has("links") && !keys.has("hosts")) {
                          place
                              .key("hosts")
                              .report("is missing: the names of the nodes that send and receive");
                        }
                      }),
              keys -> Optional.empty());

  private Networks() {}

  static int latency(Choice keys) {
    return (int) keys.numberOr("latency", 1);
  }

  static Optional<Arrangement> shape(Choice keys) {
    return ALL.factory(keys).apply(keys);
  }

  private static void checkSize(ObjectNode network, Place place) {
    Arrangement arrangement = shape(new Choice(network)).orElseThrow();
    if (arrangement.hosts() > Switches.MAX_PORTS) {
      place.report("has more than the limit of " + Switches.MAX_PORTS + " hosts");
    } else if ((long) arrangement.elements() * arrangement.mostPorts() > 1 << 24) {
      place.report("has more than the limit of " + (1 << 24) + " ports in all its elements");
    }
  }

  /**
   * Returns the highest rate that a network, as it is written, gives in bits a second; 0 if it
   * gives none so.
   */
  public static double highestRate(JsonNode network) {
    return Stream.concat(
            Json.items(network.path("rates")),
            Json.items(network.path("links")).map(link -> link.path("rate")))
        .mapToDouble(RateKeys::bitsPerSecond)
        .max()
        .orElse(0);
  }
}
