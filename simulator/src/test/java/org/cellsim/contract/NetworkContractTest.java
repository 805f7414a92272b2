package org.cellsim.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.cellsim.Runs;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.model.catalog.Catalog;
import org.cellsim.internal.model.cell.Arrivals;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.model.cell.CellListener;
import org.cellsim.internal.model.cell.DropCause;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.internal.spec.Topology;
import org.cellsim.spi.Extensions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every topology must keep to, with elements of every kind. */
class NetworkContractTest {
  private static final List<String> NETWORKS =
      List.of(
          "type: 'banyan', radix: 2, stages: 3",
          "type: 'banyan', radix: 3, stages: 1",
          "type: 'leaf-spine', leaves: 3, hosts: 4, spines: 2",
          "type: 'fat-tree', k: 4",
          "type: 'fat-tree', k: 6");

  private static Driver build(SlottedSpec spec) {
    return new Driver(Catalog.of(Extensions.none()), spec, new Rng.Streams(7, 0, 0));
  }

  static Stream<String> elements() {
    return Combinations.elements().stream();
  }

  @ParameterizedTest
  @MethodSource("elements")
  void cellsAreConservedAndReachTheirEnds(String element) {
    for (int at = 0; at < NETWORKS.size() - 1; at++) {
      SlottedSpec spec =
          Combinations.spec(
              "{network: {%s, routing: '%s', latency: %d}, switch: {%s, timing: '%s'}, traffic: {type: 'on-off', meanOn: 4, load: 0.7, classes: [0.2, 0.3, 0.5]}}",
              NETWORKS.get(at),
              at == 2 ? "per-cell" : "per-flow",
              1 + at,
              element,
              Timing.values()[(at + element.length()) % 3].key());
      Driver network = build(spec);
      Auditor auditor = new Auditor(spec);
      Meter meter = new Meter(spec, auditor);
      for (long slot = 0; slot < 200; slot++) {
        network.advance(slot, 1, meter);
        auditor.afterSlot(network, slot + 1);
      }
      assertThat(auditor.delivered).as("%s", spec).isPositive();
      assertThat(meter.lengths.max()).as("%s", spec).isLessThanOrEqualTo(6);
      // Each cell has left by the output that belongs to its end.
      meter.flush();
      List<Topology.Link> links = spec.fabric().network().topology().links();
      for (int output = 0; output < links.size(); output++) {
        if (links.get(output).to().isHost()) {
          assertThat(meter.hops.delivered[output])
              .isEqualTo(meter.byOutput.delivered[links.get(output).to().number()]);
        }
      }
    }
  }

  /** The network is overloaded, and then left to drain. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "'output-buffered', buffer: 1",
        "'output-buffered', buffer: 3, service: 'strict-priority'",
        "'shared-buffer', buffer: 2",
        "'shared-buffer', buffer: 9, policy: 'hspo'",
        "'input-buffered', buffer: 1",
        "'input-buffered', buffer: 2, speedup: 2",
        "'voq', buffer: 2",
        "'voq', buffer: 3, scheduler: 'sw-qps'",
        "'crosspoint-buffered', buffer: 2"
      })
  void creditsLoseNothingInsideAndNeverDeadlock(String element) {
    for (String topology : NETWORKS) {
      for (Timing timing : Timing.values()) {
        SlottedSpec spec =
            Combinations.spec(
                "{network: {%s, flow: 'credit', latency: %d}, switch: {type: %s, timing: '%s'}, traffic: {type: 'bernoulli', load: 1, classes: [0.5, 0.5], pattern: {type: 'hot-spot', share: 0.4}}}",
                topology, 1 + timing.ordinal(), element, timing.key());
        Driver network = build(spec);
        Meter meter =
            new Meter(
                spec,
                new CellListener() {
                  @Override
                  public void delivered(long cell, long slot) {}

                  @Override
                  public void dropped(long cell, long slot, DropCause cause) {
                    assertThat(Cell.age(cell, slot)).as("%s", spec).isZero();
                  }
                });
        long slot = 0;
        while (slot < 300) {
          slot += network.advance(slot, 300 - slot, meter);
        }
        assertThat(meter.dropped()).isPositive();
        for (Arrivals none = new Arrivals(); slot < 5000 && network.held() > 0; slot++) {
          none.clear(slot);
          none.endSlot();
          network.run(none, meter);
        }
        assertThat(network.held()).as("%s", spec).isZero();
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "type: 'banyan', radix: 2, stages: 2 | 'output-buffered', ports: 2 | | switch.ports follows from the network",
        "type: 'banyan', radix: 16, stages: 14 | 'output-buffered' | | more than the limit of 16384 hosts",
        "type: 'fat-tree', k: 5 | 'output-buffered' | | it must be even",
        "type: 'fat-tree', k: 4 | 'output-buffered' | method: 'rare-event' | estimates only losses",
        "type: 'fat-tree', k: 4, flow: 'credit' | 'unbuffered' | | needs a buffer of at least 1 cell",
        "type: 'fat-tree', k: 4, flow: 'credit' | 'shared-buffer', buffer: 9, policy: 'dynamic-threshold' | | not combine with a threshold",
        "type: 'fat-tree', k: 4 | 'output-buffered', buffer: 9, discard: 'partial-packet' | | set network.routing",
        "type: 'fat-tree', k: 4, flow: 'credit' | 'output-buffered', buffer: 9, pause: {above: 3, headroom: 1} | | headroom or discard rule that could drop"
      })
  void whatCannotWorkIsRefused(String network, String element, String run, String message) {
    assertThat(
            Runs.refusal(
                "{network: {%s}, switch: {type: %s}, traffic: {type: 'bernoulli', load: 0.1}, run: {%s}}",
                network, element, run == null ? "" : run))
        .contains(message);
  }

  /** Each input may hold the threshold, and what is under way until its sender hears the signal. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "'output-buffered'",
        "'shared-buffer', service: 'strict-priority'",
        "'input-buffered'",
        "'voq'",
        "'voq', speedup: 2",
        "'crosspoint-buffered'",
        "'load-balanced'"
      })
  void pauseLosesNothingWithTheHeadroomOfARoundTrip(String element) {
    for (String classes : List.of("", ", classes: [0, 1]")) {
      for (int headroom : new int[] {2 + 2 * 3, 3}) {
        SlottedSpec spec =
            Combinations.spec(
                "{network: {type: 'fat-tree', k: 4, latency: 3}, switch: {type: %s, pause: {above: 4, delay: 2, headroom: %d%s}}, traffic: {type: 'bernoulli', load: 0.9, classes: [0.9, 0.1], pattern: {type: 'hot-spot', share: 0.5}}}",
                element, headroom, classes);
        Driver network = build(spec);
        Meter meter = new Meter(spec, null);
        for (long slot = 0; slot < 1500; ) {
          slot += network.advance(slot, 1500 - slot, meter);
        }
        assertThat(meter.dropped() > 0).as("%s", spec).isEqualTo(headroom == 3);
        assertThat(network.held() - network.fabric.held())
            .as("cells at the senders")
            .isGreaterThan(1000);
      }
    }
  }
}
