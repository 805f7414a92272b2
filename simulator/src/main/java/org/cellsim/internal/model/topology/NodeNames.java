package org.cellsim.internal.model.topology;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Range;
import org.cellsim.internal.format.schema.Shape;
import org.cellsim.internal.format.schema.Shapes;
import org.cellsim.internal.format.text.Names;
import org.jspecify.annotations.Nullable;

/** The names by which a scenario refers to the hosts and elements of its network. */
public final class NodeNames {
  /** A name may be written as a number, as the ids of a file are. */
  static final Shape NAME =
      Shapes.either(
          JsonNode::isNumber,
          Range.whole(0, Range.HUGE),
          Shapes.checked(
              Shapes.TEXT,
              "a name",
              (name, place) -> {
                if (name.asText().isBlank()) {
                  throw new IllegalArgumentException("a name cannot be empty");
                }
              }),
          "a name");

  private static final Shape PAIR =
      Shapes.checked(
          Shapes.list(NAME),
          "a pair of names",
          (pair, place) -> {
            if (pair.size() != 2) {
              throw new IllegalArgumentException(
                  "a link is named by its two ends, as in [\"leaf 0\", \"spine 1\"]");
            }
          });

  /** Links, each as the names of its ends. */
  public static final Shape PAIRS =
      Shapes.either(
          value -> value.isArray() && (value.isEmpty() || value.get(0).isArray()),
          Shapes.maybeEmpty(Shapes.list(PAIR)),
          PAIR,
          "a pair of names such as [\"leaf 0\", \"spine 1\"], or a list of pairs");

  private final Set<String> names;
  private final Map<String, String> aliases;

  /** Takes other names that stand for some of them. */
  NodeNames(Stream<String> names, Map<String, String> aliases) {
    this.names = names.collect(Collectors.toCollection(LinkedHashSet::new));
    this.aliases = aliases;
  }

  /** Returns the name of the node that a scenario means, or null after a report. */
  public @Nullable String find(JsonNode written, Place place) {
    String name =
        names.contains(written.asText()) ? written.asText() : aliases.get(written.asText());
    if (name == null) {
      place.reject(
          written,
          "the network has no such node; "
              + Names.suggestion(written.asText(), names)
                  .orElse(
                      "its names are like "
                          + Names.quoted(names.iterator().next())
                          + " and "
                          + Names.quoted(
                              names.stream().reduce((first, last) -> last).orElseThrow())));
    }
    return name;
  }

  /**
   * Hands over each link that some checked {@link #PAIRS} name, as the set of its ends, with the
   * place where it is written.
   */
  public void forEachPair(JsonNode pairs, Place place, BiConsumer<Set<String>, Place> action) {
    boolean listed = pairs.path(0).isArray();
    for (int at = 0; at < (listed ? pairs.size() : pairs.isEmpty() ? 0 : 1); at++) {
      JsonNode pair = listed ? pairs.get(at) : pairs;
      Place here = listed ? place.item(at) : place;
      String from = find(pair.get(0), here.item(0));
      String to = find(pair.get(1), here.item(1));
      if (from != null && to != null) {
        action.accept(ends(from, to), here);
      }
    }
  }

  public static Set<String> ends(String from, String to) {
    return new LinkedHashSet<>(List.of(from, to));
  }

  /** Says that no link joins some ends. */
  public static String noLink(Set<String> ends) {
    return "names no link, since none joins "
        + ends.stream().map(Names::quoted).collect(Collectors.joining(" and "))
        + (ends.size() == 1 ? " to itself" : "");
  }
}
