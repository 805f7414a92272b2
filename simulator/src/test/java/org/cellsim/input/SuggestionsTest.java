package org.cellsim.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.cellsim.Scenario;
import org.cellsim.internal.format.text.Names;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A wrong name gets a suggestion only if it looks like a slip of the fingers. */
class SuggestionsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lod | load loss | load",
        "rde | red abm | red",
        "bufer | buffer ports | buffer",
        "ernoulli | bernoulli poisson | bernoulli",
        "bernuli | bernoulli poisson | bernoulli",
        "Mean_on | meanOn meanOff | meanOn",
        "meanOf | meanOn meanOff | meanOn\" or \"meanOff",
        "traffic.laod | traffic.load switch.buffer | traffic.load"
      })
  void aMisspellingIsNamed(String typed, String valid, String meant) {
    assertThat(Names.hint(typed, List.of(valid.split(" ", -1))))
        .isEqualTo("did you mean \"" + meant + "\"?");
  }

  @ParameterizedTest
  @CsvSource({
    "vbr, cbr",
    "lifo, fifo",
    "fail, tail",
    "mix, min",
    "loss, load",
    "unicast, incast",
    "downlink, uplink",
    "delayP95, delayP99",
    "traffic.loss, traffic.load"
  })
  void anotherWordGetsTheChoices(String typed, String valid) {
    assertThat(Names.hint(typed, List.of(valid))).isEqualTo("the choices are: " + valid);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "traffic.destination | ecmp | ecmp | per-burst, per-cell",
        "traffic.pattern | multicast | multicast | uniform, others",
        "events[0].crash | 1 | crash | at, set"
      })
  void aFeatureThatDoesNotExistIsNotTakenForAnother(
      String path, String value, String word, String choices) {
    Scenario scenario =
        Scenario.parse(
            "{switch: {type: 'output-buffered', ports: 2}, traffic: {type: 'on-off', load: 0.5, meanOn: 2},"
                + " events: [{at: 5, stop: 1}]}");
    assertThatThrownBy(() -> scenario.with(path, value))
        .hasMessageContainingAll(word, "the choices are: " + choices)
        .hasMessageNotContainingAny("did you mean", "nearest");
  }

  @Test
  void aSlipOfTheFingersGoesBeforeAKeyOfAnotherType() {
    assertThatThrownBy(
            () ->
                Scenario.parse(
                    "{switch: {type: \"voq\", ports: 2}, traffic: {type: \"bernoulli\", load: 0.5, packets: 2}}"))
        .hasMessageContaining("did you mean \"packet\"?");
  }
}
