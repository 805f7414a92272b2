package org.cellsim.internal.scenario;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.format.schema.Fields;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.switches.Switches;
import org.cellsim.internal.model.switches.parts.RateKeys;
import org.cellsim.internal.spec.Arrangement;
import org.cellsim.internal.spec.Expectation;
import org.cellsim.internal.spec.PortRates;
import org.cellsim.internal.spec.RunSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.jspecify.annotations.Nullable;

/** Checks a draft, every point of it, before anything runs. */
public final class StudyReader {
  private final Draft draft;
  private final Catalog catalog;
  private final Problems problems;
  private final Fields pointKeys;

  private StudyReader(Draft draft, Catalog catalog) {
    this.draft = draft;
    this.catalog = catalog;
    problems = new Problems(draft);
    pointKeys = Grammar.point(catalog);
  }

  /** Returns the study, or throws an InputException with all its mistakes. */
  public static Study read(Draft draft, Catalog catalog) {
    return new StudyReader(draft, catalog).read();
  }

  private Study read() {
    Place root = problems.root();
    draft
        .document()
        .duplicates()
        .forEach(
            (path, line) ->
                problems.atLine(
                    line,
                    Names.shorten(path)
                        + " is a duplicate key: it also stands on line "
                        + draft.document().line(path)));
    List<String> known = Grammar.STUDY.plus(pointKeys).names();
    Json.entries(draft.root())
        .map(Map.Entry::getKey)
        .filter(key -> !known.contains(key))
        .forEach(key -> root.key(key).report("is not a known key; " + Names.hint(key, known)));
    JsonNode checked = Grammar.STUDY.check(part(Grammar.STUDY), root);
    JsonNode whole = checked == null ? MissingNode.getInstance() : checked;
    ObjectNode base = part(pointKeys);
    List<Sweep.Variant> variants = new ArrayList<>(Sweep.expand(draft.root(), root));
    Set<String> varied = new LinkedHashSet<>();
    variants.forEach(variant -> variant.settings().forEach(setting -> varied.add(setting.path())));
    List<Point> points = new ArrayList<>();
    for (int at = 0; at < variants.size() && !problems.full(); at++) {
      Point point = point(base, variants.get(at));
      if (point != null) {
        points.add(point);
      }
    }
    if (whole.has("timeUnit")
        && !points.isEmpty()
        && points.stream().noneMatch(point -> point.system().units().continuous())) {
      root.key("timeUnit")
          .report("applies to a queue or a route; a switch gets its units from \"link\"");
    }
    Columns columns = new Columns(draft, pointKeys, List.copyOf(points));
    Expectations expectations = new Expectations(whole.path("expect"), columns, draft, problems);
    expectations.match(points);
    problems.throwIfAny();
    AddedPoints added =
        new AddedPoints(points, variants, columns, problems, variant -> point(base, variant));
    expectations.placeUnmatched(added, points);
    PlotCheck.check(whole.path("plot"), points, varied, root.key("plot"));
    problems.throwIfAny();
    List<String> moved = added.moved();
    return new Study(
        draft,
        catalog,
        IntStream.range(0, points.size())
            .mapToObj(at -> finished(points.get(at), moved, expectations.at(at)))
            .toList(),
        resolved(whole, base, points, expectations),
        List.copyOf(variants),
        moved,
        expectations.unplaced());
  }

  /**
   * Every point shows its value of a path that added points move, so that they can be told apart.
   */
  private static Point finished(Point point, List<String> moved, List<Expectation> expected) {
    Map<String, JsonNode> parameters = new LinkedHashMap<>(point.parameters());
    for (String path : moved) {
      JsonNode value = JsonPath.get(point.resolved(), path);
      if (!value.isMissingNode()) {
        parameters.putIfAbsent(path, value.has("type") ? value.get("type") : value);
      }
    }
    return new Point(
        point.label(),
        Collections.unmodifiableMap(parameters),
        point.system(),
        point.run(),
        point.resolved(),
        expected);
  }

  private ObjectNode part(Fields keys) {
    return Json.NODES.objectNode().<ObjectNode>setAll(draft.root()).retain(keys.names());
  }

  private @Nullable Point point(ObjectNode base, Sweep.Variant variant) {
    int before = problems.reports();
    ObjectNode written = variant.applyTo(base, problems.root());
    new TrafficReader(draft, catalog, problems).countInputs(written);
    NetworkReader networks = new NetworkReader(draft, catalog, problems);
    Place bare = problems.root(0, 0, Units.NONE, variant.origins());
    Units units =
        networks.readFile(written, bare)
            ? Link.unitsOf(
                written,
                draft.root().has("timeUnit"),
                networks.highestRate(written.path("network")),
                bare)
            : null;
    if (units == null) {
      checkWithoutLink(written, variant);
      return null;
    }
    Place root =
        problems.root(
            ports(written, "inputs"), ports(written, "outputs"), units, variant.origins());
    if (written.has("network")) {
      Arrangement arrangement = networks.arrangement(written.get("network"), root.key("network"));
      if (arrangement == null) {
        pointKeys.check(
            written, problems.root(0, 0, units, variant.origins()).inNetwork(Switches.MAX_PORTS));
        return null;
      }

      root =
          problems
              .root(arrangement.hosts(), arrangement.hosts(), units, variant.origins())
              .inNetwork(arrangement.mostPorts());
    }
    PortRates rates =
        written.has("network")
            ? networks.rates()
            : RateKeys.lookAhead(written.path("switch"), root);
    if (rates != null && rates.any()) {
      root =
          root.withShares(
              IntStream.range(0, root.inputs())
                  .mapToObj(input -> rates.input(input).share())
                  .toList());
    }
    if (!(pointKeys.check(written, root) instanceof ObjectNode resolved)) {
      return null;
    }
    // A warm-up is whole only where there are slots.
    if (units.linked()
        && Json.asNumber(written.at("/run/warmup")) == null
        && resolved.at("/run/warmup").isNumber()) {
      resolved
          .withObjectProperty("run")
          .put("warmup", Math.round(resolved.at("/run/warmup").doubleValue()));
    }
    // A result file says that its default length may grow, but a length that is set from outside is
    // kept.
    if (resolved.at("/run/lengthen").booleanValue() && setsLength(resolved.has("events"))) {
      resolved.withObjectProperty("run").remove("lengthen");
    }
    SystemSpec system =
        new SystemReader(draft, catalog, problems, networks).read(written, resolved, root);
    if (system == null) {
      return null;
    }
    RunSpec run = RunReader.read((ObjectNode) resolved.get("run"), system, root.key("run"));
    if (problems.reports() > before) {
      return null;
    }
    // A second check puts the defaults that were filled in late into the usual order of keys.
    ObjectNode ordered = (ObjectNode) requireNonNull(pointKeys.check(resolved, root));
    Map<String, JsonNode> parameters = new LinkedHashMap<>();
    variant
        .settings()
        .forEach(
            setting ->
                parameters.put(
                    setting.path(),
                    normal(setting.value(), JsonPath.get(resolved, setting.path()))));
    return new Point(variant.label(), parameters, system, run, ordered, List.of());
  }

  private boolean setsLength(boolean events) {
    return !draft.overrides("run.lengthen")
        && Stream.of("slots", "duration", "method", "sample", "replications")
            .filter(key -> events || !key.equals("replications"))
            .anyMatch(
                key ->
                    draft.overridden().contains("run." + key)
                        || draft.overridden().contains("sweep.run." + key));
  }

  /**
   * Finds the other mistakes of a point whose link is wrong. A value with a unit cannot be judged.
   */
  private void checkWithoutLink(ObjectNode written, Sweep.Variant variant) {
    Place root =
        problems.root(0, 0, new Units(Range.HUGE, 1, 0, Units.Clock.SLOT), variant.origins());
    Place judged =
        root.reportingTo(
            (path, sentence) -> {
              JsonNode value = JsonPath.get(written, path);
              if (Json.asNumber(value) != null
                  || !Quantity.looksLike(value.asText())
                  || sentence.contains("not a known key")) {
                root.problems().accept(path, sentence);
              }
            });
    pointKeys
        .keys()
        .forEach(
            key -> {
              if (written.has(key.name()) && !key.name().equals("link")) {
                key.shape()
                    .check(
                        written.get(key.name()),
                        judged
                            .inNetwork(written.has("network") ? Switches.MAX_PORTS : 0)
                            .key(key.name()));
              }
            });
  }

  /** Looks ahead at a port count, which other keys are checked against; 0 if it is not valid. */
  private static int ports(ObjectNode point, String side) {
    JsonNode fabric = point.path("switch");
    JsonNode count = Json.asNumber(fabric.has("ports") ? fabric.get("ports") : fabric.path(side));
    return count != null
            && count.isIntegralNumber()
            && count.longValue() > 0
            && count.longValue() <= Switches.MAX_PORTS
        ? count.intValue()
        : 0;
  }

  /** Returns a value in its normal spelling, without the defaults that were filled into it. */
  private static JsonNode normal(JsonNode written, JsonNode resolved) {
    if (written.isObject()) {
      ObjectNode object = Json.NODES.objectNode();
      Json.forEach(written, (key, value) -> object.set(key, normal(value, resolved.path(key))));
      return object;
    }
    if (written.isTextual() && resolved.has("type")) {
      return resolved.get("type");
    }
    return written.isValueNode() && !written.isNull() && resolved.isValueNode()
        ? resolved
        : written;
  }

  private static ObjectNode resolved(
      JsonNode whole, ObjectNode base, List<Point> points, Expectations expectations) {
    ObjectNode resolved = Json.NODES.objectNode();
    Stream.of("format", "name", "description")
        .filter(whole::has)
        .forEach(key -> resolved.set(key, whole.get(key)));
    // The values below have lost their units, and a repeated run should still answer in seconds.
    if (whole.has("timeUnit")
        || points.stream().allMatch(point -> point.system().units().inSeconds())) {
      resolved.put("timeUnit", "s");
    }
    resolved.setAll(
        (ObjectNode) withShared(base, points.stream().<JsonNode>map(Point::resolved).toList()));
    // The defaults of one source type would be mistakes once an event has changed it to another.
    if (base.has("traffic")
        && points.stream()
            .flatMap(point -> point.resolved().path("events").findValues("set").stream())
            .flatMap(Json::entries)
            .anyMatch(change -> change.getKey().endsWith(".type"))) {
      resolved.set("traffic", base.get("traffic"));
    }
    Stream.of("cases", "sweep", "plot")
        .filter(whole::has)
        .forEach(key -> resolved.set(key, whole.get(key)));
    if (!expectations.resolved().isEmpty()) {
      resolved.set("expect", expectations.resolved());
    }
    return resolved;
  }

  /**
   * Returns what is written, plus all that the points agree on. A default that differs between them
   * stays out, since written down it would change the points that had another.
   */
  private static JsonNode withShared(JsonNode written, List<JsonNode> values) {
    JsonNode first = values.get(0);
    if (values.stream().allMatch(first::equals)) {
      return first.isMissingNode() ? written : first;
    }
    if (written.isArray()
        && values.stream().allMatch(value -> value.isArray() && value.size() == written.size())) {
      return Json.NODES
          .arrayNode()
          .addAll(
              IntStream.range(0, written.size())
                  .mapToObj(
                      at ->
                          withShared(
                              written.get(at),
                              values.stream().map(value -> value.get(at)).toList()))
                  .toList());
    }
    if (!values.stream().allMatch(JsonNode::isObject)) {
      return written;
    }
    JsonNode opened = written.isTextual() ? Json.NODES.objectNode().set("type", written) : written;
    Set<String> keys = new LinkedHashSet<>();
    Stream.of(first, opened).forEach(object -> object.fieldNames().forEachRemaining(keys::add));
    ObjectNode merged = Json.NODES.objectNode();
    for (String key : keys) {
      JsonNode value =
          withShared(opened.path(key), values.stream().map(each -> each.path(key)).toList());
      if (!value.isMissingNode()) {
        merged.set(key, value);
      }
    }
    return merged.isEmpty() ? written : merged;
  }
}
