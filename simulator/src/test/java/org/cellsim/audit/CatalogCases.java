package org.cellsim.audit;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import org.cellsim.internal.spec.Metric;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;

/**
 * Scenarios that combine whatever the catalog has. No oracle knows a feature that is yet to be
 * written, so their truth is a far longer run of cellsim itself. That tests the intervals, and that
 * no combination fails.
 */
final class CatalogCases {
  private static final String LINK = "'link':{'rate':1e9},";
  private static final String TRAFFIC =
      ",'traffic':{'type':'bernoulli','load':0.2,'classes':[0.5,0.5]}";
  private static final String ELEMENT = "'switch':{'type':'output-buffered','buffer':8";
  private static final String NETWORK =
      LINK
          + ELEMENT
          + "},'network':{'type':'leaf-spine','leaves':2,'hosts':2,'spines':2}"
          + TRAFFIC;
  private static final String SWITCH = LINK + ELEMENT + ",'ports':4}" + TRAFFIC;
  private static final String RECTANGLE = LINK + ELEMENT + ",'inputs':4,'outputs':4}" + TRAFFIC;
  private static final String LINE =
      LINK + ELEMENT + ",'inputs':4,'outputs':1},'line':{'hops':2}" + TRAFFIC;
  private static final String QUEUE =
      "'queue':{'interarrival':{'type':'exponential','mean':12},'service':{'type':'exponential','mean':2}}";
  private static final String ROUTE =
      "'route':{'links':[{'rate':10}],'message':20,'interarrival':{'type':'exponential','mean':12}}";

  /** The valid scenarios that features are added to. */
  static final List<String> STARTS = List.of(SWITCH, RECTANGLE, LINE, NETWORK, QUEUE, ROUTE);

  private static final List<String> PLACES =
      List.of(
          "",
          "classes[0].",
          "classes[1].",
          "stages[0].",
          "stages[1].",
          "inputs[0].",
          "outputs[1].");
  private static final int MOST_HOSTS = 16;

  private CatalogCases() {}

  static Case network(Dice dice) {
    return grownFrom(NETWORK, dice);
  }

  static Case withoutNetwork(Dice dice) {
    return grownFrom(
        dice.pick(SWITCH, SWITCH, SWITCH, SWITCH, RECTANGLE, LINE, LINE, QUEUE, ROUTE), dice);
  }

  static ObjectNode start(String keys) {
    try {
      return (ObjectNode) new ObjectMapper().readTree(("{" + keys + "}").replace('\'', '"'));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(keys, e);
    }
  }

  /** Tells whether a scenario has the part that a feature belongs to. Any switch can get events. */
  static boolean suits(ObjectNode scenario, Feature feature) {
    return scenario.has(feature.top().equals("events") ? "switch" : feature.top());
  }

  /** Returns a valid scenario that has the feature too, if one is found in so many tries. */
  static Optional<ObjectNode> with(ObjectNode scenario, Feature feature, Dice dice, int tries) {
    for (int left = tries; left > 0; left--) {
      ObjectNode changed = scenario.deepCopy();
      feature.addTo(changed, dice);
      if (isValid(changed)) {
        return Optional.of(changed);
      }
    }
    return Optional.empty();
  }

  private static boolean isValid(ObjectNode scenario) {
    JsonNode network = scenario.path("network");
    if (Math.pow(network.path("radix").asInt(), network.path("stages").asInt()) > MOST_HOSTS) {
      return false;
    }
    try {
      return Scenario.parse(scenario.toString()).size() == 1;
    } catch (InputException refused) {
      return false;
    }
  }

  private static Case grownFrom(String keys, Dice dice) {
    ObjectNode first = start(keys);
    ObjectNode scenario = first;
    List<Feature> suited = Feature.ALL.stream().filter(feature -> suits(first, feature)).toList();
    // A part is drawn before its feature, or those with the most keys would crowd out the others.
    List<String> parts =
        Stream.concat(
                suited.stream().map(Feature::top).distinct(),
                Stream.of("switch", "switch", "traffic", "traffic").filter(first::has))
            .toList();
    for (int left = dice.between(3, 8); left > 0; left--) {
      String part = parts.get(dice.between(0, parts.size() - 1));
      List<Feature> own = suited.stream().filter(feature -> feature.top().equals(part)).toList();
      if (!part.equals("events") || dice.chance(0.3)) {
        scenario =
            with(scenario, own.get(dice.between(0, own.size() - 1)), dice, 15).orElse(scenario);
      }
    }
    String text = scenario.toString();
    String grown = text.substring(1, text.length() - 1);
    // Events and lists of flows are measured over their window, so a longer one is no truth for
    // them.
    boolean window = Internals.study(Scenario.parse(text)).points().get(0).system().scripted();
    double unit = scenario.has("switch") ? 0 : 10;
    Run drawn =
        window
            ? Run.of(dice, dice.count(300, 2000), 60_000)
            : Run.of(dice, dice.count(1e3, 5e4), 50_000);
    Run run =
        new Run(
            drawn.length(), window ? 0 : drawn.warmup(), drawn.replications(), drawn.seed(), unit);
    Run longer =
        window
            ? new Run(run.length(), 0, 400, dice.seed(), unit)
            : new Run(30_000, Run.DEFAULT, 20, dice.seed(), unit);
    return Case.of(
        grown, run, false, () -> figuresOf(Case.of(grown, longer, false, () -> Truth.NONE).json()));
  }

  static Truth figuresOf(String json) {
    PointResult point = new Simulation().threads(1).run(Scenario.parse(json)).points().get(0);
    if (point.status() == Status.UNSTABLE) {
      return Truth.exact(
          Map.of(json.contains("pause") ? "senderDelay" : "delay", Double.POSITIVE_INFINITY));
    }
    Map<String, Truth.Value> figures = new LinkedHashMap<>();
    for (String place : point.status() == Status.OK ? PLACES : List.<String>of()) {
      for (Metric metric : Metric.values()) {
        point
            .estimate(place + metric.key())
            .ifPresent(
                found -> {
                  double error = Math.max(found.high() - found.mean(), found.mean() - found.low());
                  if (error <= 0.15 * found.mean()) {
                    figures.put(place + metric.key(), new Truth.Value(found.mean(), error));
                  }
                });
      }
    }
    return new Truth(figures);
  }
}
