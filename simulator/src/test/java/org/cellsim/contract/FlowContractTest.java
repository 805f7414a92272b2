package org.cellsim.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.meter.MeterReadings;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SlottedSpec;
import org.junit.jupiter.api.Test;

/**
 * What flows must keep to under every way of recovering from a loss, on every switch, line and
 * network.
 */
class FlowContractTest {
  private static final List<String> LAYOUTS =
      List.of(
          "link: {rate: 1e9}, switch: {ports: 4, %s}",
          "link: {rate: 1e9, cell: 50, framing: 7}, switch: {ports: 4, %s}",
          "link: {rate: 1e9}, network: {type: 'leaf-spine', leaves: 2, hosts: 2, spines: 2, routing: 'ecmp', latency: 9, rates: {hosts: 0.5}}, switch: {%s}",
          "link: {rate: 1e9}, network: {type: 'leaf-spine', leaves: 2, hosts: 2, spines: 2}, switch: {%s}");

  private static Stream<SlottedSpec> cases(String flows) {
    return Pairwise.product(
            List.of(
                Combinations.switches(),
                LAYOUTS,
                List.of("line-rate", "dctcp", "dcqcn"),
                List.of("1", "'170 B'"),
                List.of("same-slot", "departures-first")))
        .stream()
        .filter(
            row ->
                !row.get(1).contains("framing") || row.get(0).matches("type: '(output|shared).*"))
        .filter(
            row ->
                !row.get(1).contains("network")
                    || !row.get(0).matches(".*(Rates|forwarding|unbuffered).*"))
        .map(
            row ->
                Combinations.spec(
                    "{"
                        + row.get(1)
                        + ", traffic: [{type: 'flows', %s, rtt: [20, 33], transport: '%s', packet: %s%s}, {type: 'bernoulli', load: 0.1}]}",
                    row.get(0)
                        + (row.get(0).contains("unbuffered")
                            ? ""
                            : ", ecn: {min: 2, max: 5, probability: 0.5}")
                        + ", timing: '"
                        + row.get(4)
                        + "'",
                    flows,
                    row.get(2),
                    row.get(3),
                    Combinations.CLASSES));
  }

  private static Driver build(SlottedSpec spec) {
    return Driver.ofPlainRun(Combinations.CATALOG, spec, new Rng.Streams(5, 0, 0));
  }

  @Test
  void resultsAreTheSameForBlocksOfAnyLength() {
    cases("size: {type: 'geometric', mean: 12}, load: 0.5")
        .forEach(
            spec -> {
              List<Map<String, List<Double>>> results =
                  IntStream.of(1, 512)
                      .mapToObj(
                          block -> {
                            Driver driver = build(spec);
                            Meter meter = new Meter(spec, null);
                            for (long slot = 0; slot < 600; ) {
                              slot += driver.advance(slot, Math.min(block, 600 - slot), meter);
                            }
                            return Samples.numbers(MeterReadings.of(meter, spec.fabric()));
                          })
                      .toList();
              assertThat(results.get(1)).as("%s", spec).isEqualTo(results.get(0));
            });
  }

  /** A buffer this small may never pass a longer packet whole, so these have one cell. */
  @Test
  void everyFlowEndsWhateverIsLost() {
    cases(
            "list: [{from: 0, to: 3, size: 40}, {from: 1, to: 3, size: 50}, {from: 2, to: 3, size: 31}, {from: 2, to: 0, size: 1, after: 0}]")
        .filter(spec -> spec.fabric().buffer() > 0 && spec.traffic().get(0).packets().mean() == 1)
        .forEach(
            spec -> {
              Driver driver = build(spec);
              Meter meter = new Meter(spec, null);
              for (long slot = 0; slot < 2_000_000 && driver.hosts().get(0).flows.hasListed(); ) {
                slot += driver.advance(slot, 512, meter);
              }
              assertThat(MeterReadings.of(meter, spec.fabric()).total(Sample.FLOWS_COMPLETE))
                  .as("%s", spec)
                  .isEqualTo(4);
            });
  }
}
