package org.cellsim.cli.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.cli.view.Description;
import org.cellsim.cli.view.Words;
import org.cellsim.internal.format.schema.PortLists;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.spec.Graph;
import org.cellsim.internal.spec.Line;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.RouteSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.SwitchTraits;
import org.cellsim.internal.spec.SystemSpec;
import org.cellsim.internal.spec.Topology;
import org.cellsim.internal.spec.Turns;

/**
 * Draws a system: where its cells wait, and what connects the ports. Of many ports it shows the
 * first few and the last.
 */
final class Sketch {
  private static final double WIDTH = 400;
  private static final double HEIGHT = 230;
  private static final double TOP = 26;
  private static final double BOTTOM = 190;
  private static final int MOST_ROWS = 5;
  private static final int MOST_BOXES = 16;
  private static final int MOST_LINES = 700;

  private final Svg svg = new Svg();

  private Sketch() {}

  static String of(SystemSpec system, String label) {
    Sketch sketch = new Sketch();
    if (system instanceof QueueSpec queue) {
      sketch.queue(queue);
    } else if (system instanceof RouteSpec route) {
      sketch.chain(route.links().size(), "link");
    } else if (system instanceof SlottedSpec spec) {
      NetworkSpec network = spec.fabric().network();
      Line line = spec.line();
      if (network != null && network.arrangement() instanceof Graph) {
        sketch.graph(network.topology());
      } else if (network != null) {
        sketch.network(network.topology());
      } else if (line != null) {
        sketch.chain(line.hops(), "hop");
      } else {
        sketch.single(spec.fabric());
      }
      sketch.svg.text(
          "middle",
          WIDTH / 2,
          HEIGHT - 6,
          Words.joined(spec.fabric().type(), Description.buffer(spec)));
    }
    return sketch.svg.finish(WIDTH, HEIGHT, label);
  }

  private static double y(int row, int rows) {
    return TOP + (row + 0.5) * (BOTTOM - TOP) / rows;
  }

  private static String name(int row, int count) {
    return count <= MOST_ROWS || row < MOST_ROWS - 2
        ? String.valueOf(row)
        : row == MOST_ROWS - 1 ? String.valueOf(count - 1) : "⋮";
  }

  /** A port, or all that have one rate. The rate is empty where all run at the link's. */
  private record Row(String ports, String rate) {}

  private static List<Row> rows(SwitchSpec fabric, int count, IntFunction<Turns> rate) {
    if (!fabric.rates().any()) {
      return IntStream.range(0, Math.min(MOST_ROWS, count))
          .mapToObj(row -> new Row(name(row, count), ""))
          .toList();
    }
    List<Row> rows =
        IntStream.range(0, count)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    port -> count > MOST_ROWS ? rate.apply(port) : port,
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values()
            .stream()
            .map(
                ports ->
                    new Row(
                        PortLists.text(ports).replaceAll("(?<=, ).{5,}", "\u2026"),
                        Words.rate(rate.apply(ports.get(0)), fabric.units())))
            .toList();
    return rows.size() <= MOST_ROWS
        ? rows
        : Stream.concat(rows.stream().limit(MOST_ROWS - 1), Stream.of(new Row("others", "\u2026")))
            .toList();
  }

  /** Draws a row's line from an edge of the picture to {@code x}. */
  private void port(Row row, boolean input, double x, double y) {
    if (row.rate().isEmpty()) {
      svg.line("wire", input ? 40 : x, y, input ? x : 360, y)
          .text(input ? "end" : "start", input ? 34 : 366, y + 4, row.ports());
      return;
    }
    double edge = input ? 4 : WIDTH - 4;
    String anchor = input ? "start" : "end";
    svg.line("wire", edge, y, x, y)
        .text(anchor, edge, y - 4, row.ports())
        .text(anchor, edge, y + 13, row.rate());
  }

  /** Draws a queue that is open to the left. */
  private void fifo(double x, double y, double width, double height) {
    svg.box("queue", x, y - height / 2, width, height);
    IntStream.range(1, 4)
        .forEach(
            cell ->
                svg.line(
                    "wire",
                    x + width - 8 * cell,
                    y - height / 2,
                    x + width - 8 * cell,
                    y + height / 2));
  }

  private void single(SwitchSpec fabric) {
    List<Row> inputRows = rows(fabric, fabric.inputs(), fabric.rates()::input);
    List<Row> outputRows = rows(fabric, fabric.outputs(), fabric.rates()::output);
    int inputs = inputRows.size();
    int outputs = outputRows.size();
    double left = fabric.queuesAtInputs() ? 160 : fabric.hasPaths() ? 70 : 90;
    double right =
        fabric.queuesAtInputs()
            ? 270
            : fabric.hasPaths() ? 330 : fabric.losesAtInputs() ? 310 : 200;
    svg.text("start", 4, 14, fabric.inputs() == 1 ? "input" : fabric.inputs() + " inputs")
        .text(
            "end", WIDTH - 4, 14, fabric.outputs() == 1 ? "output" : fabric.outputs() + " outputs");
    if (fabric.shared()) {
      svg.box("memory", 222, TOP, 106, BOTTOM - TOP);
    }
    for (int row = 0; row < inputs; row++) {
      port(inputRows.get(row), true, left, y(row, inputs));
      for (int part = -1; part <= 1 && fabric.queuesByFlow(); part++) {
        fifo(70, y(row, inputs) + 9 * part, 64, 7);
      }
      if (fabric.queues(SwitchTraits.Queues.AT_INPUTS)) {
        fifo(70, y(row, inputs), 64, 16);
      }
    }
    for (int row = 0; row < outputs; row++) {
      port(outputRows.get(row), false, right, y(row, outputs));
      boolean queued =
          (!fabric.losesAtInputs() && !fabric.hasPaths()) || fabric.queuesBehindFabric();
      int parts = !queued ? 0 : fabric.favoursClasses() ? Math.min(3, fabric.classes()) : 1;

      for (int part = 0; part < parts; part++) {
        fifo(
            fabric.queuesBehindFabric() ? 288 : 240,
            y(row, outputs) + 9 * (part - (parts - 1) / 2.0),
            64,
            parts == 1 ? 16 : 7);
      }
    }
    if (fabric.hasPaths()) {
      int middle = Math.max(inputs, outputs);
      IntStream.range(0, middle)
          .forEach(
              row -> {
                svg.line("wire", 140, y(row, middle), 260, y(row, middle));
                fifo(168, y(row, middle), 64, 16);
              });
      crossbar(left, 140, inputs, middle, "rotates");
      crossbar(260, right, middle, outputs, "rotates");
    } else {
      crossbar(
          left,
          right,
          inputs,
          outputs,
          Stream.of("scheduler", "selection", "policy")
              .filter(fabric.settings()::has)
              .map(key -> fabric.settings().choice(key).type())
              .findFirst()
              .orElse(fabric.settings().has("crosspoint") ? "buffered crosspoints" : ""));
    }
  }

  private void crossbar(double left, double right, int inputs, int outputs, String rule) {
    svg.box("fabric", left, TOP, right - left, BOTTOM - TOP)
        .text("middle", (left + right) / 2, BOTTOM + 15, Names.shorten(rule));
    for (int pair = 0; pair < inputs * outputs; pair++) {
      svg.line("faint", left, y(pair / outputs, inputs), right, y(pair % outputs, outputs));
    }
  }

  /** A banyan runs from left to right, and a tree stands on its ends. */
  private void network(Topology topology) {
    boolean across = !topology.isTree();
    List<List<Integer>> tiers = tiers(topology);
    Map<Integer, double[]> places = new LinkedHashMap<>();
    for (int tier = 0; tier < tiers.size(); tier++) {
      int shown = Math.min(across ? MOST_BOXES / 2 : MOST_BOXES, tiers.get(tier).size());
      for (int at = 0; at < shown; at++) {
        places.put(
            tiers.get(tier).get(at),
            across
                ? new double[] {WIDTH * (tier + 1) / (tiers.size() + 1), y(at, shown)}
                : new double[] {
                  WIDTH * (at + 0.5) / shown, y(tiers.size() - 1 - tier, tiers.size())
                });
      }
    }
    places.forEach(
        (element, from) -> {
          List<Integer> neighbours = neighbours(topology, element);
          int ports = Math.min(MOST_BOXES * 2, neighbours.size());
          for (int output = 0; output < ports; output++) {
            int next = neighbours.get(output);
            double[] to = places.get(next);
            double spread =
                across ? 12.0 * output / ports - 4 : (output - (ports - 1) / 4.0) * 18 / ports;
            if (across && tiers.get(0).contains(element)) {
              svg.line("wire", from[0] - 30, from[1] + spread, from[0], from[1] + spread);
            }
            if (next < 0) {
              svg.line(
                  "wire",
                  from[0] + (across ? 0 : spread),
                  from[1] + (across ? spread : 0),
                  from[0] + (across ? 30 : 1.5 * spread),
                  from[1] + (across ? spread : 26));
            } else if (to != null && next > element) {
              svg.line("faint", from[0], from[1], to[0], to[1]);
            }
          }
        });
    places.values().forEach(place -> svg.box("queue", place[0] - 10, place[1] - 7, 20, 14));
    svg.text(
        "middle",
        WIDTH / 2,
        14,
        (places.size() < topology.elements().size() ? places.size() + " of " : "")
            + topology.elements().size()
            + " elements, "
            + topology.hostCount()
            + " hosts");
  }

  /** Draws the elements of any graph, and as many links between them as can be told apart. */
  private void graph(Topology topology) {
    GraphLayout layout = GraphLayout.of(topology);
    int count = topology.elements().size();
    IntToDoubleFunction x = element -> 16 + (WIDTH - 32) * layout.x(element);
    IntToDoubleFunction y = element -> TOP + 10 + (BOTTOM - TOP - 10) * layout.y(element);
    List<Topology.Link> links =
        topology.links().stream()
            .filter(link -> link.to().element() > link.from().element())
            .toList();
    for (int at = 0; at < links.size(); at += 1 + links.size() / MOST_LINES) {
      int from = links.get(at).from().element();
      int to = links.get(at).to().element();
      svg.line(
          "faint",
          x.applyAsDouble(from),
          y.applyAsDouble(from),
          x.applyAsDouble(to),
          y.applyAsDouble(to));
    }
    double size = Math.max(2, Math.min(14, 40 / Math.sqrt(count)));
    for (int element = 0; element < count; element += 1 + count / MOST_LINES) {
      svg.box(
          "queue",
          x.applyAsDouble(element) - size / 2,
          y.applyAsDouble(element) - size / 2,
          size,
          size);
    }
    svg.text(
        "middle",
        WIDTH / 2,
        14,
        count
            + (count == 1 ? " element, " : " elements, ")
            + topology.hostCount()
            + (topology.hostCount() == 1 ? " host" : " hosts"));
  }

  /** Returns the element behind each link of an element, or -1 for a host. */
  static List<Integer> neighbours(Topology topology, int element) {
    return topology.links().stream()
        .filter(link -> link.from().element() == element)
        .map(link -> link.to().element())
        .toList();
  }

  /** Returns the elements of each tier. */
  static List<List<Integer>> tiers(Topology topology) {
    return List.copyOf(
        IntStream.range(0, topology.elements().size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    element -> topology.elements().get(element).tier(),
                    TreeMap::new,
                    Collectors.toList()))
            .values());
  }

  private void chain(int count, String what) {
    int shown = Math.min(MOST_ROWS, count);
    svg.line("wire", 4, HEIGHT / 2, WIDTH - 4, HEIGHT / 2);
    for (int at = 0; at < shown; at++) {
      double x = WIDTH * (at + 0.5) / shown;
      svg.line("wire", x - 38, HEIGHT / 2 - 40, x - 24, HEIGHT / 2 - 4)
          .text(
              "middle",
              x,
              HEIGHT / 2 + 30,
              name(at, count).equals("⋮") ? "…" : what + " " + name(at, count));
      fifo(x - 24, HEIGHT / 2, 48, 18);
    }
  }

  private void queue(QueueSpec queue) {
    int servers = Math.min(MOST_ROWS, queue.servers());
    svg.line("wire", 20, y(0, 1), 220, y(0, 1))
        .text("start", 20, y(0, 1) - 22, "arrivals")
        .text("middle", 290, 16, queue.servers() == 1 ? "1 server" : queue.servers() + " servers");
    fifo(110, y(0, 1), 100, 24);
    for (int row = 0; row < servers; row++) {
      svg.line("wire", 220, y(0, 1), 278, y(row, servers))
          .line("wire", 302, y(row, servers), 380, y(row, servers))
          .box("fabric", 278, y(row, servers) - 12, 24, 24);
    }
  }
}
