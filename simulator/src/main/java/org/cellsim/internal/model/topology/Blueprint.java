package org.cellsim.internal.model.topology;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Place;
import org.jspecify.annotations.Nullable;

/**
 * A graph as a file or a scenario gives it, before it is checked and put into slots.
 *
 * @param source what was read, such as "the HPCC topology fat.txt"; empty for the links of a
 *     scenario
 * @param hosts in the order of their numbers; none if it does not say which nodes they are
 * @param nodes all of them, in the order of their ids
 * @param aliases other names of some nodes
 * @param notes what was assumed or skipped
 */
public record Blueprint(
    String source,
    List<String> hosts,
    List<String> nodes,
    List<Wire> wires,
    Map<String, String> aliases,
    List<String> notes) {
  /**
   * A rate or a latency.
   *
   * @param real whether it is in bits a second or in seconds, and not a share of the link's rate or
   *     in slots
   */
  record Figure(double value, boolean real) {}

  /**
   * A link in both directions. What is not given is null.
   *
   * @param blame takes a mistake, as a sentence whose subject is this link
   */
  record Wire(
      String from,
      String to,
      @Nullable Figure rate,
      @Nullable Figure latency,
      @Nullable Figure latencyBack,
      Consumer<String> blame) {
    Wire(
        String from,
        String to,
        @Nullable Figure rate,
        @Nullable Figure latency,
        Consumer<String> blame) {
      this(from, to, rate, latency, latency, blame);
    }
  }

  /** Returns the graph of a scenario's checked links. */
  static Blueprint of(JsonNode links, Place place) {
    List<Wire> wires =
        IntStream.range(0, links.size())
            .mapToObj(
                at -> {
                  JsonNode link = links.get(at);
                  return new Wire(
                      link.get("from").asText(),
                      link.get("to").asText(),
                      figure(link.path("rate")),
                      figure(link.path("latency")),
                      place.item(at)::report);
                })
            .toList();
    return new Blueprint("", List.of(), nodesOf(wires), wires, Map.of(), List.of());
  }

  private static @Nullable Figure figure(JsonNode value) {
    return value.isNumber() ? new Figure(value.doubleValue(), false) : null;
  }

  /** Returns the ends of some links, in the order in which they first appear. */
  static List<String> nodesOf(List<Wire> wires) {
    return wires.stream().flatMap(wire -> Stream.of(wire.from(), wire.to())).distinct().toList();
  }

  /** Returns the highest rate that it gives in bits a second; 0 if it gives none so. */
  public double highestRate() {
    return wires.stream()
        .map(Wire::rate)
        .filter(Objects::nonNull)
        .filter(Figure::real)
        .mapToDouble(Figure::value)
        .max()
        .orElse(0);
  }
}
