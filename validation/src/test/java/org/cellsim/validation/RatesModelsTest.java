package org.cellsim.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The models of mixed rates, stored packets and headroom, and the rare-event method beside the
 * first.
 */
class RatesModelsTest {
  /** The values are those of an independent chain. */
  @ParameterizedTest
  @CsvSource({
    "12, 0.25, 1, 6, 0.3, 0.03098909069, 2.454573238",
    "2, 1, 0.25, 8, 0.1, 0.004020887489, 7.849810509"
  })
  void aMultiplexerOfMixedRates(
      int inputs, double in, double out, int buffer, double load, double loss, double delay) {
    Scenario scenario =
        Fixtures.multiplexer(inputs, buffer, Fixtures.bernoulli(load))
            .with(Map.of("switch.inputRates", in, "switch.outputRates", out));
    Fixtures.assertClose(Fixtures.metric(scenario, "mixed-rates", "loss"), loss, 1e-8);
    Fixtures.assertClose(Fixtures.metric(scenario, "mixed-rates", "delay"), delay, 1e-8);
  }

  /**
   * Packets of 10 cells at a load of 0.5 wait 5 slots in M/D/1, and take 9 slots to come in and 9
   * to leave.
   */
  @Test
  void storedPacketsOfOneSizeAreMd1() {
    Scenario scenario =
        Fixtures.multiplexer(5, "infinite", "{'type': 'poisson', 'load': 0.1, 'packet': 10}")
            .with("switch.forwarding", "store-and-forward");
    Fixtures.assertClose(Fixtures.metric(scenario, "stored-mg1", "packetDelay"), 5 + 9 + 9, 1e-12);
  }

  /**
   * In 181 slots of 208 B, a line brings 448.2 frames of 84 B, and one more may have begun before.
   */
  @Test
  void theHeadroomModelAppliesFromTheWorstCaseOn() {
    Scenario scenario =
        Scenario.parse(
            "{link: {rate: '100 Gb/s', cell: 208, framing: 20}, switch: {type: 'shared-buffer', ports: 2, buffer: 3000,"
                + " pause: {alpha: 1, delay: '3 us', headroom: 450}}, traffic: {type: 'bernoulli', load: 0.9, packet: '64 B'}}");
    assertThat(Fixtures.metric(scenario, "headroom", "loss")).isZero();
    assertThat(
            Fixtures.analysis(scenario.with("switch.pause.headroom", 449))
                .rejected()
                .get("headroom"))
        .contains("450 cells");
  }

  @ParameterizedTest
  @CsvSource({
    "bernoulli, 12, 0.25, 1, 40, 0.2",
    "bernoulli, 2, 1, 0.25, 26, 0.07",
    "poisson, 3, 0.4, 0.75, 16, 0.2",
    "bernoulli, 12, 0.25, 1, 7, 0.01"
  })
  @Tag("slow")
  void theRareEventMethodReachesTheChain(
      String source, int inputs, double in, double out, int buffer, double load) {
    Scenario scenario =
        Fixtures.multiplexer(inputs, buffer, "{'type': '" + source + "', 'load': " + load + "}")
            .with(
                Map.of(
                    "switch.inputRates",
                    in,
                    "switch.outputRates",
                    out,
                    "run.method",
                    "rare-event",
                    "run.precision",
                    0.2,
                    "run.maxSeconds",
                    1e6));
    double exact = Fixtures.metric(scenario, "mixed-rates", "loss");
    PointResult point = new Simulation().run(scenario).points().get(0);
    assertThat(exact).isLessThan(1e-10);
    assertThat(point.status()).as("%s", point.messages()).isEqualTo(Status.OK);
    Estimate wide = point.metric("loss").at(0.999);
    assertThat(exact).isBetween(wide.low(), wide.high());
  }

  @Test
  void certainArrivalsThatJustFillAnOutputHaveNoSteadyState() {
    Scenario scenario =
        Fixtures.multiplexer(2, 10, Fixtures.bernoulli(1))
            .with(Map.of("switch.inputRates", 0.5, "switch.outputRates", 1));
    assertThat(Fixtures.analysis(scenario).rejected().get("mixed-rates"))
        .contains("random arrivals");
  }

  /**
   * In 100 slots a line brings at most 118 cells, in packets of 1,041 B. Two of the largest packets
   * add 15.
   */
  @Test
  void anIncastOfMixedPacketsNeedsLittleMoreHeadroomThanOtherTraffic() {
    Scenario scenario =
        Scenario.parse(
            "{link: {rate: '100 Gb/s', cell: 208, framing: 20}, switch: {type: 'shared-buffer', ports: 2, buffer: 3000, pause: {alpha: 1, delay: 99, headroom: 135}}, traffic: {type: 'incast', size: '100 kB', period: 5000, packet: {type: 'table', rows: [[1000, 0.5], [1500, 1]], interpolate: 'step'}}}");
    assertThat(Fixtures.metric(scenario, "headroom", "loss")).isZero();
  }

  /**
   * In 100 slots, packets of 1,500 B bring 110 cells. Two more packets add 15, and the one byte
   * that is left over adds 1.
   */
  @Test
  void oneByteLeftOverInAnIncastAddsOneCellOfHeadroom() {
    Scenario scenario =
        Scenario.parse(
            "{link: {rate: '100 Gb/s', cell: 208, framing: 20}, switch: {type: 'shared-buffer', ports: 2, buffer: 3000, pause: {alpha: 1, delay: 99, headroom: 125}}, traffic: {type: 'incast', size: '150001 B', period: 5000, packet: '1500 B'}}");
    assertThat(Fixtures.analysis(scenario).rejected().get("headroom")).contains("takes 126 cells");
  }
}
