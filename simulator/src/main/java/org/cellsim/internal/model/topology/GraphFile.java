package org.cellsim.internal.model.topology;

import static java.util.Objects.requireNonNull;

import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellsim.error.InputException;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.model.topology.Blueprint.Figure;
import org.cellsim.internal.model.topology.Blueprint.Wire;
import org.jgrapht.alg.util.Triple;
import org.jgrapht.nio.EventDrivenImporter;
import org.jgrapht.nio.gml.GmlEventDrivenImporter;
import org.jgrapht.nio.graphml.GraphMLEventDrivenImporter;
import org.xml.sax.SAXParseException;

/**
 * GML and GraphML, as the Internet Topology Zoo and NetworkX write them. JGraphT parses them, and
 * this finds the rates, latencies and hosts among their attributes.
 */
final class GraphFile {
  private static final int DEEPEST = 100;
  private static final Pattern GML_TOKEN =
      Pattern.compile("\"[^\"]*+\"|#.*|\\bedge\\s*+\\[|[\\[\\]]");
  private static final Pattern XML_TOKEN = Pattern.compile("(?s)<!--.*?(?:-->|\\z)|<edge\\b");
  private static final Pattern TEXT_ID = Pattern.compile("\"[^\"]*+\"|#.*|\\bid(?=\\s++\")");
  private static final Pattern ATTRIBUTE_TYPE =
      Pattern.compile("(\\battr\\.type\\s*+=\\s*+[\"'])\\w++");
  private static final Pattern GML_LINE = Pattern.compile("line (\\d{1,9}):\\d++ (.*)");
  private static final Pattern CHARACTER = Pattern.compile("&#(\\d{1,5});");
  private static final Pattern DIRECTED =
      Pattern.compile("\\bdirected\\s++1\\b|edgedefault\\s*+=\\s*+[\"']directed");

  private record Edge(String source, String target, Map<String, String> attributes) {}

  private final TopologyFile file;

  /** The attributes of each node, by its id. */
  private final Map<String, Map<String, String>> nodes = new LinkedHashMap<>();

  private final List<Edge> edges = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  private GraphFile(TopologyFile file) {
    this.file = file;
  }

  static Blueprint ofGml(TopologyFile file) {
    // The parser goes one call deeper for each bracket.
    int depth = 0;
    for (Matcher token = GML_TOKEN.matcher(file.text); token.find(); ) {
      depth += token.group().equals("]") ? -1 : token.group().matches("(?s)(edge.*)?\\[") ? 1 : 0;
      if (depth > DEEPEST) {
        throw file.problem(
            lineAt(file, token.start()), "its brackets are nested more than " + DEEPEST + " deep");
      }
    }
    // The Zoo gives its edges ids that are text, and the parser takes only numbers.
    String text =
        TEXT_ID.matcher(file.text).replaceAll(found -> found.group().equals("id") ? "ref" : "$0");
    return new GraphFile(file).read("GML", new GmlEventDrivenImporter(), text, GML_TOKEN);
  }

  static Blueprint ofGraphMl(TopologyFile file) {
    // Without a document type, the parser has nothing to fetch or to expand.
    if (file.text.contains("<!DOCTYPE")) {
      throw file.problem(
          lineAt(file, file.text.indexOf("<!DOCTYPE")),
          "GraphML needs no DOCTYPE, and one is not read; remove it");
    }
    if (!file.text.contains("<graphml")) {
      throw file.problem(1, "this is XML, but not GraphML");
    }
    GraphMLEventDrivenImporter importer = new GraphMLEventDrivenImporter();
    importer.setSchemaValidation(false);
    // Every attribute is read as text, so a type that the parser does not know does no harm.
    String text = ATTRIBUTE_TYPE.matcher(file.text).replaceAll("$1string");
    return new GraphFile(file).read("GraphML", importer, text, XML_TOKEN);
  }

  private static int lineAt(TopologyFile file, int offset) {
    return (int) (file.text.substring(0, offset) + ".").lines().count();
  }

  private <V> Blueprint read(
      String format,
      EventDrivenImporter<V, Triple<V, V, Double>> importer,
      String text,
      Pattern tokens) {
    // Parallel edges are equal, so each is known by its identity.
    IdentityHashMap<Triple<V, V, Double>, Edge> known = new IdentityHashMap<>();
    importer.addVertexConsumer(this::node);
    importer.addVertexAttributeConsumer(
        (of, value) ->
            node(of.getFirst()).put(of.getSecond().toLowerCase(Locale.ROOT), value.getValue()));
    importer.addEdgeConsumer(ends -> edge(known, ends));
    importer.addEdgeAttributeConsumer(
        (of, value) ->
            edge(known, of.getFirst())
                .attributes()
                .put(of.getSecond().toLowerCase(Locale.ROOT), value.getValue()));
    try {
      importer.importInput(new StringReader(text.stripLeading()));
    } catch (RuntimeException e) {
      throw malformed(format, e);
    }
    List<Integer> lines = edgeLines(tokens);
    if (lines.size() != edges.size()) {
      throw file.problem(
          1,
          "it has "
              + Assembly.counted(lines.size(), "edge")
              + ", but only "
              + edges.size()
              + " have a source and a target that can be read");
    }
    return blueprint(format, lines);
  }

  private <V> Edge edge(
      IdentityHashMap<Triple<V, V, Double>, Edge> known, Triple<V, V, Double> ends) {
    if (!known.containsKey(ends)) {
      edges.add(
          new Edge(
              String.valueOf(ends.getFirst()), String.valueOf(ends.getSecond()), new HashMap<>()));
      known.put(ends, edges.get(edges.size() - 1));
    }
    return requireNonNull(known.get(ends));
  }

  private Map<String, String> node(Object id) {
    return nodes.computeIfAbsent(String.valueOf(id), unseen -> new HashMap<>());
  }

  private InputException malformed(String format, Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null
        && !(cause instanceof SAXParseException)
        && !GML_LINE.matcher(String.valueOf(cause.getMessage())).find()) {
      cause = cause.getCause();
    }
    Matcher place = GML_LINE.matcher(String.valueOf(cause.getMessage()));
    boolean placed = place.find();
    int line =
        cause instanceof SAXParseException xml
            ? xml.getLineNumber()
            : placed ? Integer.parseInt(place.group(1)) : 1;
    return file.problem(
        Math.max(1, line)
            + lineAt(file, file.text.length() - file.text.stripLeading().length())
            - 1,
        "this is not valid "
            + format
            + ": "
            + Names.shorten(placed ? place.group(2) : String.valueOf(cause.getMessage())));
  }

  /** The parsers do not tell where an edge stands. */
  private List<Integer> edgeLines(Pattern tokens) {
    List<Integer> lines = new ArrayList<>();
    int line = 1;
    int counted = 0;
    for (MatchResult token :
        tokens
            .matcher(file.text)
            .results()
            .filter(found -> found.group().matches("(?s)<?edge.*"))
            .toList()) {
      line += (int) (file.text.substring(counted, token.start()) + ".").lines().count() - 1;
      counted = token.start();
      lines.add(line);
    }
    return lines;
  }

  private Blueprint blueprint(String format, List<Integer> lines) {
    List<String> ids = TopologyFile.byId(List.copyOf(nodes.keySet()));
    Map<String, String> names = names(ids);
    List<Wire> wires = new ArrayList<>();
    for (int at = 0; at < edges.size(); at++) {
      Edge edge = edges.get(at);
      int line = lines.get(at);
      List<String> ends =
          Stream.of(edge.source(), edge.target())
              .map(
                  id ->
                      Optional.ofNullable(names.get(id))
                          .orElseThrow(
                              () ->
                                  file.problem(
                                      line, "there is no node with the id " + Names.quoted(id))))
              .toList();
      wires.add(
          new Wire(
              ends.get(0),
              ends.get(1),
              attribute(edge.attributes(), LinkTable.RATE)
                  .map(rate -> file.rate(rate, line))
                  .orElse(null),
              attribute(edge.attributes(), LinkTable.LATENCY)
                  .map(latency -> file.latency(latency, line))
                  .orElse(null),
              file.blame(line)));
    }
    List<String> hosts =
        ids.stream()
            .filter(
                id ->
                    attribute(node(id), List.of("type", "role", "kind"))
                        .filter(type -> type.matches("(?i)host|server"))
                        .isPresent())
            .map(names::get)
            .toList();
    List<Wire> links = DIRECTED.matcher(file.text).find() ? paired(wires) : wires;
    return new Blueprint(
        "the " + format + " graph " + file.name,
        hosts,
        List.copyOf(names.values()),
        links,
        names,
        notes);
  }

  private static Optional<String> attribute(Map<String, String> attributes, List<String> keys) {
    return keys.stream()
        .map(attributes::get)
        .filter(Objects::nonNull)
        .map(String::strip)
        .filter(value -> !value.isEmpty())
        .findFirst();
  }

  /**
   * Returns the name of each id: its label, with the id behind it if another node has the same. If
   * that still leaves two alike, the ids are the names.
   */
  private Map<String, String> names(List<String> ids) {
    Function<String, String> label =
        id ->
            CHARACTER
                .matcher(attribute(node(id), List.of("label", "name")).orElse(id))
                .replaceAll(
                    code ->
                        Matcher.quoteReplacement(
                            Character.toString(Integer.parseInt(code.group(1)))));
    Map<String, Long> uses =
        ids.stream().collect(Collectors.groupingBy(label, Collectors.counting()));
    Map<String, String> names = new LinkedHashMap<>();
    ids.forEach(
        id ->
            names.put(
                id,
                label.apply(id)
                    + (uses.getOrDefault(label.apply(id), 0L) > 1 ? " (" + id + ")" : "")));
    if (Set.copyOf(names.values()).size() < ids.size()) {
      names.replaceAll((id, name) -> id);
    }
    return names;
  }

  /** In a directed graph, an edge and one that leads back are one link. */
  private List<Wire> paired(List<Wire> arcs) {
    List<Wire> wires = new ArrayList<>();
    Map<List<String>, Deque<Integer>> single = new HashMap<>();
    for (Wire arc : arcs) {
      Integer at = single.getOrDefault(List.of(arc.to(), arc.from()), new ArrayDeque<>()).poll();
      if (at == null) {
        single
            .computeIfAbsent(List.of(arc.from(), arc.to()), unseen -> new ArrayDeque<>())
            .add(wires.size());
        wires.add(arc);
        continue;
      }
      Wire first = wires.get(at);
      Figure rate = first.rate();
      if (!Objects.equals(rate, arc.rate())) {
        arc.blame()
            .accept(
                "has another rate than the edge that leads back, but a link has one rate for both directions");
      }
      wires.set(
          at,
          new Wire(first.from(), first.to(), rate, first.latency(), arc.latency(), first.blame()));
    }
    notes.add(
        "The graph is directed, but each link is taken to work both ways, and two opposite edges are one link.");
    return wires;
  }
}
