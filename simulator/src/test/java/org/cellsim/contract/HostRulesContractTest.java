package org.cellsim.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.cellsim.error.InputException;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.model.cell.Cell;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.Timing;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What multicast, policers and shapers must keep to. Every two of the switches, layouts, timings,
 * sources, rules and tags meet in some case that is not refused.
 */
@Tag("slow")
class HostRulesContractTest {
  private static final String FRAMED = "link: {rate: 1e9, cell: 50, framing: 7}, ";
  private static final List<String> LAYOUTS =
      List.of(
          "switch: {ports: 5, %s}",
          "switch: {inputs: 2, outputs: 7, %s}",
          "line: {hops: 2, through: 2}, switch: {inputs: 4, outputs: 1, %s}",
          "network: {type: 'banyan', radix: 2, stages: 3, latency: 9}, switch: {%s}",
          "network: {type: 'leaf-spine', leaves: 3, hosts: 2, spines: 2, routing: 'per-packet'}, switch: {%s}",
          "network: {type: 'fat-tree', k: 4, routing: 'adaptive'}, switch: {%s}",
          FRAMED + "switch: {ports: 5, %s}");
  private static final List<String> SOURCES =
      List.of(
          "type: 'bernoulli', load: 0.4",
          "type: 'poisson', load: 0.3, packet: 2",
          "type: 'on-off', meanOn: 6, load: 0.4",
          "type: 'cbr', period: 7.5, train: 3",
          "type: 'bernoulli', load: 0.4, packet: {type: 'geometric', mean: 3}");
  private static final List<String> RULES =
      List.of(
          "fanout: 3",
          "fanout: {probability: 0.4}, multicast: 0.5",
          "police: {rate: 0.3, burst: 3}",
          "police: {rate: 0.45, burst: 2, action: 'shape'}",
          "fanout: 2, police: [{rate: 0.5, burst: 4, action: 'shape'}, {rate: 0.2, burst: 3, action: 'tag'}]");
  private static final List<String> OPTIONS =
      List.of(
          "type: 'shared-buffer', buffer: 6, copies: 'separate'",
          "type: 'shared-buffer', buffer: 6, discard: 'whole-packet'",
          "type: 'shared-buffer', buffer: 6, discard: 'whole-packet', policy: 'longest-queue-drop'",
          "type: 'shared-buffer', buffer: 6, discard: {type: 'early-packet', threshold: 4}",
          "type: 'input-buffered', buffer: 6, splitting: false",
          "type: 'input-buffered', buffer: 6, discard: 'whole-packet'",
          "type: 'voq', buffer: 6, splitting: false",
          "type: 'output-buffered', buffer: 6, ecn: {min: 2}");

  static Stream<Arguments> cases() {
    List<String> switches =
        Stream.concat(
                Combinations.switches().stream()
                    .filter(keys -> !keys.contains("scheduler") || keys.contains("'pim'")),
                OPTIONS.stream())
            .toList();
    List<List<String>> rows =
        Pairwise.cover(
            Pairwise.product(
                    List.of(
                        switches,
                        LAYOUTS,
                        Stream.of(Timing.values()).map(Timing::key).toList(),
                        SOURCES,
                        RULES))
                .stream()
                .filter(
                    row ->
                        !row.get(1).contains("framing")
                            || row.get(0).matches("type: '(output|shared).*"))
                .filter(row -> !row.get(0).contains("Rates") || !row.get(1).contains("network"))
                .filter(
                    row ->
                        !row.get(4).contains("fanout")
                            || !(row.get(1).startsWith("line")
                                || row.get(0).matches(".*(load-balanced|crosspoint|alpha).*")))
                .toList());
    return Combinations.bySwitch(switches, rows, HostRulesContractTest::unlessRefused);
  }

  private static Stream<SlottedSpec> unlessRefused(List<String> row) {
    try {
      return Stream.of(
          Combinations.spec(
              "{" + row.get(1) + ", traffic: {%s, %s%s}}",
              row.get(0) + ", timing: '" + row.get(2) + "'",
              row.get(3),
              row.get(4),
              row.get(0).matches(".*(service|classes|priority|partial).*")
                  ? Combinations.CLASSES
                  : ""));
    } catch (InputException refused) {
      return Stream.empty();
    }
  }

  private static Map<String, List<Double>> run(
      Driver driver, SlottedSpec spec, long from, long to, int block) {

    return Samples.numbers(Drivers.measure(driver, spec, from, to, block));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void keepsTheContract(String keys, List<SlottedSpec> specs) {
    assertThat(specs).hasSizeGreaterThan(2);
    for (SlottedSpec spec : specs) {
      assertThat(run(Drivers.build(spec, 5), spec, 0, 150, 512))
          .as("blocks: %s", spec)
          .isEqualTo(run(Drivers.build(spec, 5), spec, 0, 150, 1));
      Drivers.assertCopyBehavesAlike(spec, 101, 200);
      Drivers.assertConservesCells(spec, 100);
    }
  }

  static Stream<Arguments> sharedBuffers() {
    return Pairwise.product(
            List.of(
                Stream.concat(Combinations.switches().stream(), OPTIONS.stream())
                    .filter(
                        keys ->
                            keys.contains("shared-buffer") && !keys.matches(".*(alpha|copies).*"))
                    .toList(),
                Stream.of(Timing.values()).map(Timing::key).toList()))
        .stream()
        .map(row -> Arguments.of(row.get(0), row.get(1)));
  }

  private static SlottedSpec shared(String keys, String timing, String copies, int fanout) {
    return Combinations.spec(
        "{switch: {%s, ports: 5, timing: '%s', copies: '%s'}, traffic: {type: 'bernoulli', load: 0.8, packet: 2, fanout: %d%s}}",
        keys, timing, copies, fanout, Combinations.CLASSES);
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("sharedBuffers")
  void aCellWithOneOutputTakesTheSameSpaceHoweverCopiesAreStored(String keys, String timing) {
    SlottedSpec once = shared(keys, timing, "once", 1);
    SlottedSpec separate = shared(keys, timing, "separate", 1);
    assertThat(run(Drivers.build(once, 5), once, 0, 600, 512))
        .isEqualTo(run(Drivers.build(separate, 5), separate, 0, 600, 512));
  }

  /** An input sends one cell a slot, so the copies of a cell are those with its input and slot. */
  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("sharedBuffers")
  void aSharedBufferHoldsEachCellOnce(String keys, String timing) {
    SlottedSpec spec = shared(keys, timing, "once", 3);
    Driver driver = Drivers.build(spec, 5);
    Meter meter = new Meter(spec, null);
    for (long slot = 0; slot < 600; slot++) {
      driver.advance(slot, 1, meter);
      Set<Long> cells = new HashSet<>();
      driver.forEachHeld(slot + 1, (copy, trafficClass) -> cells.add(copy - Cell.output(copy)));
      assertThat(cells).hasSize(driver.fabric.held()).hasSizeLessThanOrEqualTo(Combinations.BUFFER);
    }
    assertThat(meter.lengths.max()).isPositive();
  }
}
