package org.cellsim.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellsim.internal.measure.meter.Meter;
import org.cellsim.internal.measure.meter.MeterReadings;
import org.cellsim.internal.method.slotted.Driver;
import org.cellsim.internal.model.cell.Rng;
import org.cellsim.internal.spec.SlottedSpec;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every registered source, switch, policy, selection and scheduler must keep to, under every
 * timing. The quick tests let every two of these features meet, and the long ones try them all.
 */
class SwitchContractTest {
  private static List<List<String>> ofEverySize() {
    return Combinations.singleSwitches(
        "inputs: 1, outputs: 1",
        "inputs: 3, outputs: 7",
        "inputs: 7, outputs: 2",
        "ports: 63",
        "ports: 64",
        "ports: 65",
        "ports: 200");
  }

  private static List<List<String>> ofOneSize() {
    return Combinations.singleSwitches("inputs: 5, outputs: 5");
  }

  /** Returns the scenarios of some rows, switch by switch. */
  private static Stream<Arguments> bySwitch(List<List<String>> rows) {
    return Combinations.bySwitch(
        Combinations.switches(), rows, row -> Stream.of(Combinations.scenario(row)));
  }

  static Stream<Arguments> pairs() {
    return bySwitch(Pairwise.cover(ofEverySize()));
  }

  static Stream<Arguments> all() {
    return bySwitch(ofEverySize());
  }

  static Stream<Arguments> copies() {
    return bySwitch(ofOneSize());
  }

  /** Flows have a contract of their own. */
  @Test
  void everySourceButTracesAndFlowsIsTried() {
    assertThat(Combinations.CATALOG.sources().names())
        .filteredOn(name -> !name.matches("trace|flows"))
        .containsExactlyInAnyOrderElementsOf(Combinations.SOURCES.keySet());
  }

  @Test
  void theQuickCasesLeaveOutNoPairOfFeatures() {
    List<List<String>> all = ofEverySize();
    List<List<String>> quick = Pairwise.cover(all);
    assertThat(quick).hasSizeLessThan(all.size() / 10);
    assertThat(pairsIn(quick)).isEqualTo(pairsIn(all));
  }

  private static Set<List<Object>> pairsIn(List<List<String>> rows) {
    return rows.stream().flatMap(row -> Pairwise.pairs(row).stream()).collect(Collectors.toSet());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pairs")
  void keepsTheContract(String keys, List<String> scenarios) {
    assertThat(scenarios).isNotEmpty();
    for (String scenario : scenarios) {
      SlottedSpec spec = Combinations.spec(scenario);
      Driver driver = build(spec, 5);
      Auditor auditor = new Auditor(spec);
      Meter meter = new Meter(spec, auditor);
      for (long slot = 0; slot < (spec.fabric().inputs() > 10 ? 25 : 300); slot++) {
        driver.advance(slot, 1, meter);
        auditor.afterSlot(driver, slot + 1);
      }
      assertThat(meter.lengths.max()).as(scenario).isLessThanOrEqualTo(Combinations.BUFFER);
      // Of so small a buffer, the harmonic rule gives one of 200 queues less than a cell.
      if (!keys.contains("harmonic") || spec.fabric().outputs() < 200) {
        assertThat(auditor.delivered).as(scenario).isPositive();
      }
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("all")
  @Tag("long")
  void keepsTheContractInEveryCombination(String keys, List<String> scenarios) {
    keepsTheContract(keys, scenarios);
  }

  /** With the same streams from there on, a copy must do exactly what the original does. */
  @ParameterizedTest(name = "{0}")
  @MethodSource("copies")
  void aCopyBehavesLikeItsOriginal(String keys, List<String> scenarios) {
    assertThat(scenarios).as(keys).isNotEmpty();
    for (String scenario : scenarios) {
      SlottedSpec spec = Combinations.spec(scenario);
      Driver original = build(spec, 5);
      Driver copy = build(spec, 6);
      // The two have different pasts, so whatever the copier leaves out differs.
      run(original, spec, 0, 101);
      run(copy, spec, 0, 37);
      copy.copyFrom(original);
      copy.followStreamsOf(original);
      assertThat(run(copy, spec, 101, 201)).as(scenario).isEqualTo(run(original, spec, 101, 201));
    }
  }

  private static Driver build(SlottedSpec spec, long seed) {
    return new Driver(Combinations.CATALOG, spec, new Rng.Streams(seed, 0, 0));
  }

  private static Map<String, List<Double>> run(
      Driver driver, SlottedSpec spec, long from, long to) {
    Meter meter = new Meter(spec, null);
    for (long slot = from; slot < to; slot++) {
      driver.advance(slot, 1, meter);
    }
    return Samples.numbers(MeterReadings.of(meter, spec.fabric()));
  }
}
