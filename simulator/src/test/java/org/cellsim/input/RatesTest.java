package org.cellsim.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.Simulation;
import org.cellsim.result.PointResult;
import org.cellsim.result.Results;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How the rates of ports are written, and what units mean on a slow line. */
class RatesTest {
  private static final String RACK =
      "{link: {cell: 125}, switch: {type: 'shared-buffer', ports: 4, rates: {'0-1': '25 Gb/s', '2-3': '100 Gb/s'}},"
          + " traffic: {type: 'bernoulli', load: '10 Gb/s'}, run: {slots: 3e5}}";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'2-3' | '1-3' | names port 1, which already has its rate from",
        "'2-3' | '3' | switch.rates gives no rate to port 2",
        "'2-3' | '2-4' | names port 4, but the ports lie between 0 and 3",
        "'2-3' | '3-2' | a range begins with its lowest port",
        "cell: 125 | cell: 125, rate: '40 Gb/s' | the link's rate is 40 Gb/s",
        "'10 Gb/s' | '30 Gb/s' | the rate of input 0 is 25 Gb/s",
        "link: {cell: 125}, | name: 'x', | needs a link",
        "'shared-buffer' | 'voq', discard: 'cell', forwarding: 'store-and-forward' | contradicts store-and-forward",
        "ports: 4 | ports: 4, pause: {alpha: 1} | with a finite buffer",
        "ports: 4 | ports: 4, buffer: 8, pause: {alpha: 1, headroom: 2} | leaves no shared space",
        "ports: 4 | ports: 4, buffer: 8, pause: {alpha: 1, above: 2} | give one of the two"
      })
  void aMistakeIsNamed(String right, String wrong, String message) {
    assertThat(Runs.refusal(RACK.replace(right, wrong))).contains(message);
  }

  @Test
  void aCrossbarTakesNoFraming() {
    assertThat(
            Runs.refusal(RACK.replace("shared-buffer", "voq").replace("125", "125, framing: 20")))
        .contains("link.framing", "a crossbar moves whole cells");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "type: 'bernoulli', load: '10 Gb/s'",
        "type: 'poisson', load: '10 Gb/s', packet: 'imix'",
        "type: 'cbr', period: '100 ns', phase: 0",
        "type: 'on-off', meanOn: '200 ns', load: '10 Gb/s'",
        "type: 'incast', output: 3, size: '1250 B', period: '1 us'",
        "type: 'bernoulli', pattern: {type: 'matrix', unit: 'Gb/s', rates: [[0, 0, 5, 5], [0, 0, 10, 0], [5, 5, 0, 0], [1, 2, 3, 4]]}"
      })
  void aRateInBitsIsTheSameOnEveryLine(String source) {
    for (String framing : List.of("", ", framing: 0")) {
      PointResult result =
          Runs.one(
              RACK.replace("type: 'bernoulli', load: '10 Gb/s'", source)
                  .replace("125}", "125" + framing + "}"));
      Runs.assertCovers(result.inputs().get(0).metric("utilization"), 0.4, 0.03);
      Runs.assertCovers(result.inputs().get(3).metric("utilization"), 0.1, 0.01);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", framing: 20"})
  void aResultRepeatsItsRun(String framing) {
    Results first =
        Runs.all(
            RACK.replace("125}", "125" + framing + "}")
                .replace("'10 Gb/s'}", "'10 Gb/s', packet: '300 B'}"));
    assertThat(
            Runs.points(
                new Simulation().run(Scenario.parse(Runs.json(first).get("scenario").toString()))))
        .isEqualTo(Runs.points(first));
  }
}
