package org.cellsim.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.internal.Internals;
import org.cellsim.internal.format.json.JsonPath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitsTest {
  private static final String POINT =
      "{link: {rate: '100 Gb/s', cell: '208 B', overhead: 8}, switch: {type: 'shared-buffer', ports: 2, buffer: 8},"
          + " traffic: {type: 'on-off', load: 0.1, meanOn: 4}, run: {slots: 100}}";

  private static final String QUEUE =
      "{queue: {interarrival: {type: 'exponential', rate: 1}, service: {type: 'exponential', mean: 1e-4}}}";

  private static JsonNode resolved(Scenario scenario, int point, String path) {
    return JsonPath.get(Internals.study(scenario).points().get(point).resolved(), path);
  }

  @ParameterizedTest
  @CsvSource({
    "switch.buffer, 12 MB, 57692", "switch.buffer, 2.08kB, 10", "switch.buffer, 1 KiB, 4",
        "switch.buffer, 1 Mbit, 600", "switch.buffer, 40 cells, 40",
    "traffic.packet, 400 B, 2", "traffic.packet, 401 bytes, 3", "traffic.load, 40 Gb/s, 0.4",
        "traffic.load, 5 GB/s, 0.4", "traffic.load, 25G, 0.25",
    "traffic.load, 80%, 0.8", "traffic.peak, 50 Gbps, 0.5", "traffic.meanOn, 41.6 ns, 2.5",
        "run.slots, 50 us, 3005", "run.warmup, 1 \u00b5s, 60"
  })
  void aQuantityBecomesCellsOrSlots(String path, String written, double number) {
    assertThat(resolved(Scenario.parse(POINT).with(path, written), 0, path).doubleValue())
        .isEqualTo(number);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "switch.buffer | 12 mb | \"12 MB\" for bytes, or \"12 Mbit\" for bits",
        "switch.buffer | 12M | bytes or bits",
        "traffic.load | 40 gbps | \"40 GB/s\" for bytes, or \"40 Gbit/s\" for bits",
        "switch.buffer | 5 ms | that is a time",
        "switch.buffer | 1,5 MB | comma",
        "switch.buffer | 3 furlongs | not a known unit",
        "traffic.load | 400 Gb/s | the link's rate is 100 Gb/s, and an ON-OFF load lies between",
        "traffic.peak | 200 Gb/s | the link's rate is 100 Gb/s, and a peak rate lies between 0.1 b/s and 100 Gb/s",
        "traffic.load | 120% | and 100%",
        "traffic.meanOn | 8.32 ns | that is 0.5 slots of 16.64 ns, and it lies between 1 slot and",
        "switch.buffer | 20.8 GB | that is 100000000 cells of 208 B, and a buffer lies between 0 cells and",
        "traffic.load | 800/s | that is a frequency",
        "timeUnit | s | applies to a queue or a route",
        "link.overhead | 208 B | less than the cell",
        "switch.alpha | 2 | switch.policy.alpha"
      })
  void whatIsUnclearIsRefused(String path, String written, String cause) {
    assertThatThrownBy(() -> Scenario.parse(POINT).with(path, written))
        .hasMessageContaining(path)
        .hasMessageContaining(cause);
  }

  @Test
  void aLoadAboveThePeakIsExplainedInBitsASecond() {
    assertThatThrownBy(() -> Scenario.parse(POINT).with("traffic.peak", "5 Gb/s"))
        .hasMessageContaining(
            "traffic.load is 0.1 (10 Gb/s), but a source with this peak sends at most 0.05 (5 Gb/s)");
  }

  @ParameterizedTest
  @CsvSource({
    "800/s, 800",
    "800 / sec, 800",
    "0.8/ms, 800",
    "90 per minute, 1.5",
    "7200 calls/h, 2",
    "2 kHz, 2000"
  })
  void aFrequencyIsCountedBySeconds(String written, double number) {
    Scenario scenario = Scenario.parse(QUEUE).with("queue.interarrival.rate", written);
    assertThat(resolved(scenario, 0, "queue.interarrival.rate").doubleValue()).isEqualTo(number);
    assertThat(scenario.toJson()).contains("timeUnit");
    assertThat(Scenario.parse(QUEUE).toJson()).doesNotContain("timeUnit");
  }

  @Test
  void aRangeOfFrequenciesIncludesItsEndAndAThroughputMayBeOne() {
    Scenario scenario =
        Scenario.parse(QUEUE)
            .with(
                Map.of(
                    "sweep",
                    Map.of(
                        "queue.interarrival.rate",
                        Map.of("from", "10/min", "to", "50/min", "step", "10/min")),
                    "expect",
                    Map.of("metric", "throughput", "value", "30/min")));
    assertThat(scenario.size()).isEqualTo(5);
    assertThat(resolved(scenario, 2, "queue.interarrival.rate").doubleValue()).isEqualTo(0.5);
    assertThat(Internals.study(scenario).points().get(2).expectations().get(0).value())
        .isEqualTo(0.5);
  }

  @Test
  void onlyAPercentageNeedsNoLink() {
    assertThat(
            Runs.refusal(
                "{switch: {type: 'voq', ports: 2, buffer: '1 kB'}, traffic: {type: 'bernoulli', load: '80%%'}}"))
        .contains("switch.buffer", "needs a link")
        .doesNotContain("load");
  }

  @Test
  void sweepsAndExpectedValuesTakeUnits() {
    Scenario scenario =
        Scenario.parse(POINT)
            .with(
                Map.of(
                    "sweep",
                    Map.of("switch.buffer", Map.of("from", "1 kB", "to", "3 kB", "step", "1000 B")),
                    "expect",
                    Map.of(
                        "metric",
                        "delay",
                        "value",
                        "33.28 ns",
                        "where",
                        Map.of("switch.buffer", "2 kB"))));
    assertThat(
            IntStream.range(0, scenario.size())
                .map(point -> resolved(scenario, point, "switch.buffer").intValue()))
        .containsExactly(4, 9, 14);
    assertThat(
            Internals.study(scenario).points().stream().map(point -> point.expectations().size()))
        .containsExactly(0, 1, 0);
    assertThat(Internals.study(scenario).points().get(1).expectations().get(0).value())
        .isEqualTo(2);
  }

  @Test
  void aResultNamesItsUnitsAndRepeatsItsRun() {
    JsonNode results = Runs.json(Runs.all(POINT));
    assertThat(results.at("/points/0/units").toString())
        .isEqualTo("{\"slotSeconds\":1.664E-8,\"cellBytes\":208}");
    assertThat(
            Runs.points(new Simulation().run(Scenario.parse(results.get("scenario").toString()))))
        .isEqualTo(results.get("points"));
  }
}
