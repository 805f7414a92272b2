package org.cellsim.validation.internal.model;

import static java.util.Map.entry;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellsim.internal.spec.QueueSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;

/**
 * The types and keys that the models were written for. Every model refuses any other, so that a new
 * feature is never mistaken for its absence. Name one here only when each model either accounts for
 * it or refuses it.
 */
public final class Vocabulary {
  private static final String SIZES = "table file rows unit interpolate geometric";
  private static final String LAWS =
      "exponential deterministic erlang uniform hyperexponential lognormal mean rate k min max cv";

  /** For each place in a scenario, its types and keys. */
  static final Map<String, String> WORDS =
      Map.ofEntries(
          entry(
              "switch",
              "output-buffered input-buffered shared-buffer unbuffered voq crosspoint-buffered load-balanced"
                  + " ports inputs outputs timing buffer discard service concentrator selection window speedup policy scheduler crosspoint"
                  + " rates inputRates outputRates forwarding pause ecn"),
          entry("pause", "above below alpha offset delay headroom sharedHeadroom classes"),
          entry("discard", "cell partial-packet early-packet whole-packet threshold"),
          entry("service", "fifo strict-priority weighted weights " + LAWS),
          entry("selection", "random longest-queue fixed-priority oldest-first round-robin"),
          entry(
              "policy",
              "complete-sharing hspo longest-queue-drop dynamic-threshold static-threshold partial-sharing priority-push-out"
                  + " abm harmonic occamy red hotOutput alpha reserved min max limits congested interval spare probability weight"),
          entry(
              "scheduler",
              "islip pim rrm ilqf iocf wavefront max-size max-weight serena qps qps-islip qps-serena sw-qps"
                  + " iterations pointers ties weight fill window"),
          entry(
              "traffic",
              "bernoulli poisson cbr on-off saturated inputs outputs sources load packet pattern class classes period phase train"
                  + " meanOn meanOff peak destination lengths flows count size rtt transport fanout multicast police"),
          entry("fanout", "probability"),
          entry("police", "rate period burst tolerance mbs action"),
          entry("action", "drop tag class"),
          entry(
              "transport", "line-rate window newreno dctcp packets initialWindow minTimeout gain"),
          entry("size", SIZES + " mean"),
          entry("ecn", "min max probability"),
          entry("packet", "imix mean " + SIZES),
          entry("lengths", "pareto shape " + SIZES),
          entry(
              "pattern",
              "uniform others hot-spot diagonal log-diagonal quasi-diagonal unbalanced permutation matrix w shift output share h rows rates file unit index symmetric"),
          entry("interarrival", LAWS),
          // A spec has these as fields, so VocabularyTest compares them with the schema.
          entry(
              "network",
              "banyan leaf-spine fat-tree graph links file rates entry down reroute elements routing flow latency radix stages leaves hosts spines k"),
          entry("line", "hops through"),
          entry("queue", "interarrival service capacity servers"),
          entry("route", "links message packet header interarrival"));

  private Vocabulary() {}

  /** Rejects a system that has any other type or key. The keys of its traffic can be let pass. */
  public static void require(SystemSpec system, boolean anyTraffic) {
    if (system instanceof SlottedSpec spec) {
      // A model that holds for any policy or scheduler holds for a user's too.
      require(
          "switch",
          spec.fabric().settings().settings(),
          Stream.concat(
                  Stream.of("rates", "inputRates", "outputRates"),
                  spec.fabric().hasPlugin() ? Stream.of("policy", "scheduler") : Stream.empty())
              .toList());
      spec.allTraffic()
          .filter(group -> !anyTraffic)
          .forEach(group -> require("traffic", group.settings().settings(), List.of()));
    } else if (system instanceof QueueSpec queue) {
      require("interarrival", queue.interarrival().settings(), List.of());
      require("service", queue.service().settings(), List.of());
    }
  }

  private static void require(String place, JsonNode object, List<String> unread) {
    List<String> words = List.of(WORDS.getOrDefault(place, "").split(" "));
    for (Map.Entry<String, JsonNode> key : object.properties()) {
      String word = key.getKey().equals("type") ? key.getValue().asText() : key.getKey();
      Unmet.unless(words.contains(word), "no \"" + word + "\" in " + place);
      if (!unread.contains(word)) {
        require(word, key.getValue(), List.of());
      }
    }
  }
}
