package org.cellsim.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cellsim.cli.view.Words;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.text.Resources;
import org.cellsim.internal.method.slotted.Playback;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Study;
import org.cellsim.internal.spec.NetworkSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.Topology;
import org.cellsim.internal.spec.Turns;

/**
 * The part of a report that steps through recorded slots. Its data stand in a script element, which
 * a name from a file must not be able to end.
 */
final class Player {
  static final String SCRIPT = Resources.text(Player.class, "player.js");

  /** Beyond these, a recording would be large and its picture too fine. */
  private static final int MOST_ELEMENTS = 128;

  private static final int MOST_PORTS = 256;

  private Player() {}

  static Optional<String> of(Study study, SimulatedPoint result) {
    SlottedSpec spec = (SlottedSpec) result.point().system();
    SwitchSpec fabric = spec.fabric();
    NetworkSpec network = fabric.network();
    if (Math.max(fabric.inputs(), fabric.outputs()) > MOST_PORTS
        || (network != null && network.arrangement().elements() > MOST_ELEMENTS)) {
      return Optional.empty();
    }
    List<Playback.Frame> frames =
        Playback.of(
            study.catalog(),
            spec,
            result.point().run().seed(),
            (long) result.warmup(),
            (long) result.length());
    if (frames.isEmpty()) {
      return Optional.empty();
    }
    ObjectNode data =
        Json.NODES
            .objectNode()
            .put("queues", fabric.traits().queues().name())
            .put("inputs", fabric.inputs())
            .put("outputs", fabric.outputs())
            .put("shown", Playback.mostPlaces(fabric))
            .put("classes", fabric.classes());
    if (fabric.rates().any() && network == null) {
      data.set("inputRates", rates(fabric, fabric.inputs(), fabric.rates()::input));
      data.set("outputRates", rates(fabric, fabric.outputs(), fabric.rates()::output));
    }
    if (network != null) {
      addNetwork(data, network.topology());
    }
    data.set(
        "frames", Json.of(frames.stream().map(frame -> frame(frame, network != null)).toList()));
    return Optional.of(
        Resources.text(Player.class, "player.html")
            + "<script type=\"application/json\" id=\"slots\">"
            + Json.compact(data).replace("<", "\\u003c")
            + "</script>\n<script>"
            + SCRIPT
            + "</script>\n");
  }

  /** Returns each port's rate in words, and its share as a fraction. */
  private static JsonNode rates(SwitchSpec fabric, int ports, IntFunction<Turns> rate) {
    return Json.of(
        IntStream.range(0, ports)
            .mapToObj(rate)
            .map(turns -> List.of(Words.rate(turns, fabric.units()), turns.top(), turns.bottom()))
            .toList());
  }

  private static void addNetwork(ObjectNode data, Topology topology) {
    data.put("tree", topology.isTree()).set("tiers", Json.of(Sketch.tiers(topology)));
    GraphLayout layout = GraphLayout.of(topology);
    if (!layout.inRows()) {
      data.set(
          "places",
          Json.of(
              IntStream.range(0, topology.elements().size())
                  .mapToObj(element -> List.of(layout.x(element), layout.y(element)))
                  .toList()));
    }
    data.set("names", Json.of(topology.elements().stream().map(Topology.Element::name).toList()));
    data.set(
        "links",
        Json.of(
            IntStream.range(0, topology.elements().size())
                .mapToObj(
                    element ->
                        Sketch.neighbours(topology, element).stream()
                            .filter(next -> next > element)
                            .toList())
                .toList()));
  }

  private static Map<String, Object> frame(Playback.Frame frame, boolean network) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("slot", frame.slot());
    json.put("arrived", cells(frame.arrived()));
    json.put("sent", cells(frame.sent()));
    json.put(
        "lost",
        frame.lost().stream()
            .map(
                loss ->
                    List.of(
                        loss.cell().input(),
                        loss.cell().output(),
                        loss.cell().trafficClass(),
                        loss.cell().age(),
                        loss.cause().key()))
            .toList());
    json.put("lengths", frame.queues().stream().map(Playback.Queue::length).toList());
    json.put(
        "held",
        network ? List.of() : frame.queues().stream().map(queue -> cells(queue.cells())).toList());
    json.put("dropsAt", frame.dropsAt());
    json.put("behind", frame.behind());
    json.put("senders", frame.senders());
    json.put("blocked", frame.blocked());
    return json;
  }

  private static List<List<Number>> cells(List<Playback.Seen> cells) {
    return cells.stream()
        .map(cell -> List.<Number>of(cell.input(), cell.output(), cell.trafficClass(), cell.age()))
        .toList();
  }
}
