package org.cellsim.internal.scenario;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Key;
import org.cellsim.internal.format.schema.PortLists;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.switches.Switches;
import org.cellsim.internal.model.topology.Networks;
import org.cellsim.internal.model.topology.NodeNames;
import org.cellsim.internal.model.traffic.laws.OwnLines;
import org.cellsim.internal.model.traffic.laws.TimeLaws;
import org.cellsim.internal.spec.SwitchSpec;

/** The keys of a scenario, apart from those that switches, sources and laws declare themselves. */
public final class Grammar {

  /** What a plot can show besides metrics. */
  public static final List<String> CURVES =
      List.of(
          "delay.distribution",
          "delay.tail",
          "occupancy.distribution",
          "occupancy.tail",
          "occupancy.series",
          "held.series",
          "loss.series",
          "delay.series",
          "throughput.series",
          "window.series",
          "rate.series",
          "slowdown.bySize",
          "completion.bySize",
          "dimension");

  /** The curves that a class has too, after "classes[k].". */
  public static final Pattern CLASS_CURVE =
      Pattern.compile("(classes\\[\\d]\\.)((?:delay|occupancy)\\.(?:distribution|tail))");

  /** The newest scenario and result format. */
  public static final int FORMAT = 1;

  private static final Range POSITIVE = Range.above(0, Range.HUGE);
  private static final Range BITS = POSITIVE.of(Dimension.BITS);
  private static final Range SLOTS = Range.whole(1, Range.HUGE).of(Dimension.TIME);
  private static final Range TIME = Range.number(0, Range.HUGE).of(Dimension.TIME);
  private static final Range ANY = Range.number(-Range.HUGE, Range.HUGE);

  public static final Fields RUN =
      Fields.of(
          Key.optional(
              "slots",
              Shapes.wordOr("auto", SLOTS),
              "measured slots per replication; 1e6, but auto for rare events, and for a trace, which then runs until its cells have left"),
          Key.optional(
              "duration",
              POSITIVE.of(Dimension.TIME),
              "measured time per replication of a queue or route; the time of about 1e5 customers or packets"),
          Key.optional(
              "lengthen",
              Shapes.FLAG,
              "whether a run that would be imprecise is made longer, within maxSeconds; true unless its length is given"),
          Key.optional(
              "warmup",
              Shapes.wordOr("auto", TIME),
              "slots or time before measuring; auto, but 0 with a trace or events"),
          Key.optional(
              "replications",
              Range.whole(1, 1e9),
              "independent runs, or with a precision the fewest; 10, but 1 for a trace and 24 for rare events"),
          Key.withDefault("seed", Range.whole(-0x1p63, 0x1p63), 1, "decides every random number"),
          Key.withDefault(
              "confidence",
              Range.number(0.5, 0.999999).called("a confidence").of(Dimension.SHARE),
              0.95,
              "of every interval"),
          Key.withDefault(
              "method",
              Shapes.word("plain", "rare-event"),
              "plain",
              "rare-event reaches losses far below 1e-6"),
          Key.optional(
              "precision",
              Range.above(0, 1).called("a precision").of(Dimension.SHARE),
              "add replications until the half-width over the mean is this; 0.1 for rare events, unless replications is given"),
          Key.optional(
              "target",
              Shapes.TEXT,
              "what the precision applies to: a metric, outputs[k].loss, delay.p99.9 and the like, or tail; loss if the buffer is finite"),
          Key.optional(
              "maxSeconds",
              Range.above(0, 1e9),
              "the time limit per point; 60 on the way to a precision or a longer run"),
          Key.optional(
              "floor",
              Range.number(1e-60, 0.1),
              "the smallest probability that the rare-event method looks for; 1e-30, but 1e-12 for the tail, and a little beyond a percentile"),
          Key.optional(
              "percentiles",
              Shapes.oneOrList(Range.above(0, 99.9999999999).called("a percentile")),
              "those of the delay to give with intervals; 50, 90, 99 and 99.9"),
          Key.optional(
              "sample",
              SLOTS,
              "slots between the samples of a time series; with events, 1/200 of the run"),
          Key.withDefault(
              "flows", Shapes.FLAG, false, "whether to report each pair of input and output"),
          Key.optional(
              "occupancyByClass",
              Shapes.FLAG,
              "whether to report the distribution of each class's occupancy, which is slow"));

  public static final Fields EVENT =
      Fields.of(
              Key.required(
                  "at",
                  Range.whole(0, Range.HUGE).of(Dimension.TIME),
                  "the first slot with the change, counted from the start of the warm-up"),
              Key.optional("set", Shapes.PATHS, "new values for paths under traffic"),
              Key.optional("stop", PortLists.OUTPUT_OR_MORE, "outputs that stop sending"),
              Key.optional("resume", PortLists.OUTPUT_OR_MORE, "outputs that send again"),
              Key.optional("fail", NodeNames.PAIRS, "links of a network that fail"),
              Key.optional("repair", NodeNames.PAIRS, "links that work again"))
          .where(
              (event, place) -> {
                if (event.size() == 1) {
                  place.report("needs \"set\", \"stop\", \"resume\", \"fail\" or \"repair\"");
                }
              });

  public static final Fields LINE =
      Fields.of(
          Key.required(
              "hops", Range.whole(1, 1000), "how many copies of the multiplexer stand in line"),
          Key.withDefault(
              "through",
              Range.whole(1, Switches.MAX_PORTS),
              1,
              "how many of the first inputs carry the traffic that crosses them all"));

  public static final Fields QUEUE =
      Fields.of(
              Key.required("interarrival", TimeLaws.ALL, "the law of the time between arrivals"),
              Key.required("service", TimeLaws.ALL, "the law of the service time"),
              Key.withDefault(
                  "capacity",
                  Shapes.wordOr("infinite", Range.whole(1, SwitchSpec.MAX_BUFFER)),
                  "infinite",
                  "customers in the system, those in service included"),
              Key.optional(
                  "servers",
                  Range.whole(1, 100_000),
                  "how many customers can be served at once; by default 1"))
          .where(
              (queue, place) -> {
                if (queue.get("capacity").isNumber()
                    && queue.get("capacity").intValue() < queue.path("servers").intValue()) {
                  place
                      .key("capacity")
                      .reject(
                          queue.get("capacity"),
                          "it counts those in service too, and there are "
                              + queue.get("servers").intValue()
                              + " servers");
                }
              });

  public static final Fields LINK =
      Fields.of(
          Key.required("rate", POSITIVE.of(Dimension.BIT_RATE), "bits per unit of time"),
          Key.withDefault("propagation", TIME, 0, "the time that a bit travels"),
          Key.optional(
              "cross",
              Fields.of(
                  Key.required(
                      "load", Range.number(0, 10).of(Dimension.SHARE), "its share of the rate"),
                  Key.required(
                      "packet",
                      Range.number(1, Range.HUGE).of(Dimension.BITS),
                      "bits in each of its packets")),
              "Poisson traffic that uses this link only"));

  public static final Fields ROUTE =
      Fields.of(
              Key.required("links", Shapes.list(LINK), "the store-and-forward links, in order"),
              Key.required("message", BITS, "bits in a message"),
              Key.optional(
                  "packet",
                  BITS,
                  "the most message bits in a packet; by default the whole message"),
              Key.withDefault(
                  "header",
                  Range.number(0, Range.HUGE).of(Dimension.BITS),
                  0,
                  "bits added to each packet"),
              Key.required("interarrival", TimeLaws.ALL, "the law of the time between messages"))
          .where(
              (route, place) -> {
                route.putIfAbsent("packet", route.get("message"));
                if (route.get("message").doubleValue() > 1e5 * route.get("packet").doubleValue()) {
                  place
                      .key("packet")
                      .reject(route.get("packet"), "the limit is 100000 packets to a message");
                }
              });

  public static final Fields CASE =
      Fields.of(
          Key.optional("label", Shapes.TEXT, "its name in results and charts"),
          Key.optional("set", Shapes.PATHS, "the values that move together"));

  public static final Fields EXPECT =
      Fields.of(
              Key.optional(
                  "metric",
                  Shapes.TEXT,
                  "a metric, or outputs[k].loss, delay.p99 and the like; with a file, its column may name it"),
              Key.optional(
                  "value",
                  Shapes.either(
                      value -> Json.asNumber(value) == null && Quantity.looksLike(value.asText()),
                      Shapes.TEXT,
                      ANY,
                      "a number, or one with a unit"),
                  "your analytic value"),
              Key.optional(
                  "file",
                  Shapes.TEXT,
                  "in place of value: a CSV curve, with columns for paths and metrics, or only x and y"),
              Key.withDefault(
                  "tolerance",
                  Range.number(0, 10).of(Dimension.SHARE),
                  0,
                  "relative, on top of the interval"),
              Key.optional(
                  "where",
                  Shapes.PATHS,
                  "the sweep values, or the label, of the points that it is for"),
              Key.optional("note", Shapes.TEXT, "shown beside its check"),
              Key.optional(
                  Expectations.ADD_POINT,
                  Shapes.word(Expectations.TO_VALIDATE, Expectations.ALWAYS),
                  "which commands add a point for a value that fits none. The default for a file is validate; a single value that fits no point is a mistake"))
          .oneOf("value", "file");

  public static final Fields PLOT =
      Fields.of(
          Key.optional("title", Shapes.TEXT, "above the chart; by default the scenario's name"),
          Key.optional("caption", Shapes.TEXT, "below it; the errors of approximations are added"),
          Key.optional("x", Shapes.TEXT, "a swept path; by default the last"),
          Key.withDefault(
              "y",
              Shapes.oneOrList(Shapes.TEXT),
              "loss",
              "a metric, outputs[k].loss, delay.p99 and the like, or one of: "
                  + String.join(", ", CURVES)
                  + "; a distribution or tail may follow classes[k]."),
          Key.optional(
              "panels",
              Shapes.TEXT,
              "a swept path, or \"label\" for the cases, whose values are drawn side by side"),
          Key.optional(
              "log",
              Shapes.FLAG,
              "whether the y axis is logarithmic; by default for probabilities"),
          Key.optional(
              "xLog", Shapes.FLAG, "whether the x axis is; by default for the sizes of flows"),
          Key.optional("min", ANY, "the bottom of the y axis"),
          Key.optional("max", ANY, "the top of the y axis"),
          Key.optional("xMax", POSITIVE, "the last value shown of a distribution"),
          Key.optional(
              "marks",
              Shapes.list(
                  Fields.of(
                      Key.required("x", ANY, "its place, in the unit that the axis shows"),
                      Key.required("label", Shapes.TEXT, "its text"))),
              "upright lines with labels"),
          Key.optional("xLabel", Shapes.TEXT, "replaces the title of the x axis"),
          Key.optional("yLabel", Shapes.TEXT, "replaces the title of the y axis"),
          Key.optional("names", Shapes.list(Shapes.TEXT), "what the legend calls each entry of y"),
          Key.optional(
              "models",
              Shapes.oneOrList(Shapes.TEXT),
              "the approximations and bounds to draw beside the exact curves; by default all, and \"none\" for none"),
          Key.optional(
              "dimension",
              Fields.of(
                  Key.required("vary", Shapes.TEXT, "the path to dimension"),
                  Key.required("loss", Range.number(0, 1), "the loss to meet"),
                  Key.optional(
                      "metric",
                      Shapes.TEXT,
                      "which loss, such as classes[0].loss; by default that of all cells"),
                  Key.optional("per", Shapes.TEXT, "a path to divide the answer by")),
              "for the y \"dimension\": what to find at each point"));

  /** The keys that describe the study as a whole, and cannot vary between its points. */
  public static final Fields STUDY =
      Fields.of(
          Key.optional("$schema", Shapes.TEXT, "where an editor finds the JSON Schema"),
          Key.withDefault(
              "format",
              Range.whole(1, FORMAT).called("a format that this version reads"),
              FORMAT,
              "the version of the scenario format"),
          Key.optional("name", Shapes.TEXT, "a title"),
          Key.optional("description", Shapes.TEXT, "any text"),
          Key.optional(
              "timeUnit",
              Shapes.word("s"),
              "says that the times of a queue or a route are seconds, as any time or rate with a unit does"),
          Key.optional(
              "cases", Shapes.list(CASE), "named sets of values; each is run over the whole sweep"),
          Key.optional(
              "sweep",
              Shapes.PATHS,
              "for each path, a list of values or a range {from, to, step}; the last varies fastest"),
          Key.optional(
              "expect", Shapes.oneOrList(EXPECT), "your own analytic results, for validate"),
          Key.optional("plot", PLOT, "the chart of the report, or the figure"));

  private Grammar() {}

  /** Returns the keys of one point. */
  public static Fields point(Catalog catalog) {
    return Fields.of(
        Key.optional(
            "link",
            Link.KEYS,
            "what a cell and a slot stand for, so that sizes, times and rates can be given"),
        Key.optional("switch", catalog.switches(), "the switch"),
        Key.optional(
            "traffic",
            new OwnLines(catalog.sources()),
            "one source type for all inputs, or a list of them, each with its inputs"),
        Key.optional("events", Shapes.list(EVENT), "changes during the run"),
        Key.optional(
            "network",
            Networks.ALL,
            "makes a network, of which the switch describes every element"),
        Key.optional("line", LINE, "makes a line of copies of a multiplexer"),
        Key.optional("queue", QUEUE, "a continuous-time queue, in place of switch and traffic"),
        Key.optional("route", ROUTE, "a chain of links, in place of switch and traffic"),
        Key.withDefault("run", RUN, Map.of(), "how long and by which method to simulate"));
  }

  /** Returns the JSON Schema of a scenario. */
  public static ObjectNode schema(Catalog catalog) {
    return Json.NODES
        .objectNode()
        .put("$schema", "http://json-schema.org/draft-07/schema#")
        .put("title", "cellsim scenario")
        // Not part of the standard: these tell editors not to flag what the parser accepts.
        .put("allowComments", true)
        .put("allowTrailingCommas", true)
        .setAll(STUDY.plus(point(catalog)).schema());
  }
}
