package org.cellsim.internal.model.topology;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cellsim.internal.format.schema.Choice;
import org.cellsim.internal.format.schema.Place;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.format.text.Names;
import org.cellsim.internal.format.text.Numerals;
import org.cellsim.internal.format.text.Quantity;
import org.cellsim.internal.model.switches.Switches;
import org.cellsim.internal.model.topology.Blueprint.Figure;
import org.cellsim.internal.model.topology.Blueprint.Wire;
import org.cellsim.internal.spec.Cabling;
import org.cellsim.internal.spec.Cabling.Cable;
import org.cellsim.internal.spec.Topology;
import org.cellsim.internal.spec.Turns;
import org.jspecify.annotations.Nullable;

/**
 * Turns a {@link Blueprint} into cables: finds its hosts, puts rates and latencies into shares and
 * slots, and reports what is wrong with it.
 */
final class Assembly {
  final List<String> notes = new ArrayList<>();

  private final Blueprint plan;
  private final Choice keys;
  private final Place place;
  private final Units units;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<Wire> wires;
  private List<String> hosts;
  private boolean valid = true;

  // The links between elements that had no rate, that had no latency, and whose latency was less
  // than a slot.
  private int withoutRate;
  private int withoutLatency;
  private int lengthened;

  Assembly(Blueprint plan, Choice keys, Place place) {
    this.plan = plan;
    this.keys = keys;
    this.place = place;
    units = place.units();
    hosts = plan.hosts();
    wires = new ArrayList<>(plan.wires());
  }

  /** Returns null after a report. */
  @Nullable Cabling cabling() {
    findHosts();
    if (!valid) {
      return null;
    }
    hosts.forEach(host -> numbers.put(host, numbers.size()));
    Set<String> linked = new HashSet<>(Blueprint.nodesOf(wires));
    List<String> elements =
        plan.nodes().stream()
            .filter(node -> !numbers.containsKey(node) && linked.contains(node))
            .toList();
    elements.forEach(element -> numbers.put(element, numbers.size()));
    hosts.stream()
        .filter(host -> !linked.contains(host))
        .findFirst()
        .ifPresent(
            host ->
                report(
                    place.key(plan.source().isEmpty() ? "hosts" : "file")::report,
                    "has the host " + Names.quoted(host) + ", which has no link"));
    Cabling cabling = new Cabling(hosts, elements, wires.stream().map(this::cable).toList());
    if (valid) {
      GraphChecks.cutOff(cabling).ifPresent(pair -> blameCut(cabling, pair));
    }
    describe(cabling);
    return valid ? cabling : null;
  }

  private void report(Consumer<String> blame, String sentence) {
    valid = false;
    blame.accept(sentence);
  }

  private void findHosts() {
    if (keys.has("hosts")) {
      takeHosts(keys.settings().get("hosts"));
    } else if (hosts.isEmpty()) {
      Set<String> taken = new HashSet<>(plan.nodes());
      String prefix =
          IntStream.range(0, taken.size()).mapToObj(Topology::hostName).anyMatch(taken::contains)
              ? "added "
              : "";
      hosts =
          IntStream.range(0, taken.size())
              .mapToObj(host -> prefix + Topology.hostName(host))
              .toList();
      for (int host = 0; host < hosts.size(); host++) {
        wires.add(
            new Wire(
                hosts.get(host), plan.nodes().get(host), null, null, place.key("file")::report));
      }
      notes.add("It names no hosts, so each node has one.");
    }
    if (hosts.size() > Switches.MAX_PORTS) {
      report(place::report, "has more than the limit of " + Switches.MAX_PORTS + " hosts");
    }
  }

  private void takeHosts(JsonNode listed) {
    NodeNames names = new NodeNames(plan.nodes().stream(), plan.aliases());
    Set<String> found = new LinkedHashSet<>();
    for (int at = 0; at < listed.size(); at++) {
      Place here = place.key("hosts").item(at);
      String name = names.find(listed.get(at), here);
      valid &= name != null;
      if (name != null && !found.add(name)) {
        report(here::report, "names the host " + Names.quoted(name) + " a second time");
      }
    }
    hosts = List.copyOf(found);
  }

  private Cable cable(Wire wire) {
    int from = requireNonNull(numbers.get(wire.from()));
    int to = requireNonNull(numbers.get(wire.to()));
    if (from == to) {
      report(wire.blame(), "joins " + Names.quoted(wire.from()) + " to itself");
    } else if (Math.max(from, to) < hosts.size()) {
      report(
          wire.blame(),
          "joins the hosts "
              + Names.quoted(wire.from())
              + " and "
              + Names.quoted(wire.to())
              + ", but a host's link must lead to an element");
    }
    boolean ofHost = Math.min(from, to) < hosts.size();
    withoutRate += !ofHost && wire.rate() == null ? 1 : 0;
    withoutLatency += !ofHost && wire.latency() == null ? 1 : 0;
    lengthened += !ofHost && wire.latency() != null && slots(wire.latency()) < 1 ? 1 : 0;
    int latency = latency(wire, wire.latency(), ofHost);
    return new Cable(
        from,
        to,
        rate(wire, ofHost),
        latency,
        Objects.equals(wire.latency(), wire.latencyBack())
            ? latency
            : latency(wire, wire.latencyBack(), ofHost));
  }

  /** Returns the rate of the links that have none of their own. */
  static Turns defaultRate(Choice keys, boolean ofHost) {
    return Turns.of(
        keys.has("rates") ? keys.choice("rates").numberOr(ofHost ? "hosts" : "fabric", 1) : 1);
  }

  private Turns rate(Wire wire, boolean ofHost) {
    Figure given = wire.rate();
    if (given == null) {
      return defaultRate(keys, ofHost);
    }
    double share = given.real() ? given.value() / units.rate() : given.value();
    if (share <= 1 && share >= Turns.LEAST_SHARE) {
      return Turns.of(share);
    }
    report(
        wire.blame(),
        "has a rate of "
            + (given.real()
                ? Quantity.brief(Quantity.Kind.RATE, given.value(), 4)
                : Numerals.brief(share))
            + ", which is "
            + (share > 1 ? "above" : "less than a millionth of")
            + " link.rate"
            + (units.linked() ? ", " + Quantity.brief(Quantity.Kind.RATE, units.rate(), 4) : ""));
    return Turns.FULL;
  }

  private double slots(Figure latency) {
    return Math.floor(
        (latency.real() ? latency.value() / units.slotSeconds() : latency.value()) + 0.5);
  }

  private int latency(Wire wire, @Nullable Figure given, boolean ofHost) {
    if (given == null) {
      return ofHost ? 0 : Networks.latency(keys);
    }
    if (given.real() && !units.linked()) {
      report(wire.blame(), "has a latency with a unit, so the scenario " + Units.NEEDS_LINK);
    } else if (slots(given) > Networks.LONGEST_LATENCY) {
      report(
          wire.blame(),
          "has a latency of "
              + Numerals.brief(slots(given))
              + " slots, but the limit is "
              + Numerals.brief(Networks.LONGEST_LATENCY));
    } else if (slots(given) < 1 && !ofHost && plan.source().isEmpty()) {
      report(
          wire.blame(),
          "has a latency of 0 slots, but a link between two elements takes at least 1");
    }
    return (int) Math.max(ofHost ? 0 : 1, slots(given));
  }

  /** Blames a link of the host that is cut off, or of its node if the host was added. */
  private void blameCut(Cabling cabling, List<Integer> pair) {
    String host = cabling.name(pair.get(1));
    Wire own =
        wires.stream()
            .filter(wire -> wire.from().equals(host) || wire.to().equals(host))
            .findFirst()
            .orElseThrow();
    if (plan.wires().contains(own)) {
      report(
          own.blame(),
          "leads to the host "
              + Names.quoted(host)
              + ", which has no path to "
              + Names.quoted(cabling.name(pair.get(0))));
      return;
    }
    String sentence =
        Names.quoted(own.to())
            + ", which has no path to "
            + Names.quoted(plan.nodes().get(pair.get(0)));
    plan.wires().stream()
        .filter(wire -> wire.from().equals(own.to()) || wire.to().equals(own.to()))
        .findFirst()
        .ifPresentOrElse(
            wire -> report(wire.blame(), "leads to " + sentence),
            () -> report(own.blame(), "has the node " + sentence));
  }

  private void describe(Cabling cabling) {
    int[] degrees = cabling.degrees();
    if (plan.source().isEmpty()) {
      // A misspelt name makes such an element.
      IntStream.range(hosts.size(), degrees.length)
          .filter(node -> degrees[node] == 1 && degrees.length > 2)
          .findFirst()
          .ifPresent(
              node ->
                  notes.add(
                      "Warning: the element "
                          + Names.quoted(cabling.name(node))
                          + " has only one link, so no cell crosses it."));
      return;
    }
    notes.add(
        0,
        "Read "
            + plan.source()
            + ": "
            + counted(hosts.size(), "host")
            + ", "
            + counted(cabling.elements().size(), "element")
            + " and "
            + counted(wires.size(), "link")
            + ".");
    if (withoutRate > 0) {
      Turns rate = defaultRate(keys, false);
      notes.add(
          "It gives no rate for "
              + counted(withoutRate, "link")
              + " between elements, so "
              + (units.linked()
                  ? Quantity.brief(Quantity.Kind.RATE, rate.of(units).rate(), 4)
                  : "a share of " + Numerals.brief(rate.share()))
              + " is assumed.");
    }
    if (withoutLatency > 0) {
      notes.add(
          "It gives no latency for "
              + counted(withoutLatency, "link")
              + " between elements, so "
              + counted(Networks.latency(keys), "slot")
              + " is assumed.");
    }
    if (lengthened > 0) {
      notes.add(
          "The latency of "
              + counted(lengthened, "link")
              + " between elements is less than a slot, and is taken as one.");
    }
    notes.addAll(plan.notes());
  }

  static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
