package org.cellsim.internal.scenario;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.traffic.laws.OwnLines;
import org.cellsim.internal.model.traffic.laws.TimeLaws;
import org.cellsim.internal.spec.EventSpec;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.jspecify.annotations.Nullable;

/**
 * Turns a point whose keys are each valid into the system that it describes, and checks them
 * together.
 */
final class SystemReader {
  private final TrafficReader sources;
  private final Catalog catalog;
  private final Problems problems;
  private final NetworkReader networks;

  SystemReader(Draft draft, Catalog catalog, Problems problems, NetworkReader networks) {
    this.networks = networks;
    sources = new TrafficReader(draft, catalog, problems);
    this.catalog = catalog;
    this.problems = problems;
  }

  /**
   * Returns the system, or null if there is none.
   *
   * @param written the point as written, which events change
   * @param point the checked point; defaults that depend on other sections are filled in
   */
  @Nullable SystemSpec read(ObjectNode written, ObjectNode point, Place root) {
    List<String> kinds = Stream.of("switch", "queue", "route").filter(point::has).toList();
    if (kinds.isEmpty()) {
      root.report("needs \"switch\" and \"traffic\", or \"queue\", or \"route\"");
      return null;
    }
    String kind = kinds.get(0);
    Stream.of("queue", "route", "traffic", "events", "line", "link", "network")
        .filter(key -> point.has(key) && !key.equals(kind))
        .filter(key -> kinds.contains(key) || !kind.equals("switch"))
        .forEach(
            key ->
                root.key(key)
                    .report(
                        "contradicts "
                            + kind
                            + ": a scenario has a switch with its traffic, or a queue, or a route"));
    return switch (kind) {
      case "queue" -> queue(point.get("queue"), root.units());
      case "route" -> route(point.get("route"), root.units());
      default -> slotted(written, point, root);
    };
  }

  private static QueueSpec queue(JsonNode queue, Units units) {
    return new QueueSpec(
        TimeLaws.complete(queue.get("interarrival")),
        TimeLaws.complete(queue.get("service")),
        capacity(queue.get("capacity")),
        queue.path("servers").asInt(1),
        units);
  }

  private static RouteSpec route(JsonNode route, Units units) {
    List<RouteSpec.Link> links =
        Json.items(route.get("links"))
            .map(
                link ->
                    new RouteSpec.Link(
                        link.get("rate").doubleValue(),
                        link.get("propagation").doubleValue(),
                        link.path("cross").path("load").doubleValue(),
                        link.path("cross").path("packet").doubleValue()))
            .toList();
    return new RouteSpec(
        links,
        route.get("message").doubleValue(),
        route.get("packet").doubleValue(),
        route.get("header").doubleValue(),
        TimeLaws.complete(route.get("interarrival")),
        units);
  }

  static int capacity(JsonNode value) {
    return value.isTextual() ? SwitchSpec.INFINITE : value.intValue();
  }

  private @Nullable SlottedSpec slotted(ObjectNode written, ObjectNode point, Place root) {
    if (!point.has("traffic")) {
      root.key("traffic")
          .report(
              "is missing: a switch needs sources, such as {\"type\": \"bernoulli\", \"load\": 0.8}");
      return null;
    }
    JsonNode settings = point.get("switch");
    int before = problems.reports();
    SwitchSpec fabric = fabric(written, point, 0, root);
    if (problems.reports() > before) {
      return null;
    }
    List<TrafficSpec> traffic =
        sources.read(point.get("traffic"), written.path("traffic"), fabric, root.key("traffic"));
    if (traffic == null) {
      return null;
    }
    List<EventSpec> events = events(written, point, traffic, fabric, root);
    // A policy that singles an output out follows the traffic, unless it is told which.
    if (fabric.traits().admission().singledOut() >= 0
        && settings.path("policy") instanceof ObjectNode policy) {
      policy.putIfAbsent("hotOutput", Json.of(hotOutput(traffic, events)));
    }
    if (fabric.kinds().stream().anyMatch(kind -> kind.traits().admission().singledOut() >= 0)) {
      fabric = fabric(written, point, hotOutput(traffic, events), root);
    }
    int classes = ClassCount.of(new SlottedSpec(fabric, traffic, events), root);
    SlottedSpec spec = new SlottedSpec(fabric.withClasses(classes), traffic, events);
    if (point.has("line")) {
      checkLine(point, fabric.rates(), root);
    }

    NetworkRules.check(spec.fabric(), root);
    checkFlows(spec, root);
    HostRuleLimits.check(spec, root);

    if (!point.at("/run/slots").isNumber()) {
      sources.checkEpochs(spec, root.key("traffic"));
    }
    return spec;
  }

  private SwitchSpec fabric(ObjectNode written, ObjectNode point, int hot, Place root) {
    JsonNode settings = point.get("switch");
    SwitchSpec single =
        catalog.switchSpec(
            new Choice(settings),
            root.inputs(),
            root.outputs(),
            capacity(settings.path("buffer")),
            root.units());
    return point.has("network")
        ? networks.around(single, written, point, hot, root)
        : point.has("line") && root.outputs() == 1
            ? NetworkReader.line(single, new Choice(point.get("line")))
            : single;
  }

  private static int hotOutput(List<TrafficSpec> traffic, List<EventSpec> events) {
    return Stream.concat(
            traffic.stream(), events.stream().flatMap(event -> event.traffic().stream()))
        .flatMapToInt(group -> group.hotOutput().stream())
        .findFirst()
        .orElse(0);
  }

  private List<EventSpec> events(
      ObjectNode written,
      ObjectNode point,
      List<TrafficSpec> first,
      SwitchSpec fabric,
      Place root) {
    JsonNode list = point.path("events");
    List<Integer> byTime =
        IntStream.range(0, list.size())
            .boxed()
            .sorted(Comparator.comparingLong(at -> list.get(at).get("at").longValue()))
            .toList();
    List<EventSpec> events = new ArrayList<>();
    ObjectNode current = Json.NODES.objectNode().set("traffic", written.get("traffic"));
    List<TrafficSpec> traffic = first;
    for (int at : byTime) {
      JsonNode event = list.get(at);
      Place place = root.key("events").item(at);
      if (event.has("set")) {
        Sweep.Variant change =
            new Sweep.Variant("", Sweep.settings(event.get("set"), place.key("set")));
        change.origins().keySet().stream()
            .filter(path -> !JsonPath.within(path, "traffic"))
            .forEach(
                path ->
                    place
                        .key("set")
                        .key(path)
                        .report("cannot change during a run: only paths under traffic can"));
        current = change.applyTo(current, root);
        Place there =
            problems
                .root(fabric.inputs(), fabric.outputs(), fabric.units(), change.origins())
                .withShares(root.inputShares())
                .key("traffic");
        JsonNode checked = new OwnLines(catalog.sources()).check(current.path("traffic"), there);
        traffic =
            checked == null
                ? traffic
                : requireNonNullElse(
                    sources.read(checked, current.path("traffic"), fabric, there), traffic);
        if (!listed(traffic).equals(listed(first))) {
          place
              .key("set")
              .report(
                  "changes a source of listed flows, which must stay as it is for the whole run; give the later flows a source of their own");
        }
        if (!saturated(traffic).equals(saturated(first))) {
          place
              .key("set")
              .report("changes saturated sources, which must stay as they are for the whole run");
        }
      }
      events.add(
          new EventSpec(
              event.get("at").longValue(),
              traffic,
              ports(event.path("stop")),
              ports(event.path("resume")),
              networks.links(event.path("fail"), place.key("fail")),
              networks.links(event.path("repair"), place.key("repair"))));
    }
    return List.copyOf(events);
  }

  private static List<TrafficSpec> saturated(List<TrafficSpec> traffic) {
    return traffic.stream().filter(TrafficSpec::onDemand).toList();
  }

  private static List<Integer> ports(JsonNode value) {
    return value.isNumber()
        ? List.of(value.intValue())
        : Json.items(value).map(JsonNode::intValue).toList();
  }

  private static List<List<Object>> listed(List<TrafficSpec> traffic) {
    return traffic.stream()
        .filter(group -> group.hasFlows() && !group.flows().list().isEmpty())
        .map(group -> List.<Object>of(group.inputs(), group.settings()))
        .toList();
  }

  private static void checkFlows(SlottedSpec spec, Place root) {
    if (spec.hasFlows() && spec.line() != null) {
      root.key("line")
          .report("cannot carry flows, since its cross traffic has no receiver; use a network");
    }
    if ((spec.hasFlows() || spec.fabric().marks()) && spec.saturated() && spec.fabric().refills()) {
      root.key("traffic")
          .report(
              "has saturated sources, which refill the queues of a crossbar themselves, so they do not combine with flows or switch.ecn; use bernoulli sources of load 1");
    }
  }

  private static void checkLine(ObjectNode point, PortRates rates, Place root) {
    JsonNode line = point.get("line");
    Place place = root.key("line");
    if (point.has("network")) {
      place.report("contradicts network: give one of the two");
    } else if (root.outputs() != 1) {
      place.report("needs a multiplexer, but the switch has " + root.outputs() + " outputs, not 1");
    }
    if (line.get("through").intValue() > root.inputs()) {
      place
          .key("through")
          .reject(line.get("through"), "the switch has " + root.inputs() + " inputs");
    } else if (line.get("hops").intValue() > 1
        && IntStream.range(0, line.get("through").intValue())
            .anyMatch(input -> rates.input(input).share() < rates.output(0).share())) {
      place.report(
          "joins each hop's output to the first inputs of the next, so those inputs cannot be slower than the output");
    }
  }
}
