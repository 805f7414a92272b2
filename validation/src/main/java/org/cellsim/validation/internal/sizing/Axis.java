package org.cellsim.validation.internal.sizing;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellsim.Scenario;
import org.cellsim.error.InputException;
import org.cellsim.internal.Internals;
import org.cellsim.internal.format.json.JsonPath;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.scenario.NumberKey;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.QueueSpec;
import org.jspecify.annotations.Nullable;

/**
 * The path that a search varies, and the scenarios along it.
 *
 * @param current its value in the scenario, which shows the scale of the answer
 */
record Axis(Scenario scenario, String path, Axis.Type type, boolean whole, double current) {
  /** How the path moves the metric. */
  enum Type {
    BUFFER("smallest", 1 << 23),
    SOURCES("largest", 1 << 16),
    LOAD("highest", 1 << 10),
    /** More of it only helps. */
    RESOURCE("least", Range.HUGE),
    /** More of it only harms. */
    DEMAND("largest", Range.HUGE),
    /**
     * More of it lets queues grow longer, which helps throughput. Under any other target, only
     * trying tells.
     */
    THRESHOLD("least", 1 << 23),
    /** Only trying tells. */
    UNKNOWN("best", Range.HUGE);

    final String best;
    final double most;

    Type(String best, double most) {
      this.best = best;
      this.most = most;
    }
  }

  private static final double LARGE_BUFFER = 200;

  /** The keys that a source takes only one of. */
  private static final List<List<String>> ALTERNATIVES =
      List.of(
          List.of("load", "meanOff"),
          List.of("period", "peak"),
          List.of("share", "h"),
          List.of("mean", "rate"),
          List.of("rate", "period"),
          List.of("burst", "tolerance"),
          List.of("burst", "mbs"),
          List.of("tolerance", "mbs"));

  static Axis of(Scenario scenario, String typed) {
    int points = Internals.study(scenario).points().size();
    if (points != 1) {
      throw new InputException(
          "the scenario has " + points + " points, but dimensioning takes one");
    }
    String path = JsonPath.canonical(typed);
    JsonNode now = JsonPath.get(Candidates.point(scenario).resolved(), path);
    Optional<NumberKey> key = NumberKey.at(path);
    if ((key.isEmpty() && !now.isNumber()) || JsonPath.within(path, "run")) {
      if (now.isMissingNode()) {
        // The scenario's own error names the nearest key.
        scenario.with(path, 1);
      }
      throw new InputException(
          Names.shorten(typed)
              + " cannot be varied: it must be a number of the system, such as switch.buffer, switch.ports or traffic.load");
    }
    Type type = typeOf(path);
    // Without its sweep, which would override the varied value.
    return new Axis(
        scenario.point(0),
        path,
        type,
        key.filter(NumberKey::whole).isPresent(),
        now.asDouble() > 0 ? now.asDouble() : type == Type.LOAD ? 0.5 : 1);
  }

  private static Type typeOf(String path) {
    if (path.matches(
        "(queue|route).interarrival.mean|queue.service.rate|link.rate|switch.outputRates.*|network.(links|rates).*(rate|hosts|fabric)|route.links.*rate")) {
      return Type.RESOURCE;
    }
    if (path.matches(".*police.*")) {
      return path.endsWith("period")
          ? Type.DEMAND
          : path.endsWith("class") ? Type.UNKNOWN : Type.RESOURCE;
    }
    if (path.matches(".*ecn.(min|max)")) {
      return Type.THRESHOLD;
    }
    return switch (path.substring(path.lastIndexOf('.') + 1)) {
      case "buffer", "capacity", "headroom", "sharedHeadroom" -> Type.BUFFER;
      case "inputs", "ports", "sources" -> Type.SOURCES;
      case "load" -> Type.LOAD;
      case "speedup",
          "spines",
          "crosspoint",
          "servers",
          "iterations",
          "window",
          "concentrator",
          "meanOff",
          "period" ->
          Type.RESOURCE;
      case "fanout",
          "multicast",
          "speed",
          "size",
          "meanOn",
          "peak",
          "train",
          "hops",
          "h",
          "mean",
          "rate",
          "message",
          "delay" ->
          Type.DEMAND;
      default -> Type.UNKNOWN;
    };
  }

  boolean isLargeBuffer(double value) {
    return type == Type.BUFFER && value >= LARGE_BUFFER;
  }

  /** Throws the scenario's own error if it cannot take this value. */
  Scenario at(double value) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    values.put(path, value);
    String parent = path.substring(0, path.lastIndexOf('.') + 1);
    String name = path.substring(parent.length());
    JsonNode keys =
        JsonPath.get(Candidates.point(scenario).resolved(), parent.replaceAll("\\.$", ""));
    // The varied key takes the place of the one that gave its value so far.
    for (List<String> pair :
        keys.path("type").asText().equals("cbr")
            ? List.of(List.of("load", "period"))
            : ALTERNATIVES) {
      if (pair.contains(name) && keys.has(pair.get(1 - pair.indexOf(name))) && !isPlugin(keys)) {
        values.put(parent + pair.get(1 - pair.indexOf(name)), null);
      }
    }
    if (capacityFollows()) {
      values.put("queue.capacity", value);
    }
    return scenario.with(values);
  }

  /** Servers without room to wait stay so, however many there are. */
  boolean capacityFollows() {
    return path.equals("queue.servers")
        && Candidates.point(scenario).system() instanceof QueueSpec queue
        && queue.capacity() == queue.servers();
  }

  /** Returns the axis as a target sees it: throughput can rise and fall with what is offered. */
  Axis under(Target target) {
    if (type == Type.THRESHOLD) {
      return as(target.atLeast() ? Type.RESOURCE : Type.UNKNOWN);
    }
    // A looser bucket lowers policed and senderDelay, but raises the loss and delay in the switch.
    if (path.contains("police")
        && type != Type.UNKNOWN
        && !target.atLeast()
        && !target.isStability()
        && !target.isAmong(Metric.POLICED, Metric.SENDER_DELAY)) {
      return as(type == Type.DEMAND ? Type.RESOURCE : Type.DEMAND);
    }
    // A buffer spares flows their losses, but makes them wait.
    if (type == Type.BUFFER && target.isAmong(Metric.COMPLETION, Metric.SLOWDOWN)) {
      return as(Type.UNKNOWN);
    }
    return target.atLeast() && type != Type.BUFFER && type != Type.RESOURCE
        ? as(Type.UNKNOWN)
        : this;
  }

  private Axis as(Type other) {
    return new Axis(scenario, path, other, whole, current);
  }

  /** Returns 1 if more of it helps, and else -1. */
  int easier() {
    return type == Type.BUFFER || type == Type.RESOURCE ? 1 : -1;
  }

  private boolean isPlugin(JsonNode keys) {
    return Internals.study(scenario).catalog().isPlugin(keys.path("type").asText());
  }

  /** Writes a value, with what it stands for where that is known. */
  String describe(double value) {
    Units units = Candidates.point(scenario).unitsAt(path);
    Dimension dimension = NumberKey.at(path).map(NumberKey::dimension).orElse(Dimension.PLAIN);
    Quantity.Kind kind = dimension.kind();
    return Answers.format(value)
        + (kind != null && kind != Quantity.Kind.FREQUENCY && units.measures(dimension)
            ? " (" + Quantity.brief(kind, value * units.worth(dimension), 4) + ")"
            : "");
  }
}
