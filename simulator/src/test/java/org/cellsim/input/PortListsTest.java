package org.cellsim.input;

import static org.assertj.core.api.Assertions.assertThat;

import org.cellsim.Runs;
import org.cellsim.internal.format.schema.PortLists;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PortListsTest {
  private static final String RACK =
      "{switch: {type: 'output-buffered', ports: 8}, traffic: {type: 'bernoulli', load: 0.2, %s}, run: {slots: 2e4}%s}";

  @ParameterizedTest
  @ValueSource(strings = {"'0-2, 5'", "' 0 - 2,5 '", "['0-2', 5]", "'0..2, 5'", "'0\u20132, 5'"})
  void aTextIsTheListThatItNames(String ports) {
    assertThat(
            Runs.points(
                Runs.all(
                    RACK,
                    "inputs: " + ports + ", outputs: " + ports,
                    ", events: [{at: 9, stop: " + ports + "}, {at: 12, resume: " + ports + "}]")))
        .isEqualTo(
            Runs.points(
                Runs.all(
                    RACK,
                    "inputs: [0, 1, 2, 5], outputs: [0, 1, 2, 5]",
                    ", events: [{at: 9, stop: [0, 1, 2, 5]}, {at: 12, resume: [0, 1, 2, 5]}]")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "inputs: '0-8' | traffic.inputs is \"0-8\", but an input of this switch lies between 0 and 7",
        "inputs: '5-2' | a range begins with its lowest port, as in \"2-5\"",
        "inputs: '0-3, 3-5' | names input 3, which already has a source",
        "inputs: 'all' | ports are written as numbers and ranges",
        "inputs: '0-999999999' | no switch has that many ports",
        "outputs: '0-3, 2' | traffic.outputs names an output more than once",
        "outputs: '4-7', pattern: {type: 'hot-spot', share: 0.5} | the hot output must be among traffic.outputs",
        "outputs: 3, pattern: 'permutation' | needs at least 2 outputs"
      })
  void aMistakeIsNamed(String keys, String message) {
    assertThat(Runs.refusal(RACK, keys, "")).contains(message);
  }

  @Test
  void portsAreWrittenBackAsRanges() {
    assertThat(PortLists.text(PortLists.parse("0-3,4, 7, 9-10"))).isEqualTo("0-4, 7, 9-10");
  }
}
