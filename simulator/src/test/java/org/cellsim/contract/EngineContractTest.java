package org.cellsim.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellsim.Runs;
import org.cellsim.internal.measure.stats.Sample;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.Timing;
import org.cellsim.result.PointResult;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What the driver must keep to for a single switch, a line and a network alike. Every two of the
 * layouts, switches, timings, sources and tags meet in some case.
 */
class EngineContractTest {
  private static final int SLOTS = 700;
  private static final String FRAMED = "link: {rate: 1e9, cell: 50, framing: 7}, ";

  /** Each has a place for the keys of its switch. */
  private static final List<String> LAYOUTS =
      List.of(
          "switch: {ports: 5, %s}",
          "line: {hops: 3, through: 2}, switch: {inputs: 4, outputs: 1, %s}",
          "network: {type: 'banyan', radix: 2, stages: 3, latency: 20}, switch: {%s}",
          "network: {type: 'leaf-spine', leaves: 3, hosts: 3, spines: 2, routing: 'per-flow', latency: 9}, switch: {%s}",
          "network: {type: 'fat-tree', k: 4}, switch: {%s}",
          "network: {type: 'fat-tree', k: 4, flow: 'credit', latency: 2}, switch: {%s}",
          FRAMED + "switch: {ports: 5, %s}",
          FRAMED + "network: {type: 'banyan', radix: 2, stages: 2, latency: 3}, switch: {%s}");

  private static final List<String> SOURCES =
      List.of(
          "type: 'bernoulli', load: 0.5",
          "type: 'poisson', load: 0.3",
          "type: 'on-off', meanOn: 6, load: 0.4",
          "type: 'cbr', period: 7.5, train: 3",
          "type: 'cbr', load: 0.3, train: 2, packet: {type: 'geometric', mean: 3}",
          "type: 'saturated'",
          "type: 'incast', size: 5, period: 40, packet: 2",
          "type: 'saturated', packet: {type: 'geometric', mean: 3}",
          "type: 'bernoulli', load: 0.4, packet: {type: 'geometric', mean: 3}");

  private static final Pattern REFUSED_WITH_CREDITS =
      Pattern.compile(
          "unbuffered|load-balanced|concentrator|headroom|alpha|forwarding|threshold|partial-sharing|abm|harmonic|occamy|'red'");

  static Stream<Arguments> cases() {
    List<List<String>> rows =
        Pairwise.cover(
            Pairwise.product(
                    List.of(
                        Combinations.switches(),
                        LAYOUTS,
                        Stream.of(Timing.values()).map(Timing::key).toList(),
                        SOURCES,
                        List.of("", Combinations.CLASSES)))
                .stream()
                // SERENA keeps its match on a tie, so full buffers of cross traffic starve the
                // through cells.
                .filter(
                    row ->
                        !(row.get(0).contains("serena")
                            && row.get(1).startsWith("line")
                            && row.get(3).contains("saturated")))
                // Whole packets need one path, and space that the next element can reserve.
                .filter(
                    row ->
                        !row.get(0).contains("forwarding")
                            || !row.get(1).matches(".*(network|line):.*")
                            || !(row.get(0).contains("shared") || row.get(1).contains("fat-tree")))
                .filter(row -> !row.get(0).contains("Rates") || !row.get(1).contains("network"))
                .filter(
                    row ->
                        !row.get(1).contains("framing")
                            || row.get(0).matches("type: '(output|shared).*"))
                // A through cell comes in the turn of a slow output, and cross traffic may always
                // have taken the free place by then.
                .filter(
                    row ->
                        !(row.get(0).contains("Rates")
                            && row.get(1).startsWith("line")
                            && (row.get(0).contains("load-balanced")
                                || row.get(2).equals("arrivals-first"))))
                .filter(
                    row ->
                        !row.get(1).contains("credit")
                            || !REFUSED_WITH_CREDITS.matcher(row.get(0)).find())
                .toList());
    return Combinations.bySwitch(
        Combinations.switches(),
        rows,
        row ->
            Stream.of(
                Combinations.spec(
                    "{" + row.get(1) + ", traffic: {%s%s}}",
                    row.get(0) + ", timing: '" + row.get(2) + "'",
                    row.get(3),
                    row.get(4))));
  }

  private static Map<String, List<Double>> run(
      Driver driver, SlottedSpec spec, long from, long to, int block) {

    Sample sample = Drivers.measure(driver, spec, from, to, block);
    assertThat(sample.total(Sample.DELIVERED)).as("%s", spec).isPositive();
    return Samples.numbers(sample);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void resultsAreTheSameForBlocksOfAnyLength(String keys, List<SlottedSpec> specs) {
    assertThat(specs).isNotEmpty();
    for (SlottedSpec spec : specs) {
      Map<String, List<Double>> single =
          run(
              Driver.ofPlainRun(Combinations.CATALOG, spec, new Rng.Streams(5, 0, 0)),
              spec,
              0,
              SLOTS,
              1);
      for (int block : new int[] {7, 512}) {
        assertThat(
                run(
                    Driver.ofPlainRun(Combinations.CATALOG, spec, new Rng.Streams(5, 0, 0)),
                    spec,
                    0,
                    SLOTS,
                    block))
            .as("%d: %s", block, spec)
            .isEqualTo(single);
      }
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void aCopyBehavesLikeItsOriginal(String keys, List<SlottedSpec> specs) {
    assertThat(specs).isNotEmpty();
    for (SlottedSpec spec : specs) {
      assertThat(Drivers.assertCopyBehavesAlike(spec, 201, 350).total(Sample.DELIVERED))
          .as("%s", spec)
          .isPositive();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void cellsAreConservedAndKeepTheirOrder(String keys, List<SlottedSpec> specs) {
    assertThat(specs).isNotEmpty();
    specs.forEach(spec -> Drivers.assertConservesCells(spec, 120));
  }

  /**
   * The equality of blocks would be no news if a network ran slot by slot whatever it was given.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void outputBuffersRunWholeBlocksInAnyLayoutWithoutFlowControl(int layout) {
    SlottedSpec spec =
        Combinations.spec(
            "{" + LAYOUTS.get(layout) + ", traffic: {type: 'bernoulli', load: 0.2}}",
            "type: 'output-buffered'");
    Driver driver = Drivers.build(spec, 5);
    run(driver, spec, 0, SLOTS, 512);
    assertThat(driver.fabric.fastSlots()).isGreaterThan(2 * SLOTS);
  }

  /**
   * By Little's law the occupancy is throughput times delay, and most of that delay is behind the
   * fabric.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"'' | , classes: [0.5, 0.5]", ", pause: {above: 1000} | ''"})
  void cellsBehindAFasterFabricAreCounted(String ofSwitch, String ofTraffic) {
    PointResult point =
        Runs.one(
            "{switch: {type: 'voq', ports: 4, speedup: 4%s}, traffic: {type: 'bernoulli', load: 0.8%s}, run: {slots: 2e4, replications: 2}}",
            ofSwitch, ofTraffic);
    assertThat(point.estimate("occupancy").orElseThrow().mean())
        .isGreaterThan(1)
        .isCloseTo(
            point.estimate("throughput").orElseThrow().mean()
                * point.estimate("delay").orElseThrow().mean(),
            withinPercentage(1));
  }
}
