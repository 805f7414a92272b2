package org.cellsim.contract;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Scenarios on small random graphs, in which links fail and are repaired, and the traffic ends. */
final class RandomGraphs {
  /** The slot from which the sources send nothing new. */
  static final int END = 400;

  private static final List<String> ELEMENTS = Combinations.elements();

  private final SplittableRandom random;
  private final boolean slow;
  private final List<String> links = new ArrayList<>();
  private final List<String> pairs = new ArrayList<>();

  private RandomGraphs(int seed) {
    random = new SplittableRandom(seed);
    slow = random.nextBoolean();
  }

  /** Returns a scenario whose keys may or may not combine. */
  static String scenario(int seed) {
    return new RandomGraphs(seed).draw();
  }

  private String oneOf(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private void link(String from, String to, int leastLatency) {
    pairs.add("['" + from + "', '" + to + "']");
    links.add(
        "{from: '%s', to: '%s', latency: %d%s}"
            .formatted(
                from,
                to,
                leastLatency + random.nextInt(1 + random.nextInt(9)),
                slow ? ", rate: " + oneOf("1", "1", "0.5", "0.3") : ""));
  }

  private String draw() {
    int elements = 2 + random.nextInt(6);
    boolean ring = elements > 3 && random.nextBoolean();
    for (int element = 1; element < elements; element++) {
      link("s" + element, "s" + (ring ? element - 1 : random.nextInt(element)), 1);
    }
    if (ring) {
      link("s0", "s" + (elements - 1), 1);
    }
    for (int more = random.nextInt(ring ? 2 : 6); more > 0; more--) {
      int from = random.nextInt(elements);
      link("s" + from, "s" + (from + 1 + random.nextInt(elements - 1)) % elements, 1);
    }
    List<String> hosts =
        IntStream.range(0, elements + random.nextInt(3)).mapToObj(host -> "h" + host).toList();
    for (int host = 0; host < hosts.size(); host++) {
      link(hosts.get(host), "s" + host % elements, 0);
      if (random.nextInt(8) == 0) {
        link(hosts.get(host), "s" + random.nextInt(elements), 0);
      }
    }
    String flow = oneOf("", "", "", ", flow: 'credit'", ", flow: 'credit', entry: 'wait'");
    String element = element(!flow.isEmpty());
    String other =
        random.nextInt(3) > 0
            ? ""
            : ", elements: [{names: 's1', set: {%s}}]"
                .formatted(
                    oneOf(
                        "buffer: 9",
                        "type: 'voq'",
                        "type: 'shared-buffer'",
                        "timing: 'departures-first'"));
    String packet = oneOf("", ", packet: 3", ", packet: {type: 'geometric', mean: 2}");
    return "{network: {type: 'graph', hosts: ['%s'], links: %s, routing: '%s', reroute: %s%s%s}, switch: {%s, timing: '%s'}, traffic: {type: %s, load: %s%s%s}, events: [%s{at: %d, set: {'traffic.load': 1e-9}}]}"
        .formatted(
            String.join("', '", hosts),
            links,
            oneOf("per-cell", "per-packet", "ecmp", "adaptive", "by-destination"),
            oneOf("0", "17"),
            flow,
            other,
            element,
            oneOf("same-slot", "arrivals-first", "departures-first"),
            oneOf("'bernoulli'", "'poisson'", "'on-off', meanOn: 5"),
            oneOf("0.2", "0.6", "0.9"),
            packet,
            element.matches(".*(service|classes|limits).*") ? Combinations.CLASSES : "",
            events(),
            END);
  }

  private String element(boolean credits) {
    String buffered =
        "type: '"
            + oneOf("output-buffered", "shared-buffer", "voq", "input-buffered")
            + "', buffer: 12";
    if (credits) {
      return buffered;
    }
    String keys =
        switch (random.nextInt(4)) {
          case 0 -> buffered + ", pause: {above: 3, delay: 1}";
          case 1 -> buffered;
          default -> ELEMENTS.get(random.nextInt(ELEMENTS.size()));
        };
    return keys
        + oneOf(
            "",
            "",
            "",
            ", discard: 'partial-packet'",
            ", discard: 'whole-packet'",
            ", discard: {type: 'early-packet', threshold: 4}",
            ", forwarding: 'store-and-forward'");
  }

  private String events() {
    String pair = pairs.get(random.nextInt(pairs.size()));
    return oneOf(
            "",
            "{at: 100, fail: [%1$s]}, ",
            "{at: 100, fail: [%1$s]}, {at: 110, repair: [%1$s]}, ",
            "{at: 60, fail: [%1$s]}, {at: 250, repair: [%1$s]}, ",
            "{at: 50, stop: [0]}, {at: 390, resume: [0]}, ")
        .formatted(pair);
  }
}
