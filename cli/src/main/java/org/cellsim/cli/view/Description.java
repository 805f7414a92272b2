package org.cellsim.cli.view;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.internal.spec.Arrangement;
import org.cellsim.internal.spec.Banyan;
import org.cellsim.internal.spec.Bucket;
import org.cellsim.internal.spec.Fanout;
import org.cellsim.internal.spec.FatTree;
import org.cellsim.internal.spec.Graph;
import org.cellsim.internal.spec.HostRules;
import org.cellsim.internal.spec.Line;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.PathRule;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.Topology;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.internal.spec.Turns;

/**
 * What a study simulates, in a sentence or two. It leaves out whatever differs between the points,
 * and then names that.
 */
public final class Description {
  private static final int MOST_VALUES = 5;

  private final Study study;

  private Description(Study study) {
    this.study = study;
  }

  public static String of(Study study) {
    Description description = new Description(study);
    return description.system() + description.variation();
  }

  /** Returns the phrase that all points share, or else another. */
  private String common(Function<SystemSpec, String> phrase, String otherwise) {
    List<String> all =
        study.points().stream().map(Point::system).map(phrase).distinct().limit(2).toList();
    return all.size() == 1 ? all.get(0) : otherwise;
  }

  private String shared(Function<SlottedSpec, String> phrase, String otherwise) {
    return common(system -> phrase.apply((SlottedSpec) system), otherwise);
  }

  private String system() {
    if (!study.points().stream().allMatch(point -> point.system() instanceof SlottedSpec)) {
      return common(
              Description::continuous,
              common(
                  system ->
                      system instanceof QueueSpec
                          ? "A queue in continuous time"
                          : system instanceof RouteSpec ? "Messages over a route of links" : "",
                  "Systems of several kinds"))
          + ".";
    }
    String what = shared(spec -> spec.fabric().type(), "");
    String frame =
        shared(
            Description::frame,
            shared(
                spec ->
                    spec.fabric().network() != null
                        ? "a " + networkType(spec) + " of %s elements"
                        : spec.line() != null ? "a line of %s multiplexers" : "one %s switch",
                "%s switches"));
    String text =
        frame.replace("%s ", what.isEmpty() ? "" : what + " ")
            + shared(Description::rates, "")
            + features()
            + ", fed by "
            + sources()
            + shared(
                spec ->
                    spec.fabric().classes() > 1
                        ? ", in " + spec.fabric().classes() + " classes"
                        : "",
                "")
            + shared(
                spec ->
                    spec.events().isEmpty()
                        ? ""
                        : ", with "
                            + spec.events().size()
                            + (spec.events().size() == 1 ? " change" : " changes")
                            + " during the run",
                "")
            + ".";
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  private static String continuous(SystemSpec system) {
    if (system instanceof QueueSpec queue) {
      return "A queue with "
          + queue.interarrival().type()
          + " gaps between arrivals, "
          + queue.service().type()
          + " service, "
          + (queue.servers() == 1 ? "one server" : queue.servers() + " servers")
          + " and "
          + (queue.capacity() == SwitchSpec.INFINITE
              ? "unlimited room"
              : "room for " + queue.capacity());
    }
    return system instanceof RouteSpec route
        ? "Messages of "
            + Numerals.brief(route.message())
            + " bits over "
            + route.links().size()
            + " store-and-forward links"
        : "";
  }

  private static String networkType(SlottedSpec spec) {
    Arrangement arrangement = requireNonNull(spec.fabric().network()).arrangement();
    return arrangement instanceof Graph graph
        ? graph.origin().title()
        : arrangement instanceof Banyan
            ? "banyan"
            : arrangement instanceof FatTree ? "fat tree" : "leaf-spine network";
  }

  private static String frame(SlottedSpec spec) {
    SwitchSpec fabric = spec.fabric();
    NetworkSpec network = fabric.network();
    Line line = spec.line();
    if (network != null) {
      return "a "
          + networkType(spec)
          + " of "
          + network.arrangement().elements()
          + " %s elements between "
          + fabric.inputs()
          + " hosts";
    }
    if (line != null) {
      return "a line of " + line.hops() + " %s multiplexers";
    }
    return "one %s switch of "
        + (fabric.inputs() == fabric.outputs()
            ? fabric.inputs() + " ports"
            : fabric.inputs()
                + " inputs and "
                + fabric.outputs()
                + (fabric.outputs() == 1 ? " output" : " outputs"));
  }

  private static String rates(SlottedSpec spec) {
    SwitchSpec fabric = spec.fabric();
    if (!fabric.rates().inner().isEmpty()) {
      return " (links: "
          + rates(
              fabric
                  .layout()
                  .topology()
                  .allLinks()
                  .filter(link -> link.from().element() < link.to().element())
                  .map(Topology.Link::rate),
              spec.units())
          + ")";
    }
    if (!fabric.rates().any()) {
      return spec.units().linked() ? " at " + Words.rate(Turns.FULL, spec.units()) : "";
    }
    String inputs =
        rates(IntStream.range(0, fabric.inputs()).mapToObj(fabric.rates()::input), spec.units());
    String outputs =
        rates(IntStream.range(0, fabric.outputs()).mapToObj(fabric.rates()::output), spec.units());
    return " ("
        + (inputs.equals(outputs) ? inputs : "inputs: " + inputs + "; outputs: " + outputs)
        + ")";
  }

  private static String rates(Stream<Turns> ports, Units units) {
    return some(
        ports
            .collect(
                Collectors.groupingBy(turns -> turns, LinkedHashMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .map(rate -> rate.getValue() + " at " + Words.rate(rate.getKey(), units))
            .toList());
  }

  private String features() {
    List<String> parts =
        Stream.of(
                shared(Description::buffer, ""),
                part("policy", "the policy "),
                part("scheduler", "the scheduler "),
                part("service", "service by "),
                part("discard", "discard by "),
                shared(
                    spec -> spec.fabric().storesPackets() ? SwitchSpec.STORE_AND_FORWARD : "", ""),
                shared(spec -> spec.fabric().pauses() ? "pause" : "", ""),
                shared(
                    spec ->
                        spec.fabric().network() != null && spec.fabric().network().credits()
                            ? "credits"
                            : "",
                    ""),
                shared(
                    spec ->
                        spec.fabric().layout().paths().several()
                            ? routing(spec.fabric().layout().rule())
                            : "",
                    ""),
                shared(spec -> spec.fabric().isMixed() ? "other keys in some elements" : "", ""))
            .filter(part -> !part.isEmpty())
            .toList();
    return parts.isEmpty() ? "" : ", with " + list(parts);
  }

  private static String routing(PathRule rule) {
    return (rule == PathRule.ECMP
            ? rule.name()
            : rule.name().toLowerCase(Locale.ROOT).replace('_', '-'))
        + " routing";
  }

  private String part(String key, String title) {
    return shared(
        spec ->
            spec.fabric().settings().has(key)
                ? title + spec.fabric().settings().choice(key).type()
                : "",
        "");
  }

  /** Returns the size and the place of a switch's buffers. */
  public static String buffer(SlottedSpec spec) {
    SwitchSpec fabric = spec.fabric();
    SwitchTraits.Queues queues =
        (fabric.network() == null ? fabric.traits() : fabric.network().element()).queues();
    if (queues == SwitchTraits.Queues.NONE) {
      return "";
    }
    String size =
        fabric.infinite()
            ? "unlimited room"
            : spec.units().linked()
                ? amount(Dimension.CELLS, spec.units(), fabric.buffer())
                : fabric.buffer() + (fabric.buffer() == 1 ? " cell" : " cells");
    return size
        + switch (queues) {
          case SHARED -> fabric.network() == null ? " in all" : " in each";
          case AT_OUTPUTS -> fabric.outputs() == 1 ? " in its buffer" : " per output";
          case IN_MIDDLE -> " per middle port";
          default -> " per input";
        };
  }

  private static String amount(Dimension dimension, Units units, double value) {
    return Display.of(dimension, units, value).text(value, units);
  }

  private String sources() {
    if (shared(spec -> String.valueOf(spec.traffic().size()), "").isEmpty()) {
      return "various sources";
    }
    int groups = ((SlottedSpec) study.points().get(0).system()).traffic().size();
    if (groups > 3) {
      return shared(
              spec ->
                  list(spec.traffic().stream().map(TrafficSpec::type).distinct().toList()) + " ",
              "")
          + "sources in "
          + groups
          + " groups";
    }
    return list(IntStream.range(0, groups).mapToObj(this::source).toList());
  }

  private String source(int index) {
    BiFunction<Function<TrafficSpec, String>, String, String> of =
        (phrase, otherwise) -> shared(spec -> phrase.apply(spec.traffic().get(index)), otherwise);
    return of.apply(
            group ->
                group.recorded()
                    ? "the trace " + group.settings().text("file").replaceAll(".*[/\\\\]", "")
                    : group.hasFlows()
                        ? group.flows().transport().keys().type() + " flows"
                        : group.type() + " sources",
            "various sources")
        + shared(
            spec -> {
              TrafficSpec group = spec.traffic().get(index);
              return group.hasKnownLoad() && !group.onDemand()
                  ? " of load "
                      + (spec.units().linked()
                          ? amount(
                              Dimension.LOAD, spec.units(), group.load() * group.line().weight())
                          : Numerals.brief(Numerals.rounded(group.inTurns().load(), 4)))
                  : "";
            },
            "")
        + of.apply(
            group ->
                group.hasPackets() && !group.recorded()
                    ? " in packets"
                    : group.bursty()
                        ? " in bursts of "
                            + Numerals.brief(Numerals.rounded(group.meanOn(), 3))
                            + " slots"
                        : "",
            "")
        + shared(
            spec ->
                spec.fabric().outputs() > 1
                        && spec.traffic().get(index).settings().has("pattern")
                        && !spec.traffic().get(index).ends()
                        && !spec.traffic().get(index).rules().multicasts()
                    ? " (" + spec.traffic().get(index).pattern().type() + " destinations)"
                    : "",
            "")
        + of.apply(group -> rules(group.rules()), "");
  }

  private static String rules(HostRules rules) {
    Fanout fanout = rules.fanout();
    return (fanout == null
            ? ""
            : ", with multicast to "
                + Numerals.brief(Numerals.rounded(fanout.mean(), 3))
                + " outputs")
        + (rules.does(Bucket.Action.SHAPE)
            ? ", behind shapers"
            : rules.polices() ? ", behind policers" : "");
  }

  private String variation() {
    if (study.points().size() == 1) {
      return "";
    }
    List<String> parts = new ArrayList<>();
    List<String> labels =
        study.points().stream()
            .map(Point::label)
            .filter(label -> !label.isEmpty())
            .distinct()
            .toList();
    if (!labels.isEmpty()) {
      parts.add("the cases " + some(labels));
    }
    for (String path : Words.varied(study)) {
      List<Point> having =
          study.points().stream().filter(point -> point.parameters().containsKey(path)).toList();
      List<String> values =
          having.stream().map(point -> Words.value(point, path)).distinct().toList();
      boolean range =
          values.size() > 2
              && having.stream()
                  .allMatch(point -> requireNonNull(point.parameters().get(path)).isNumber());
      parts.add(
          "the "
              + Labels.words(path)
              + (range
                  ? " from " + values.get(0) + " to " + values.get(values.size() - 1)
                  : " over " + some(values)));
    }
    return " Its "
        + Digits.count(study.points().size())
        + " points vary "
        + String.join("; ", parts)
        + ".";
  }

  private static String some(List<String> values) {
    List<String> brief = values.stream().limit(MOST_VALUES).map(Names::shorten).toList();
    return values.size() > MOST_VALUES
        ? String.join(", ", brief) + " and " + (values.size() - MOST_VALUES) + " more"
        : list(brief);
  }

  private static String list(List<String> parts) {
    return parts.size() < 2
        ? String.join("", parts)
        : String.join(", ", parts.subList(0, parts.size() - 1))
            + " and "
            + parts.get(parts.size() - 1);
  }
}
