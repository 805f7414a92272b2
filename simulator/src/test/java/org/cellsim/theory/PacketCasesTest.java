package org.cellsim.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.cellsim.Runs;
import org.cellsim.result.Estimate;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Six sources of packets of 8 cells, under each discard rule. The values are from an independent
 * simulator, good to 0.5%.
 */
class PacketCasesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'cell' | 0.043955 | 0.12673 | 26.625 | 0.83826",
        "'partial-packet' | 0.046046 | 0.079403 | 27.202 | 0.88369",
        "{type: 'early-packet', threshold: 24} | 0.076141 | 0.076409 | 22.049 | 0.88656",
        "'whole-packet' | 0.061312 | 0.061312 | 24.143 | 0.90105"
      })
  void agrees(String discard, double loss, double packetLoss, double packetDelay, double goodput) {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 6, outputs: 1, buffer: 40, timing: 'departures-first', discard: %s},"
                + " traffic: {type: 'bernoulli', load: 0.16, packet: 8}, run: {slots: 4e5}}",
            discard);
    Map.of("loss", loss, "packetLoss", packetLoss, "packetDelay", packetDelay, "goodput", goodput)
        .forEach(
            (name, value) -> {
              Estimate wide = result.metric(name).at(0.999);
              assertThat(value)
                  .as(name)
                  .isBetween(wide.low() - 0.005 * value, wide.high() + 0.005 * value);
            });
  }

  /**
   * Geometric packets are ON-OFF bursts, whose chain gives the loss exactly. Their hidden lengths
   * must not be shared between copies.
   */
  @Test
  void splittingReachesTheExactLossOfGeometricPackets() {
    PointResult result =
        Runs.one(
            "{switch: {type: 'output-buffered', inputs: 4, outputs: 1, buffer: 200}, traffic: {type: 'bernoulli', load: 0.15, packet: {type: 'geometric', mean: 8}},"
                + " run: {method: 'rare-event', target: 'packetloss', precision: 0.2}}");
    assertThat(result.status()).isEqualTo(Status.OK);
    Runs.assertCovers(result.metric("loss"), 8.6466e-9);
  }

  @Test
  void sizesThatSplittingCannotReachAreRefused() {
    assertThat(
            Runs.refusal(
                "{switch: {type: 'output-buffered', ports: 2, buffer: 200, discard: 'whole-packet'}, traffic: {type: 'bernoulli', load: 0.1, packet: {type: 'geometric', mean: 8}}, run: {method: 'rare-event'}}"))
        .contains("too rare");
  }
}
