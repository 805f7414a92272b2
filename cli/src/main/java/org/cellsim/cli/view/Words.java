package org.cellsim.cli.view;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.schema.Dimension;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.internal.spec.Metric;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.Turns;

/** What people call the metrics, paths and values of a scenario. */
public final class Words {
  private static final String WITH_PADDING = ", with the padding of cells";
  private static final String OF_PACKETS = ", in the packets' own bytes";

  private Words() {}

  public static String unit(Metric metric, SystemSpec system, Display display) {
    if (system instanceof SlottedSpec spec) {
      String symbol = display.symbol();
      boolean one = spec.fabric().shared() || (spec.fabric().buffers() == 1 && spec.line() == null);
      return switch (metric.unit()) {
        case FACTOR -> "times the ideal completion";
        case SHARE -> share(metric);
        case PER_TIME ->
            (symbol.isEmpty() ? "cells per slot" : symbol)
                + " per output"
                + (symbol.isEmpty() || !spec.usesPackets() ? "" : WITH_PADDING);
        case DATA_PER_TIME -> symbol + " per output" + OF_PACKETS;
        case HELD ->
            (symbol.isEmpty() ? "cells" : symbol)
                + (one ? "" : spec.fabric().network() != null ? " per output" : " per buffer");
        case TIME -> symbol.isEmpty() ? "slots" : symbol;
      };
    }
    String things = system instanceof QueueSpec ? "customers" : "messages";
    return switch (metric.unit()) {
      case SHARE, FACTOR -> "share of " + things;
      case PER_TIME, DATA_PER_TIME ->
          things + (system.units().inSeconds() ? " per second" : " per time unit");
      case HELD -> things;
      case TIME ->
          !display.symbol().isEmpty()
              ? display.symbol()
              : system.units().inSeconds() ? "s" : "time units";
    };
  }

  private static String share(Metric metric) {
    return switch (metric) {
      case MARKED -> "share of the packets that arrive with a mark";
      case RETRANSMITTED -> "share of the packets that had been sent before";
      case UTILIZATION -> "share of the time that the outputs are busy";
      case REORDERED -> "cells overtaken per cell delivered";
      case POLICED -> "share of the cells that did not conform";
      case PAUSED -> "share of the time";
      case PACKET_LOSS -> "packets damaged per packet offered";
      default -> "cells lost per cell offered";
    };
  }

  public static String title(Metric metric) {
    return Labels.of(metric.key());
  }

  /** Returns a metric with a short unit, for a column's head. */
  public static String heading(Metric metric, SystemSpec system, Display display) {
    return metric.unit() == Metric.Unit.SHARE || metric.unit() == Metric.Unit.FACTOR
        ? metric.key()
        : metric.key()
            + " ("
            + unit(metric, system, display)
                .replace(WITH_PADDING, "")
                .replace(OF_PACKETS, "")
                .replace(" per output", "")
                .replace(" per buffer", "")
                .replace(" per ", "/")
            + ")";
  }

  /** Returns the title of an axis along a swept path. */
  public static String axis(String path, Display display) {
    return display.symbol().isEmpty()
        ? axis(path)
        : axis(path).replaceAll(" \\(.*", "")
            + " ("
            + display.symbol()
            + (shortName(path).equals("load") ? " per input)" : ")");
  }

  private static String axis(String path) {
    return switch (shortName(path)) {
      case "load" ->
          Labels.of(path) + (path.startsWith("traffic") ? " (cells per slot per input)" : "");
      case "buffer" -> "Buffer (cells)";

      case "meanOn" -> "Mean burst (slots)";
      case "period" -> "Period (slots)";
      default -> Labels.of(path);
    };
  }

  /** Returns a port's rate, in bits a second on a link and else as a share. */
  public static String rate(Turns turns, Units units) {
    return units.linked()
        ? Quantity.brief(Quantity.Kind.RATE, turns.of(units).rate(), 4)
        : Numerals.brief(Numerals.rounded(turns.share(), 3));
  }

  public static String shortName(String path) {
    return path.substring(path.lastIndexOf('.') + 1);
  }

  /** Returns a value as in "islip (iterations 4)". */
  public static String value(JsonNode value) {
    if (value.isObject()) {
      String keys =
          Json.entries(value)
              .filter(entry -> !entry.getKey().equals("type"))
              .map(entry -> entry.getKey() + " " + value(entry.getValue()))
              .collect(Collectors.joining(", "));
      return !value.has("type")
          ? keys
          : value.get("type").asText() + (keys.isEmpty() ? "" : " (" + keys + ")");
    }
    if (value.isFloatingPointNumber()) {
      return Numerals.brief(value.doubleValue());
    }
    return value.isValueNode()
        ? value.asText()
        : value.isMissingNode() ? "" : Names.shorten(Json.compact(value));
  }

  /** Returns a point's value of a varied path, with its unit if it has one. */
  public static String value(Point point, String path) {
    JsonNode value = point.parameters().getOrDefault(path, MissingNode.getInstance());
    return value.isNumber() && point.unitsAt(path).measures(Dimension.TIME)
        ? Display.ofPath(path, List.of(point)).text(value.doubleValue(), point.unitsAt(path))
        : value(value);
  }

  /** Returns the paths that tell points apart where their label does not. */
  public static List<String> varied(Study study) {
    Set<String> paths = new LinkedHashSet<>();
    study.points().stream()
        .filter(point -> point.label().isEmpty())
        .forEach(point -> paths.addAll(point.parameters().keySet()));
    study.resolved().path("sweep").fieldNames().forEachRemaining(paths::add);
    paths.addAll(study.moved());
    return List.copyOf(paths);
  }

  /** Names a point by its label and these paths, as in "hspo, buffer 8". */
  public static String name(Point point, List<String> paths) {
    return joined(point.label(), values(point, paths));
  }

  public static String joined(String... parts) {
    return Arrays.stream(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(", "));
  }

  /** Names a point's values of these paths. */
  public static String values(Point point, List<String> paths) {
    Stream<String> values =
        paths.stream()
            .filter(point.parameters()::containsKey)
            .map(
                path -> {
                  JsonNode value = requireNonNull(point.parameters().get(path));
                  boolean ambiguous =
                      paths.stream()
                              .filter(other -> shortName(other).equals(shortName(path)))
                              .count()
                          > 1;
                  return (value.isNumber() || value.asText().equals("infinite")
                          ? Labels.words(
                                  ambiguous || shortName(path).matches("min|max")
                                      ? path
                                      : shortName(path))
                              + " "
                          : "")
                      + value(point, path);
                });
    return joined(values.toArray(String[]::new));
  }
}
