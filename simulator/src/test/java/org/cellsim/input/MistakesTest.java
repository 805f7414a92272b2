package org.cellsim.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.error.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MistakesTest {
  private static final String GOOD =
      """
      {
        "switch": {"type": "shared-buffer", "ports": 2, "buffer": 8},
        "traffic": {"type": "bernoulli", "load": 0.5},
        "run": {"slots": 100}
      }""";

  private static List<String> problems(String json) {
    return catchThrowableOfType(InputException.class, () -> Scenario.parse(json)).problems();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "0.5 | 80 | line 3: traffic.load is 80, but a Bernoulli load lies between 0 and 1",
        "0.5 | 0,5 | line 3: traffic.load seems to have a decimal comma",
        "0.5 | '0,5' | line 3: traffic.load is \"0,5\", but a comma may be a decimal or a thousands separator",
        "0.5 | 1e999999999 | line 3: traffic.load is 1e999999999, which is outside the range",
        "8} | 8.5} | line 2: switch.buffer is 8.5, but a buffer must be a whole number",
        "8} | 1e9} | line 2: switch.buffer is 1000000000, but a buffer lies between 0 and 10000000",
        "8} | 8, buffer: 9} | line 2: switch.buffer is a duplicate key",
        "8} | 8, bufer: 9} | line 2: switch.bufer is not a known key; did you mean \"buffer\"?",
        "8} | 8, selection: 'random'} | line 2: switch.selection does not apply to shared-buffer",
        "8} | 8, inputs: 2} | line 2: switch.inputs contradicts switch.ports",
        "8} | 8, policy: 'hpso'} | line 2: switch.policy is \"hpso\", but there is no such policy; did you mean \"hspo\"?",
        "8} | 8, policy: {type: 'hspo', hotOutput: 2}} | switch.policy.hotOutput is 2, but an output of this switch lies between 0 and 1",
        "8} | 8, policy: {type: 'static-threshold', min: 5}} | more than the buffer of 8",
        "2, | 1e5, | line 2: switch.ports is 100000, but a number of ports lies between 1 and 16384",
        "0.5} | 0.5, pattern: {type: 'matrix', rows: [[1, 0], [0.5, 0.4]]}} | line 3: traffic.pattern.rows[1] sums to 0.9",
        "0.5} | 0.5, pattern: {type: 'hot-spot', share: 0.6, h: 0.2}} | traffic.pattern.h contradicts traffic.pattern.share",
        "0.5} | 0.5, inputs: [1, 1]} | names input 1, which already has a source",
        "100} | 100, duration: 5} | line 4: run.duration does not apply to a switch",
        "100} | 100, precision: 0.1, target: 'los'} | did you mean \"loss\"?",
        "100} | 100}, sweep: {'traffic.load': [0.5, 1.5]} | line 4: traffic.load is 1.5",
        "100} | 100}, sweep: {'traffic.lod': [0.5]} | line 4: traffic.lod is not a known key; did you mean \"load\"?",
        "100} | 100}, sweep: {'traffic.load': {from: 0.1, to: 0.9, step: -1}} | never leads from 0.1 to 0.9",
        "100} | 100}, sweep: {'run.seed': {from: 1, to: 1e12}} | the limit is 100000 points",
        "100} | 100}, sweep: {'run.seed': {from: 1, to: 9999}, 'run.slots': {from: 1, to: 9999}} | more than the limit of 100000 points",
        "100} | 100}, events: [{at: 5, set: {'switch.buffer': 3}}] | cannot change during a run",
        "100} | 100}, events: [{at: 5, set: {'traffic.load': 3}}] | line 4: traffic.load is 3",
        "100} | 100}, expect: [{metric: 'loss', value: 1, where: {'traffic.load': 0.6}}] | fits no point",
        "100} | 100}, format: 2 | format is 2, but a format that this version reads",
        "100} | 100 | the file is cut short",
        "100} | 100}} | more text after the closing brace",
        "\"run\" | “run” | straight quotes"
      })
  void aMistakeIsNamedWithItsPlaceAndCause(String right, String wrong, String message) {
    assertThat(problems(GOOD.replace(right, wrong))).singleElement().asString().contains(message);
  }

  @Test
  void allMistakesComeAtOnceInTheOrderOfTheFile() {
    assertThat(
            problems(
                GOOD.replace("100}", "-1}, nmae: 'x'").replace("0.5", "80").replace("8}", "8.5}")))
        .map(problem -> problem.replaceAll(" is .*", ""))
        .containsExactly(
            "scenario, line 2: switch.buffer",
            "scenario, line 3: traffic.load",
            "scenario, line 4: nmae",
            "scenario, line 4: run.slots");
  }

  @Test
  void hugeFilesAreRefusedUnread(@TempDir Path folder) throws IOException {
    assertThat(problems("[".repeat(100_000))).singleElement().asString().contains("nesting");
    Path large = Files.writeString(folder.resolve("large.json"), " ".repeat(17 << 20) + GOOD);
    assertThatThrownBy(() -> Scenario.load(large)).hasMessageContaining("limit of 16 MB");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,0,x | line 3: output is \"x\", but it must be a number",
        "1,0,2 | line 3: output is 2, but the switch's outputs lie between 0 and 1",
        "1,0 | line 3: output is missing",
        "'#N/A,0,0' | line 3: slot is \"#N/A\", but it must be a number",
        "1.5,0,0 | line 3: slot is \"1.5\", but it must be a whole number",
        "1.000,0,0 | may be a decimal or a thousands separator",
        "0,0,0 | line 3: slot 0 comes after slot 1",
        "1,0,0,5 | line 3: the row has 4 fields"
      })
  void aBadTraceRowIsNamed(String row, String message, @TempDir Path folder) throws IOException {
    assertThat(
            problems(
                "{switch: {type: 'voq', ports: 2}, traffic: "
                    + Runs.trace(folder, "1,1,1 " + row)
                    + "}"))
        .singleElement()
        .asString()
        .contains(message);
  }
}
